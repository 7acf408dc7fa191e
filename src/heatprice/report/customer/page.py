"""The customers' pages: light, without scripts, and with relative links, so that any host can serve them."""

from calendar import Calendar
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cache
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from heatprice.core.clock import DAY, HOUR, local_day
from heatprice.pricing.rules import parts_in
from heatprice.report.customer.chart import PriceAxis, cheapest_hours
from heatprice.report.customer.day import CustomerDay, DaySummary, KwhPrices
from heatprice.report.customer.reasons import explain
from heatprice.report.language import Utility, language
from heatprice.report.run.prices import hour_labels

_LEAST_SHARE = 0.005  # of the heat; less would show as 0%


@dataclass(frozen=True, eq=False)
class PageContent:
    days: Sequence[tuple[CustomerDay, CustomerDay | None]] = ()  # each with the day before it
    preview: Sequence[DaySummary] = ()
    earlier: Sequence[DaySummary] = ()  # the latest first
    caveats: Sequence[str] = ()  # synthetic, example or assumed
    credits_open_meteo: bool = False


def front_page(content: PageContent, utility: Utility, vat: float, now: datetime | None) -> str:
    """Without `now`, the page holds no word such as "today", and stays true as a file."""
    return _prices_page(content, utility, vat, now and pd.Timestamp(now), root="", later=None)


def day_page(content: PageContent, utility: Utility, vat: float, later: date | None) -> str:
    """For days/DAY.html. `later` is the next day that is published."""
    return _prices_page(content, utility, vat, None, root="../", later=later)


def calendar_page(days: Sequence[date], content: PageContent, utility: Utility, vat: float) -> str:
    """For days/index.html."""
    firsts = sorted({day.replace(day=1) for day in days}, reverse=True)
    months = {first: Calendar().monthdatescalendar(first.year, first.month) for first in firsts}
    return _render("calendar.html", content, utility, vat, root="../", months=months, published=set(days))


def _prices_page(
    content: PageContent,
    utility: Utility,
    vat: float,
    now: pd.Timestamp | None,
    root: str,
    later: date | None,
) -> str:
    days, words = [day for day, _ in content.days], language(utility.language)
    if not days:
        return _render("frame.html", content, utility, vat, root=root)
    first = days[0]
    kwh = KwhPrices(words, first.currency, vat, max(day.prices["price"].abs().max() for day in days))
    views = []
    for day, before in content.days:
        own = replace(kwh, currency=day.currency)
        alike = [each.prices["price"] for each in days if each.currency == day.currency]
        views.append(_day_view(day, before, own, PriceAxis.over(pd.concat(alike) * own.factor), now))
    preview, earlier = (
        [each for each in summaries if each.currency == first.currency]
        for summaries in (content.preview, content.earlier)
    )
    today = None if now is None else local_day(now, first.timezone)
    return _render(
        "prices.html",
        content,
        utility,
        vat,
        root=root,
        days=views,
        kwh=kwh,
        preview=[each for each in preview if today is None or each.day >= today],
        earlier=earlier,
        axis=PriceAxis.over(each.mean for each in [*preview, *earlier]),
        lacks_today=today not in (None, first.day),
        due=f"{first.issued:%H:%M}" if days[-1].day == today else None,
        later=later,
    )


def _day_view(
    day: CustomerDay, before: CustomerDay | None, kwh: KwhPrices, axis: PriceAxis, now: pd.Timestamp | None
) -> dict[str, Any]:
    price = day.prices["price"]
    labels, cheapest = hour_labels(price.index, day.timezone), cheapest_hours(price)
    hours = [
        {
            "label": label,
            "price": value,
            "cheap": place in cheapest,
            "now": now is not None and start <= now < start + HOUR,
        }
        for place, (label, (start, value)) in enumerate(zip(labels, price.items(), strict=True))
    ]
    parts = day.prices[parts_in(day.prices)].mean().to_dict() | {"vat": kwh.vat * day.mean}
    parts = {name: amount / (1 + kwh.vat) for name, amount in parts.items()}  # `kwh` adds VAT to each
    today = None if now is None else local_day(now, day.timezone)
    sentence, reasons = explain(day, before, kwh)
    return {
        "day": day,
        "name": {today: "today", today + DAY: "tomorrow"}.get(day.day) if today else None,
        "kwh": kwh,
        "axis": axis,
        "hours": hours,
        "cheapest": f"{labels[cheapest.start]}–{[*labels, '24:00'][cheapest.stop]}" if cheapest else None,
        "sentence": sentence,
        "reasons": reasons,
        "parts": kwh.adding_up(parts, kwh.steps(day.mean)),
        "shares": {name: share for name, share in day.fuel_mix.shares.items() if share >= _LEAST_SHARE},
    }


def _render(name: str, content: PageContent, utility: Utility, vat: float, **values: Any) -> str:
    words = language(utility.language)
    shared = {"content": content, "utility": utility, "vat": vat, "words": words, "text": words.text}
    return _templates().get_template(name).render(shared | values)


@cache
def _templates() -> Environment:
    """They are compiled once, since an export writes a page for every day."""
    loader = PackageLoader("heatprice.report.customer")
    return Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
