"""An invoice's lines. Money is decimal: each line is rounded to the cent, half up, and sums are of those."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pandas as pd

from heatprice.core.schema import Schema

CHARGES = ("energy", "capacity", "fixed", "flow")
KWH_DECIMALS, _PRICE_DECIMALS = 6, 9  # prices are published with nine
_CENT = Decimal("0.01")


def to_cents(amount: Decimal | float) -> Decimal:
    """Half a cent goes away from zero. A float first loses its binary dust: 1.005 is stored as 1.00499...

    >>> [str(to_cents(amount)) for amount in (1.005, Decimal("0.125"), -2.675, -0.001)]
    ['1.01', '0.13', '-2.68', '0.00']
    """
    exact = amount if isinstance(amount, Decimal) else Decimal(f"{amount:.13g}")
    return exact.quantize(_CENT, ROUND_HALF_UP) + 0


def energy_amounts(use_kwh: pd.DataFrame, price_per_mwh: pd.Series) -> list[Decimal]:
    """For each column, the sum over the hours of use times price: exact, in integers, and rounded once."""
    prices = _whole(price_per_mwh.loc[use_kwh.index].to_numpy(float), _PRICE_DECIMALS)
    places = KWH_DECIMALS + _PRICE_DECIMALS + 3  # a MWh is 1000 kWh
    sums = (_whole(kwh, KWH_DECIMALS) @ prices for kwh in np.nan_to_num(use_kwh.to_numpy(float).T))
    return [to_cents(Decimal(total).scaleb(-places)) for total in sums]


def _whole(values: np.ndarray, decimals: int) -> np.ndarray:
    """As Python's integers, whose products cannot overflow."""
    return np.rint(values * 10**decimals).astype(np.int64).astype(object)


class Lines(Schema):
    """What is billed. A correction bills the difference between two of these."""

    use_mwh: Decimal
    energy: Decimal
    capacity: Decimal
    fixed: Decimal
    flow: Decimal
    net: Decimal
    vat: Decimal
    total: Decimal
    estimated_hours: int

    @classmethod
    def of(cls, use_kwh: float, charges: dict[str, Decimal], vat: float, estimated_hours: int) -> "Lines":
        net = sum(charges.values(), Decimal(0))
        tax = to_cents(net * Decimal(str(vat)))
        use_mwh = Decimal(f"{use_kwh / 1000:.{KWH_DECIMALS + 3}f}")
        return cls(
            use_mwh=use_mwh, **charges, net=net, vat=tax, total=net + tax, estimated_hours=estimated_hours
        )

    def __sub__(self, other: "Lines") -> "Lines":
        return Lines(**{name: value - getattr(other, name) for name, value in self})

    def charges_as(self, other: "Lines") -> bool:
        """Whether both ask for the same money, line by line."""
        return all(getattr(self, name) == getattr(other, name) for name in (*CHARGES, "vat"))


class Basis(Schema):
    """What the lines follow from, beside the hours. None where the tariff has no such charge."""

    first_day: date
    last_day: date
    capacity_kw: float | None = None
    capacity_per_year: float | None = None
    fixed_per_year: float | None = None
    volume_m3: float | None = None
    price_per_m3: float | None = None
    return_c: float | None = None
    reference_c: float | None = None
    return_charge: float | None = None
    last_year_mwh: float | None = None  # in the same month

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    @property
    def year_days(self) -> int:
        return date(self.first_day.year, 12, 31).timetuple().tm_yday

    def charges(self) -> dict[str, Decimal]:
        """All but the energy. Yearly charges go by the share of the year's days."""
        volume = (self.volume_m3 or 0) * (self.price_per_m3 or 0)
        return {
            "capacity": to_cents((self.capacity_per_year or 0) * self.days / self.year_days),
            "fixed": to_cents((self.fixed_per_year or 0) * self.days / self.year_days),
            "flow": to_cents(volume + (self.return_charge or 0)),
        }
