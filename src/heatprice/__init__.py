"""Day-ahead heat demand forecasts and hourly prices for district heating.

The names in `__all__` are the public API. Every module is internal.
"""

from typing import TYPE_CHECKING, Any

from heatprice.core.errors import HeatpriceError, InputError

if TYPE_CHECKING:
    from heatprice.api import (
        Backtest,
        Member,
        ResultTable,
        Study,
        backtest,
        cleanse,
        dispatch,
        expand,
        explain,
        fit,
        market,
        predict,
        predict_ahead,
        price,
        read,
        retrain,
        valuate,
    )

__all__ = [
    "Backtest",
    "HeatpriceError",
    "InputError",
    "Member",
    "ResultTable",
    "Study",
    "backtest",
    "cleanse",
    "dispatch",
    "expand",
    "explain",
    "fit",
    "market",
    "predict",
    "predict_ahead",
    "price",
    "read",
    "retrain",
    "valuate",
]


def __getattr__(name: str) -> Any:
    """Load the API on first use, so that the program's help needs no pandas."""
    if name not in __all__:
        raise AttributeError(f"module 'heatprice' has no attribute {name!r}")
    from heatprice import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
