"""Accidents in the files, through the command: what is published, what is held, and what is stored."""

import json
import shutil

import numpy as np
import pytest

from tests.files import town_hours, write_hours
from tests.town import DAY, TWO_BOILERS, hours_with, table

NEXT_DAY, HOLD = "2025-03-21", "checks.hold=true"
ELECTRIC = TWO_BOILERS | {
    "units": {"boiler": {"kind": "electric_boiler", "capacity_mw": 99, "efficiency": 1}}
}


def spot_word(town, change=lambda price: price, first=DAY):
    """Each day runs from 60 to 83, and a little more than the day before."""
    hours = town_hours()
    price = (60 + hours.index.hour + 0.01 * hours.index.day_of_year).to_series(hours.index)
    price.loc[first:] = change(price.loc[first:])
    return f"data.electricity={write_hours(town.folder / 'spot.csv', price.to_frame('price_eur_per_mwh'))}"


def prices(publication):
    return table(publication)["price"].to_numpy()


def files_of(town):
    return {path: path.read_bytes() for path in town.workspace.rglob("*") if path.is_file()}


@pytest.mark.parametrize("change", [lambda price: price.mask(price.index.hour < 2, -999), lambda p: p / 1000])
def test_impossible_spot_prices_have_a_stand_in(town, change):
    published = town.write(plant=ELECTRIC).publish(spot_word(town, change))
    assert "taken as missing" in published["fallback"]
    assert list(table(published)["fuel"]) == pytest.approx(60.77 + np.arange(24), abs=0.05)


def test_unusual_spot_prices_are_used_and_so_are_accepted_ones(town):
    published = town.write(plant=ELECTRIC).publish(spot_word(town, lambda price: price / 7.46))
    assert (published["fallback"], "currency" in published["warnings"][0]) == (None, True)
    assert table(published)["fuel"].iloc[0] == pytest.approx(60.79 / 7.46)

    published = town.publish(spot_word(town, lambda price: 0 * price), "revise=they were 0", "accept=inputs")
    assert (published["fallback"], table(published)["fuel"].max()) == (None, 0)


def test_temperatures_in_fahrenheit_have_a_stand_in(town, usual):
    hours = town_hours()
    hours.loc[DAY:, "temperature"] = 32 + 1.8 * hours.loc[DAY:, "temperature"]
    published = town.write(hours).publish()
    assert "°F" in published["fallback"]
    assert prices(published) == pytest.approx(prices(json.loads(usual.published().read_text())), rel=0.2)


def test_a_meter_that_has_dropped_out_is_a_warning_that_status_repeats(town):
    published = town.write(
        hours_with("demand_mw", "2025-03-19 02:00", None, town_hours()["demand_mw"] / 2)
    ).publish()
    assert "dropped out" in published["warnings"][0]
    assert "have warnings" in town.run("status", f"day={DAY}").stderr


def test_a_demand_file_in_kilowatts_is_converted_back_even_on_the_first_day(town, usual):
    in_kw = town_hours().assign(demand_mw=lambda hours: 1000 * hours["demand_mw"])
    published = town.write(in_kw).publish()
    assert "converted back" in published["fallback"]
    assert prices(published) == pytest.approx(prices(json.loads(usual.published().read_text())))

    shutil.rmtree(town.workspace)  # with nothing to compare with, the plant still shows it
    done = town.run("publish", f"day={DAY}")
    assert (done.code, "ten times the plant" in done.stderr, town.published().exists()) == (2, True, False)


def test_a_cut_off_file_does_not_beat_its_spare_copy(running_town):
    whole, meter = running_town.publish(day=NEXT_DAY), running_town.folder / "meter.csv"
    text = meter.read_text()
    meter.write_text(text[: text.index("2025-03-05T00") + len("2025-03-05T00:00:00+01:00,1")])

    cut = running_town.publish("revise=again", day=NEXT_DAY)

    assert cut["fallback"] == "The file of the demand is cut off, so its last copy fills it out."
    assert prices(cut) == pytest.approx(prices(whole))


@pytest.mark.parametrize("word", ["data.demand=metre.csv", "data.weather=wether.csv"])
def test_a_revision_with_a_mistyped_path_is_an_error(running_town, word):
    before = running_town.publish(day=NEXT_DAY)
    done = running_town.run("publish", f"day={NEXT_DAY}", "revise=new data", word)
    assert (done.code, word.partition("=")[2] in done.stderr) == (2, True)
    assert json.loads(running_town.published(NEXT_DAY).read_text()) == before


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"interest_rate": 0.9, "profit": 0.2}, "interest_rate, profit"),
        ({"fuels": TWO_BOILERS["fuels"] | {"wood": {"price_per_mwh": 2}}}, "fuels.wood.price_per_mwh"),
        ({"units": {"base": TWO_BOILERS["units"]["base"]}}, "units.peak"),
    ],
)
def test_a_changed_plant_is_a_warning_even_where_only_the_published_day_is_kept(running_town, change, key):
    running_town.lose_spares()
    published = running_town.write(plant=TWO_BOILERS | change).publish(day=NEXT_DAY)
    assert f"has changed in {key}. That moves" in " ".join(published["warnings"])
    assert published["fallback"] is None


def test_a_small_change_is_shown_with_its_effect_and_passes(running_town):
    done = running_town.run("publish", f"day={NEXT_DAY}", HOLD, "changes.profit=0.155")
    published = json.loads(running_town.published(NEXT_DAY).read_text())
    assert "by +5.0%" in done.stdout  # 1.155 / 1.1
    assert "profit: 0.1 -> 0.155" in done.stdout
    assert (published["fallback"], published["warnings"]) == (None, [])


def test_a_large_change_is_held_until_it_is_accepted(running_town):
    def profit_share(*words, day):
        hours = table(running_town.publish(HOLD, "changes.profit=0.24", *words, day=day))
        return (hours["profit"] / (hours["price"] - hours["profit"])).mean()

    assert profit_share(day=NEXT_DAY) == pytest.approx(0.1)
    held = running_town.published(NEXT_DAY).read_text()
    assert ("last accepted" in held, "+12.7%" in held, "-> 0.24" in held) == (True, True, False)
    assert profit_share("checks.max_price_move=0.5", day="2025-03-22") == pytest.approx(0.1)
    assert profit_share("accept=plant", day="2025-03-22") == pytest.approx(0.1)  # that day stays
    assert profit_share(day="2025-03-23") == pytest.approx(0.24)
    assert running_town.stderr == ""


def test_a_held_plant_serves_for_one_that_cannot_be_read(running_town):
    (running_town.folder / "plant.yaml").write_text("currency: EUR\nunits:\n  base: {kind: boi")
    assert "plant could not be read" in running_town.publish(HOLD, day=NEXT_DAY)["fallback"]


def test_a_slip_in_the_first_plant_is_a_warning(town):
    assert town.publish("changes.interest_rate=0.35")["warnings"] == [
        "The plant may have a slip in interest_rate."
    ]


def test_a_dated_price_that_grows_is_no_change_and_can_be_held(town):
    def publish(rows, *words, day):
        (town.folder / "oil.csv").write_text("time,price\n2025-01-01,80\n2025-02-01,80\n" + rows)
        return town.publish(HOLD, *words, day=day)

    oil = {"oil": {"price_per_mwh": {"file": "oil.csv", "column": "price"}}}
    town.write(plant=TWO_BOILERS | {"fuels": TWO_BOILERS["fuels"] | oil})
    publish("2025-03-01,80\n", day=DAY)
    grown = publish("2025-03-01,80\n2025-03-21,160\n", day=NEXT_DAY)
    held = publish("2025-03-01,80\n2025-03-21,160\n", "changes.profit=0.24", "revise=again", day=NEXT_DAY)

    assert (grown["fallback"], grown["warnings"]) == (None, [])
    assert list(table(grown)["fuel"]) == pytest.approx(list(200 - 15 * 175 / table(grown)["demand_mw"]))
    assert prices(held) == pytest.approx(prices(grown))


def test_a_dry_run_shows_prices_and_findings_and_stores_nothing(running_town):
    running_town.run("status")  # a workspace that has moved mends its registry once
    running_town.lose_spares()
    before = files_of(running_town)

    done = running_town.run("publish", f"day={DAY}", "dry_run=true", "changes.profit=0.24")

    assert (done.code, "23:00" in done.stdout, "+12.7%" in done.stderr) == (0, True, True)
    assert files_of(running_town) == before
    assert not (running_town.workspace / "state").exists()


@pytest.mark.parametrize(("name", "scored"), [("meter.csv", False), ("plant.yaml", True)])
def test_status_reports_with_an_unreadable_input(running_town, name, scored):
    (running_town.folder / name).write_bytes(b"\x00\x01")
    done = running_town.run("status", f"day={NEXT_DAY}", "out=out")
    report = json.loads((running_town.folder / "out/status.json").read_text())
    assert (done.code, report["champion"]["version"], bool(report["scores"])) == (1, 1, scored)
    assert name in report["findings"][-1]
