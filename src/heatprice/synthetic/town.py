"""A synthetic town: three years of weather, the heat that it calls for, and a meter with some faults."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock

TIMEZONE, COUNTRY = "Europe/Stockholm", "SE"
_LATITUDE = np.radians(59.6)
_FIRST_HOUR, _LAST_READING, _LAST_WEATHER = "2023-01-15 00:00", "2026-01-14 13:00", "2026-01-15 23:00"


@dataclass(frozen=True)
class Town:
    """The meter is read up to an issue time, and the weather runs on to the end of the next day."""

    metered_mw: pd.Series
    weather: pd.DataFrame  # temperature, solar, wind


def synthetic_town(seed: int = 0) -> Town:
    random = np.random.default_rng(seed)
    hours = pd.date_range(_FIRST_HOUR, _LAST_WEATHER, freq="h", tz=TIMEZONE, name="time").tz_convert("UTC")
    weather = _weather(hours, random)
    demand_mw = heat_demand_mw(weather, random)[: pd.Timestamp(_LAST_READING, tz=TIMEZONE).tz_convert("UTC")]
    return Town(_with_faults(demand_mw, random).round(3).rename("demand_mw"), weather.round(2))


def spot_price_eur(seed: int = 0) -> pd.Series:
    """By the MWh, for the hours of the town's weather: dear on working days' peaks, and in calm cold."""
    weather = synthetic_town(seed).weather
    local = wall_clock(weather.index, TIMEZONE)
    hour, working = local.hour.to_numpy(), np.where(local.day_of_week < 5, 1, 0.4)
    morning, evening = (np.exp(-0.5 * ((hour - at_hour) / 2) ** 2) for at_hour in (8, 18))
    level = 52 - 1.6 * weather["temperature"] - 4 * (weather["wind"] - 4)
    level += 10 * drift(weather.index, 72, np.random.default_rng([seed, 1]))
    peaks = level.clip(lower=20) * working * (0.8 * morning + 0.7 * evening)
    return (level + peaks - 0.03 * weather["solar"]).round(2).rename("price")


def drift(hours: pd.DatetimeIndex, memory_hours: float, random: np.random.Generator) -> np.ndarray:
    """Smooth noise with mean 0 and standard deviation 1."""
    white = pd.Series(random.standard_normal(len(hours) + 1000))
    smooth = white.ewm(span=memory_hours).mean().ewm(span=memory_hours / 4 + 1).mean().to_numpy()[1000:]
    return (smooth - smooth.mean()) / smooth.std()


def _weather(hours: pd.DatetimeIndex, random: np.random.Generator) -> pd.DataFrame:
    year_angle = 2 * np.pi * hours.day_of_year.to_numpy() / 365.25
    hour_angle = 2 * np.pi * (hours.hour.to_numpy() + 0.5 - 11) / 24  # noon is near 11:00 UTC
    declination = np.radians(-23.44) * np.cos(year_angle + 0.17)
    swing = np.cos(_LATITUDE) * np.cos(declination)
    sun = np.sin(_LATITUDE) * np.sin(declination) + swing * np.cos(hour_angle)
    clearness = 0.6 + 0.35 * np.tanh(drift(hours, 30, random))
    winter = np.cos(year_angle - 0.4)
    daily_swing_c = (3 - 2 * winter) * clearness * np.cos(hour_angle - 0.7)
    temperature_c = 7 - 10 * winter + daily_swing_c + (3.4 + winter) * drift(hours, 120, random)
    solar = 1000 * clearness * np.maximum(sun, 0) ** 1.15
    wind = 4 * np.exp(0.45 * drift(hours, 24, random))
    return pd.DataFrame({"temperature": temperature_c, "solar": solar, "wind": wind}, hours)


def heat_demand_mw(weather: pd.DataFrame, random: np.random.Generator) -> pd.Series:
    """What a town of about 60 MW uses in this weather."""
    local = wall_clock(weather.index, TIMEZONE)
    hour, weekend = local.hour.to_numpy(), local.day_of_week >= 5

    def peak(at_hour: float | np.ndarray, width_hours: float) -> np.ndarray:
        return np.exp(-0.5 * ((hour - at_hour) / width_hours) ** 2)

    # Ventilation feels the air at once, walls only after a day or so.
    felt_c = 0.45 * weather["temperature"] + 0.55 * weather["temperature"].ewm(halflife=18).mean()
    loss_k = (17 - felt_c) * (1 + 0.025 * weather["wind"]) - 0.012 * weather["solar"].ewm(halflife=2).mean()
    use = 1 + np.where(weekend, 0.02, 0.12) * peak(7.5, 2) - 0.08 * peak(2, 2) - 0.04 * weekend
    space_heating_mw = 1.6 * np.logaddexp(0, loss_k) * use
    hot_water_mw = 4 + 3.5 * peak(np.where(weekend, 9.5, 7), 1.5) + 2.5 * peak(19.5, 2)
    noise = 0.025 * drift(weather.index, 12, random) + 0.015 * random.standard_normal(len(weather))
    return (space_heating_mw + hot_water_mw + 2.5) * (1 + noise)  # 2.5 MW is lost from the pipes


def _with_faults(demand_mw: pd.Series, random: np.random.Generator) -> pd.Series:
    values = demand_mw.to_numpy().copy()
    starts = random.choice(np.arange(500, len(values) - 500, 200), size=(3, 6), replace=False)
    for gap, sentinel, spike, dead, stuck, catch_up in starts:
        values[gap : gap + 5] = np.nan
        values[sentinel] = -9999
        values[spike] *= 4
        values[dead : dead + 9] = 0
        values[stuck : stuck + 16] = values[stuck]
        values[catch_up : catch_up + 6] = [0, 0, 0, 0, 0, values[catch_up : catch_up + 6].sum()]
    return pd.Series(values, demand_mw.index)
