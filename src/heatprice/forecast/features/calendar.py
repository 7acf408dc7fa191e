"""Which days people work."""

from collections.abc import Collection
from datetime import date

import numpy as np

from heatprice.core.clock import DAY, days_between
from heatprice.core.errors import InputError

WORKDAY, BRIDGE_DAY, SATURDAY, DAY_OFF = range(4)


def day_kinds(
    days: list[date], country: str | None, own_days: Collection[date] = (), customary: bool = True
) -> np.ndarray:
    """Workday, bridge day, Saturday, or Sunday and holiday, for consecutive days.

    A bridge day is a lone workday between days off, or one between Christmas and New Year. Without
    `customary`, only the holidays in law count, and only lone workdays.

    >>> day_kinds(days_between(date(2025, 12, 23), date(2025, 12, 31)), "SE").tolist()
    [0, 3, 3, 3, 2, 3, 1, 1, 3]
    """
    padded = days_between(days[0] - DAY, days[-1] + DAY)
    holidays = _holidays(country, range(padded[0].year, padded[-1].year + 1), customary) | set(own_days)
    weekday = np.array([day.weekday() for day in padded])
    off = (weekday == 6) | np.array([day in holidays for day in padded])
    free = off | (weekday == 5)
    bridge = np.roll(free, 1) & np.roll(free, -1)
    if customary and country:
        bridge |= [day.month == 12 and day.day > 23 and day.replace(day=25) in holidays for day in padded]
    return np.select([off, free, bridge], [DAY_OFF, SATURDAY, BRIDGE_DAY])[1:-1].astype(np.int8)


def _holidays(country: str | None, years: range, customary: bool) -> set[date]:
    if country is None:
        return set()
    import holidays  # slow to load, and most commands need none

    code, _, subdivision = country.upper().partition("-")

    def listed(category: str) -> set[date]:
        return set(holidays.country_holidays(code, subdivision or None, years, categories=category))

    try:
        public, offered = listed("public"), holidays.country_holidays(code).supported_categories
    except NotImplementedError:
        raise InputError(
            f'data.country: no public holidays are known for "{country}". '
            "Use an ISO code such as SE or DE-BY."
        ) from None
    # Where a country has both, as Sweden does, its optional days are half days.
    by_custom = [category for category in ("de_facto", "optional") if customary and category in offered]
    return public | (listed(by_custom[0]) if by_custom else set())
