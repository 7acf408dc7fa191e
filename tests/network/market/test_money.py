"""Pipes, costs, returns and sensitivities against hand calculations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from heatprice.core.errors import InputError
from heatprice.network.market import findings
from heatprice.network.market.sensitivity import sensitivities
from heatprice.network.market.trade import clear_case
from tests.network.market.cases import SMALL, case_of, one_node, source, study_of


def test_the_small_cases_figures():
    summary = study_of(SMALL).summary()
    expected = {
        "average_price": 65.75,
        "unit_cost": 72.325,
        "average_lcoh_price": 38.58333,
        "operation_cost_per_mwh": 1.2,
        "standing_cost_per_mw_year": 20000,
        "household_cost_per_year": 1160.2425,
        "unserved_mwh": 0,
        "network_npv": 0,
    }
    assert {key: summary[key] for key in expected} == pytest.approx(expected)
    assert_allclose(
        [unit["npv"] / 1e6 for unit in summary["units"].values()], [61.32, 41.172, -21.024, -12.264]
    )


def test_returns_are_discounted():
    mill = source(5, 1, investment=200_000, subsidy_fraction=0.5, lifetime_years=2, fixed_om_per_year=3600)
    study = study_of(
        one_node(1, mill=mill), interest_rate=0.1, market={"limits": {"waste_heat": {"floor": 15}}}
    )
    row = study.returns.iloc[0]  # it gains 87600 - 3600 a year
    assert row["npv"] == pytest.approx(84000 / 1.1 + 84000 / 1.21 - 100_000)
    assert 84000 / (1 + row["irr"]) + 84000 / (1 + row["irr"]) ** 2 == pytest.approx(100_000)
    assert row["payback_years"] == pytest.approx(1 + (100_000 - 84000 / 1.1) / (84000 / 1.21))


def test_figures_without_inputs_are_empty():
    study = study_of(one_node(1, mill=source(5)))
    summary = study.summary()
    assert {key for key, value in summary.items() if value is None} == {
        *("standing_cost_per_mw_year", "household_cost_per_year", "network_npv", "thermal"),
        *("heat_density_mwh_per_m_year", "settlement", "alone"),
    }
    assert np.isnan(summary["units"]["mill"]["npv"])
    assert "no net present value for: mill" in next(findings.assumptions(study.trade.case))


@pytest.mark.parametrize(
    "keys",
    [
        {"advance_per_mwh": 1.5},
        {
            "projection": {"heat_mwh": 200_000, "pump_mwh": 2000, "electricity_price": 60}
            | {"system_unit_mwh": 4000, "system_unit_cost_per_mwh": 45}
        },
    ],
)
def test_the_year_end_gives_back_what_the_advance_took_too_much(keys):
    """Operation costs 1.2 a MWh. North takes 43,800 MWh a year, and south 219,000."""
    study = study_of(SMALL, market=keys)
    assert_allclose(study.settlement["credit_per_year"], [13_140, 65_700])
    assert_allclose(list(study.summary()["settlement"].values()), [1.5, 0.3, 78_840, 3.51])


def test_heat_density():
    """The link carries what the north makes beyond its 5 MW: 5, 15, 25 and 35 MW."""
    study = study_of(SMALL)
    assert study.summary()["heat_density_mwh_per_m_year"] == pytest.approx(30 * 8760 / 12_000)
    assert_allclose(study.pipes()["heat_density_mwh_per_m_year"], 20 * 8760 / 12_000)
    assert study_of(SMALL, pipes={"link": {"length_km": None}}).heat_density_mwh_per_m_year is None


def test_investments_follow_their_curve_and_the_price_index():
    curve = {"per_mw": {1: 900_000, 100: 400_000}, "year": 2023, "om_fraction": 0.02}
    units = {
        "middle": source(0, 10, lifetime_years=10),
        "old": source(0, 1, lifetime_years=10, in_service={"from": "2003-05-01"}, fixed_om_per_year=0),
        "huge": source(0, 200, lifetime_years=10),
        "known": source(0, 10, lifetime_years=10, investment=50),
    }
    market = {"investment_curves": {"waste_heat": curve}, "price_index": {2003: 60, 2023: 120}}
    case = case_of(one_node(1, **units), interest_rate=0, market=market)
    assert_allclose(clear_case(case).offers.fixed_cost_per_year, [720_000, 45_000, 9_600_000, 5])
    assert next(findings.assumptions(case)).endswith("nearest end: huge.")
    with pytest.raises(InputError, match="old needs the index of 2003"):
        clear_case(case_of(one_node(1, **units), market=market | {"price_index": {2023: 120}}))


def triangle(**direct):
    pipes = {
        "direct": {"from": "a", "to": "c", "capacity_mw": 9, "length_km": 1, **direct},
        "first": {"from": "a", "to": "b", "capacity_mw": 9, "length_km": 1},
        "second": {"from": "c", "to": "b", "capacity_mw": 9, "length_km": 2, "both_ways": True},
    }
    nodes = {"a": {}, "b": {}, "c": {"demand_mw": [4, 8]}}
    units = {"mill": source(1, node="a"), "backup": source(10, 1, node="b")}
    return {
        "currency": "EUR",
        "nodes": nodes,
        "pipes": pipes,
        "units": units,
        "market": {"system_unit": "backup"},
    }


def test_a_loop_shares_its_flow_by_length():
    assert_allclose(study_of(triangle()).flows.flow_mw, [[3, 1, -1], [6, 2, -2]])
    assert_allclose(study_of(triangle(length_km=0)).flows.flow_mw[0], [4, 0, 0], atol=1e-5)
    assert "count as 1 km: direct" in next(findings.assumptions(case_of(triangle(length_km=None))))


def test_the_system_unit_covers_losses_up_to_its_offer():
    study = study_of(triangle(loss_mw=0.3, loss_fraction=0.2))
    assert_allclose(study.output()["backup"], [0.9, 1])
    assert "No unit covers 0.500 MWh" in next(findings.warnings(study))


def test_unmet_demand_goes_before_losses():
    study = study_of(SMALL, nodes={"south": {"demand_mw": [5, 15, 25, 79.8]}})
    assert_allclose(study.output()["reserve"], [0.6, 0.6, 0.6, 5])
    assert study.summary()["unserved_mwh"] == 0


@pytest.mark.parametrize(
    ("keys", "steps", "fault"),
    [({"capacity_mw": 5}, 1, "above its capacity_mw"), ({"from": "c", "to": "a"}, 2, "the wrong way")],
)
def test_pipes_are_checked_but_leave_the_price_alone(keys, steps, fault):
    study = study_of(triangle(**keys))
    assert study.summary()["pipe_overload_steps"] == steps
    assert f"{fault}: direct in {steps} step(s)" in next(findings.warnings(study))
    assert study.trade.average_price == study_of(triangle()).trade.average_price


def test_each_sensitivity_changes_its_own_factor():
    chp = {"kind": "chp", "capacity_mw": 10, "fuel": "gas", "efficiency": 0.5, "electric_efficiency": 0.25}
    case = case_of(
        one_node([4, 8], chp=chp | {"investment": 525_600, "lifetime_years": 1}),
        fuels={"gas": {"price_per_mwh": [20, 20], "tax_per_mwh": 1, "co2_t_per_mwh": 0.2}},
        market={"markup": 0, "sensitivity": [0, 1]},
        **{"electricity_price": 40, "co2_price": 10, "interest_rate": 0.1},
    )
    runs = sensitivities(clear_case(case)).set_index(["change", "factor"])
    assert_allclose(runs.loc[0, "unit_cost"], 11 + 26)  # capital, and (20 + 1 + 2 - 10) / 0.5
    assert runs.loc[1, "unit_cost"].to_dict() == pytest.approx(
        {
            "fuels.gas": 37 + 40,
            "electricity_price": 37 - 20,
            "co2_price": 37 + 4,
            "demand": 11 * 6 / 9 + 26,
            "lifetime": 10 * 0.121 / 0.21 + 26,
            "investment": 22 + 26,
            "interest_rate": 12 + 26,
        }
    )
    assert runs.loc[1, "unserved_mwh"].tolist() == [0, 0, 0, 6, 0, 0, 0]
