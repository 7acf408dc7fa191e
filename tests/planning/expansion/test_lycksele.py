"""The 14 cases of Fernandez-Lacruz and Lohmander (2010), in exact arithmetic."""

import pytest

from heatprice.core.merging import merged
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.plan import plan_expansion
from heatprice.planning.expansion.viewpoints import CONNECTION, charges_connection_twice
from heatprice.reading.formats.documents import read_document

PAPER = {  # margin, connection cost, NPV east, NPV west
    "a": (392, 0, 173_184_991, 234_510_519),
    "b1": (127, 100_000, 10_383_791, 16_976_662),
    "b2": (153, 70_000, 34_253_236, 48_502_449),
    "b3": (280, 38_000, 105_968_029, 144_546_577),
    "c1": (519, 100_000, 191_682_729, 260_046_976),
    "c2": (672, 38_000, 287_267_150, 387_922_097),
    "c3": (595, 69_000, 239_474_939, 323_984_537),
}
ORDERS = {
    "east": "3(plant) 7(3) 2(3) 4(2) 1(2) 5(3) 6(3) 8(7)",
    "east b1": "3(plant) 2(3) 7(3) 4(2) 1(2) 5(3) 6(3) 8(7)",
    "west": "13(crossing) 12(13) 14(13) 10(14) 9(10) 16(13) 15(13) 11(10)",
    "west b1": "13(crossing) 12(13) 14(13) 10(14) 9(10) 16(13) 15(13)",
}


def lycksele(side="east", **changes):
    document = read_document(SHIPPED_CONF / "cases" / f"lycksele-{side}.yaml")
    return ExpansionCase.model_validate(merged(document, changes))


def planned(name, side="east", **changes):
    case = lycksele(side, **changes)
    return plan_expansion(case, case.scenarios[name])


@pytest.mark.parametrize("name", PAPER)
@pytest.mark.parametrize("side", ["east", "west"])
def test_the_papers_results(side, name):
    margin, connection_cost, east, west = PAPER[name]
    plan = planned(name, side)
    assert plan.npv == pytest.approx(east if side == "east" else west, abs=1)
    assert plan.terms.margin_per_mwh == pytest.approx(margin, abs=1)
    assert plan.terms.connection_cost_per_customer == connection_cost
    assert " ".join(f"{c.area}({c.via})" for c in plan.connections) == ORDERS.get(
        f"{side} {name}", ORDERS[side]
    )
    assert [c.year for c in plan.connections] == list(range(1, len(plan.connections) + 1))
    assert plan.unconnected == (("11",) if (side, name) == ("west", "b1") else ())
    assert (plan.optimal, plan.upper_bound, plan.gap_pct) == (True, plan.npv, 0)


def test_table_7():
    years = planned("a").years.set_index("year")
    assert years.loc[[3, 25], "remaining_npv"].tolist() == pytest.approx([176_799_569, 4_688_839], abs=1)
    assert years.loc[3].tolist()[:5] == ["2", "3", "3;7", 458_821, 34_673 * (96 + 113)]


def test_the_annuity_has_one_payment_more_than_years():
    annuity = planned("b1").terms.margin_parts_per_mwh[CONNECTION]
    assert annuity == pytest.approx(-0.075024469 * 100_000 / 88.461538, rel=1e-8)


def test_a_derived_profit_charges_the_connection_once():
    derived = {"scenarios": {"b1": {"profit_per_customer_year": None}}}
    assert planned("b1", **derived).npv == pytest.approx(49_614_692, abs=1)
    case = lycksele(**derived)
    twice = [name for name, scenario in case.scenarios.items() if charges_connection_twice(case, scenario)]
    assert twice == ["b2", "b3", "c1", "c2", "c3"]


def test_a_given_connection_cost_changes_the_value_but_not_the_margin():
    plan = planned("b1", scenarios={"b1": {"connection_cost_per_customer": 0}})
    assert plan.terms.margin_per_mwh == pytest.approx(127, abs=1)
    assert plan.connections[0].cost == 3_458_145


def test_labour_and_maintenance_from_tables_13_to_16():
    assets = {
        "plant": {"investment": 339.2e6, "share_per_year": 0.02},
        "network": {"investment": 160.2e6, "share_per_year": 0.01},
    }
    economics = {
        "labour_per_mwh": None,
        "labour_formula": {"constant": 86.96, "slope": 5.875, "production_mwh": 155_626},
        "om_per_mwh": None,
        "om_shares": {"assets": assets, "sales_mwh": 115_000},
    }
    parts = planned("a", economics=economics).terms.margin_parts_per_mwh
    assert [parts["labour"], parts["operation and maintenance"]] == pytest.approx([-10.8, -72.9], abs=0.05)


def test_the_degree_of_connection_from_appendix_3():
    attached = [86, 96, 22, 113, 15, 72, 10, 135, 222, 68, 21, 27]
    units = [120, 197, 42, 197, 29, 140, 19, 142, 291, 109, 58, 50]
    areas = {
        f"known {number}": {"customers": customers, "buildings": buildings, "connected": True}
        for number, (customers, buildings) in enumerate(zip(attached, units, strict=True))
    }
    areas |= {
        name: {"customers": None, "buildings": count} for name, count in [("1", 80), ("4", 101), ("5", 55)]
    }
    case = lycksele(areas=areas)
    assert case.expected_degree == pytest.approx(0.59, abs=0.005)
    assert [round(case.customers[name]) for name in "1245"] == [47, 86, 60, 33]
    assert lycksele(areas=areas, degree_of_connection=0.5).customers["1"] == 40


def test_lost_heat_costs_its_fuel_unless_it_has_a_price():
    years = planned("a", pipe_cost_per_m=2000, pipe_loss_w_per_m=10).years
    lost_mwh = 3_458_145 / 2000 * 0.0876
    assert 34_673 * 96 - years["earnings"][1] == pytest.approx(155 * lost_mwh)  # Table 4's cost of fuel


def test_leaving_pellets_does_not_pay():
    plan = planned("p", scenarios={"p": {"viewpoint": "customer", "switch_from": {"pellets": 1}}})
    assert plan.terms.margin_per_mwh == pytest.approx(-320, abs=1)
    assert (plan.npv, plan.connections, plan.gap_pct, len(plan.unconnected)) == (0, (), 0, 8)


def test_replanning_after_two_years_continues_the_plan():
    plan = planned("a", horizon_years=23, areas={"3": {"connected": True}, "7": {"connected": True}})
    assert [c.area for c in plan.connections] == list("241568")
    assert plan.npv == pytest.approx(176_799_569 * 1.1051709181, abs=2)  # e^(2·0.05)
