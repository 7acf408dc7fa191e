"""The customers' page: light, without scripts, and made for a phone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import pandas as pd

from heatprice.core.clock import HOUR, local_day
from heatprice.core.numbers import readable
from heatprice.report.page import render_template
from heatprice.report.prices import hour_labels

_CHEAP_HOURS = 3
_FLAT = 0.005  # a spread below this share of the price is not worth moving one's use for
_PARTS = {
    "fuel": "Fuel and electricity",
    "capital": "The plant",
    "om": "Upkeep",
    "distribution": "Pipes, losses and staff",
    "profit": "Margin",
    "true_up": "Balance from earlier days",
}


@dataclass(frozen=True, eq=False)
class PricedDay:
    day: date
    issued: datetime
    timezone: str
    currency: str
    prices: pd.DataFrame  # on UTC hours, without VAT
    heat_mwh: Mapping[str, float]  # by unit
    temperature_c: float | None
    estimated: bool
    revision_reason: str | None
    caveats: Sequence[str]


def customer_page(days: Sequence[PricedDay], now: datetime, vat: float) -> str:
    return render_template(
        "customer/customer_page.html",
        days=[_view(day, pd.Timestamp(now), vat) for day in days],
        caveats=list(dict.fromkeys(caveat for day in days for caveat in day.caveats)),
        vat_pct=f"{100 * vat:g}",
        issue_time=f"{days[-1].issued:%H:%M}" if days else None,
    )


def _view(day: PricedDay, now: pd.Timestamp, vat: float) -> dict[str, Any]:
    price = day.prices["price"] * (1 + vat)
    size, labels = price.abs().max(), hour_labels(price.index, day.timezone)
    cheapest = _cheapest_hours(price)
    is_now = (price.index <= now) & (now < price.index + HOUR)
    floor = min(price.min(), 0)
    hours = [
        {
            "label": label,
            "price": readable(value, size),
            "width_pct": round(100 * (value - floor) / ((price.max() - floor) or 1), 1),
            "cheap": place in cheapest,
            "now": is_now[place],
        }
        for place, (label, value) in enumerate(zip(labels, price, strict=True))
    ]
    parts = {name: day.prices[column].mean() for column, name in _PARTS.items() if column in day.prices}
    parts["VAT"] = vat * day.prices["price"].mean()
    made_mwh = {name: mwh for name, mwh in day.heat_mwh.items() if mwh > 0.005 * sum(day.heat_mwh.values())}
    return {
        "day": day,
        "name": {0: "Today", 1: "Tomorrow"}.get((day.day - local_day(now, day.timezone)).days, "Latest"),
        "date": f"{day.day:%A} {day.day.day} {day.day:%B %Y}",
        "mean": readable(price.mean(), size),
        "cheapest": f"{labels[cheapest.start]}–{[*labels, '24:00'][cheapest.stop]}" if cheapest else None,
        "hours": hours,
        "parts": {name: readable(value, size) for name, value in parts.items() if abs(value) > 1e-6},
        "demand_mwh": readable(day.prices["demand_mw"].sum()),
        "shares_pct": {
            name.replace("_", " "): round(100 * made_mwh[name] / sum(day.heat_mwh.values()))
            for name in sorted(made_mwh, key=made_mwh.__getitem__, reverse=True)
        },
    }


def _cheapest_hours(price: pd.Series) -> range:
    """The places of the cheapest hours in a row. None on a day whose price hardly moves."""
    if price.max() - price.min() <= _FLAT * price.abs().max():
        return range(0)
    stop = int(price.rolling(_CHEAP_HOURS).mean().argmin()) + 1
    return range(stop - _CHEAP_HOURS, stop)
