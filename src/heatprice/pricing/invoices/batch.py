"""The invoices or corrections that one run issues, with all that their pages show."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from pydantic import AwareDatetime

from heatprice.core.schema import Schema, Timezone
from heatprice.plant.series import Array
from heatprice.pricing.invoices.fuel_mix import FuelMix
from heatprice.pricing.invoices.lines import Basis, Lines


class Invoice(Schema):
    number: str
    customer: str
    lines: Lines  # of the whole month, as now known
    basis: Basis
    corrects: str | None = None  # the number of the customer's last invoice for the month ...
    before: Lines | None = None  # ... and its lines

    @property
    def billed(self) -> Lines:
        return self.lines - self.before if self.before else self.lines


class Terms(Schema):
    """What the invoices of a batch have in common."""

    month: date  # its first day
    timezone: Timezone
    created: AwareDatetime
    reason: str | None  # for its corrections
    utility: str | None
    language: str
    currency: str
    vat: float
    synthetic: bool
    price_per_mwh: list[float]  # as published, for each hour of the month
    fuel_mix: FuelMix


@dataclass(frozen=True, eq=False)
class Batch:
    terms: Terms
    invoices: list[Invoice]
    use_kwh: Array  # [invoice, hour of the month]; NaN where the customer is not supplied
    estimated: np.ndarray  # likewise
