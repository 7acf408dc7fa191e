"""Why a case has no plan. Heat can always go unserved, so the cause is a store's end level."""

from dataclasses import replace

import numpy as np

from heatprice.core.errors import InputError
from heatprice.network.dispatch.model import DispatchModel
from heatprice.network.dispatch.solver import TOLERANCE_MW, Solver


def refuse_unreachable_end_level(model: DispatchModel) -> None:
    """Name the first store that cannot reach its level alone or, failing that, beside those before it."""
    asked_mwh = {name: model.programme.lower[-1, store.level] for name, store in model.stores.items()}
    names = [name for name, level_mwh in asked_mwh.items() if level_mwh]
    alone: list[tuple[str, list[str]]] = [(name, []) for name in names]
    for name, rivals in alone + [(name, names[:place]) for place, name in enumerate(names) if place]:
        highest_mwh = _highest_end_level_mwh(model, name, rivals)
        if highest_mwh < asked_mwh[name] - TOLERANCE_MW:
            beside = f" beside the end level of {', '.join(rivals)}" if rivals else ""
            raise InputError(
                f"units.{name}: must end at {asked_mwh[name]:g} MWh, but can reach only {highest_mwh:g} MWh"
                f"{beside}. Set final_mwh to less, or let more heat reach the store."
            )


def _highest_end_level_mwh(model: DispatchModel, name: str, rivals: list[str]) -> float:
    free = [store.level for other, store in model.stores.items() if other not in rivals]
    cost = np.zeros_like(model.programme.cost)
    cost[-1, model.stores[name].level] = -1
    return 0.0 - Solver().solve(replace(model.programme.with_columns(free, lower=0.0), cost=cost)).objective
