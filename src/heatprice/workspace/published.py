"""The workspace's published/ folder. A day is published once its JSON file is there."""

import json
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from heatprice.core.errors import HeatpriceError
from heatprice.core.files import staged_folder, write_atomically
from heatprice.workspace.publication import PUBLISHED_DAY, Publication
from heatprice.workspace.state import AcceptedPlant

_DAY_FILE = re.compile(r"(\d{4}-\d\d-\d\d)\.json")


@dataclass(frozen=True)
class Published:
    workspace: Path

    @property
    def folder(self) -> Path:
        return self.workspace / "published"

    def path(self, day: date) -> Path:
        return self.folder / f"{day}.json"

    def days(self) -> list[date]:
        """In order."""
        days = []
        for path in self.folder.glob("*.json"):
            if named := _DAY_FILE.fullmatch(path.name):
                with suppress(ValueError):
                    days.append(date.fromisoformat(named[1]))
        return sorted(days)

    def read(self, day: date) -> Publication:
        return self.parse(day, self.path(day).read_bytes())

    def parse(self, day: date, content: bytes) -> Publication:
        with suppress(ValueError, KeyError, TypeError, HeatpriceError):
            publication = Publication.model_validate(PUBLISHED_DAY.migrated(json.loads(content)))
            if publication.day == day:
                return publication
        raise HeatpriceError(
            f"{self.path(day)}: is damaged, or from a later heatprice. Restore it, or replace it with "
            f"`heatprice publish day={day} revise=REASON`."
        )

    def before(self, day: date) -> Iterator[Publication]:
        """The readable days before this one, the latest first."""
        for earlier in reversed(self.days()):
            if earlier < day:
                try:
                    yield self.read(earlier)
                except (HeatpriceError, OSError):
                    continue

    def plant_of(self, publication: Publication) -> AcceptedPlant | None:
        """The plant that a day was priced with, unless its record is lost."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            record = json.loads((self.folder / "plants" / f"{publication.plant.sha256}.json").read_bytes())
            return AcceptedPlant(
                publication.plant.name, record["plant"], record["pricing"], publication.synthetic
            )
        return None

    def write(self, publication: Publication, records: Mapping[str, str], reason: str | None) -> Publication:
        """Publish a day, and keep what it replaces. The caller holds the lock.

        All is written out before anything is moved into place, and the day's JSON file moves last.
        """
        day = publication.day
        for left_behind in self.folder.glob(".staging-*"):  # by a process that was killed
            shutil.rmtree(left_behind, ignore_errors=True)
        for name, text in records.items():
            write_atomically(self.folder / name, text)
        if self.path(day).exists():
            revision = self._set_aside(day) + 1
            publication = publication.model_copy(update={"revision": revision, "revision_reason": reason})
        with staged_folder(self.folder) as scratch:
            write_atomically(scratch / f"{day}.csv", publication.to_csv())
            write_atomically(scratch / f"{day}.json", publication.to_json())
        return publication

    def mend_csv(self, publication: Publication) -> None:
        """A revision that was killed between its two renames leaves the CSV file ahead of the JSON file."""
        path, content = self.path(publication.day).with_suffix(".csv"), publication.to_csv().encode()
        if not path.exists() or path.read_bytes() != content:
            write_atomically(path, content)

    def _set_aside(self, day: date) -> int:
        """Copy the day's file to revisions/, once, and return its number there."""
        content, number = self.path(day).read_bytes(), 1
        while (kept := self.folder / "revisions" / f"{day}.r{number}.json").exists():
            if kept.read_bytes() == content:
                return number
            number += 1
        write_atomically(kept, content)
        return number
