import json

import pandas as pd
import pytest

from heatprice.core.errors import InputError
from heatprice.inputs.state import read_state
from heatprice.plant.plant import Plant
from tests.town import DAY, ISSUED, TWO_BOILERS, ZONE, table

UNITS = TWO_BOILERS["units"]
PLANT = TWO_BOILERS | {
    "units": UNITS
    | {
        "peak": UNITS["peak"] | {"start_cost": 500, "min_load_mw": 2},
        "tank": {"kind": "storage", "capacity_mwh": 100},
    }
}


def stored(town, day):
    return json.loads((town.workspace / "plans" / f"{day}.json").read_text())


def test_a_plan_starts_from_the_measured_state_and_the_next_price_carries_on_from_it(town):
    (town.folder / "state.yaml").write_text("units: {tank: {level_mwh: 90}, peak: {running: true}}")
    done = town.write(plant=PLANT).run(
        "plan", f"day={DAY}", "issue.days=2", "data.state=state.yaml", "out=out"
    )
    assert done.code == 0, done.stderr
    rows = pd.read_csv(town.folder / "out/plan.csv")
    tank, hours = rows[rows["unit"] == "tank"], rows.groupby("time")
    assert len(tank) == 48
    assert tank["level_mwh"].tolist() == pytest.approx((90 - tank["heat_mw"].cumsum()).tolist(), abs=1e-6)
    assert hours["heat_mw"].sum().tolist() == pytest.approx(hours["demand_mw"].first().tolist())

    published = town.publish("issue.days=2", day="2025-03-21")
    plan, prices = stored(town, "2025-03-21"), table(published)
    assert (published["fallback"], len(published["preview"]), plan["published"]) == (None, 1, True)
    assert plan["level_mwh"]["tank"][0] == pytest.approx(tank["level_mwh"].iloc[23])
    opening, closing = stored(town, DAY)["closing"][DAY], plan["closing"]["2025-03-21"]
    value = [each["level_mwh"]["tank"] * each["stored_cost_per_mwh"][0] for each in (opening, closing)]
    burnt = 25 * published["heat_mwh"]["base"] + 100 * published["heat_mwh"]["peak"]
    assert prices["fuel"] @ prices["demand_mw"] == pytest.approx(burnt + value[0] - value[1], rel=1e-5)


def test_neither_a_bad_state_nor_a_failed_solve_leaves_a_day_without_a_price(town, monkeypatch):
    (town.folder / "state.yaml").write_text("units: {tnak: {level_mwh: 90}}")
    monkeypatch.setattr("heatprice.network.dispatch.days_ahead.decide", lambda *_, **__: 1 / 0)
    fallback = town.write(plant=PLANT).publish("data.state=state.yaml")["fallback"]
    assert "state could not be read" in fallback
    assert "priced alone" in fallback


def test_a_log_is_read_as_of_the_issue_time(tmp_path):
    rows = ["time,tank (%),peak", "2025-03-19 09:00,10,0", "2025-03-19 10:00,20,3", "2025-03-19 13:00,40,4"]
    (path := tmp_path / "log.csv").write_text("\n".join([*rows, "2025-03-19 15:00,70,0"]))
    found = read_state(path, Plant.model_validate(PLANT), ZONE, ISSUED)
    assert found["tank"].level_mwh == 40
    assert (found["peak"].running, found["peak"].for_hours, found["peak"].heat_mw) == (True, 3, 4)


@pytest.mark.parametrize("gap", ["", "NaN", "n/a", "NULL", "#N/A"])
def test_a_gap_in_a_log_leaves_the_reading_before_it(tmp_path, gap):
    rows = [f"2025-03-19 09:00,{gap},0", "2025-03-19 10:00,20,3", f"2025-03-19 11:00,{gap},4"]
    (path := tmp_path / "log.csv").write_text("\n".join(["time,tank,peak", *rows]))
    found = read_state(path, Plant.model_validate(PLANT), ZONE, ISSUED)
    assert (found["tank"].level_mwh, found["tank"].time) == (20, pd.Timestamp("2025-03-19 10:00", tz=ZONE))
    assert found["peak"].heat_mw == 4


def test_a_word_in_a_log_is_not_taken_for_a_gap(tmp_path):
    (path := tmp_path / "log.csv").write_text("time,tank\n2025-03-19 09:00,20\n2025-03-19 10:00,full\n")
    with pytest.raises(InputError, match='row 3: "tank" holds "full"'):
        read_state(path, Plant.model_validate(PLANT), ZONE, ISSUED)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("tank: {level_mwh: 90000}", "Check the unit"), ("peak: {running: false, heat_mw: 3}", "both")],
)
def test_an_impossible_state_is_refused(tmp_path, text, cause):
    (path := tmp_path / "state.yaml").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_state(path, Plant.model_validate(PLANT), ZONE, ISSUED)
