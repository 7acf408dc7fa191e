"""The energy signature: demand as a linear function of weather and calendar, refitted at every issue time.

It gives the models a first guess that holds in weather they never trained on and follows a network as it
changes. It also stands in where the meter is silent.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from heatprice.forecast.features.calendar import SATURDAY
from heatprice.forecast.features.timeline import Timeline
from heatprice.forecast.spec import WEATHER

_HEATING_LIMITS_C = (16, 10)
_LAG_HOURS = (4, 20, 72)  # of ventilation, walls and ground
_HARMONICS = 3  # of the daily profile
_MEMORY_DAYS = 30
_PRIOR_DAYS = 2  # the training period's fit counts as much as this many new days
_PENALTY = 1.0
_OFFSET_MEMORY_HOURS = 24 * 14  # how long the last known departure from the signature lasts in a gap

Weather = Mapping[str, np.ndarray]  # and the user's own future inputs, z-scored


@dataclass(frozen=True)
class Signature:
    """The least-squares fit on the training period."""

    coefficients: np.ndarray  # [terms], in MW
    daily_gram: np.ndarray  # [terms, terms], of an average day

    @classmethod
    def fit(cls, timeline: Timeline, weather: Weather) -> Self:
        """`weather` is the timeline's, with its gaps filled."""
        inputs, target = _examples(timeline, weather)
        gram = inputs.T @ inputs
        coefficients = np.linalg.solve(gram + 3 * _PENALTY * np.eye(len(gram)), inputs.T @ target)
        return cls(coefficients, gram * 24 / max(inputs.any(axis=1).sum(), 1))

    def updated(self, timeline: Timeline, weather: Weather, origins: np.ndarray) -> np.ndarray:
        """The coefficients at each origin, [origins, terms], from the hours before its latest issue time."""
        issue_hour = timeline.spec.issue_hour
        inputs, target = (_days_up_to(issue_hour, array) for array in _examples(timeline, weather))
        grams, moments = inputs.mT @ inputs, (inputs.mT @ target[..., None])[..., 0]
        keep = np.exp(-1 / _MEMORY_DAYS)
        for day in range(1, len(grams)):
            grams[day] += keep * grams[day - 1]
            moments[day] += keep * moments[day - 1]
        days, places = np.unique((origins - issue_hour) // 24, return_inverse=True)
        prior = _PRIOR_DAYS * self.daily_gram + _PENALTY * np.eye(len(self.coefficients))
        solved = np.linalg.solve(grams[days] + prior, (moments[days] + prior @ self.coefficients)[..., None])
        return solved[places, :, 0]

    def fill_demand(self, timeline: Timeline, weather: Weather) -> np.ndarray:
        """Gaps filled with the signature, shifted to meet the hours before the gap. Nothing later is read."""
        demand_mw, slots = timeline.demand_mw, np.arange(len(timeline.demand_mw))
        usual_mw = expected_mw(self.coefficients, weather, slots % 24, timeline.day_kind)
        offset_mw = pd.Series(demand_mw - usual_mw).ewm(halflife=6, ignore_na=True).mean().fillna(0)
        known = np.isfinite(demand_mw)
        silent_hours = slots - np.maximum.accumulate(np.where(known, slots, 0))
        estimate_mw = usual_mw + offset_mw.to_numpy() * np.exp(-silent_hours / _OFFSET_MEMORY_HOURS)
        return np.maximum(np.where(known, demand_mw, estimate_mw), 0)


def expected_mw(
    coefficients: np.ndarray, weather: Weather, hour: np.ndarray, day_kind: np.ndarray
) -> np.ndarray:
    """The demand along series of [..., hours], from coefficients of [..., terms]."""
    total_mw = np.zeros(day_kind.shape)
    for place, term in enumerate(_terms(weather, hour, day_kind)):
        total_mw += coefficients[..., place, None] * term
    return np.maximum(total_mw, 0)


def smoothed(series: np.ndarray, memory_hours: float) -> np.ndarray:
    """The exponential mean along the last axis, from the first day's mean, in passes that double its reach.

    >>> smoothed(np.array([0.0] * 24 + [8] * 3), memory_hours=1 / np.log(2))[-4:]
    array([0., 4., 6., 7.])
    """
    keep, first = float(np.exp(-1 / memory_hours)), series[..., :24].mean(axis=-1, keepdims=True)
    total, reach = (1 - keep) * (series - first), 1
    while reach < 8 * memory_hours:
        total[..., reach:] += keep**reach * total[..., :-reach]
        reach *= 2
    return total + first


def _terms(weather: Weather, hour: np.ndarray, day_kind: np.ndarray) -> Iterator[np.ndarray]:
    """Each is scaled by how freely it may move against the penalty."""
    temperatures_c = [
        weather["temperature"],
        *(smoothed(weather["temperature"], hours) for hours in _LAG_HOURS),
    ]
    cold = _cold((temperatures_c[1] + temperatures_c[2]) / 2, _HEATING_LIMITS_C[0])
    heating, free = np.tanh(2 * cold), (day_kind >= SATURDAY) / 2
    yield from (np.ones_like(cold), free, free * cold)
    for limit_c, scale in zip(_HEATING_LIMITS_C, (1, 0.3), strict=True):
        yield from (scale * _cold(series, limit_c) for series in temperatures_c)
    if "solar" in weather:
        yield from (heating * smoothed(weather["solar"], hours) / 300 for hours in (2, 18))
    if "wind" in weather:
        yield cold * smoothed(weather["wind"], 4) / 8
    for name in sorted(weather.keys() - WEATHER.keys()):
        yield from (weather[name], weather[name] * heating / 2)
    for angle in 2 * np.pi * np.outer(np.arange(1, _HARMONICS + 1), np.arange(24)) / 24:
        for wave in (np.sin(angle), np.cos(angle)):
            profile = (wave / 2)[hour]
            yield from (profile, profile * heating, profile * free)


def _cold(temperature_c: np.ndarray, limit_c: float) -> np.ndarray:
    """Tens of degrees below a limit, with the corner rounded."""
    return np.log1p(np.exp((limit_c - temperature_c) / 2)) / 5


def _examples(timeline: Timeline, weather: Weather) -> tuple[np.ndarray, np.ndarray]:
    """Terms and demand for each slot. Both are zero where there is nothing to learn from."""
    known = np.isfinite(timeline.actual_mw) & np.isfinite(timeline.weather["temperature"])
    terms = np.array(list(_terms(weather, np.arange(len(known)) % 24, timeline.day_kind)))
    return (terms * known).T, np.where(known, timeline.actual_mw, 0)


def _days_up_to(issue_hour: int, array: np.ndarray) -> np.ndarray:
    """[slots, ...] as [days, 24, ...], where each row ends at that day's issue time."""
    shifted = np.concatenate([np.zeros_like(array[: 24 - issue_hour]), array[: issue_hour - 24]])
    return shifted.reshape(-1, 24, *array.shape[1:])
