"""The bodies that the service sends and an export writes, made anew only when a day has changed."""

from datetime import datetime
from functools import lru_cache

from pydantic import BaseModel

from heatprice.serving.cache import PublicationCache, Stored
from heatprice.serving.feed import price_feed
from heatprice.serving.pages import CustomerPages
from heatprice.serving.tariff_api import prices_response
from heatprice.serving.tariff_objects import ListedTariff
from heatprice.serving.tariffs import Offer, listed_tariff
from heatprice.workspace.published import Published


def as_json(answer: BaseModel) -> bytes:
    """The tariff API has no nulls."""
    return answer.model_dump_json(exclude_none=True).encode()


class Answers:
    def __init__(self, published: Published, offer: Offer) -> None:
        self.offer, self.cache = offer, PublicationCache(published)
        self.pages = CustomerPages(self.cache, offer.utility, offer.vat)
        self.price_list = lru_cache(32)(self._price_list)
        self._feed = lru_cache(1)(self._make_feed)
        self._tariff = lru_cache(1)(self._make_tariff)

    def tariffs(self) -> list[ListedTariff]:
        """One, or none until a day is published."""
        if (latest := self.cache.latest()) is None:
            return []
        first = next((found[0] for day in self.cache.days() if (found := self.cache.readable([day]))), latest)
        return [self._tariff(first, latest)]

    def feed(self, latest: Stored, now: datetime, live: bool = True) -> bytes:
        return self._feed(*self.cache.today_and_tomorrow(now), latest, now if live else None)

    def _price_list(self, days: tuple[Stored, ...], latest: Stored, start: datetime, end: datetime) -> bytes:
        publications = [day.publication for day in days]
        return as_json(prices_response(publications, latest.publication, start, end, self.offer.vat))

    def _make_feed(
        self, today: Stored | None, tomorrow: Stored | None, latest: Stored, now: datetime | None
    ) -> bytes:
        first, second = (day.publication if day else None for day in (today, tomorrow))
        feed = price_feed(first, second, latest.publication.currency, self.offer.vat, now)
        return feed.model_dump_json().encode()

    def _make_tariff(self, first: Stored, latest: Stored) -> ListedTariff:
        return listed_tariff(self.offer, first.publication, latest.publication)
