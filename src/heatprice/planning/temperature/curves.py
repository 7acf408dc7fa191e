"""How losses and efficiencies follow the network's temperatures (DTU's Tables 2.3 and 2.9)."""

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Temperatures(NamedTuple):
    supply_c: float
    return_c: float

    @property
    def mean_c(self) -> float:
        return (self.supply_c + self.return_c) / 2

    def __str__(self) -> str:
        return f"{self.supply_c:g}/{self.return_c:g} °C"


DH, LTDH, ULTDH = Temperatures(80, 40), Temperatures(60, 30), Temperatures(45, 25)


@dataclass(frozen=True)
class Curve:
    """Straight lines through the values at DH, LTDH and ULTDH, with the end pieces extended.

    >>> [round(NETWORK_LOSS.at(Temperatures(*pair)), 3) for pair in [(80, 40), (70, 35), (40, 20)]]
    [0.19, 0.165, 0.095]
    """

    follows: Literal["supply_c", "return_c", "mean_c"]
    values: tuple[float, float, float]

    def at(self, temperatures: Temperatures) -> float:
        here_c, hot_c, middle_c, cold_c = (getattr(t, self.follows) for t in (temperatures, DH, LTDH, ULTDH))
        hot, middle, cold = self.values
        end_c, end = (hot_c, hot) if here_c > middle_c else (cold_c, cold)
        return float(middle + (end - middle) * (here_c - middle_c) / (end_c - middle_c))

    def ratio(self, temperatures: Temperatures, reference: Temperatures) -> float:
        return self.at(temperatures) / self.at(reference)


class Response(NamedTuple):
    """The factors on a unit's efficiencies."""

    heat: Curve
    electricity: Curve


NETWORK_LOSS = Curve("mean_c", (0.19, 0.14, 0.11))

_FLAT = Curve("mean_c", (1, 1, 1))
_CHP_POWER = Curve("supply_c", (1, 1.07, 1.14))
RESPONSES = {
    "none": Response(_FLAT, _FLAT),
    "heat_pump": Response(Curve("mean_c", (1, 1.26, 1.60)), _FLAT),
    "condensing": Response(Curve("return_c", (1, 1.03, 1.04)), _FLAT),
    "chp_wood": Response(Curve("supply_c", (1, 1, 0.97)), _CHP_POWER),
    "chp_straw": Response(Curve("supply_c", (1, 1, 0.98)), _CHP_POWER),
    "chp_waste": Response(Curve("supply_c", (1, 1, 0.98)), _CHP_POWER),
    "chp_gas": Response(Curve("supply_c", (1, 0.96, 0.92)), _CHP_POWER),
}


def is_extrapolated(temperatures: Temperatures) -> bool:
    """Whether the supply or the return lies outside what DTU's tables cover."""
    return not all(low <= here <= high for low, here, high in zip(ULTDH, temperatures, DH, strict=True))
