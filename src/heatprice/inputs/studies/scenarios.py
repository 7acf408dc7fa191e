"""A dispatch case and its scenarios, each checked as a case of its own."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatprice.core.errors import InputError, suggest
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.inputs.cases import Loaded, check_case, note_left_out
from heatprice.inputs.figures import without_replaced
from heatprice.network.case import Node, Pipe
from heatprice.network.dispatch.case import BASE, DispatchCase, Scenarios
from heatprice.plant.plant import Fuel
from heatprice.plant.unit_checks import COMMITMENT_KEYS
from heatprice.plant.units import Unit

_UNUSED_UNIT_KEYS = ("type", "max_supply_c", "response", "heat_share")
_KEYS = {key for model in (DispatchCase, Unit, Fuel, Node, Pipe) for key in model.model_fields}


@dataclass(frozen=True)
class DispatchScenario:
    loaded: Loaded[DispatchCase]
    notices: Notices  # those that hold for this scenario; nothing is printed


def load_scenarios(
    document: dict[str, Any], path: Path | None, changes: Mapping[str, Any]
) -> dict[str, DispatchScenario]:
    """`base` first. Changes are merged before series are read, so one may alter just a `scale`."""
    source = str(path or "the example")
    _refuse_removing_nothing(document, changes, f"{source}: changes")
    listed = {"scenarios": merged(document, changes).get("scenarios") or {}}
    document, changes = (merged(keys, {"scenarios": None}) for keys in (document, changes))
    scenarios = {BASE: _load(document, changes, source, path)}
    document = merged(without_replaced(document, changes), changes)
    for name, own_changes in validate(Scenarios, listed, source).scenarios.items():
        place = f"{source}: scenarios.{name}"
        _refuse_removing_nothing(document, own_changes, place)
        scenarios[name] = _load(document, own_changes, place, path)
    return scenarios


def _load(
    document: dict[str, Any], changes: Mapping[str, Any], source: str, path: Path | None
) -> DispatchScenario:
    notices = Notices(quiet=True)
    loaded = check_case(document, source, DispatchCase, changes, notices, path)
    case = loaded.case
    unused = case.given_unit_keys(_UNUSED_UNIT_KEYS) + ["scale_to_demand"] * case.scale_to_demand
    if not case.has_commitment:
        unused += case.given_unit_keys(["min_load_mw", *COMMITMENT_KEYS])
    note_left_out(source, unused, notices)
    if case.commitment is None and any(key.endswith(".min_load_mw") for key in unused):
        notices.note("Minimum loads are kept once the case says commitment: true.")
    for name, unit in case.producers.items():
        if case.has_commitment and unit.is_switched and not unit.min_load_mw:
            notices.warn(
                f"{source}: units.{name}.min_load_mw: missing, so the unit can stay on at 1 kW, and its "
                "start cost and minimum times mean little. Add its minimum load."
            )
    if "start" not in case.model_fields_set:
        notices.note(
            f"The case gives no start, so its first step is taken to be {case.start:%Y-%m-%d %H:%M}."
        )
    return DispatchScenario(loaded, notices)


def _refuse_removing_nothing(document: Mapping[str, Any], changes: Mapping[str, Any], place: str) -> None:
    """A misspelt name would remove nothing, and the scenario would quietly equal the case."""
    for key, change in changes.items():
        if change is None and key not in document and key not in _KEYS:
            raise InputError(f"{place}.{key}: there is no such entry to remove. {suggest(key, document)}")
        if isinstance(change, Mapping) and isinstance(document.get(key), Mapping):
            _refuse_removing_nothing(document[key], change, f"{place}.{key}")
