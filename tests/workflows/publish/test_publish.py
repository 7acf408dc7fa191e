import json
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

from tests.files import PLANT, town_hours
from tests.town import DAY, ISSUED, RIDGE, ZONE, table


def test_a_day_is_published_with_what_is_behind_it(usual):
    published = json.loads(usual.published().read_text())
    hours, as_csv = table(published), pd.read_csv(usual.published().with_suffix(".csv"), index_col="time")
    kept = json.loads((usual.workspace / f"published/plants/{published['plant']['sha256']}.json").read_text())

    assert (published["day"], published["issued"]) == (DAY, "2025-03-19T14:00:00+01:00")
    assert (published["format"], published["model_version"], published["fallback"]) == (1, 1, None)
    assert kept["plant"]["fuels"]["oil"]["price_per_mwh"] == 80
    assert "Measured weather stands in for a weather forecast." in published["notes"]
    assert str(usual.folder) not in usual.published().read_text()
    pd.testing.assert_frame_equal(as_csv, hours.assign(format=1))
    # 15 MW from wood at 20 / 0.8, and the rest from oil at 80 / 0.8.
    assert list(hours["fuel"]) == pytest.approx(list(100 - 15 * 75 / hours["demand_mw"]))
    assert (hours["price_p10"] < hours["price"]).all()
    assert (hours["price"] < hours["price_p90"]).all()


def test_nothing_from_after_the_issue_time_changes_a_price(town, usual):
    hours = town_hours()
    hours.loc[ISSUED:, "demand_mw"] *= 3
    hours.loc["2025-03-21":, "temperature"] -= 20

    published, expected = town.write(hours).publish(), json.loads(usual.published().read_text())

    assert published | {"created": ""} == expected | {"created": ""}


def test_a_champion_that_has_seen_the_day_is_fitted_again_without_it(town, tmp_path):
    published = town.publish(day="2025-03-10")
    assert "has learnt from after the issue time" in town.stderr
    assert published["trained_until"] == published["issued"]

    elsewhere = f"workspace={tmp_path / 'in time'}"
    town.run("retrain", *RIDGE, "day=2025-03-10", elsewhere)
    town.run("publish", "day=2025-03-10", elsewhere)
    assert (
        published["hours"]
        == json.loads((tmp_path / "in time/published/2025-03-10.json").read_text())["hours"]
    )


@pytest.mark.parametrize(("day", "count"), [("2025-03-30", 23), ("2025-10-26", 25)])
def test_a_day_on_which_the_clock_changes_has_its_own_number_of_hours(town, day, count):
    hours = table(town.write(town_hours(last="2025-10-27")).publish(day=day))
    assert len(hours) == count
    assert set(pd.to_datetime(hours.index, utc=True).diff()[1:]) == {pd.Timedelta(hours=1)}


def test_publishing_again_changes_nothing_even_with_other_data(running_town, usual):
    running_town.write(town_hours().assign(demand_mw=np.nan), PLANT)
    running_town.published().with_suffix(".csv").unlink()

    running_town.publish()

    for kind in (".json", ".csv"):
        now, before = (each.published().with_suffix(kind).read_bytes() for each in (running_town, usual))
        assert now == before


def test_a_revision_keeps_the_earlier_file(running_town, usual):
    revised = running_town.publish("revise=oil was cheaper", "changes.fuels.oil.price_per_mwh=60")
    earlier = running_town.workspace / f"published/revisions/{DAY}.r1.json"

    assert earlier.read_bytes() == usual.published().read_bytes()
    assert (revised["revision"], revised["revision_reason"]) == (2, "oil was cheaper")
    assert (table(revised)["price"] < table(json.loads(earlier.read_text()))["price"]).all()
    assert revised["plant"] != json.loads(earlier.read_text())["plant"]


def test_a_damaged_day_is_only_replaced_on_purpose(running_town):
    running_town.published().write_text("{")
    assert "revise=REASON" in running_town.run("publish", f"day={DAY}").stderr
    assert running_town.publish("revise=damaged")["revision"] == 2


def test_the_default_day_is_tomorrow_in_the_networks_zone(town):
    def tomorrow():
        return f"{datetime.now(ZoneInfo(ZONE)).date() + timedelta(days=1)}"

    before = tomorrow()
    assert town.run("publish").code == 0
    assert [path.stem for path in town.workspace.glob("published/*.json")] in ([before], [tomorrow()])


@pytest.mark.parametrize(
    ("word", "told"),
    [
        ("read.demand.column=nothing", "nothing"),
        ("read.weather.temperature=nothing", "nothing"),
        ("plant_file=nowhere.yaml", "nowhere.yaml"),
        ("data.timezone=Europe/Helsinki", "trained in Europe/Stockholm"),
        ("day=2925-03-21", "more than a month ahead"),
        ("day=2024-03-21", "meter.csv"),
        ("revise=true", "reason"),
    ],
)
def test_wrong_settings_are_refused_and_not_papered_over(running_town, word, told):
    done = running_town.run("publish", *([] if word.startswith("day") else ["day=2025-03-21"]), word)
    assert (done.code, told in done.stderr) == (2, True), done.stderr
    assert len(list(running_town.workspace.glob("published/*.json"))) == 1
