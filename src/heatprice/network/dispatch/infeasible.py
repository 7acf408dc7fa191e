"""Why a case has no plan. Heat can always go unserved, so the cause is a store's level or a unit's run."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from heatprice.core.errors import InputError
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.model import DispatchModel, formulate
from heatprice.network.dispatch.solver import TOLERANCE_MW, InfeasibleError, Solver, search


def refuse_with_cause(case: DispatchCase) -> None:
    """Raise an InputError that names the limit without which there is a plan, if there is one such."""
    conditions = case.conditions()
    with suppress(InfeasibleError):
        _refuse_unreachable_end_level(case, formulate(case, conditions))
    for eased, message in _easings(case):
        with suppress(InfeasibleError):
            programme = formulate(eased, conditions, one_way=not eased.spill).programme
            search(replace(programme, cost=np.zeros_like(programme.cost)), gap=1, time_limit_s=0)
            raise InputError(message)


def _easings(case: DispatchCase) -> Iterator[tuple[DispatchCase, str]]:
    def changed(name: str, **keys: object) -> DispatchCase:
        units = case.units | {name: case.units[name].model_copy(update=keys)}
        return case.model_copy(update={"units": units})

    for name, unit in case.units.items():
        if unit.running_for_hours is not None and case.has_commitment:
            yield (
                changed(name, running_for_hours=None),
                f"units.{name}: is running at the start and cannot stop or slow down in time, but nothing "
                "can take its heat. Raise running_for_hours, lower min_load_mw or initial_mw"
                + ("." if case.spill else ", or set spill: true."),
            )
        if unit.min_mwh:
            yield (
                changed(name, min_mwh=0.0, final_mwh=0.0),
                f"units.{name}.min_mwh: too little heat reaches the store to keep it at "
                f"{unit.min_mwh:g} MWh. Lower it, or let more heat reach the store.",
            )
    if not case.spill:
        yield (
            case.model_copy(update={"spill": True}),
            "spill: the units' minimum loads and times leave heat that nothing can take. "
            "Ease them, add a store, or set spill: true.",
        )
    yield (
        case.model_copy(update={"commitment": False}),
        "commitment: within the units' minimum loads, times and ramps, the stores cannot keep their levels. "
        "Lower final_mwh or min_mwh, or ease those limits.",
    )


def _refuse_unreachable_end_level(case: DispatchCase, model: DispatchModel) -> None:
    """Name the first store that cannot reach its level alone or, failing that, beside those before it."""
    asked_mwh = {name: model.programme.lower[-1, store.level] for name, store in model.stores.items()}
    names = [name for name, level_mwh in asked_mwh.items() if level_mwh > case.units[name].min_mwh]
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
