"""`heatprice dispatch` as a user runs it."""

import json
from pathlib import Path

import pandas as pd
import pytest
import yaml

from heatprice.core.merging import merged
from tests.network.dispatch.cases import SMALL, one_node, source


@pytest.fixture
def dispatch(heatprice):
    def run(changes, *words, case=SMALL):
        document = merged(case, {key: value for key, value in changes.items() if key != "scenarios"})
        scenarios = {"scenarios": changes["scenarios"]} if "scenarios" in changes else {}
        Path("case.yaml").write_text(yaml.safe_dump(document | scenarios, sort_keys=False))
        return heatprice("dispatch", "case=case.yaml", "out=out", *words)

    return run


def summary(folder="out"):
    return json.loads(Path(folder, "summary.json").read_text())


def test_writes_every_scenario_and_warns_of_unserved_heat(dispatch):
    finished = dispatch({"scenarios": {"no tank": {"units": {"tank": None}}}})
    assert finished.code == 0
    assert "unserved at hospital" in finished.stderr
    assert list(pd.read_csv("out/scenarios.csv")["total_cost"]) == pytest.approx([917.3, 2502.7])
    assert summary("out/scenarios/no tank")["unserved_mwh"] == pytest.approx(1.95)
    assert Path("out/storage.csv").read_text().splitlines()[:2] == [
        "time,tank",
        "2026-01-05T06:00:00+01:00,1.2",
    ]
    assert {path.name for path in Path("out").iterdir()} - {"scenarios", "scenarios.csv"} == {
        path.name for path in Path("out/scenarios/no tank").iterdir()
    }
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert page.index("<h2>Unserved heat") == page.index("<h2>")
    assert "Pipe that is full at times" in page

    assert dispatch({}).code == 0
    assert not Path("out/scenarios/no tank").exists()


def test_a_scenario_may_change_just_the_scale_of_a_series(dispatch):
    Path("load.csv").write_text("kw\n1000\n2000\n")
    case = one_node({"file": "load.csv", "column": "kw", "scale": 0.001}, {"heat": source(10)})
    dispatch({"scenarios": {"cold": {"nodes": {"town": {"demand_mw": {"scale": 0.002}}}}}}, case=case)
    assert list(pd.read_csv("out/scenarios.csv")["demand_mwh"]) == [3, 6]


def test_steps_keep_their_length_across_a_clock_change(dispatch):
    dispatch({"start": "2026-10-25T01:00", "step_minutes": 60})
    assert [time[11:] for time in pd.read_csv("out/units.csv")["time"]] == [
        *("01:00:00+02:00", "02:00:00+02:00", "02:00:00+01:00", "03:00:00+01:00")
    ]


def test_case_values_can_be_swept(dispatch):
    assert dispatch({}, "-m", "changes.pipes.main.capacity_mw=10,13").code == 0
    costs = [summary(path.parent)["total_cost"] for path in Path("out").glob("*/summary.json")]
    assert sorted(costs) == pytest.approx([310.7, 917.3])


def test_spilled_heat_is_flagged_unused_keys_are_noted_and_names_stay_text(dispatch):
    case = one_node(1, {"<i>paid</i>": source(-1, min_load_mw=2, investment=5)}, market={"markup": 0.1})
    finished = dispatch({}, case=case)
    assert "needs a cooler" in finished.stderr
    assert "min_load_mw" in finished.stdout
    assert "market" in finished.stdout
    assert "<i>paid" not in Path("out/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("scenarios", "message"),
    [
        ({"../up": {}}, "case.yaml: scenarios: '../up' cannot name a folder"),
        (
            {"x": {"units": {"tank": {"final_mwh": 4, "capacity_mw": 1}}}},
            "case.yaml: scenarios.x: units.tank",
        ),
    ],
)
def test_bad_input_is_told_in_one_line_and_writes_nothing(dispatch, scenarios, message):
    finished = dispatch({"scenarios": scenarios})
    assert (finished.code, len(finished.stderr.splitlines())) == (2, 1)
    assert message in finished.stderr
    assert [path.name for path in Path().iterdir()] == ["case.yaml"]


def test_the_report_opens_with_its_conclusion_and_says_what_each_scenario_changes(dispatch):
    changes = {
        "units": {
            "tank": None,
            "incinerator": {"feed_t_per_h": [2, 6, 4, 4]},
            "spare": source(9, node="town"),
        }
    }
    dispatch({"scenarios": {"other": changes}})
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert 'class="conclusion">The cheapest plan leaves 0.500 MWh unserved, and costs 367.3 EUR' in page
    assert "incinerator feed goes from 8 to 4.00 t/h on average; removes tank; adds spare (10.00 MW)." in page


def test_runs_and_sizes_are_written_and_shown(dispatch):
    pump = source(0, 0, extend={"cost_per_mw": 8760 * 12}, lifetime_years=1)
    units = {"straw": source(10, min_load_mw=4, start_cost=30), "pump": pump}
    finished = dispatch({}, case=one_node([1, 9, 9, 1], units, interest_rate=0, spill=False))
    assert list(pd.read_csv("out/commitment.csv")["straw"]) == [0, 1, 1, 0]
    assert summary()["total_cost"] == pytest.approx(30 + 160 + 4 * 12)
    assert "Plan a year before you build" in finished.stderr
    assert "The best size of pump is 1.00 MW." in Path("out/report.html").read_text(encoding="utf-8")
