"""`heatprice market` as a user meets it."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
import yaml

from heatprice.core.errors import InputError
from heatprice.core.merging import merged
from heatprice.synthetic.styria import styria_case
from tests.network.market.cases import MAIN, SMALL, WITH_THERMAL, case_of, one_node, source


@pytest.fixture
def market(heatprice):
    def run(document, *words):
        Path("case.yaml").write_text(yaml.safe_dump(document, sort_keys=False))
        return heatprice("market", "case=case.yaml", "out=out", *words)

    return run


def header(name):
    return Path("out", name).read_text().partition("\n")[0]


def summary(folder="out"):
    return json.loads(Path(folder, "summary.json").read_text())


def write_day(name, day, zone="Europe/Vienna", **columns):
    times = pd.date_range(day, pd.Timestamp(day) + pd.Timedelta(days=1), freq="h", tz=zone, inclusive="left")
    pd.DataFrame({"time": [time.isoformat() for time in times], **columns}).to_csv(name, index=False)


def test_every_result_and_no_stale_one(market):
    assert market(merged(SMALL, WITH_THERMAL), "changes.market.sensitivity=[-0.5,0.2]").code == 0
    assert header("prices.csv") == "time,clearing_price,marginal_unit,demand_mw,average_lcoh_price"
    assert header("output.csv") == "time,mill,wood,chp,oil,reserve"
    assert header("limits.csv") == "quarter,type,floor,cap"
    assert header("temperatures.csv") == "time,node,feed_c,return_c,mode"
    assert header("sensitivity.csv").startswith("factor,change,unit_cost,unserved_mwh")
    page = Path("out/report.html").read_text()
    for part in ("Prices", "Merit order", "Producers", "Customers", "Sensitivity", "Network", "Temperatures"):
        assert f"<h2>{part}</h2>" in page
    assert "without interest" in page
    assert 'class="conclusion">The regional network makes heat cheaper in 0 of 1 town' in page
    assert header("towns.csv").startswith("town,heat_mwh_per_year")

    assert market(SMALL).code == 0
    assert (summary()["unit_cost"], summary()["thermal"]) == (pytest.approx(72.325), None)
    assert not {"temperatures.csv", "sensitivity.csv"} & {path.name for path in Path("out").iterdir()}


def test_the_thermal_flow_needs_no_market(market):
    document = merged(SMALL, WITH_THERMAL) | {"units": {"plant": source(0, 90, node="north")}, "market": None}
    assert market(document).code == 0
    assert header("junctions.csv") == "time,node,supply_c,return_c,draw_kg_per_s,feed_in_kg_per_s"
    assert header("pipe_flows.csv").startswith("time,pipe,mass_flow_kg_per_s")
    assert (summary()["thermal"]["bidders_mwh"], Path("out/prices.csv").exists()) == (0, False)
    assert "hot enough in every step" in Path("out/report.html").read_text()


def test_the_example_is_synthetic_and_can_be_passed_back(heatprice, monkeypatch):
    monkeypatch.setattr(
        "heatprice.workflows.studies.market.styria_case", lambda: styria_case(step_minutes=3 * 24 * 60)
    )
    assert "synthetic" in heatprice("market", "out=first", "changes.market.sensitivity=[]").stdout
    assert heatprice("market", "case=first/example/case.yaml", "out=second").code == 0
    assert summary("second") == summary("first")


def test_a_long_case_keeps_every_hour_across_the_clock_change(market):
    document = one_node([1, 2] * 800, mill=source(3)) | {"start": "2025-03-30", "timezone": "Europe/Vienna"}
    assert market(document).code == 0
    assert pd.read_csv("out/prices.csv")["time"].str[11:].tolist()[1:3] == [
        "01:00:00+01:00",
        "03:00:00+02:00",
    ]
    assert "daily mean" in Path("out/report.html").read_text()


def test_a_market_in_which_nothing_is_sold(market):
    finished = market(one_node(5, mill=source(3, availability=0)), "changes.market.sensitivity=[0.1]")
    assert (finished.code, summary()["average_price"], summary()["unserved_mwh"]) == (0, None, 5)
    assert "fall short" in finished.stderr


def test_other_commands_keys_are_listed_as_unused(market):
    units = {"tank": {"kind": "storage", "node": "north", "capacity_mwh": 50}, "wood": {"min_load_mw": 15}}
    finished = market(merged(SMALL, {"profit": 0.08, "unserved_cost_per_mwh": 900, "units": units}))
    for key in ("profit", "unserved_cost_per_mwh", "units.tank", "units.wood.min_load_mw"):
        assert key in finished.stdout
    assert summary()["average_price"] == 65.75


def test_names_stay_text(market):
    assert market(one_node(5, **{"=<i>mill</i>": source(3, type="<i>kind</i>")})).code == 0
    assert header("output.csv") == "time,'=<i>mill</i>"
    page = Path("out/report.html").read_text()
    assert not any(text in page for text in ("<i>mill", "<i>kind", "\\u003ci>mill", "\\u003ci\\u003emill"))


def test_a_forecast_day_bids_with_the_final_hours(market):
    """The chp bids 84 + 60 - 0.8 × electricity, at most 100; the case has only the first four hours."""
    write_day("day.csv", "2026-01-20", demand_mw=[10, 30, 50, 50, 50, 90] + [70] * 18, price=99.0)
    finished = market(SMALL, "forecast=day.csv")
    day = pd.read_csv("out/forecast_prices.csv")
    assert header("forecast_prices.csv") == header("prices.csv")
    assert day["clearing_price"].tolist() == [10, 53, 96, 100, 100] + [150] * 19
    assert day["time"][0] == "2026-01-20T00:00:00+01:00"
    assert "day.csv: The offers fall short: 5.00 MWh" in finished.stderr


def test_a_forecast_day_takes_its_own_spot_prices(market):
    write_day("day.csv", "2026-01-20", demand_mw=50.0)
    write_day("spot.csv", "2026-01-20", **{"price EUR/MWh": [70.0, 80.0] * 12})
    assert market(SMALL, "forecast=day.csv", "data.electricity=spot.csv").code == 0
    assert pd.read_csv("out/forecast_prices.csv")["clearing_price"].tolist() == [88, 80] * 12


def test_a_forecast_day_of_25_hours_takes_the_months_mean_by_local_hour(market):
    prices = [1000] * 24 + list(range(24)) + list(range(2, 26))  # 30 September, then two days of October
    document = one_node(5, mill=source(prices)) | {"start": "2025-09-30", "timezone": "Europe/Vienna"}
    write_day("day.csv", "2026-10-25", demand_mw=3.0)
    limits = {"market": {"limits": {"waste_heat": {"cap": [1, 1, 1, 20]}}}}
    assert market(document | limits, "forecast=day.csv").code == 0
    expected = [1, 2, 3, *range(3, 21), 20, 20, 20, 20]
    assert pd.read_csv("out/forecast_prices.csv")["clearing_price"].tolist() == expected


@pytest.mark.parametrize(
    ("day", "demand_mw", "words", "told"),
    [
        ("2026-07-01", [5.0] * 24, [], "day.csv: 2026-07-01 is in July, a month that the case lacks"),
        ("2026-01-20", [5.0, None] + [5.0] * 22, [], "day.csv: 2026-01-20 01:00 has no demand_mw"),
        ("2026-01-20", [None] + [5.0] * 23, [], "day.csv: 2026-01-20 00:00 has no demand_mw"),
        ("2026-01-20", [5.0, -2.0] + [5.0] * 22, [], "day.csv: 2026-01-20 01:00 has no demand_mw"),
        ("2026-01-21", [5.0] * 24, ["data.electricity=spot.csv"], "spot.csv: 2026-01-21 00:00 has no spot"),
    ],
)
def test_a_bad_forecast_is_refused(market, day, demand_mw, words, told):
    write_day("day.csv", day, demand_mw=demand_mw)
    write_day("spot.csv", "2026-01-20", **{"price EUR/MWh": 70.0})
    finished = market(SMALL, "forecast=day.csv", *words)
    assert (finished.code, Path("out").exists()) == (2, False)
    assert told in finished.stderr


def unit(name, **keys):
    return {"units": {name: keys}}


def thermal(changes):
    return merged(WITH_THERMAL, changes)


BAD_CASES = {
    "market.markupp: unknown key. Did you mean markup?": {"market": {"markupp": 0.1}},
    "units.oil.node: no node is called sout": unit("oil", node="sout"),
    "units.oil.fuel: no fuel is called peat": unit("oil", fuel="peat"),
    "market.limits.chp: no unit is of this type": {"market": {"limits": {"chp": {"cap": 1}}}},
    "market.limits: 'rule' is not allowed": {"market": {"limits": "rule"}},
    "chp_gas: floor 101 is above cap 100": {"market": {"limits": {"chp_gas": {"floor": 101}}}},
    "chp_gas.cap: has 2 values": {"market": {"limits": {"chp_gas": {"cap": [1, 2]}}}},
    "Did you mean cap?": {"market": {"limits": {"chp_gas": {"caps": 1}}}},
    "market.system_unit: no unit that makes heat is called reserv": {"market": {"system_unit": "reserv"}},
    "Name one in thermal.system_unit": WITH_THERMAL | {"market": None},
    "towns.nort: no node is called nort": {"market": {"alone": {"towns": {"nort": {}}}}},
    "north is in a already": {"market": {"alone": {"towns": {"a": {"nodes": "north"}, "north": {}}}}},
    "no bidder or type is called mil": {"market": {"alone": {"full_load_hours": {"mil": 10}}}},
    "last_year.fuels: no fuel is called peat": {"market": {"last_year": {"fuels": {"peat": 1}}}},
    "curves.boiler: no unit is": {"market": {"investment_curves": {"boiler": {"per_mw": {1: 1}}}}},
    "market.sensitivity.0: 20 is not a change": {"market": {"sensitivity": [20]}},
    "has 4 values, but electricity_price has 2": {"electricity_price": [1, 2]},
    "electricity_price: step 2: None is not a number": {"electricity_price": [1, None, 3, 4]},
    "nodes.north.demand_mw: -1 is not allowed": {"nodes": {"north": {"demand_mw": -1}}},
    "there is no demand": {"nodes": {"north": {"demand_mw": 0}, "south": {"demand_mw": 0}}},
    "units.oil.capacity_mw: the market needs one number above 0": unit("oil", capacity_mw=0),
    "units.mill.capacity_mw: the market needs one number": unit("mill", capacity_mw=[1, 2, 3, 4]),
    "units.oil.efficiency: 0 is not allowed": unit("oil", efficiency=0),
    "units.oil.lifetime_years: 0 is not allowed": unit("oil", lifetime_years=0),
    "units.oil: an investment needs lifetime_years": unit("oil", lifetime_years=None),
    "units.reserve: an investment needs lifetime_years": unit("reserve", lifetime_years=None),
    "units.oil.subsidy_fraction: 30 is not allowed": unit("oil", subsidy_fraction=30),
    "units.oil.availability: 1.5 is not allowed": unit("oil", availability=1.5),
    "interest_rate: missing": {"interest_rate": None},
    "electricity_price: missing": {"electricity_price": None},
    "nodes.island: no pipe reaches it": {"nodes": {"island": {"demand_mw": 1}}},
    "pipes.twin: closes a loop": thermal({"pipes": {"twin": {"from": "south", "to": "north", **MAIN}}}),
    "Name one in market.system_unit": thermal({"market": {"system_unit": None}}),
    "pipes.link.diameter_m: thermal needs it": thermal({"pipes": {"link": {"diameter_m": None}}}),
    "pipes.link.diameter_m: 500 m is no pipe": thermal({"pipes": {"link": {"diameter_m": 500}}}),
    "thermal.outdoor_c: missing": thermal({"thermal": {"outdoor_c": None}}),
    "min_feed_c goes down to 60": thermal({"thermal": {"min_feed_c": 60}}),
    "supply_curve goes down to 50": thermal({"thermal": {"supply_curve": [[0, 120], [15, 50]]}}),
    "units.mill.max_supply_c: 55 °C is not above": thermal(unit("mill", max_supply_c=55)),
}


@pytest.mark.parametrize("told", BAD_CASES)
def test_a_bad_case_names_key_and_cause(told):
    with pytest.raises(InputError, match=re.escape(told)):
        case_of(SMALL, **BAD_CASES[told])


@pytest.mark.parametrize("told", ["there is no demand", "electricity_price: missing"])
def test_a_bad_case_is_refused_in_one_line(market, told):
    finished = market(merged(SMALL, BAD_CASES[told]))
    assert (finished.code, finished.stderr.count("\n"), Path("out").exists()) == (2, 1, False)
    assert "case.yaml: " in finished.stderr
    assert told in finished.stderr


def test_a_system_unit_alone_is_no_market(market):
    finished = market(one_node(5, backup=source(3)), "changes.market.system_unit=backup")
    assert (finished.code, "there is no bidder" in finished.stderr) == (2, True)
