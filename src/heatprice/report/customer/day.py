"""A day as the page needs it, and how its prices are written for a household."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime

import pandas as pd

from heatprice.pricing.invoices.fuel_mix import FuelMix
from heatprice.report.language import Language

KWH_PER_MWH = 1000
_HUNDREDTHS = {"SEK": "öre", "DKK": "øre", "NOK": "øre", "EUR": "ct", "GBP": "p", "CHF": "Rp."}


@dataclass(frozen=True)
class DaySummary:
    """Prices are per MWh, without VAT."""

    day: date
    currency: str
    low: float
    mean: float
    high: float


@dataclass(frozen=True, eq=False)
class CustomerDay:
    """Prices are per MWh, without VAT."""

    day: date
    issued: datetime
    timezone: str
    currency: str
    prices: pd.DataFrame  # on UTC hours
    temperature_c: float | None
    fuel_mix: FuelMix
    by_cause: Mapping[str, float]  # the change of the mean price since the day before; empty if unknown
    spot_prices: tuple[float, float] | None  # the means of the day before, and of this day
    estimated: bool
    revision_reason: str | None

    @property
    def mean(self) -> float:
        return float(self.prices["price"].mean())


@dataclass(frozen=True)
class KwhPrices:
    """Turns prices per MWh without VAT into what a household reads: by the kWh, with VAT, in small coin.

    >>> from heatprice.report.language import language
    >>> KwhPrices(language("sv"), "SEK", vat=0.25, size=719).with_unit(719).split()
    ['89,9', 'öre/kWh']
    """

    words: Language
    currency: str
    vat: float
    size: float  # the highest price on the page, which sets the decimals of all

    @property
    def coin(self) -> str:
        coin = _HUNDREDTHS.get(self.currency.upper(), self.currency)
        return "snt" if (coin, self.words.code) == ("ct", "fi") else coin

    @property
    def unit(self) -> str:
        return f"{self.coin}/kWh"

    @property
    def factor(self) -> float:
        return (1 + self.vat) * (100 if self.currency.upper() in _HUNDREDTHS else 1) / KWH_PER_MWH

    @property
    def decimals(self) -> int:
        """Enough to show a change of a third of a percent."""
        return min(4, max(1, 2 - math.floor(math.log10(self.size * self.factor / 3 or 1))))

    def steps(self, per_mwh: float) -> int:
        """The price in units of the last decimal that is shown, rounded half up."""
        exact = round(per_mwh * self.factor * 10**self.decimals, 6)
        return int(math.copysign(math.floor(abs(exact) + 0.5), exact))

    def written(self, steps: int, signed: bool = False) -> str:
        return "+" * (signed and steps > 0) + self.words.number(steps / 10**self.decimals, self.decimals)

    def number(self, per_mwh: float) -> str:
        return self.written(self.steps(per_mwh))

    def with_unit(self, per_mwh: float) -> str:
        return f"{self.number(per_mwh)}\xa0{self.unit}"

    def adding_up(self, per_mwh: Mapping[str, float], total_steps: int) -> dict[str, int]:
        """The amounts that show, in steps. The largest takes the rounding, so that they add up."""
        steps = {name: self.steps(amount) for name, amount in per_mwh.items()}
        steps[max(per_mwh, key=lambda name: abs(per_mwh[name]))] += total_steps - sum(steps.values())
        return {name: count for name, count in steps.items() if count}
