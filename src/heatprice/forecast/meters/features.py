"""The model's inputs. Use is relative to the meter's last week, so one model fits a house and a hospital."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from heatprice.cleansing.windows import ratio, row_means
from heatprice.forecast.meters.days import Days
from heatprice.forecast.meters.profiles import LATEST, RECENT, USUAL, Profiles, latest_day, weather_factor

_FLOOR_SHARE = 0.03  # of the meter's mean so far, so that an idle one has a scale
_STILL_SHARE = 0.01
_LEAST_KW = 1e-6


@dataclass(frozen=True, eq=False)
class MeterDays:
    """Some meters' use. The methods take places of meters, days and hours, which broadcast."""

    days: Days
    use_kw: np.ndarray  # [meters, days, 24], cleansed as known

    @cached_property
    def profiles(self) -> Profiles:
        return Profiles.of(self.use_kw, self.days)

    @cached_property
    def _known_kw(self) -> np.ndarray:
        """The 24 hours up to each day's issue time, [meters, days, 24]."""
        return self._up_to_issue(self.use_kw)

    @cached_property
    def _last_day_kw(self) -> np.ndarray:
        return _mean(self._known_kw)

    @cached_property
    def long_run_kw(self) -> np.ndarray:
        """The mean so far, [meters, days]. NaN before the first reading."""
        return _trailing(self._last_day_kw, len(self.days.dates))

    @cached_property
    def _signature_kw(self) -> np.ndarray:
        """Each day as the recent profile expected it at its issue time, [meters, days, 24]."""
        meter, day, hour = np.ogrid[: len(self.use_kw), : len(self.days.dates), :24]
        day = np.maximum(day, 2)
        return self._expected_kw(RECENT, meter, day, hour)

    @cached_property
    def scale_kw(self) -> np.ndarray:
        """[meters, days]. For a meter that has been silent for a week, its signature stands in."""
        week_kw, signature_kw = _trailing(self._last_day_kw, 7), np.nan_to_num(_mean(self._signature_kw))
        level_kw = (np.where(np.isnan(week_kw), signature_kw, week_kw) + signature_kw) / 2
        return level_kw + _FLOOR_SHARE * np.nan_to_num(self.long_run_kw) + _LEAST_KW

    @cached_property
    def staleness(self) -> np.ndarray:
        """The share of the last 24 hours that is unknown, [meters, days]."""
        return np.isnan(self._known_kw).mean(axis=2)

    @cached_property
    def ceiling_kw(self) -> np.ndarray:
        """[meters, days]. A meter that has stood still for two days, and on its last workday, stays so."""
        meter, day, hour = np.ogrid[: len(self.use_kw), : len(self.days.dates), :24]
        last = latest_day(np.maximum(day, 2), hour, self.days)
        workday_kw = _mean(self.profiles.mean_kw[last, 0, LATEST, meter, hour])
        lately_kw = np.fmax(_trailing(self._last_day_kw, 2), workday_kw)
        still = (lately_kw <= _STILL_SHARE * self.long_run_kw) & ~(self._last_day_kw > 2 * lately_kw)
        return np.where(np.isnan(self.long_run_kw), 0, np.where(still, lately_kw, np.inf))

    def first_guess_kw(self, meter: np.ndarray, day: np.ndarray, hour: np.ndarray) -> np.ndarray:
        guess_kw = self._signature_kw[meter, day, hour]
        return np.where(np.isnan(guess_kw), self.scale_kw[meter, day], guess_kw)

    def inputs(self, meter: np.ndarray, day: np.ndarray, hour: np.ndarray) -> dict[str, np.ndarray]:
        """NaN where something is not known."""
        days, scale_kw, guess_kw = self.days, self.scale_kw[meter, day], self.first_guess_kw(meter, day, hour)
        last, cold = latest_day(day, hour, days), days.coming["cold"][day, hour]
        response = self.profiles.response[day - 2, meter]

        def in_this_cold(earlier: np.ndarray) -> np.ndarray:
            earlier = np.maximum(earlier, 0)
            return self.use_kw[meter, earlier, hour] * weather_factor(
                response, cold - days.cold[earlier, hour]
            )

        unchanged = (last, days.free[day], RECENT, meter, hour)
        others_kw = {
            "latest_alike": self._expected_kw(LATEST, meter, day, hour),
            "usual_alike": self._expected_kw(USUAL, meter, day, hour),
            "other_kind": self.profiles.expected_kw(RECENT, meter, day, 1 - days.free[day], hour, cold),
            "without_weather": self.profiles.mean_kw[unchanged],
            "latest_as_read": self.use_kw[meter, last, hour],
            "latest": in_this_cold(last),
            "latest_but_one": in_this_cold(last - 1),
            "latest_but_two": in_this_cold(last - 2),
            "week_before": in_this_cold(day - 7),
            "two_weeks_before": in_this_cold(day - 14),
            "hour_before": self._signature_kw[meter, day, (hour - 1) % 24],
            "hour_after": self._signature_kw[meter, day, (hour + 1) % 24],
        }
        weeks_kw = [others_kw[name] for name in ("week_before", "two_weeks_before")] + [
            in_this_cold(day - 21)
        ]
        others_kw["same_weekday"] = _middle(*weeks_kw)
        others_kw["middle"] = _middle(others_kw["latest_alike"], others_kw["usual_alike"], weeks_kw[0])
        return {
            "guess": guess_kw / scale_kw,
            **{name: (other_kw - guess_kw) / scale_kw for name, other_kw in others_kw.items()},
            **{name: level_kw[meter, day] / scale_kw for name, level_kw in self._levels_kw.items()},
            **{name: guess_kw / scale_kw * off[meter, day] for name, off in self._departures.items()},
            **{name: values[day, hour] for name, values in days.coming.items()},
            "colder": cold - self.profiles.mean_cold[unchanged],
            "response": response,
            "hour": hour,
            "day_kind": days.kind[day],
            "kind_before": days.kind[day - 1],
            "kind_two_before": days.kind[day - 2],
        }

    @cached_property
    def _levels_kw(self) -> dict[str, np.ndarray]:
        missed_kw = _mean(np.abs(self._known_kw - self._up_to_issue(self._signature_kw)))
        return {
            "last_hours": _mean(self._known_kw[..., -3:]),
            "last_day": self._last_day_kw,
            "last_day_lowest": np.fmin.reduce(self._known_kw, axis=2),
            "last_week": _trailing(self._last_day_kw, 7),
            "last_month": _trailing(self._last_day_kw, 28),
            "long_run": self.long_run_kw,
            "usual_miss": _trailing(missed_kw, 14),
        }

    @cached_property
    def _departures(self) -> dict[str, np.ndarray]:
        """How far the last hours were from the signature, from -1 to 1, [meters, days]."""
        expected_kw, departures = self._up_to_issue(self._signature_kw), {}
        for hours in (3, 10, 24):
            known, expected = self._known_kw[..., -hours:], expected_kw[..., -hours:]
            departures[f"departure_{hours}"] = _mean(known - expected) / (
                _mean(known + expected) + 0.1 * self.scale_kw
            )
        return departures

    def _expected_kw(self, memory: int, meter: np.ndarray, day: np.ndarray, hour: np.ndarray) -> np.ndarray:
        cold = self.days.coming["cold"][day, hour]
        return self.profiles.expected_kw(memory, meter, day, self.days.free[day], hour, cold)

    def _up_to_issue(self, by_day: np.ndarray) -> np.ndarray:
        shift = 48 - self.days.spec.issue_hour
        hours = np.pad(by_day.reshape(len(by_day), -1), ((0, 0), (shift, 0)), constant_values=np.nan)
        return hours[:, :-shift].reshape(by_day.shape)


def _mean(values: np.ndarray) -> np.ndarray:
    return row_means(values.reshape(-1, values.shape[-1])).reshape(values.shape[:-1])


def _trailing(daily: np.ndarray, days: int) -> np.ndarray:
    """The mean of the known values among the last so many, [meters, days]."""
    sums = np.cumsum([np.nan_to_num(daily), ~np.isnan(daily)], axis=2, dtype=float)
    sums[..., days:] -= sums[..., :-days].copy()
    return ratio(np.maximum(sums[0], 0), sums[1])


def _middle(first: np.ndarray, second: np.ndarray, third: np.ndarray) -> np.ndarray:
    return np.fmax(np.fmin(first, second), np.fmin(np.fmax(first, second), third))
