"""The days after the next: each day's forecast is fed back, and the members forecast one day more."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from heatprice.forecast.calibration.record import Record
from heatprice.forecast.dayahead import issue_windows
from heatprice.forecast.features.hourly import first_guess, signature_features, to_mw
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.history import History
from heatprice.forecast.models.member import Member, Training

_DOUBT_A_DAY = 0.04  # how the error grows with each day ahead, in known weather
_DOUBT_WITHOUT_WEATHER, _DOUBT_HOURS = 3.0, 48  # and how far and how fast past the weather's end


def later_records(
    members: list[Member], windows: Windows, actual_mw: np.ndarray, days: list[date]
) -> list[Record]:
    """A record for each day ahead from the second on. The windows' horizons begin with `days`."""
    spec, ordinals = windows.spec, np.array([day.toordinal() for day in days])
    forecasts_mw = _forecast(members, windows)
    blind_hours = (
        np.cumsum(~windows.weather_known, axis=1)[:, spec.horizon] * ~windows.weather_known[:, spec.horizon]
    )
    blindness = windows.staleness - _DOUBT_WITHOUT_WEATHER * np.expm1(-blind_hours / _DOUBT_HOURS)
    records = []
    for later in range(1, spec.horizon_hours // 24):
        hours = slice(24 * later, 24 * later + 24)
        doubt = blindness[:, hours] + _DOUBT_A_DAY * later
        records.append(Record(ordinals + later, forecasts_mw[later], actual_mw[:, hours], doubt, later + 1))
    return records


def validate_later_days(
    members: list[Member], validation: Record, history: History, training: Training
) -> list[Record]:
    """The validation days, as they are forecast from two days ahead and more."""
    spec, zscore = training.spec, training.supervectors.zscore
    if spec.days == 1:
        return []
    days = sorted({day - timedelta(days=later) for day in validation.days for later in range(1, spec.days)})
    windows, actual_mw = issue_windows(history, days, spec.reaching(spec.days), zscore, training.signature)
    records = []
    for record in later_records(members, windows, actual_mw, days):
        rows = np.searchsorted(record.day, validation.day)
        own = {"members_mw": record.members_mw[rows], "blindness": record.blindness[rows]}
        records.append(replace(validation, **own, days_ahead=record.days_ahead))
    return records


def _forecast(members: list[Member], windows: Windows) -> list[np.ndarray]:
    """For each day of the horizon, [origins, members, 24]."""
    at_once, issue_hour = [member.predict_days(windows) for member in members], windows.spec.issue_hour
    first = windows.next_day()
    evening_mw = to_mw(first_guess(signature_features(first, first.spec.ahead_hours)), first)[:, :-24]
    days = []
    for start in range(0, windows.spec.horizon_hours, 24):
        one_day = windows.next_day()
        forecasts = [
            member.predict(one_day) if own is None else own[:, start : start + 24]
            for member, own in zip(members, at_once, strict=True)
        ]
        days.append(np.maximum(np.stack(forecasts, axis=1), 0))
        mean_mw = days[-1].mean(axis=1)
        windows = windows.a_day_later(np.maximum(np.hstack([evening_mw, mean_mw[:, :issue_hour]]), 0))
        evening_mw = mean_mw[:, issue_hour:]
    return days
