"""A forecast from any moment, by a model that was trained for one issue time."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, HOUR, day_hours, day_start, local_day
from heatprice.core.errors import InputError, suggest
from heatprice.core.forecast import MEDIAN, Forecast
from heatprice.forecast.dayahead import checked_days, issue_windows
from heatprice.forecast.features.timeline import lay_out, rows_around, slots_of
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History
from heatprice.forecast.horizons import whole_days
from heatprice.forecast.next_hours import learning_days, next_hours
from heatprice.forecast.notes import input_notes

_WEEK_HOURS = 168


def forecast_from(
    forecaster: Forecaster, history: History, moment: pd.Timestamp, shifts: Mapping[str, float] | None = None
) -> Forecast:
    """From the hour after the latest reading, a week back at most, to the end of `spec.days` more days.

    The next hours come from a regression for this hour of day. It fades into the model's own forecast, whose
    demand up to its issue time it completes. `shifts` are added to the inputs from the moment on.
    """
    zone, spec, day = history.timezone, forecaster.spec, local_day(moment, history.timezone) + DAY
    history, windows, soon = _at_moment(forecaster, history, moment, shifts or {})
    forecaster, later = whole_days(
        forecaster, _completed(history, soon, day), [day], lambda issued: _with_weather_of(issued, windows)
    )
    # At the model's own issue time, the next day is the model's alone.
    share = (1 - soon["lead"] / (24 - spec.issue_hour)).clip(0, 1).reindex(later.index, fill_value=0)
    for name in soon.columns.drop("lead"):
        later[name] += share * (soon[name].reindex(later.index) - later[name]).fillna(0)
    frame = pd.concat([soon[soon.index < day_start(day, zone)], later])[later.columns].rename_axis("time")
    frame["issued"] = moment
    frame["days_ahead"] = [(local_day(hour, zone) - day).days + 1 for hour in frame.index]
    now = replace(forecaster, spec=windows.spec)
    return Forecast(frame, input_notes(now, history, [day], history.spec.days))


def windows_from(
    forecaster: Forecaster, history: History, moment: pd.Timestamp, shifts: Mapping[str, float] | None = None
) -> Windows:
    """The one window from which the members forecast the next day in `forecast_from`."""
    day, learnt = local_day(moment, history.timezone) + DAY, (forecaster.zscore, forecaster.signature)
    history, windows, soon = _at_moment(forecaster, history, moment, shifts or {})
    issued, _ = issue_windows(_completed(history, soon, day), [day], forecaster.spec, *learnt)
    return _with_weather_of(issued, windows)


def _at_moment(
    forecaster: Forecaster, history: History, moment: pd.Timestamp, shifts: Mapping[str, float]
) -> tuple[History, Windows, pd.DataFrame]:
    """What was known, the windows at this time on each day up to the moment, and its next hours."""
    zone, learnt = history.timezone, (forecaster.zscore, forecaster.signature)
    [day] = checked_days(forecaster, history, [local_day(moment, zone) + DAY])
    history, days = _known_at(history, moment, forecaster), learning_days(forecaster, history, [day])
    now = forecaster.spec.model_copy(update={"issue_time": moment.tz_convert(zone).time()})
    windows = _shifted(issue_windows(history, days, now.reaching(history.spec.days), *learnt)[0], shifts)
    timeline = lay_out(replace(history, spec=now), days)
    actual_mw = rows_around(timeline.actual_mw, timeline.issue_slots(days), 0, 24)
    columns = next_hours(windows.next_day(), actual_mw, days, history.spec.quantiles)
    return history, windows, _soon(columns, windows, day, zone)


def _completed(history: History, soon: pd.DataFrame, day: date) -> History:
    """With the forecast for the rest of the day before `day` as a demand that is no target."""
    coming_mw = soon[MEDIAN][(soon["lead"] >= 0) & (soon.index < day_start(day, history.timezone))]
    hours = history.hours.reindex(history.hours.index.union(coming_mw.index))
    demand_mw, sound = hours["demand_mw"].fillna(coming_mw), hours["sound"].eq(True)
    return replace(history, hours=hours.assign(demand_mw=demand_mw, sound=sound))


def _known_at(history: History, moment: pd.Timestamp, forecaster: Forecaster) -> History:
    hours, runs = history.hours.copy(), history.weather_forecast
    hours.loc[hours.index + HOUR > moment, ["demand_mw", *forecaster.spec.past]] = np.nan
    hours["sound"] &= hours["demand_mw"].notna()
    if runs is not None and "issued" in runs:
        runs = runs[runs["issued"] <= moment]
    return replace(history, hours=hours, weather_forecast=None if runs is None or runs.empty else runs)


def _shifted(windows: Windows, shifts: Mapping[str, float]) -> Windows:
    """With the last window's coming inputs moved."""
    series = {name: values.copy() for name, values in (windows.weather | windows.future).items()}
    for name, shift in shifts.items():
        if name not in series:
            raise InputError(
                f'what_if: the model has no input "{name}" that is known ahead. {suggest(name, series)}'
            )
        coming = series[name][-1, windows.past :]
        coming += shift / windows.zscore.std[name] if name in windows.future else shift
        if name in windows.weather and name != "temperature":
            coming.clip(min=0, out=coming)
    weather, future = ({name: series[name] for name in own} for own in (windows.weather, windows.future))
    return replace(windows, weather=weather, future=future)


def _soon(columns: dict[str, np.ndarray], windows: Windows, day: date, timezone: str) -> pd.DataFrame:
    """The last window's next hours and those since its latest reading, with their `lead` in hours."""
    silent = int(np.append(windows.measured[-1, ::-1][:_WEEK_HOURS], True).argmax())
    gap_mw = windows.demand_mw[-1, windows.past - silent :]
    times = pd.date_range(day_start(day - 9 * DAY, timezone), day_hours(day, timezone)[-1], freq="h")
    lead = slots_of(times, day - DAY, timezone) - windows.spec.issue_hour
    kept, table = (lead >= -silent) & (lead < 24), {}
    for name, values in columns.items():
        in_gap_mw = np.maximum(gap_mw + values[-1, 0] - columns[MEDIAN][-1, 0], 0)
        table[name] = np.append(in_gap_mw, values[-1])[lead[kept] + silent]
    return pd.DataFrame(table | {"lead": lead[kept]}, times[kept])


def _with_weather_of(issued: Windows, now: Windows) -> Windows:
    """The last of the issue times' windows, with the weather of the moment's. Both begin at one midnight."""
    length = issued.day_kind.shape[1]

    def swapped(own: dict[str, np.ndarray], other: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
        return {name: np.vstack([series[:-1], other[name][-1, :length]]) for name, series in own.items()}

    known = np.append(np.ones(now.past, dtype=bool), now.weather_known[-1])[issued.past : length]
    return replace(
        issued,
        weather=swapped(issued.weather, now.weather),
        future=swapped(issued.future, now.future),
        weather_known=np.vstack([issued.weather_known[:-1], known]),
        has_run=np.append(issued.has_run[:-1], now.has_run[-1]),
    )
