"""Random networks: trees, rings and islands, with stores and with heat that pays."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatprice.network.dispatch import solver
from heatprice.network.dispatch.accounts import summarise
from tests.network.dispatch.cases import plan_of, source, store

seeds = st.integers(0, 2**32)


def random_case(seed, steps=5):
    random = np.random.default_rng(seed)
    names = [f"n{number}" for number in range(random.integers(1, 6))]

    def series(low, high):
        return (random.uniform(low, high, steps) * (random.random(steps) > 0.15)).tolist()

    units, pipes = {}, {}
    for place, name in enumerate(names):
        is_fed = place and random.random() < 0.8
        if not is_fed or random.random() < 0.5:
            units[f"at_{name}"] = source(series(-10, 90), series(0, 14), node=name)
        if random.random() < 0.4:
            levels = {"initial_mwh": 2, "final_mwh": 0.1} if random.random() < 0.5 else {}
            losses = {"charge_efficiency": 0.9, "discharge_efficiency": 0.8, "loss_per_hour": 0.002}
            units[f"tank_{name}"] = store(6, 3, node=name, variable_om_per_mwh=0.5, **losses, **levels)
        for number in range(random.integers(1, 3) if is_fed else 0):
            ends = {"from": names[random.integers(place)], "to": name, "both_ways": random.random() < 0.5}
            losses = {"loss_fraction": random.uniform(0, 0.2), "loss_mw": random.uniform(0, 0.3)}
            pipes[f"{name}_{number}"] = {"capacity_mw": series(0, 8), **ends, **losses}
    return {
        "currency": "EUR",
        "step_minutes": int(random.choice([15, 60, 120])),
        "unserved_cost_per_mwh": 500,
        "nodes": {name: {"demand_mw": series(0, 5)} for name in names},
        "pipes": pipes,
        "units": units,
        "pumping_cost_per_mwh": {name: random.uniform(0, 2) for name in pipes},
    }


@given(seeds)
@settings(max_examples=25)
def test_energy_balances_at_every_node_and_step(seed):
    plan = plan_of(random_case(seed))
    left_mw = plan.unserved_mw - plan.demand_mw - plan.spilled_mw
    for name, unit in plan.case.units.items():
        left_mw[unit.node] += plan.units_mw[name]
    for name, pipe in plan.case.pipes.items():
        onward_mw, back_mw = plan.flows_mw[name].clip(lower=0), -plan.flows_mw[name].clip(upper=0)
        left_mw[pipe.to_node] += onward_mw - back_mw * (1 + pipe.loss_fraction)
        left_mw[pipe.from_node] += back_mw - onward_mw * (1 + pipe.loss_fraction) - pipe.loss_mw
        assert (onward_mw <= pipe.capacity_mw).all()
        assert (back_mw <= np.multiply(pipe.capacity_mw, pipe.both_ways)).all()
    assert np.abs(left_mw.to_numpy()).max() < 1e-6

    for name, level_mwh in plan.levels_mwh.items():
        before_mwh = level_mwh.shift(fill_value=plan.case.units[name].initial_mwh or level_mwh.iloc[-1])
        inflow_mw = np.where(plan.units_mw[name] < 0, -0.9, -1 / 0.8) * plan.units_mw[name]
        expected_mwh = before_mwh * 0.998**plan.step_hours + inflow_mw * plan.step_hours
        assert list(level_mwh) == pytest.approx(list(expected_mwh), abs=1e-6)


@given(seeds, st.integers(0, 4), st.integers(0, 4))
@settings(max_examples=40)
def test_a_nodal_price_is_the_cost_of_a_little_more_demand(seed, place, step):
    case = random_case(seed)
    plan, node = plan_of(case), list(case["nodes"])[place % len(case["nodes"])]
    case["nodes"][node]["demand_mw"][step] += 1e-4
    extra_cost = summarise(plan_of(case))["total_cost"] - summarise(plan)["total_cost"]
    assert extra_cost / (1e-4 * plan.step_hours) == pytest.approx(plan.prices[node].iloc[step], abs=1e-3)


@given(seeds)
@settings(max_examples=5)
def test_starting_from_the_weeks_changes_no_cost(seed):
    case = random_case(seed, steps=400)
    from_weeks = plan_of(case)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solver, "_CHUNK_STEPS", 400)
        cold = plan_of(case)
    assert summarise(from_weeks)["total_cost"] == pytest.approx(summarise(cold)["total_cost"], rel=1e-9)
    pd.testing.assert_frame_equal(from_weeks.prices, plan_of(case).prices, check_exact=True)
