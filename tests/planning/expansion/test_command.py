import json
import re
from pathlib import Path

import pandas as pd
import pytest
import yaml

from heatprice.core.errors import InputError
from heatprice.core.merging import merged
from heatprice.core.schema import validate
from heatprice.planning.expansion.case import ExpansionCase
from tests.planning.expansion.towns import scattered_town

VILLAGE = {
    "currency": "EUR",
    "interest_rate": 0.25,
    "horizon_years": 3,
    "sources": ["plant"],
    "areas": {"mill": {"customers": 1}, "school": {"customers": 10}},
    "links": [{"from": "plant", "to": "mill", "cost": 50}, {"from": "school", "to": "mill", "cost": 0}],
    "scenarios": {"base": {"profit_per_customer_year": 25}},
}
ECONOMICS = {
    "heat_price_per_mwh": 100,
    "vat_rate": 0.25,
    "transport_per_mwh": 1,
    "labour_per_mwh": 2,
    "om_per_mwh": 3,
    "amortisation_years": 20,
    "fuels": {"wood": {"share": 1, "price_per_mwh": 30}},
    "alternatives": {"oil": {"price_per_mwh": 120, "connection_cost_per_customer": 5}},
}


def with_view(**scenario):
    return {"economics": ECONOMICS, "heat_mwh_per_customer": 20, "scenarios": {"base": scenario}}


def with_link(**link):
    return {"links": [*VILLAGE["links"], {"from": "plant", "to": "school"} | link]}


@pytest.fixture
def expand(heatprice):
    def run(document, *words):
        Path("town.yaml").write_text(yaml.safe_dump(document, sort_keys=False), encoding="utf-8")
        return heatprice("expand", "case=town.yaml", "out=out", *words)

    return run


def result(name):
    text = Path("out", name).read_text(encoding="utf-8")
    return json.loads(text) if name.endswith(".json") else text


def test_a_poor_area_is_built_on_the_way_to_a_rich_one(expand):
    assert expand(VILLAGE, "changes.plant_investment=100").code == 0
    summary, npv = result("summary.json"), -0.8 * 50 + 0.64 * 25 + 0.512 * 275
    assert summary["plan"] == [
        {"year": 1, "area": "mill", "via": "plant", "cost": 50},
        {"year": 2, "area": "school", "via": "mill", "cost": 0},
    ]
    assert summary["npv"] == summary["upper_bound"] == pytest.approx(npv)
    assert summary["npv_less_plant_investment"] == pytest.approx(npv - 100)
    assert (summary["order"], summary["margin_per_mwh"]) == (["mill", "school"], None)
    assert summary["scenarios"]["base"].items() <= summary.items()
    assert result("years.csv").splitlines() == [
        "scenario,year,built,via,connected,investment,earnings,remaining_npv",
        "base,1,mill,plant,,50.0,0.0,116.8",
        "base,2,school,mill,mill,0.0,25.0,156.8",
        "base,3,,,mill;school,0.0,275.0,140.8",
    ]
    assert "Less 100 for the plant" in result("report.html")


def test_the_default_is_lycksele_and_its_copy_gives_the_same(heatprice):
    finished = heatprice("expand", "out=out")
    assert "charged twice in b1, b2, b3, c1, c2, c3" in finished.stderr
    summary, page = result("summary.json"), result("report.html")
    assert summary["npv"] == pytest.approx(173_184_991, abs=1)
    assert len(pd.read_csv("out/years.csv")) == 7 * 25
    in_order = [
        "Connect all 8 areas, in years 1 to 8, with pipes for 9.04 million SEK",
        "173.2 million SEK to the company",
        "<h2>The plan",
        "Customers leaving electricity, subsidised (b2)",
        "real costs",
        "charged twice",
        "<h2>Plan 2",
    ]
    assert sorted(in_order, key=page.index) == in_order
    assert heatprice("expand", "case=out/example/case.yaml", "out=out").code == 0
    assert result("summary.json") == summary


def test_an_area_named_by_a_number_can_be_changed(heatprice):
    assert heatprice("expand", "out=out", "changes.areas.3.connected=true").code == 0
    assert sorted(result("summary.json")["order"]) == list("1245678")


def test_a_budget_too_small_for_any_area_is_a_result(expand):
    assert expand(VILLAGE, "changes.budget_per_year=49").code == 0
    assert result("summary.json")["npv"] == 0
    assert "yearly limit and budget: mill, school." in result("report.html")


def test_a_town_that_is_all_connected_only_earns(expand):
    assert (
        expand(merged(VILLAGE, {"areas": {name: {"connected": True} for name in VILLAGE["areas"]}})).code == 0
    )
    assert result("summary.json")["npv"] == pytest.approx(275 * (0.8 + 0.64 + 0.512))


def test_a_plan_without_a_proof_says_so(expand):
    assert "too large for a proof" in expand(scattered_town(25, seed=0, time_limit_s=0)).stdout
    summary = result("summary.json")
    assert not summary["optimal"]
    assert summary["upper_bound"] > summary["npv"] > 0
    assert "To scale" in result("report.html")


def test_names_stay_text(expand):
    name = "=<img src=x>"
    links = [{"from": "plant", "to": name, "cost": 1}]
    scenarios = with_view(viewpoint="company") | {"scenarios": {name: {"viewpoint": "company"}}}
    assert expand(VILLAGE | {"areas": {name: {"customers": 5}}, "links": links} | scenarios).code == 0
    assert result("summary.json")["order"] == [name]
    assert f"'{name},1,'{name}" in result("years.csv")
    assert "<img src=x" not in result("report.html")
    assert "\\u003cimg src=x" not in result("report.html")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"horizon_year": 3}, "horizon_year: unknown key. Did you mean horizon_years?"),
        ({"currency": None}, "currency: this key is missing"),
        ({"horizon_years": 0}, "horizon_years: 0 is not allowed"),
        ({"interest_rate": 5}, "Write 0.05 for 5%"),
        ({"interest_rate": -0.01}, "interest_rate: -0.01"),
        ({"areas": {"mill": {"customers": 1e308}}}, "areas.mill.customers: 1e+308"),
        ({"budget_per_year": -1}, "budget_per_year: -1"),
        ({"sources": ["plant", "mill"]}, "the name mill is used twice"),
        ({"areas": {"farm": {"customers": 3}}}, "areas.farm: no path leads from a source"),
        ({"areas": {"mill": {"customers": -3}}}, "areas.mill.customers: -3"),
        ({"areas": {"mill": {"x_m": 3}}}, "only one of x_m and y_m"),
        ({"areas": {"mill": {"heat_mwh_per_customer": 3}}}, "heat_mwh_per_customer: this key is missing"),
        ({"link_costs": {"mill": {"plant": 51}}}, "has two costs, 51 and 50"),
        ({"link_costs": {"mill": {"mill": 5}}}, "links mill to itself"),
        (with_link(to="scool", cost=1), "links.2: no area or source is called scool. Did you mean school?"),
        (with_link(cost=-1), "links.2.cost: -1"),
        (with_link(length_m=5), "pipe_cost_per_m: links.2.length_m needs this key"),
        (with_link(cost=1, length_m=5), "two costs"),
        (with_link(), "neither cost nor length_m"),
        ({"areas": {"mill": {"customers": None}}}, "areas.mill: has neither customers nor buildings"),
        (
            {"areas": {"mill": {"customers": None, "buildings": 4}}},
            "degree_of_connection: areas.mill.buildings",
        ),
        ({"areas": {"mill": {"pipe_length_m": 4}}}, "pipe_cost_per_m: areas.mill.pipe_length_m needs"),
        ({"pipe_loss_w_per_m": 9}, "pipe_cost_per_m: pipe_loss_w_per_m needs"),
        ({"pipe_loss_w_per_m": 9, "pipe_cost_per_m": 5}, "lost_heat_cost_per_mwh: pipe_loss_w_per_m needs"),
        (merged(with_view(), {"economics": {"om_per_mwh": None}}), "neither om_per_mwh nor om_shares"),
        ({"scenarios": {"other": {}}}, "scenarios.other: has neither viewpoint nor profit"),
        ({"scenarios": {"base": {"viewpoint": "company"}}}, "economics: this key is missing"),
        (with_view(viewpoint="society"), "switch_from is missing"),
        (with_view(viewpoint="society", switch_from={"oil": 0.5}), "the shares add up to 0.5"),
        (with_view(viewpoint="society", switch_from={"oill": 1}), "Did you mean oil?"),
        (with_view(viewpoint="company", subsidy_per_customer=1), "only with viewpoint: customer"),
        (
            merged(with_view(), {"economics": {"fuels": {"wood": {"share": 2}}}}),
            "fuels: the shares add up to 2",
        ),
    ],
)
def test_bad_input_is_explained(changes, message):
    with pytest.raises(InputError, match=f"^town.yaml: .*{re.escape(message)}"):
        validate(ExpansionCase, merged(VILLAGE, changes), "town.yaml")


def test_bad_input_gives_one_line_and_no_results(expand):
    finished = expand(VILLAGE | {"discounting": "daily"})
    assert finished.code == 2
    (line,) = finished.stderr.splitlines()
    assert line.startswith("town.yaml: discounting: ")
    assert not Path("out").exists()
