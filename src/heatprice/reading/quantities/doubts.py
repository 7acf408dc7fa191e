"""What the data say against an assumed unit, currency or price area."""

import re

import numpy as np
import pandas as pd

from heatprice.reading.time.zones import place_of

_COUNTRIES = "FI|EE|LV|LT|DE|GER|NL|BE|FR|AT|PL|ES|PT|CH|CZ"
_AREA = re.compile(rf"(?<![A-Za-z])((SE|DK|NO)(?= ?[1-5])|({_COUNTRIES})(?![A-Za-z]))")


def too_warm(values: np.ndarray, utc: np.ndarray, timezone: str) -> str | None:
    """Why temperatures do not look like °C."""
    place = place_of(timezone)
    if place and place[1] >= 45:
        winter = values[np.isin(pd.to_datetime(utc, unit="s").month, (12, 1, 2))]
        if len(np.unique(winter)) > 5 and (usual := np.median(winter)) > 17:
            return f"is around {usual:.0f} in winter, very warm for °C. If it is °F"
    if (usual := np.median(values)) > 28:
        return f"is around {usual:.0f}, very hot for °C. If it is °F"
    return None


def too_windy(values: np.ndarray) -> str | None:
    if np.mean(values) > 11 or np.quantile(values, 0.99) > 28:
        return f"reaches {np.quantile(values, 0.99):.0f}, very strong for m/s. If it is km/h"
    return None


def too_dim(values: np.ndarray, utc: np.ndarray) -> str | None:
    """Even an overcast day has 50 W/m² at noon, but in the winter of a high latitude."""
    bright = values[np.isin(pd.to_datetime(utc, unit="s").month, range(3, 11))]
    if len(bright) >= 48 and 0 < (peak := np.quantile(bright, 0.99)) < 6:
        return f"reaches only {peak:.2g}, very dim for W/m². If it is kW/m² or MJ/m²"
    return None


def never_dark(values: np.ndarray, utc: np.ndarray) -> bool:
    """Whether a column that is named after the sun holds something else, such as a day's hours of it."""
    nights = (
        pd.Series(values).groupby((utc - utc.min()) // 86400).agg(["min", "max", "size"]).query("size >= 23")
    )
    return len(nights) > 1 and bool((nights["min"] > 0.5 * nights["max"]).mean() > 0.5)


def other_money(prices: np.ndarray, currency: str) -> str | None:
    """Judged over a week or more, since single days have been that cheap and that dear."""
    if len(np.unique(prices)) < 150:
        return None
    if currency == "DKK" and 4 < (high := np.quantile(prices, 0.95)) < 170:
        return f"is mostly below {high:.0f}, very low for DKK/MWh"
    if currency == "EUR" and (usual := np.median(prices)) > 500:
        return f"is around {usual:.0f}, very high for EUR/MWh"
    return None


def area_country(text: str) -> str | None:
    """
    >>> [area_country(text) for text in ["BZN|SE3", "GER", "SpotPriceDKK", "SYS"]]
    ['SE', 'DE', None, None]
    """
    return found[1].replace("GER", "DE") if (found := _AREA.search(text)) else None
