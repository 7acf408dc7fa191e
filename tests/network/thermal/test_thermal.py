"""The load flow in a network: its modes, its units and its energy balance."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from heatprice.core.errors import HeatpriceError
from heatprice.network.market import findings
from heatprice.network.market.study import flow_without_market
from heatprice.network.thermal import grid
from heatprice.network.thermal.pipe import PipePair
from tests.network.market.cases import MAIN, SMALL, WATER, WITH_THERMAL, case_of, source, study_of

STEADY_FEED_C = 10 + 110 * np.exp(-5000 / 840_000)
STEADY_MW = 200 * 4200 * (STEADY_FEED_C - 60) / 1e6  # draws 200 kg/s
PIPE_KG = 960 * np.pi / 16 * 10_000
LINE = {
    "currency": "EUR",
    "steps": 24,
    "nodes": {"works": {}, "town": {"demand_mw": STEADY_MW}},
    "pipes": {"main": {"from": "works", "to": "town", **MAIN}},
    "units": {"mill": source(1, 200, node="works"), "backup": source(40, 300, node="works")},
    "market": {"system_unit": "backup"},
    "thermal": WATER,
}


def test_the_steady_state_of_one_pipe():
    flow = study_of(LINE).thermal
    return_drop_k = 50 * (1 - np.exp(-5000 / 840_000))
    assert (flow.feed_c[-1, 0], flow.return_c[-1, 0]) == pytest.approx((120 - 0.6528, 60), abs=1e-3)
    assert flow.system_mw[-1] == pytest.approx(0.5484 + 0.84 * return_drop_k, rel=1e-3)
    assert flow.bidders_mw[-1] == pytest.approx(STEADY_MW, rel=1e-5)
    assert (set(flow.mode.flat), flow.summary()["thermal_shortfall_mwh"]) == ({"A"}, 0)


def test_the_supply_slides_with_the_weather_up_to_a_units_limit():
    weather = {"outdoor_c": [30, 15, 5, -10, -20], "supply_curve": [[15, 90], [-10, 140]]}
    nodes = {"works": {"demand_mw": 5}, "town": {"demand_mw": 0}}
    hottest = {"mill": {"max_supply_c": 125}}
    flow = study_of(LINE, steps=5, thermal=weather, nodes=nodes, units=hottest).thermal
    assert_allclose(flow.supply_c, [90, 90, 110, 140, 140])
    assert_allclose(flow.feed_c[:, 0], [90, 90, 110, 125, 125], atol=0.5)


@pytest.mark.parametrize(("demand_mw", "mode"), [(0.5, "B"), (0, "C")])
def test_a_cold_feed_is_flushed_in_one_step(demand_mw, mode):
    """The limit rises above the pipe's water in the second step. The system unit then heats to 140 °C."""
    changes = {"steps": 4, "nodes": {"town": {"demand_mw": [0.5, demand_mw, 0.5, 0.5]}}}
    limit, hottest = {"min_feed_c": [80, 125, 125, 125]}, {"backup": {"max_supply_c": 140}}
    flow = study_of(LINE, **changes, thermal=limit, units=hottest).thermal
    assert flow.mode[:, 0].tolist() == ["A", mode, "A", "A"]
    assert flow.feed_c[1, 0] - flow.return_c[1, 0] == pytest.approx(demand_mw * 3.6e9 / (4200 * PIPE_KG))
    assert flow.system_mw[1] + demand_mw == pytest.approx(PIPE_KG * 4200 * 80 / 3.6e9, rel=0.01)
    assert flow.feed_c[2, 0] == pytest.approx(139.5, abs=0.3)
    assert flow.summary()["steps_below_limit"] == 1


def test_a_flush_takes_no_more_water_than_the_system_unit_can_heat():
    """40 MW bring 158 kg/s from the return, which the ground has cooled to 59.9 °C, to 120 °C."""
    nodes, limit = {"town": {"demand_mw": [0, 0.1]}}, {"min_feed_c": [125, 61]}
    flow = study_of(LINE, steps=2, nodes=nodes, thermal=limit, units={"backup": {"capacity_mw": 40}}).thermal
    assert flow.system_mw[0] == pytest.approx(40)
    assert flow.lines.mass_flow_kg_per_s[0, 0] == pytest.approx(40e6 / (4200 * 60.1), rel=0.005)
    assert flow.junctions.supply_c[0, 0] == pytest.approx(120, abs=0.2)


def test_a_system_unit_at_capacity_supplies_cooler_water():
    """The town draws for 30 MW at a spread of 60 K, and 20 MW heat that water by 40 K."""
    units, nodes = {"mill": {"availability": 0}, "backup": {"capacity_mw": 20}}, {"town": {"demand_mw": 30}}
    flow = study_of(LINE, steps=1, nodes=nodes, units=units).thermal
    assert flow.junctions.supply_c[0, 0] == pytest.approx(100, abs=0.4)


def test_flushing_holds_a_small_loads_feed_at_its_limit_and_can_be_turned_off():
    """0.7 MW at the end of 12 km. Unflushed, the feed settles where the flow that it sets cools it to."""
    summer = {
        "steps": 1000,
        "nodes": {"town": {"demand_mw": 0.7}},
        "pipes": {"main": {"length_km": 12}},
        "units": {"mill": {"capacity_mw": 5}, "backup": {"capacity_mw": 10}},
    }
    water = {"supply_curve": [[0, 100]], "return_c": 50}
    flushed, still = (study_of(LINE, **summer, thermal=water | {"flush": on}).thermal for on in (True, False))
    settled_c = brentq(lambda feed: 10 + 90 * np.exp(-6000 * (feed - 50) / 0.7e6) - feed, 50, 100)
    assert (still.feed_c[-1, 0], set(still.mode.flat)) == (pytest.approx(settled_c, abs=0.1), {"A"})
    assert still.below_limit[-1, 0]
    assert flushed.feed_c.min() > 79 > still.feed_c.min()
    assert flushed.system_mw.max() == pytest.approx(10, abs=0.01)


def test_flows_junctions_and_losses_without_a_market():
    """Towns that draw 150 and 50 kg/s beyond a junction. The last pipe is drawn against its flow."""
    kept = {kg_per_s: np.exp(-5000 / (4200 * kg_per_s)) for kg_per_s in (200, 150, 50)}
    feed_c = {kg_per_s: 10 + 110 * kept[200] * kept[kg_per_s] for kg_per_s in (150, 50)}
    demands = {f"t{kg}": {"demand_mw": kg * 0.0042 * (feed - 60)} for kg, feed in feed_c.items()}
    ends = {"main": ("works", "fork"), "east": ("fork", "t150"), "west": ("t50", "fork")}
    document = {
        "currency": "EUR",
        "steps": 100,
        "nodes": {"works": {}, "fork": {}, **demands},
        "pipes": {name: {"from": start, "to": end, **MAIN} for name, (start, end) in ends.items()},
        "units": {"plant": source(0, 300, node="works")},
        "thermal": WATER,
    }
    tables = flow_without_market(case_of(document)).tables()
    pipes, nodes = tables["pipe_flows.csv"].tail(3), tables["junctions.csv"].tail(4)
    fork_c, back_c = 10 + 110 * kept[200], 10 + 50 * (0.75 * kept[150] + 0.25 * kept[50])
    assert pipes["pipe"].tolist() == list(ends)
    assert_allclose(pipes["mass_flow_kg_per_s"], [200, 150, -50], rtol=1e-4)
    assert_allclose(pipes["velocity_m_per_s"], np.array([200, 150, 50]) / (PIPE_KG / 10_000), rtol=1e-4)
    assert_allclose(nodes["supply_c"], [120, fork_c, *feed_c.values()], atol=1e-3)
    assert_allclose(nodes["return_c"], [10 + (back_c - 10) * kept[200], back_c, 60, 60], atol=1e-3)
    assert_allclose(nodes[["draw_kg_per_s", "feed_in_kg_per_s"]].T, [[0, 0, 150, 50], [200, 0, 0, 0]], 1e-4)
    mw_per_k = np.array([0.0042 * kg_per_s * (1 - share) for kg_per_s, share in kept.items()])
    assert_allclose(pipes["supply_loss_mw"], mw_per_k * [110, fork_c - 10, fork_c - 10], rtol=1e-3)
    assert_allclose(pipes["return_loss_mw"], mw_per_k * [back_c - 10, 50, 50], rtol=1e-3)


def test_without_a_market_other_units_feed_in_what_they_have():
    case = case_of(
        LINE, market=None, thermal={"system_unit": "backup"}, units={"mill": {"availability": 0.1}}
    )
    assert case.is_thermal_only
    assert flow_without_market(case).bidders_mw[-1] == pytest.approx(20, rel=1e-4)


def test_a_narrow_pipe_leaves_a_shortfall():
    study = study_of(LINE, thermal={"max_velocity_m_per_s": 0.5})
    kg_per_s = 0.5 * PIPE_KG / 10_000
    carried_mw = kg_per_s * 4200 * (110 * np.exp(-5000 / (4200 * kg_per_s)) - 50) / 1e6
    assert study.thermal.shortfall_mw[-1] == pytest.approx(STEADY_MW - carried_mw)
    assert study.thermal.system_mw.max() == 0  # the mill alone has more than the town can draw
    assert [line[:16] for line in findings.warnings(study)] == ["Substations lack", "The network cann"]


def test_a_valve_opens_when_a_cooler_front_arrives_within_a_step():
    weather = {"outdoor_c": [0] * 4 + [20] * 20, "supply_curve": [[0, 120], [20, 85]]}
    flow = study_of(LINE, thermal=weather).thermal
    assert flow.feed_c[-1, 0] < 85
    assert not flow.shortfall_mw.any()
    assert flow.return_c.min() >= 59.5


def test_streams_mix_by_mass():
    """Half the heat comes at 120 °C and half at 90 °C, which takes twice the water."""
    units = {"mill": {"capacity_mw": STEADY_MW / 2}, "pump": source(2, 99, node="town", max_supply_c=90)}
    flow = study_of(LINE, steps=80, units=units, pipes={"main": {"loss_w_per_m_k": 0}}).thermal
    assert flow.feed_c[-2:, 0] == pytest.approx([100, 100], abs=1e-3)
    assert flow.system_mw[-2:].max() < 1e-3  # the controls have come to rest


def test_the_load_flow_changes_the_operation_cost_and_not_the_clearing():
    plain, warm = study_of(SMALL), study_of(SMALL, **WITH_THERMAL)
    assert warm.trade.prices().equals(plain.trade.prices())
    system_mwh = warm.summary()["thermal"]["system_unit_mwh"]
    assert system_mwh != pytest.approx(2.4)
    assert warm.operation_cost_per_mwh == pytest.approx((40 * system_mwh + 48) / 120)


def random_tree(seed):
    """Units and demands switch on and off, so that flows stop and reverse."""
    random, steps = np.random.default_rng(seed), 40
    names = [f"n{number}" for number in range(random.integers(2, 9))]

    def switching(most):
        return np.repeat(random.uniform(0.05, most, 10) * (random.random(10) < 0.6), 4).tolist()

    def pipe(place):
        ends = random.permutation([names[place], names[random.integers(place)]]).tolist()
        sizes = {"length_km": 10 ** random.uniform(-2, 1), "diameter_m": random.uniform(0.1, 0.6)}
        return MAIN | sizes | {"from": ends[0], "to": ends[1], "loss_w_per_m_k": random.uniform(0, 2)}

    def unit(price, node, capacity_mw, **keys):
        return source(price, capacity_mw, node=node, max_supply_c=random.uniform(85, 140), **keys)

    units = {name: unit(random.uniform(0, 9), name, 30, availability=switching(1)) for name in names}
    weather = {
        "outdoor_c": random.uniform(-10, 20, steps).tolist(),
        "ground_c": np.linspace(3, 14, steps).tolist(),
    }
    return LINE | {
        "steps": steps,
        "step_minutes": random.choice([5, 15, 60, 360]).item(),
        "nodes": {name: {"demand_mw": switching(8)} for name in names},
        "pipes": {f"p{place}": pipe(place) for place in range(1, len(names))},
        "units": units | {"backup": unit(40, str(random.choice(names)), 10 ** random.uniform(0, 2))},
        "thermal": WATER | weather | {"supply_curve": [[-10, 125], [15, 90]]},
    }


@given(st.integers(0, 10**6))
@example(14)  # nearly all of a small system unit's water comes straight back
@example(18)
def test_random_trees_conserve_energy_and_keep_their_limits(seed):
    study = study_of(random_tree(seed))
    flow, trade, figures = study.thermal, study.trade, study.thermal.summary()
    made_mwh = figures["bidders_mwh"] + figures["system_unit_mwh"]
    used_mwh = trade.mwh(trade.demand_mw) - figures["thermal_shortfall_mwh"]
    assert made_mwh == pytest.approx(used_mwh + figures["loss_mwh"] + figures["stored_mwh"], rel=1e-6)
    assert flow.pipe_totals()["loss_mwh"].sum() == pytest.approx(figures["loss_mwh"])
    assert 3 <= flow.return_c.min() <= flow.feed_c.max() <= 140
    assert np.all((flow.system_mw > -1e-3) & (flow.system_mw < trade.system_offer_mw + 1e-3))
    assert np.all(flow.bidders_mw <= 1.05 * trade.sold_mw + 1e-3)


def test_the_random_trees_do_stop_reverse_and_flush(monkeypatch):
    directions, advance = {}, PipePair.advance

    def recorded(pipe, passage, *inlets_c):
        directions.setdefault(pipe, set()).add(np.sign(passage.kg))
        advance(pipe, passage, *inlets_c)

    monkeypatch.setattr(PipePair, "advance", recorded)
    modes = {mode for seed in range(4) for mode in study_of(random_tree(seed)).thermal.mode.flat}
    assert modes == {"A", "B", "C"}
    assert sum(seen == {-1, 0, 1} for seen in directions.values()) > len(directions) / 3


def test_the_balance_catches_wrong_mixing(monkeypatch):
    mix = grid._mix
    monkeypatch.setattr(grid, "_mix", lambda *streams: mix(*streams) + 0.05)
    with pytest.raises(HeatpriceError, match="does not conserve energy"):
        study_of(LINE)


def test_the_balance_catches_a_pipe_that_loses_heat_unseen(monkeypatch):
    advance = PipePair.advance
    monkeypatch.setattr(
        PipePair, "advance", lambda pipe, flow, feed, back: advance(pipe, flow, feed - 0.2, back)
    )
    with pytest.raises(HeatpriceError, match="does not conserve energy"):
        study_of(LINE)
