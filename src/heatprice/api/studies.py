"""The four studies. Each is its command, with the results kept in memory."""

from collections.abc import Mapping
from copy import deepcopy
from importlib import import_module
from typing import Any

import pandas as pd

from heatprice.api.arguments import File, Source, as_files, settings_with
from heatprice.api.results import Study
from heatprice.core.notices import Notices

Changes = Mapping[str, Any] | None


def dispatch(case: File | None = None, changes: Changes = None, *, seed: int = 0) -> Study:
    """Find the least-cost way to run the plants of a pipe network, as `heatprice dispatch` does.

    Args:
        case: The case file. Without one, the study's example is used.
        changes: Laid over the case, nested or with dots, as in `{"fuels.gas.price_per_mwh": 40}`.
            `None` removes an entry.
        seed: Of the synthetic example.
    """
    return _study("dispatch", changes, case=case, seed=seed)


def market(
    case: File | None = None, changes: Changes = None, *, forecast: Source = None, electricity: Source = None
) -> Study:
    """Clear a merit-order heat market, as `heatprice market` does.

    Args:
        case: As for `dispatch`.
        changes: As for `dispatch`.
        forecast: A day to clear as well: what `predict` or `price` returns, or a prices.csv.
        electricity: That day's spot prices.
    """
    if isinstance(forecast, pd.Series):
        forecast = forecast.rename("demand_mw")
    elif isinstance(forecast, pd.DataFrame):
        forecast = forecast.rename(columns={"forecast_mw": "demand_mw"}).filter(["demand_mw"])
    with as_files(forecast=forecast, electricity=electricity) as files:
        data = {"electricity": files["electricity"]}
        return _study("market", changes, case=case, forecast=files["forecast"], data=data)


def expand(case: File | None = None, changes: Changes = None) -> Study:
    """Plan which areas to connect and in which order, as `heatprice expand` does. See `dispatch`."""
    return _study("expand", changes, case=case)


def valuate(case: File | None = None, changes: Changes = None) -> Study:
    """Value lower network temperatures, as `heatprice valuate` does. See `dispatch`."""
    return _study("valuate", changes, case=case)


def _study(command: str, changes: Changes, **keys: Any) -> Study:
    settings = settings_with(**keys).model_copy(update={"changes": _nested(changes or {})})
    return Study(import_module(f"heatprice.commands.{command}").run(settings, Notices()))


def _nested(changes: Mapping[str, Any]) -> dict[str, Any]:
    """
    >>> _nested({"fuels.gas.price": 40, "fuels.oil": None, "units": {"no. 1": None}})
    {'fuels': {'gas': {'price': 40}, 'oil': None}, 'units': {'no. 1': None}}
    """
    nested: dict[str, Any] = {}
    for key, value in changes.items():
        node, (*parents, last) = nested, key.split(".")
        for parent in parents:
            node = node.setdefault(parent, {})
        if isinstance(value, Mapping):
            node.setdefault(last, {}).update(deepcopy(value))
        else:
            node[last] = value
    return nested
