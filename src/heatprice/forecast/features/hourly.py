"""The inputs of the day-ahead models. Demand is in logarithms, relative to the last 24 known hours."""

import numpy as np

from heatprice.forecast.features.calendar import BRIDGE_DAY, DAY_OFF, SATURDAY
from heatprice.forecast.features.signature import smoothed
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.spec import WEATHER

_SOLSTICE_TO_NEW_YEAR_DAYS = 10
_SHUTDOWN_HOURS = 72  # longer than a weekend

Features = dict[str, np.ndarray]


def level_mw(windows: Windows) -> np.ndarray:
    """The mean of the last 24 known hours plus the floor, [origins, 1]."""
    return windows.demand_mw[:, -24:].mean(axis=1, keepdims=True) + windows.zscore.floor_mw


def to_relative(demand_mw: np.ndarray, windows: Windows) -> np.ndarray:
    """Demand as the models see it."""
    return np.log((np.maximum(demand_mw, 0) + windows.zscore.floor_mw) / level_mw(windows))


def to_mw(relative: np.ndarray, windows: Windows) -> np.ndarray:
    """The reverse of `to_relative`. A network that has stood still for days most likely stays so."""
    recent_mw, measured = windows.demand_mw[:, -_SHUTDOWN_HOURS:], windows.measured[:, -_SHUTDOWN_HOURS:]
    still = (recent_mw * measured).max(axis=1, keepdims=True) <= 0.1 * windows.zscore.floor_mw
    shut_down = still & (measured.mean(axis=1, keepdims=True) > 0.75)
    running_mw = np.exp(np.clip(relative, -5, 4)) * level_mw(windows) - windows.zscore.floor_mw
    return np.where(shut_down, np.median(recent_mw, axis=1, keepdims=True), running_mw)


def hourly_features(windows: Windows, hours: int) -> Features:
    """The inputs for the last `hours` of each window, each [origins, hours]."""
    at, lagged = _places(windows, hours)
    features = _demand(windows, at, lagged) | _movement(windows, at, lagged)
    features |= _calendar(windows, at, lagged) | _season(windows)
    for name in windows.weather:
        features |= _weather(windows, name, at, lagged)
    if windows.spec.features_version > 1:
        features["has_run"] = windows.has_run[:, None]
    return features | _own(windows, at, lagged)


def first_guess(signature: Features) -> np.ndarray:
    """The signature's own forecast, from `signature_features`. A share of the recent departures lasts."""
    return (
        signature["expected"] - 0.3 * signature["departure_last_day"] + 0.4 * signature["departure_profile"]
    )


def day_inputs(windows: Windows) -> tuple[np.ndarray, np.ndarray]:
    """All inputs for the horizon of each window, and the first guess that they are to improve."""
    signature = signature_features(windows, windows.spec.horizon_hours)
    features = hourly_features(windows, windows.spec.horizon_hours) | signature | {"bias": np.ones(1)}
    return stack(features), first_guess(signature)


def error_weights(target: np.ndarray, windows: Windows) -> np.ndarray:
    """Zero where there is no target. A relative error is more megawatts in winter, and so counts for more."""
    return np.isfinite(target) * np.sqrt(level_mw(windows) / windows.zscore.mean["demand_mw"])


def stack(features: Features) -> np.ndarray:
    """The features side by side, [origins, hours, features]."""
    columns = np.broadcast_arrays(*features.values())
    return np.moveaxis(np.array(columns, dtype=np.float32), 0, -1)


def _places(windows: Windows, hours: int) -> tuple[np.ndarray, np.ndarray]:
    """A window's last hours, and for each the latest known one before it with the same hour of day."""
    at = np.arange(windows.day_kind.shape[1])[-hours:]
    return at, np.where(at - 24 < windows.past, at - 24, at - 48)


def _same_hours(series: np.ndarray, at: np.ndarray, past: int) -> np.ndarray:
    """The mean of the last seven known days at each of these hours of day."""
    return series[:, past - 168 : past].reshape(-1, 7, 24).mean(axis=1)[:, (at - past) % 24]


def _demand(windows: Windows, at: np.ndarray, lagged: np.ndarray) -> Features:
    demand = to_relative(windows.demand_mw, windows)
    known, latest = at < windows.past, np.minimum(at, windows.past - 1)
    return {
        "demand": demand[:, latest] * known,
        "known": (windows.measured[:, latest] & known),
        "lagged": demand[:, lagged],
        "lagged_twice": demand[:, lagged - 24],
        "last_hour": demand[:, -1:],
        "week_before": demand[:, at - 168],
        "profile": _same_hours(demand, at, windows.past),
        "week_mean": demand[:, -168:].mean(axis=1, keepdims=True),
        "week_before_level": demand[:, -192:-168].mean(axis=1, keepdims=True),
        "level": np.log(level_mw(windows) / windows.zscore.mean["demand_mw"]),
    }


def _weather(windows: Windows, name: str, at: np.ndarray, lagged: np.ndarray) -> Features:
    series = windows.zscore.apply(name, windows.weather[name], WEATHER[name].least_std)
    now, last_day = series[:, at], series[:, windows.past - 24 : windows.past].mean(axis=1, keepdims=True)
    features = {
        name: now,
        f"{name}_change": now - last_day,
        f"{name}_from_lagged": now - series[:, lagged],
        f"{name}_from_profile": now - _same_hours(series, at, windows.past),
    }
    for hours in WEATHER[name].smoothing_hours:
        features[f"{name}_smoothed_{hours}"] = smoothed(series, hours)[:, at] - last_day
    return features


def _own(windows: Windows, at: np.ndarray, lagged: np.ndarray) -> Features:
    """The user's own inputs. Of one that is not known ahead, only the hours before the origin."""
    features: Features = {}
    past = windows.past
    for name, series in windows.future.items():
        features |= {
            f"{name}/now": series[:, at],
            f"{name}/change": series[:, at] - series[:, past - 24 : past].mean(axis=1, keepdims=True),
            f"{name}/from_lagged": series[:, at] - series[:, lagged],
            f"{name}/from_profile": series[:, at] - _same_hours(series, at, past),
            f"{name}/step": series[:, at] - series[:, at - 1],
        }
    for name, series in windows.observed.items():
        last_day = series[:, -24:].mean(axis=1, keepdims=True)
        features |= {
            f"{name}/last_day": last_day,
            f"{name}/last_hours": series[:, -3:].mean(axis=1, keepdims=True) - last_day,
            f"{name}/day_before": series[:, -48:-24].mean(axis=1, keepdims=True) - last_day,
            f"{name}/lagged": series[:, lagged] - last_day,
        }
    return features


def signature_features(windows: Windows, hours: int) -> Features:
    """What the signature expects, and how the known hours departed from it."""
    at, lagged = _places(windows, hours)
    expected = to_relative(windows.expected_mw, windows)
    departure = to_relative(windows.demand_mw, windows) - expected[:, : windows.past]
    last_day = departure[:, -24:].mean(axis=1, keepdims=True)
    departure -= last_day
    return {
        "expected": expected[:, at] + last_day,
        "departure": departure[:, np.minimum(at, windows.past - 1)] * (at < windows.past),
        "departure_last_day": last_day,
        "departure_last_hours": departure[:, -3:].mean(axis=1, keepdims=True),
        "departure_lagged": departure[:, lagged],
        "departure_profile": _same_hours(departure, at, windows.past),
    }


def _movement(windows: Windows, at: np.ndarray, lagged: np.ndarray) -> Features:
    """How fast and how far the temperature moves. It tells of sun and cloud where they are not measured."""
    series = windows.weather["temperature"] / WEATHER["temperature"].least_std
    coming, last_day = series[:, windows.spec.horizon], series[:, windows.past - 24 : windows.past]
    return {
        "warming": 2 * (series[:, np.minimum(at + 2, at[-1])] - series[:, at - 1]),
        "warming_lagged": 2 * (series[:, lagged + 2] - series[:, lagged - 1]),
        **{f"warmed_{hours}": 2 * (series[:, at] - series[:, at - hours]) for hours in (1, 2, 4)},
        "from_lagged_twice": series[:, at] - series[:, lagged - 24],
        "from_week_before": series[:, at] - series[:, at - 168],
        "at_last_hour": last_day[:, -1:] - last_day.mean(axis=1, keepdims=True),
        "range": np.ptp(coming, axis=1, keepdims=True),
        "range_last_day": np.ptp(last_day, axis=1, keepdims=True),
        "day_change": (coming - last_day).mean(axis=1, keepdims=True),
    }


def _season(windows: Windows) -> Features:
    """Only as far as the training period has shown it. Day length repeats in spring and autumn."""
    angle = 2 * np.pi * (windows.day_number[:, None] + _SOLSTICE_TO_NEW_YEAR_DAYS) / 365.25
    months = windows.zscore.months
    return {"day_length": np.cos(angle) * (months >= 10), "spring": np.sin(angle) * (months == 12)}


def _calendar(windows: Windows, at: np.ndarray, lagged: np.ndarray) -> Features:
    hour = windows.hours[:, at]
    angle = 2 * np.pi * np.arange(24) / 24
    kind, lagged_kind = windows.day_kind[:, at], windows.day_kind[:, lagged]
    features = {
        "saturday": kind == SATURDAY,
        "day_off": kind == DAY_OFF,
        "bridge_day": kind == BRIDGE_DAY,
        "lagged_free": lagged_kind >= SATURDAY,
    }
    for harmonic in (1, 2, 3):
        features[f"hour_sin_{harmonic}"] = np.sin(harmonic * angle)[hour]
        features[f"hour_cos_{harmonic}"] = np.cos(harmonic * angle)[hour]
    return features
