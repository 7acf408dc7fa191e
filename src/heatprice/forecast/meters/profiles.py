"""Each meter's own energy signature: its recent use at each hour, and how that follows the cold."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from heatprice.forecast.meters.days import Days

LATEST, RECENT, USUAL = range(3)
_WEIGHTS = np.array([1, 0.4, 0.12], np.float32)[:, None, None]  # of a new day, in each of those
_RESPONSE_MEMORY_DAYS, _PRIOR_RESPONSE, _PRIOR_WEIGHT = 45, 0.7, 0.05


@dataclass(frozen=True, eq=False)
class Profiles:
    """As they stood after each day. An hour's values depend on no later hour."""

    days: Days
    mean_kw: np.ndarray  # [days, workday or free, 3 memories, meters, 24], NaN before the first reading
    mean_cold: np.ndarray  # the same, of the same hours
    response: np.ndarray  # [days, meters]: see `weather_factor`

    @classmethod
    def of(cls, use_kw: np.ndarray, days: Days) -> Self:
        """From [meters, days, 24], NaN where unknown."""
        meters, count, _ = use_kw.shape
        mean_kw, mean_cold = np.full((2, count, 2, len(_WEIGHTS), meters, 24), np.nan, np.float32)
        seen, (moment, spread) = np.zeros((2, meters, 24), np.float32), np.zeros((2, meters))
        response, keep = np.full((count, meters), _PRIOR_RESPONSE, np.float32), 1 - 1 / _RESPONSE_MEMORY_DAYS
        for day, free in list(enumerate(days.free))[1:]:
            new_kw, known = use_kw[:, day], ~np.isnan(use_kw[:, day])
            before_kw, before_cold = mean_kw[day - 1, free, RECENT], mean_cold[day - 1, free, RECENT]
            colder, change, weight = _changes(new_kw, before_kw, days.cold[day] - before_cold)
            moment, spread = keep * moment + weight * colder * change, keep * spread + weight * colder**2
            response[day] = ((moment + _PRIOR_WEIGHT * _PRIOR_RESPONSE) / (spread + _PRIOR_WEIGHT)).clip(0, 2)
            seen[free] += known
            share = np.maximum(_WEIGHTS, 1 / np.maximum(seen[free], 1))
            for means, new in ((mean_kw, new_kw), (mean_cold, days.cold[day])):
                old = means[day - 1, free]
                updated = np.where(seen[free] == 1, new, old + share * (new - old))
                means[day, free] = np.where(known, updated, old)
                # Until a meter has shown both kinds of day, one stands in for the other.
                means[day, 1 - free] = np.where(
                    seen[1 - free] > 0, means[day - 1, 1 - free], means[day, free]
                )
        return cls(days, mean_kw, mean_cold, response)

    def expected_kw(
        self,
        memory: int,
        meter: np.ndarray,
        issue: np.ndarray,
        free: np.ndarray,
        hour: np.ndarray,
        cold: np.ndarray,
    ) -> np.ndarray:
        """The use in some cold on some kind of day, from what was known at the issue time for day `issue`."""
        at = (latest_day(issue, hour, self.days), free, memory, meter, hour)
        return self.mean_kw[at] * weather_factor(self.response[issue - 2, meter], cold - self.mean_cold[at])


def weather_factor(response: np.ndarray, colder: np.ndarray) -> np.ndarray:
    """Use fades towards zero in warmth, and rises in a straight line with the degrees of cold.

    >>> weather_factor(np.array(2.0), np.log([0.5, 1, 2])).tolist()
    [0.25, 1.0, 3.0]
    """
    return np.where(colder > 0, 1 + response * np.expm1(colder), np.exp(response * colder))


def latest_day(day: np.ndarray, hour: np.ndarray, days: Days) -> np.ndarray:
    """The last day on which this hour had ended by the issue time for `day`."""
    return day - 1 - (hour >= days.spec.issue_hour)


def _changes(new_kw: np.ndarray, before_kw: np.ndarray, colder: np.ndarray) -> tuple[np.ndarray, ...]:
    """How much colder a day was, the logarithm of its change in use, and whether that can teach anything."""
    both = ~np.isnan(new_kw + before_kw)
    new, before, colder = (np.where(both, values, 0).sum(axis=1) for values in (new_kw, before_kw, colder))
    running = (new > 0.2 * before) & (before > 0.2 * new)  # switching on or off is no response
    change = np.log(np.where(running, new, 1) / np.where(running, before, 1))
    return colder / np.maximum(both.sum(axis=1), 1), change, running
