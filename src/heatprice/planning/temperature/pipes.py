"""What pipes cost: one price, or a price for each class of load (DTU's Table 2.11)."""

from itertools import pairwise
from typing import Annotated, Any

from pydantic import PlainValidator, TypeAdapter

from heatprice.core.errors import InputError
from heatprice.core.schema import NonNegative, Positive, Schema
from heatprice.planning.temperature.curves import DH, LTDH, ULTDH, Temperatures
from heatprice.plant.presets import Presets


class PriceClass(Schema):
    up_to_kw: Positive
    price: NonNegative

    def __mul__(self, factor: float) -> "PriceClass":
        return PriceClass(up_to_kw=self.up_to_kw, price=self.price * factor)


_ONE_PRICE: TypeAdapter[float] = TypeAdapter(NonNegative, config={"allow_inf_nan": False})
_CLASSES = TypeAdapter(tuple[PriceClass, ...])


def _price_or_classes(given: Any) -> float | tuple[PriceClass, ...]:
    """Choosing the form here gives the error of the form that was meant."""
    if not isinstance(given, list | tuple):
        return _ONE_PRICE.validate_python(given)
    classes = _CLASSES.validate_python(given)
    if not classes or any(small.up_to_kw >= large.up_to_kw for small, large in pairwise(classes)):
        raise ValueError("give one or more classes, each with a higher up_to_kw than the one before.")
    return classes


PipePrice = Annotated[float | tuple[PriceClass, ...], PlainValidator(_price_or_classes)]


def price_class(prices: PipePrice, load_kw: float, key: str) -> PriceClass:
    """The smallest class that carries the load. A single price carries any."""
    if not isinstance(prices, tuple):
        return PriceClass.model_construct(up_to_kw=float("inf"), price=prices)
    if load_kw > prices[-1].up_to_kw:
        raise InputError(
            f"{key}: no class carries {load_kw:,.1f} kW; the largest ends at {prices[-1].up_to_kw:,g}. "
            "Add a class, or give one price."
        )
    return next(each for each in prices if load_kw <= each.up_to_kw)


def _level(temperatures: Temperatures, service: list[float], large_mains: list[float]) -> dict[str, Any]:
    def classes(limits_kw: list[float], prices: list[float]) -> list[dict[str, float]]:
        return [{"up_to_kw": kw, "price": price} for kw, price in zip(limits_kw, prices, strict=True)]

    # The table's second class reads 50-250 kW, but the third begins at 100.
    mains = classes([50, 100, 250, 1000, 5000, 25_000], [180, 234.5, 250, *large_mains])
    pipes = {"service_line_per_house": classes([20, 50, 100], service), "main_line_per_m": mains}
    return temperatures._asdict() | pipes


LEVELS: Presets = {
    "DH": _level(DH, [2925, 3375, 3775], [320, 455, 900]),
    "LTDH": _level(LTDH, [3200, 3375, 3850], [370, 540, 955]),
    "ULTDH": _level(ULTDH, [3200, 3375, 3850], [370, 540, 955]),
}
