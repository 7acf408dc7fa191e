import json
from datetime import date

import pandas as pd
import pytest

from heatprice.core.clock import days_between
from heatprice.workflows.monitoring import alarms
from tests.files import town_hours
from tests.town import DAY, ZONE, table

WELL = {"hours": 168, "nmae_pct": 4, "naive_nmae_pct": 9, "coverage_80_pct": 78, "drift_pct": 1}


def status(town, *words):
    done = town.run("status", "out=out", *words)
    return done.code, json.loads((town.folder / "out/status.json").read_text())


def test_published_days_are_scored_as_the_actuals_arrive(town):
    days = days_between(date(2025, 3, 16), date(2025, 3, 22))
    hours = pd.concat([table(town.publish(day=day)) for day in days])
    actual_mw = town_hours("2025-03-16", "2025-03-21 13:00")["demand_mw"].to_numpy()
    known = hours.iloc[: len(actual_mw)]

    code, report = status(town, "day=2025-03-22")

    scores = report["scores"]
    assert (code, report["champion"]["version"], report["champion"]["age_days"]) == (0, 1, 7), report
    assert scores["nmae_pct"] == pytest.approx(
        100 * abs(known["demand_mw"] - actual_mw).sum() / actual_mw.sum()
    )
    assert scores["nmae_pct"] < scores["naive_nmae_pct"]
    running_cost = (15 * 25 + (actual_mw - 15) * 100).sum()
    fixed_cost = 10 * len(actual_mw)  # 1,752,000 over 20 years
    revenue = known["price"] @ actual_mw
    assert scores["revenue_to_cost_pct"] == pytest.approx(100 * revenue / (running_cost + fixed_cost))

    grown = town_hours()
    grown.loc[pd.Timestamp("2025-03-14", tz=ZONE) :, "demand_mw"] *= 1.25
    code, report = status(town.write(grown), "day=2025-03-22")
    assert code == 1
    assert "drifted" in " ".join(report["findings"])


def test_an_old_champion_and_a_missing_day_call_for_a_look(running_town):
    code, report = status(running_town)
    assert code == 1
    assert "learnt nothing" in report["findings"][0]
    assert "due, but not published" in report["findings"][1]


def test_a_fallback_and_a_damaged_champion_call_for_a_look(town):
    town.damage_model(1)
    town.publish()
    code, report = status(town, f"day={DAY}")
    assert code == 1
    assert "cannot be loaded" in report["findings"][0]
    assert "a fallback" in report["findings"][1]


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({}, []),
        ({"nmae_pct": 10}, ["naive"]),
        ({"nmae_pct": 10, "hours": 48}, []),
        ({"coverage_80_pct": 50}, ["band"]),
        ({"drift_pct": -12}, ["drifted"]),
        ({"revenue_recovered_pct": 93}, ["brought 93.0%"]),
    ],
)
def test_each_alarm(change, told):
    assert all(word in alarm for word, alarm in zip(told, alarms(WELL | change), strict=True))
