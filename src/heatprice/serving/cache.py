"""The published days as a server reads them: from memory, for as long as their files stay the same."""

import stat
import time
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

from heatprice.workspace.publication import Publication
from heatprice.workspace.published import Published

_DAYS_IN_MEMORY = 1000
_SETTLED_NS = 2 * 10**9  # two changes within one tick of a file system's clock look like one


@dataclass(frozen=True, eq=False)
class Stored:
    content: bytes
    publication: Publication

    @cached_property
    def csv(self) -> bytes:
        return self.publication.to_csv().encode()


class PublicationCache:
    """Files are found by a date alone, and links are not followed, so nothing else can be read."""

    def __init__(self, published: Published) -> None:
        self._published = published
        self._stored = lru_cache(_DAYS_IN_MEMORY)(self._read)
        self._listed = lru_cache(1)(self._list)

    def days(self) -> list[date]:
        try:
            changed_ns = self._published.folder.stat().st_mtime_ns
        except FileNotFoundError:
            return []
        return self._listed(changed_ns, min(time.time_ns() - changed_ns, _SETTLED_NS) // 10**8)

    def get(self, day: date) -> Stored | None:
        try:
            file = self._published.path(day).lstat()
        except FileNotFoundError:
            return None
        if not stat.S_ISREG(file.st_mode):
            return None
        return self._stored(day, file.st_ino, file.st_mtime_ns, file.st_size)

    def latest(self) -> Stored | None:
        return next(filter(None, map(self.get, reversed(self.days()))), None)

    def _list(self, *_stamp: int) -> list[date]:
        return self._published.days()

    def _read(self, day: date, *_stamp: int) -> Stored:
        content = self._published.path(day).read_bytes()
        return Stored(content, self._published.parse(day, content))
