"""Forecasts from an issue time through the rest of its day and the days after."""

from collections.abc import Iterable
from datetime import date, timedelta

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, HOUR, local_day
from heatprice.core.forecast import Forecast
from heatprice.forecast.calibration.record import Record, on_real_hours
from heatprice.forecast.dayahead import (
    Revision,
    checked_days,
    issue_windows,
    replayed_days,
    track_record,
    unrevised,
)
from heatprice.forecast.features.timeline import lay_out, rows_around
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History
from heatprice.forecast.later_days import later_records
from heatprice.forecast.next_hours import learning_days, next_hours
from heatprice.forecast.notes import input_notes


def forecast_horizons(forecaster: Forecaster, history: History, days: Iterable[date]) -> Forecast:
    """All that is forecast at the issue times of these days: from day 0, the rest of the issue's own day,
    to the history's `spec.days`. Day 1 is as `forecast_days` gives it."""
    wanted = checked_days(forecaster, history, days)
    forecaster, later = whole_days(forecaster, history, wanted)
    hours = pd.concat([later, _rest_of_day(forecaster, history, wanted).assign(days_ahead=0)])
    notes = input_notes(forecaster, history, wanted, history.spec.days)
    return Forecast(hours.sort_values(["issued", "time"]), notes)


def whole_days(
    forecaster: Forecaster, history: History, wanted: list[date], revise: Revision = unrevised
) -> tuple[Forecaster, pd.DataFrame]:
    """The model without members that cannot be loaded, and its forecasts from day 1 on."""
    forecaster, next_day, _ = track_record(forecaster, history, wanted, revise)
    frames = []
    for record in [next_day, *_later(forecaster, history, wanted, revise)]:
        columns = forecaster.conclude(record, history.spec.quantiles)
        targets = [day + timedelta(days=record.days_ahead - 1) for day in wanted]
        frames.append(record.on_real_hours(columns, targets, forecaster.spec, history.timezone))
        frames[-1].insert(1, "days_ahead", record.days_ahead)
    return forecaster, pd.concat(frames)


def _rest_of_day(forecaster: Forecaster, history: History, wanted: list[date]) -> pd.DataFrame:
    spec, zone = forecaster.spec, history.timezone
    days = learning_days(forecaster, history, wanted)
    windows, _ = issue_windows(history, days, spec, forecaster.zscore, forecaster.signature)
    timeline = lay_out(history, days)
    actual_mw = rows_around(timeline.actual_mw, timeline.issue_slots(days), 0, 24 - spec.issue_hour)
    columns = next_hours(windows, actual_mw, days, history.spec.quantiles)
    padded = {
        name: np.pad(values, [(0, 0), (spec.issue_hour, 0)], "edge") for name, values in columns.items()
    }
    frame = on_real_hours(padded, [day - DAY for day in days], [day - DAY for day in wanted], 0, spec, zone)
    return frame[frame.index + HOUR > frame["issued"]]


def _later(forecaster: Forecaster, history: History, wanted: list[date], revise: Revision) -> list[Record]:
    """A day ahead that the model was not validated for starts from the record of the last that it was."""
    if history.spec.days == 1:
        return []
    every, spec = replayed_days(forecaster, wanted), forecaster.spec.reaching(history.spec.days)
    windows, actual_mw = issue_windows(history, every, spec, forecaster.zscore, forecaster.signature)
    actual_mw[np.array(every) < local_day(forecaster.trained_until, history.timezone)] = np.nan
    stored = [forecaster.record, *forecaster.later_records]
    return [
        stored[min(record.days_ahead, len(stored)) - 1].joined(record)
        for record in later_records(forecaster.members, revise(windows), actual_mw, every)
    ]
