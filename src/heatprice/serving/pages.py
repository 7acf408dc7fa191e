"""Which published days a customers' page shows, and what of each. The operator's notes stay behind."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from functools import lru_cache

from heatprice.core.clock import DAY
from heatprice.report.customer.day import CustomerDay
from heatprice.report.customer.page import PageContent, calendar_page, day_page, front_page
from heatprice.report.language import Utility
from heatprice.serving.cache import PublicationCache, Stored, summarised
from heatprice.workspace.fuel_mix import published_fuel_mix
from heatprice.workspace.publication import Publication

_EARLIER_DAYS = 7
_PAGES_IN_MEMORY = 64

_Days = tuple[Stored, ...]


class CustomerPages:
    """A page is rendered again only when one of its days has changed, or the hour."""

    def __init__(self, cache: PublicationCache, utility: Utility, vat: float) -> None:
        self._cache, self._utility, self._vat = cache, utility, vat
        self._front = lru_cache(1)(self._render_front)
        self._day = lru_cache(_PAGES_IN_MEMORY)(self._render_day)
        self._calendar = lru_cache(1)(self._render_calendar)
        self._priced = lru_cache(_PAGES_IN_MEMORY)(self._priced_day)

    def front(self, now: datetime, live: bool = True) -> bytes:
        """Today and tomorrow, or else the latest day. A page that is not `live` names them by date alone."""
        cache = self._cache
        latest = cache.latest()
        shown = tuple(filter(None, cache.today_and_tomorrow(now))) or tuple(filter(None, [latest]))
        earlier = cache.before(shown[0].publication.day, _EARLIER_DAYS) if shown else ()
        return self._front(shown, earlier, latest, now if live else None)

    def day(self, stored: Stored) -> bytes:
        day = stored.publication.day
        return self._day(stored, self._cache.before(day, _EARLIER_DAYS), self._cache.after(day))

    def calendar(self, days: Sequence[date]) -> bytes:
        return self._calendar(tuple(days), self._cache.latest())

    def _render_front(
        self, shown: _Days, earlier: _Days, latest: Stored | None, now: datetime | None
    ) -> bytes:
        return front_page(self._content(shown, earlier, latest), self._utility, self._vat, now).encode()

    def _render_day(self, stored: Stored, earlier: _Days, later: date | None) -> bytes:
        return day_page(self._content((stored,), earlier), self._utility, self._vat, later).encode()

    def _render_calendar(self, days: tuple[date, ...], latest: Stored | None) -> bytes:
        content = PageContent(caveats=caveats([latest.publication] if latest else []))
        return calendar_page(days, content, self._utility, self._vat).encode()

    def _content(self, shown: _Days, earlier: _Days, latest: Stored | None = None) -> PageContent:
        by_day = {each.publication.day: self._priced(each) for each in (*shown, *earlier[:1])}
        days = [each.publication for each in shown]
        ahead = latest.publication if latest else None
        used = [each.publication for each in (*shown, *earlier, latest) if each]
        return PageContent(
            days=[(by_day[each.day], by_day.get(each.day - DAY)) for each in days],
            preview=[summarised(day.day, ahead.currency, day.hours) for day in ahead.preview]
            if ahead
            else [],
            earlier=[each.summary for each in earlier if each.publication.synthetic == days[0].synthetic],
            caveats=caveats(days),
            credits_open_meteo=any(map(weather_credit, used)),
        )

    def _priced_day(self, stored: Stored) -> CustomerDay:
        day, change, spot_prices = stored.publication, stored.publication.change, None
        if change and change.spot_price is not None and change.spot_price_before is not None:
            spot_prices = change.spot_price_before, change.spot_price
        return CustomerDay(
            day=day.day,
            issued=day.issued,
            timezone=day.timezone,
            currency=day.currency,
            prices=day.table,
            temperature_c=day.temperature_c,
            fuel_mix=published_fuel_mix(self._cache.published, [day]),
            by_cause=change.by_cause if change else {},
            spot_prices=spot_prices,
            estimated=day.fallback is not None,
            revision_reason=day.revision_reason,
        )


def caveats(days: Sequence[Publication]) -> list[str]:
    """What is not real. A plant's note says that its figures are not, but in words for the operator."""
    found = []
    for day in days:
        named = re.search(r"\b(synthetic|example)\b", (day.plant.note or "").lower())
        found += ["synthetic"] * day.synthetic
        if named:
            found.append("example" if not day.synthetic or named[1] == "example" else "synthetic")
        elif day.plant.note:
            found.append("assumed")
    return list(dict.fromkeys(found))


def weather_credit(day: Publication) -> str | None:
    return next((note for note in day.notes if "open-meteo.com" in note.lower()), None)
