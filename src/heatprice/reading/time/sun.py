"""The sun as a check on a weather file's clock."""

import numpy as np
import pandas as pd

from heatprice.core.clock import HOUR, wall_clock
from heatprice.reading.time.zones import place_of, standard_offset

_MIN_DAYS = 10
_SHIFT_H = 0.6  # summer time is 1; weather moves the median by much less
_EARLY_H, _LATE_H = 0.75, 1.6  # from noon in the zone's city. Stamps that end their hours look late
_OFF_H = 3  # no clock is set this far from the sun, but for western China


def clock_fault(solar: pd.Series, timezone: str, key: str, zone_assumed: bool = False) -> str | None:
    """What is wrong with the time of noon and its cure, if anything. `solar` is hourly irradiance on UTC."""
    local = wall_clock(solar.index, timezone)
    hours = pd.DataFrame(
        {
            "light": np.sqrt(solar.clip(lower=0).where(solar > 15, 0).where(solar.notna()).to_numpy()),
            "hour": local.hour + 0.5,
            "offset": (local - solar.index.tz_localize(None)) / pd.Timedelta(hours=1),
        }
    )
    angle = hours["hour"] * (2 * np.pi / 24)
    hours = hours.assign(x=hours["light"] * np.cos(angle), y=hours["light"] * np.sin(angle))
    by_day = hours.groupby(local.normalize())
    days = by_day[["x", "y", "light"]].sum()[by_day["light"].count() >= 23].query("light > 20")
    if len(days) < 3:
        return None
    noon = np.arctan2(days["y"], days["x"]) % (2 * np.pi) * 24 / (2 * np.pi)
    noon += _sun_ahead_h(days.index.day_of_year)
    if abs(noon.median() - 12.5) > _OFF_H:
        return f"the sun is highest at about {noon.median():.0f}:00 local time. Set {key} to the file's zone."
    offset = by_day["offset"].max()[days.index]
    summer, winter = (noon - offset)[offset > offset.min()], (noon - offset)[offset == offset.min()]
    shift = summer.median() - winter.median() if min(len(summer), len(winter)) >= _MIN_DAYS else 0
    if abs(shift) < _SHIFT_H:
        return _away_from_city((noon - offset).median(), timezone, key) if zone_assumed else None
    fault = f"the sun's noon moves by {abs(shift) * 60:.0f} minutes with summer time, so the clock is misread"
    if shift > 0:
        return f"{fault}. If the stamps are local time, set {key}={timezone}."
    standard = f"Etc/GMT{-standard_offset(timezone) // HOUR:+}"
    return f"{fault}. Set {key}={standard} if the stamps keep standard time all year, or {key}=UTC."


def _away_from_city(noon_utc: float, timezone: str, key: str) -> str | None:
    if not (place := place_of(timezone)):
        return None
    late_h = (noon_utc - (12 - place[2] / 15) + 12) % 24 - 12
    if -_EARLY_H < late_h < _LATE_H:
        return None
    return (
        f"the sun is highest {abs(late_h) * 60:.0f} minutes {'later' if late_h > 0 else 'earlier'} than in "
        f"{timezone}, which the stamps were taken to be in. Set {key} to the file's zone, such as {key}=UTC."
    )


def _sun_ahead_h(day_of_year: np.ndarray) -> np.ndarray:
    """The equation of time in hours, to about a minute."""
    angle = 2 * np.pi * (np.asarray(day_of_year) - 81) / 364
    return (9.87 * np.sin(2 * angle) - 7.53 * np.cos(angle) - 1.5 * np.sin(angle)) / 60
