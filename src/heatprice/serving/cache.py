"""The published days, kept in memory."""

import os
import stat
import time
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property, lru_cache
from statistics import fmean
from zoneinfo import ZoneInfo

from heatprice.core.clock import DAY
from heatprice.core.errors import HeatpriceError
from heatprice.report.customer.day import DaySummary
from heatprice.workspace.publication import Hour, Publication
from heatprice.workspace.published import Published

_DAYS_IN_MEMORY = 1000
_SETTLED_NS = 2 * 10**9  # two changes within one tick of a file system's clock look like one


def summarised(day: date, currency: str, hours: Sequence[Hour]) -> DaySummary:
    prices = [hour.price for hour in hours]
    return DaySummary(day, currency, min(prices), fmean(prices), max(prices))


@dataclass(frozen=True, eq=False)
class Stored:
    content: bytes
    publication: Publication

    @cached_property
    def summary(self) -> DaySummary:
        return summarised(self.publication.day, self.publication.currency, self.publication.hours)

    @cached_property
    def csv(self) -> bytes:
        return self.publication.to_csv().encode()


class PublicationCache:
    """The published days, read from memory for as long as their files stay the same.

    Files are found by a date alone, and links are not followed, so nothing else can be read.
    """

    def __init__(self, published: Published) -> None:
        self.published = published
        self._folder = str(published.folder)
        self._stored = lru_cache(_DAYS_IN_MEMORY)(self._read)
        self._listed = lru_cache(1)(self._list)

    def days(self) -> list[date]:
        try:
            changed_ns = self.published.folder.stat().st_mtime_ns
        except FileNotFoundError:
            return []
        return self._listed(changed_ns, min(time.time_ns() - changed_ns, _SETTLED_NS) // 10**8)

    def get(self, day: date) -> Stored | None:
        try:
            file = os.lstat(f"{self._folder}/{day}.json")  # several times faster than a Path
        except FileNotFoundError:
            return None
        if not stat.S_ISREG(file.st_mode):
            return None
        return self._stored(day, file.st_ino, file.st_mtime_ns, file.st_size)

    def latest(self) -> Stored | None:
        return next(filter(None, map(self.get, reversed(self.days()))), None)

    def readable(self, days: Iterable[date]) -> tuple[Stored, ...]:
        """For days that are only shown beside another, which a damaged one must not take down."""
        found = []
        for day in days:
            with suppress(HeatpriceError, OSError):
                found.append(self.get(day))
        return tuple(filter(None, found))

    def before(self, day: date, count: int) -> tuple[Stored, ...]:
        """The latest first."""
        days = self.days()
        stop = bisect_left(days, day)
        return self.readable(reversed(days[max(0, stop - count) : stop]))

    def after(self, day: date) -> date | None:
        days = self.days()
        return next(
            (each.publication.day for each in self.readable(days[bisect_right(days, day) :][:1])), None
        )

    def today_and_tomorrow(self, now: datetime) -> tuple[Stored | None, Stored | None]:
        """On the network's clock."""
        if (latest := self.latest()) is None:
            return None, None
        today = now.astimezone(ZoneInfo(latest.publication.timezone)).date()
        return self.get(today), self.get(today + DAY)

    def _list(self, *_stamp: int) -> list[date]:
        return self.published.days()

    def _read(self, day: date, *_stamp: int) -> Stored:
        content = self.published.path(day).read_bytes()
        return Stored(content, self.published.parse(day, content))
