"""Each fault in a case is refused with its place and its cause."""

from pathlib import Path

import pytest

from heatprice.core.errors import InputError
from heatprice.inputs.studies.scenarios import load_scenarios
from heatprice.network.dispatch.plan import least_cost_plan
from tests.network.dispatch.cases import SMALL, source


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"step_minute": 5}, "Did you mean step_minutes?"),
        ({"units": {"boiler": {"kind": "stove"}}}, "units.boiler.kind"),
        ({"units": {"boiler": {"node": "twon"}}}, "Did you mean town?"),
        ({"units": {"boiler": {"fuel": "oil"}}}, "no fuel is called oil"),
        ({"pumping_cost_per_mwh": {"mian": 1}}, "Did you mean main?"),
        ({"pumping_cost_per_mwh": {"main": -1}}, "pumping_cost_per_mwh.main"),
        ({"units": {"tank": {"capacity_mw": None}}}, "needs capacity_mw"),
        ({"nodes": {"plant": {"demand_mw": {"file": "no.csv", "column": "mw"}}}}, "no.csv"),
        ({"nodes": {"plant": {"demand_mw": [1, 2]}}}, "Give one a step"),
        ({"nodes": {"plant": {"demand_mw": [1, None, 1, 1]}}}, "step 2"),
        ({"nodes": {"plant": {"demand_mw": [1.0, 1.0, -1.0, 1.0]}}}, "step 3"),
        ({"pipes": {"main": {"loss_mw": -1}}}, "pipes.main.loss_mw"),
        ({"units": {"boiler": {"efficiency": 0}}}, "units.boiler.efficiency"),
        ({"units": {"tank": {"charge_efficiency": 1.1}}}, "units.tank.charge_efficiency"),
        ({"units": {"tank": {"initial_mwh": 5}}}, "above capacity_mwh"),
        ({"pipes": {"main": {"to": "plant"}}}, "to itself"),
        (
            {"units": {"pump": {"kind": "heat_pump", "node": "town", "cop": 3, "capacity_mw": 1}}},
            "electricity_price",
        ),
        ({"pipes": {"branch": {"from": "hospital", "to": "town"}}}, "no unit has a path"),
        ({"units": {name: source(1, node="town", local_only=True) for name in "ab"}}, "Keep one a node"),
        ({"units": {"tank": {"final_mwh": 4, "capacity_mw": 1}}}, "can reach only 1.6 MWh"),
        ({"start": 2026}, "start"),
        ({"scenarios": {"x": {"units": {"tnak": None}}}}, "scenarios.x.units.tnak"),
        (
            {"scenarios": {"x": {"pipes": {"main": {"capacity_mw": -1}}}}},
            "scenarios.x: pipes.main.capacity_mw",
        ),
        ({"scenarios": {"x": {"currency": "SEK"}}}, "all scenarios share"),
        ({"scenarios": {"Base": {}}}, "the case itself"),
        *(({"scenarios": {name: {}}}, "cannot name a folder") for name in ("..", "../up", "a\\b", "")),
    ],
)
def test_a_fault_is_named(changes, message):
    with pytest.raises(InputError) as refusal:
        least_cost_plan(load_scenarios(SMALL, Path("case.yaml"), changes)["base"].loaded.case)
    assert message in str(refusal.value)
