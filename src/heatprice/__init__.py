"""Day-ahead heat demand forecasts and hourly prices for district heating.

The names in `__all__` are the public API. Every module is internal.
"""

from typing import TYPE_CHECKING, Any

from heatprice.core.errors import HeatpriceError, InputError

if TYPE_CHECKING:
    from heatprice.api import Member, cleanse, explain, fit, predict, predict_ahead, price, read, retrain

__all__ = [
    "HeatpriceError",
    "InputError",
    "Member",
    "cleanse",
    "explain",
    "fit",
    "predict",
    "predict_ahead",
    "price",
    "read",
    "retrain",
]


def __getattr__(name: str) -> Any:
    """Load the API on first use, so that the program's help needs no pandas."""
    if name not in __all__:
        raise AttributeError(f"module 'heatprice' has no attribute {name!r}")
    from heatprice import api

    return getattr(api, name)
