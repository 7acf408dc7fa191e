"""What a day carries on from: the published prices, the ledger, the books' costs and the plant's state."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Self

import pandas as pd

from heatprice.config.settings import DataSettings
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.inputs.costs import read_costs
from heatprice.pricing.ledger.entries import Ledger
from heatprice.pricing.pricer import Pricer
from heatprice.workspace.ledger import ledger_path, read_ledger
from heatprice.workspace.publication import Publication
from heatprice.workspace.published import Published


@dataclass(frozen=True)
class Records:
    """Nothing is read until it is asked for. The synthetic town's records and a real network's never mix."""

    workspace: Path | None = None
    synthetic: bool = False
    cost_files: tuple[Path, ...] = ()
    state_file: Path | None = None

    @classmethod
    def of(cls, workspace: Path, data: DataSettings) -> Self:
        return cls(workspace, not data.demand, data.costs, data.state)

    def ledger(self, pricer: Pricer) -> Ledger | None:
        if self.workspace is None or (ledger := read_ledger(self.workspace)) is None:
            return None
        if ledger.synthetic != self.synthetic:
            return None
        _require_alike(ledger_path(self.workspace), ledger, pricer)
        return ledger

    def publications(self, pricer: Pricer, first: date, last: date) -> list[Publication]:
        """In order. A damaged day is as one that was never published."""
        if self.workspace is None:
            return []
        published, found = Published(self.workspace), list[Publication]()
        for day in published.days():
            with suppress(HeatpriceError, OSError):
                found += [published.read(day)] if first <= day <= last else []
        found = [each for each in found if each.synthetic == self.synthetic]
        for each in found:
            _require_alike(published.path(each.day), each, pricer)
        return found

    def books(self, ledger: Ledger | None, pricer: Pricer, notices: Notices) -> dict[str, float]:
        """The cost of each month that `data.costs` gives, or once gave to the ledger."""
        return (ledger.books if ledger else {}) | read_costs(
            self.cost_files, pricer.currency, pricer.site.timezone, notices
        )


NO_RECORDS = Records()  # nothing is published yet


def as_published(pricer: Pricer, publications: Sequence[Publication]) -> Pricer:
    """It plans each of these days as far ahead as its publication did, whatever `issue.days` is now."""
    if pricer.planner is None:
        return pricer
    days = {each.day: 1 + len(each.preview) for each in publications}
    return replace(pricer, planner=replace(pricer.planner, published_days=days))


def hourly_prices(publications: list[Publication]) -> pd.Series:
    hours = [hour for each in publications for hour in each.hours]
    return pd.Series([hour.price for hour in hours], pd.to_datetime([h.time for h in hours], utc=True), float)


def _require_alike(path: Path, stored: Ledger | Publication, pricer: Pricer) -> None:
    if stored.currency != pricer.currency:
        raise InputError(
            f"{path}: is in {stored.currency}, but the plant in {pricer.currency}. "
            "Give the plant that the prices were published with."
        )
    if stored.timezone != pricer.site.timezone:
        raise InputError(
            f"{path}: has the days of {stored.timezone}, not of {pricer.site.timezone}. "
            f"Give data.timezone={stored.timezone}."
        )
