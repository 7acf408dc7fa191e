"""What a network would have used in the hours that its history lacks.

A winter hides the summer's base load, and a summer hides the heating. So the signature and the seasonal
curve start from those of a typical network, and leave them as far as the data asks.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from heatprice.core.clock import HOUR, wall_clock
from heatprice.plant.series import Array
from heatprice.pricing.priced import NEARLY_A_YEAR_HOURS

_YEAR_DAYS = 365.25
_COLDEST_DAY = 28  # of the year, north of the equator
_DARKEST_DAY = 10  # when sun and ground help least
_SOUTHERN_ZONES = ("Australia/", "Pacific/Auckland", "America/Santiago", "America/Argentina/", "Antarctica/")

# Typical values, and how far networks and climates spread around them. docs/normal-year.md has their source.
_CLIMATE_C = np.array([[9.0, 7.5], [2.0, 1.5]])  # the year's mean, and the season's amplitude
_MONTHLY_ANOMALY_K = 1.8
_SPELLS = ((7.3, 2.2), (17.9, 2.2), (41.0, 1.8))  # periods in days, and amplitudes in K
_SIGNATURE = np.array([[4.3, 17.5, 4.4], [1.0, 0.6, 0.5]])  # base load as K of heating, limit, its swing
_FREEDOM = np.array([2, 6, 4])  # an odd base load is likelier than an odd heating limit

_LAG_HOURS = 12  # the half-life of a building's memory of the weather
_BEND_K = 1.5  # buildings stop heating at different temperatures
_USUAL_DAILY_ERROR, _ERROR_LASTS_DAYS = 0.07, 30  # of a signature, as a share of the mean demand
_LEAST_NOISE = 0.01
_COLD_MONTH_HOURS = 28 * 24


@dataclass(frozen=True)
class Climate:
    """A seasonal curve of the outdoor temperature."""

    mean_c: float
    amplitude_k: float
    timezone: str

    @classmethod
    def fit(cls, outdoor_c: pd.Series, timezone: str) -> Self:
        """With no measured temperature, this is the typical curve."""
        typical, spread = _CLIMATE_C
        terms = np.column_stack([np.ones(len(outdoor_c)), -_season(outdoor_c.index, _COLDEST_DAY, timezone)])
        weight = 1 / (30 * 24 * _MONTHLY_ANOMALY_K**2)  # a month counts as one observation
        precision = weight * terms.T @ terms + np.diag(spread**-2.0)
        mean_c, amplitude_k = np.linalg.solve(
            precision, weight * outdoor_c.to_numpy() @ terms + typical / spread**2
        )
        return cls(mean_c, amplitude_k, timezone)

    def curve_c(self, hours: pd.DatetimeIndex) -> pd.Series:
        return pd.Series(self.mean_c - self.amplitude_k * _season(hours, _COLDEST_DAY, self.timezone), hours)

    def weather_c(self, hours: pd.DatetimeIndex) -> pd.Series:
        """The curve with cold and mild spells, without which no peak unit would run."""
        days = _days(hours)
        return self.curve_c(hours) + sum(size * np.sin(2 * np.pi * days / period) for period, size in _SPELLS)


@dataclass(frozen=True)
class YearSignature:
    """Demand as a base load plus heating below a limit, which swings with the season, times a daily shape."""

    mw_per_k: float
    form: Array  # as in _SIGNATURE
    shape: Array  # a factor for each hour of the clock
    timezone: str

    @classmethod
    def fit(cls, demand_mw: pd.Series, outdoor_c: pd.Series, timezone: str) -> Self:
        """`outdoor_c` has every hour of the demand, and no hole between them."""
        from scipy.optimize import least_squares  # slow to load, and needed only by a short history

        hours, mean_mw = demand_mw.index, demand_mw.mean()
        load, (typical, spread) = demand_mw.to_numpy() / mean_mw, _SIGNATURE
        felt_c, dark = _felt(outdoor_c)[hours].to_numpy(), _season(hours, _DARKEST_DAY, timezone)
        day = pd.factorize(np.floor(_days(hours)))[0]
        root_hours = np.sqrt(np.bincount(day))

        def daily_errors(form: Array) -> Array:
            need_k = _need_k(form, felt_c, dark)
            return np.bincount(day, load - need_k / need_k.mean()) / root_hours / np.sqrt(24)

        def misfit(form: Array, noise: float) -> Array:
            """The prior is Student's t, so that clear data can show a network far from the typical one."""
            apart = (form - typical) / spread
            surprise = np.sign(apart) * np.sqrt((_FREEDOM + 1) * np.log1p(apart**2 / _FREEDOM))
            return np.append(daily_errors(form) / noise, surprise)

        # The better any signature can explain the days, the more they count against the typical one.
        bounds = ([0, -np.inf, -np.inf], np.inf)
        closest = least_squares(misfit, typical, bounds=bounds, args=(_LEAST_NOISE,)).x
        variance = (np.sum(daily_errors(closest) ** 2) + _USUAL_DAILY_ERROR**2) / (len(root_hours) + 1)
        noise = np.sqrt(_ERROR_LASTS_DAYS * variance)
        fits = [least_squares(misfit, start, bounds=bounds, args=(noise,)) for start in (typical, closest)]
        form = min(fits, key=lambda fit: fit.cost).x
        need_k, clock = _need_k(form, felt_c, dark), wall_clock(hours, timezone).hour
        # An hour of the clock starts out as one day at the mean, so that a few odd days shape little.
        shape = (np.bincount(clock, load, 24) + 1) / (np.bincount(clock, need_k / need_k.mean(), 24) + 1)
        return cls(mean_mw / need_k.mean(), form, shape, timezone)

    def demand_mw(self, outdoor_c: pd.Series) -> pd.Series:
        hours = outdoor_c.index
        need_k = _need_k(self.form, _felt(outdoor_c).to_numpy(), _season(hours, _DARKEST_DAY, self.timezone))
        return pd.Series(self.mw_per_k * need_k * self.shape[wall_clock(hours, self.timezone).hour], hours)


@dataclass(frozen=True, eq=False)
class NormalDemand:
    """A signature, and the known weeks' departures from it.

    Those repeat, since a peak unit runs less in a smooth year than in a real one. They grow with the root of
    the demand.
    """

    signature: YearSignature
    departure: pd.Series

    @classmethod
    def fit(cls, known_mw: pd.Series, outdoor_c: pd.Series, timezone: str) -> Self:
        signature = YearSignature.fit(known_mw, outdoor_c, timezone)
        fitted_mw = signature.demand_mw(outdoor_c)[known_mw.index]
        departure = (known_mw - fitted_mw) / np.sqrt(fitted_mw)
        # A whole year's departures come back in their own season. Fewer must not move another's level.
        return cls(signature, departure - departure.mean() * (len(known_mw) < NEARLY_A_YEAR_HOURS))

    def demand_mw(self, outdoor_c: pd.Series) -> pd.Series:
        smooth_mw = self.signature.demand_mw(outdoor_c)
        return (smooth_mw + repeated(self.departure, outdoor_c.index) * np.sqrt(smooth_mw)).clip(lower=0)


def repeated(known: pd.Series, hours: pd.DatetimeIndex) -> pd.Series:
    """A series' whole weeks, or else its days, over and over. Its mean stands in its holes."""
    start, span = known.index[0], known.index[-1] + HOUR - known.index[0]
    cycle = next(span // step * step for step in (7 * 24 * HOUR, 24 * HOUR, HOUR) if span >= step)
    return known.reindex(start + (hours - start) % cycle).set_axis(hours).fillna(known.mean())


def holds_a_cold_month(hours: pd.DatetimeIndex, timezone: str) -> bool:
    """Whether four weeks' worth of these hours lie in the coldest third of the year."""
    return bool((_season(hours, _COLDEST_DAY, timezone) > 0.5).sum() >= _COLD_MONTH_HOURS)


def _need_k(form: Array, felt_c: Array, dark: Array) -> Array:
    base_k, limit_c, swing_k = form
    return base_k + _BEND_K * np.logaddexp(0, (limit_c + swing_k * dark - felt_c) / _BEND_K)


def _felt(outdoor_c: pd.Series) -> pd.Series:
    return outdoor_c.ewm(halflife=_LAG_HOURS).mean()


def _season(hours: pd.DatetimeIndex, peak_day: int, timezone: str) -> Array:
    """1 on that day of the northern year, and -1 half a year from it."""
    wave = np.cos(2 * np.pi * (_days(hours) - peak_day) / _YEAR_DAYS)
    return -wave if timezone.startswith(_SOUTHERN_ZONES) else wave


def _days(hours: pd.DatetimeIndex) -> Array:
    return np.asarray((hours - pd.Timestamp("2000-01-01", tz="UTC")) / HOUR) / 24
