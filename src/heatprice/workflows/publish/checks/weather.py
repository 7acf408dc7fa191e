"""Temperatures against physics and the days before, and a weather forecast against what was measured."""

import numpy as np
import pandas as pd

from heatprice.cleansing.weather import LIMITS
from heatprice.cleansing.windows import Runs
from heatprice.core.clock import HOUR
from heatprice.workflows.publish.checks.finding import Finding, without_impossible

_DAY = 24 * HOUR
_CHECKED = 7 * _DAY  # before the issue time, since a fault may stay in the file
_JUMP_K = 12  # reading °F as °C adds more than this down to -25 °C
_STUCK_HOURS, _STUCK_AFTER_A_JUMP_HOURS, _STUCK_JUMP_K = 23, 12, 4
_MOST_BIAS_K = 10


def check_temperature(temperature_c: pd.Series, issued: pd.Timestamp) -> list[Finding]:
    """The series ends with the day to price. A fall is never impossible, however steep."""
    known_c = temperature_c.dropna()
    findings = _stuck(known_c, issued)
    findings += _in_fahrenheit(without_impossible(known_c, findings).dropna(), issued)
    return findings or _sudden(known_c, issued)


def check_weather_forecast(
    forecast: pd.DataFrame, measured_c: pd.Series | None, issued: pd.Timestamp
) -> tuple[pd.DataFrame, list[Finding]]:
    """The forecast without what is impossible, so that an earlier issue or the measured weather serves."""
    forecast, findings = forecast.copy(), list[Finding]()
    is_out = (
        (forecast["issued"] <= issued).to_numpy() if "issued" in forecast else np.full(len(forecast), True)
    )
    for name in forecast.columns.intersection(list(LIMITS)):
        beyond = ((forecast[name] < LIMITS[name].lowest) | (forecast[name] > LIMITS[name].highest)).to_numpy()
        if (hours := forecast.index[beyond & is_out]).size:
            findings.append(Finding(f"The weather forecast's {name} is beyond what weather can be.", hours))
            forecast.loc[beyond, name] = np.nan
    measured_c = pd.Series(index=forecast.index[:0], dtype=float) if measured_c is None else measured_c
    past_c = measured_c[measured_c.index < issued].dropna()
    while True:  # each round takes away an issue's values, which lays the one before it bare
        rows = np.flatnonzero(is_out & forecast["temperature"].notna().to_numpy())
        rows = rows[~forecast.index[rows].duplicated(keep="last")]
        latest_c = forecast["temperature"].iloc[rows]
        errors_k = (latest_c - past_c.tail(_CHECKED // HOUR)).dropna()
        if len(errors_k) >= 6 and abs(bias_k := errors_k.median()) > _MOST_BIAS_K:
            text = f"The temperature forecast is {bias_k:+.0f} K off what was measured in the same hours."
            return forecast.assign(temperature=np.nan), [*findings, Finding(text, latest_c.index)]
        coming_c = latest_c[latest_c.index >= issued]
        found = check_temperature(pd.concat([past_c, coming_c]), issued) if len(coming_c) else []
        faulty = [each for each in found if each.impossible.isin(coming_c.index).any()]
        if not faulty:
            return forecast, findings + [each for each in found if each.impossible.empty]
        findings += faulty
        blanked = without_impossible(latest_c, faulty).isna().to_numpy()
        forecast.iloc[rows[blanked], forecast.columns.get_loc("temperature")] = np.nan


def _stuck(known_c: pd.Series, issued: pd.Timestamp) -> list[Finding]:
    """Whole degrees may stay the same for a day, and daily means always do."""
    repeats = known_c[known_c.index < issued - _DAY].tail(60 * 24).diff().eq(0).mean()
    if repeats > 0.8:
        return []
    recent_c, findings = known_c[known_c.index >= issued - _CHECKED], []
    values = recent_c.to_numpy()
    runs = Runs.of_repeats(values + 273)  # it takes no negative values
    runs = runs[runs.lengths >= _STUCK_AFTER_A_JUMP_HOURS]
    for start, stop in zip(runs.starts, runs.stops, strict=True):
        text = f"The temperature stays at {values[start]:g} °C for {stop - start} hours."
        jumped = start > 0 and abs(values[start] - values[start - 1]) >= _STUCK_JUMP_K
        is_long = stop - start >= _STUCK_HOURS
        if jumped or (is_long and not repeats > 0.25):
            findings.append(Finding(text, recent_c.index[start:stop]))
        elif is_long and recent_c.index[stop - 1] >= issued:
            findings.append(Finding(text))
    return findings


def _in_fahrenheit(known_c: pd.Series, issued: pd.Timestamp) -> list[Finding]:
    """A jump up to a level that stays, and that would carry on from the day before if it were in °F."""
    times, values = known_c.index, known_c.to_numpy()
    for start in np.flatnonzero((known_c.diff() >= _JUMP_K) & (times >= issued - _CHECKED)):
        before_c, after = values[max(start - 24, 0) : start], values[start:]
        ends = np.flatnonzero(np.diff(after) <= -_JUMP_K)
        after = after[: ends[0] + 1] if len(ends) else after
        level, level_before_c = np.median(after[:24]), np.median(before_c)
        # Across a gap, the weather has had time to turn.
        gap_hours = (times[start] - times[start - 1]) / HOUR - 1
        is_abrupt = after[0] - values[start - 1] >= _JUMP_K + gap_hours / 2
        is_record = level > values[max(start - 14 * 24, 0) : start].max() + _MOST_BIAS_K
        fits = abs((level - 32) / 1.8 - level_before_c) < (level - level_before_c) / 2
        if fits and level - level_before_c >= _JUMP_K and (is_abrupt or is_record):
            text = (
                f"The temperature jumps from {values[start - 1]:.0f} to {after[0]:.0f}, as if it were in °F."
            )
            return [Finding(text, times[start : start + len(after)])]
    return []


def _sudden(known_c: pd.Series, issued: pd.Timestamp) -> list[Finding]:
    """A change that is large anywhere, and larger than any that this place has seen."""
    hourly_c = known_c.asfreq("h")
    changes_k = {"an hour": hourly_c.diff(), "a day": hourly_c.rolling(24, min_periods=18).mean().diff(24)}
    for within, change_k in changes_k.items():
        coming_k, past_k = (
            change_k[change_k.index >= issued].dropna(),
            change_k[change_k.index < issued - _DAY],
        )
        if coming_k.abs().max() > np.fmax(_MOST_BIAS_K, past_k.abs().max()):
            largest_k = coming_k[coming_k.abs().idxmax()]
            return [Finding(f"The temperature changes by {largest_k:+.0f} K within {within}.")]
    return []
