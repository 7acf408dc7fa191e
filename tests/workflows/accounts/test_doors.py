"""The true-up and its alarm, as the commands and Python give them."""

import json

import pandas as pd
import pytest

import heatprice as api
from tests.files import town_hours, write_hours
from tests.town import DAY, RIDGE, TWO_BOILERS, ZONE, table
from tests.workflows.accounts.utility import flat_prices, publish_prices

ON = "pricing.true_up=true"


def test_publish_run_and_python_return_the_same_surplus(town):
    publish_prices(town.workspace, flat_prices("2025-03-16", "2025-03-18", 90.0))
    published = table(town.publish(ON))
    (amount,) = set(published["true_up"])
    assert -0.1 * published["price"].mean() < amount < -0.1
    parts = published[["fuel", "capital", "om", "profit", "true_up"]].sum(axis=1)
    assert parts.tolist() == pytest.approx(published["price"].tolist())

    done = town.run(
        "run", ON, *RIDGE, f"day={DAY}", "split.test_start=2025-03-28", "backtest.baselines=[]", "out=out"
    )
    assert done.code == 0, done.stderr
    assert pd.read_csv(town.folder / "out" / "prices.csv")["true_up"].tolist() == pytest.approx([amount] * 24)

    network = api.read(town.folder / "meter.csv", weather=town.folder / "weather.csv", timezone=ZONE)
    forecast = api.predict(api.fit(network, model="ridge", dataset="A", day=DAY), network, DAY)
    keys = {
        "plant_file": town.folder / "plant.yaml",
        "pricing": {"true_up": True},
        "workspace": town.workspace,
    }
    assert api.price(network, forecast, **keys)["true_up"].tolist() == pytest.approx([amount] * 24)

    (town.workspace / "ledger.json").write_text("{")
    next_day = town.publish(ON, day="2025-03-21")
    assert "The true-up could not be worked out" in next_day["fallback"]
    assert set(table(next_day)["true_up"]) == {amount}


def test_status_sees_prices_that_earn_twice_the_cost(running_town):
    publish_prices(running_town.workspace, flat_prices("2025-02-20", "2025-03-18", 130.0))
    done = running_town.run("status", f"day={DAY}", "status.days=2", "out=out")
    status = json.loads((running_town.folder / "out" / "status.json").read_text())
    assert (done.code, status["scores"]["expected_balance_pct"] > 5) == (1, True)
    assert [finding for finding in status["findings"] if "too much by 2025-12-31" in finding]


def test_a_heat_pump_to_come_needs_no_spot_prices_yet(town):
    without = table(town.publish(day="2025-03-19"))["price"]
    pump = {"kind": "heat_pump", "capacity_mw": 8, "cop": 3, "in_service": {"from": "2025-03-25"}}
    town.write(plant=TWO_BOILERS | {"units": TWO_BOILERS["units"] | {"pump": pump}})
    assert table(town.publish("revise=pump", day="2025-03-19"))["price"].equals(without)

    spot = 60 + town_hours("2025-03-25")["temperature"].rename("price")
    given = f"data.electricity={write_hours(town.folder / 'spot.csv', spot.to_frame())}"
    published = town.publish(given)
    assert (published["fallback"], "not explained" in town.stderr) == (None, False)

    period = "split.test_start=2025-03-23", "split.test_end=2025-03-28", "backtest.baselines=[]"
    assert town.run("backtest", given, *RIDGE, *period, "out=out").code == 0
    days = pd.read_csv(town.folder / "out" / "issued_prices.csv")["time"].str[8:10].unique()
    assert days.tolist() == ["23", "24", "27", "28"]  # the pump's first two have no hour to refer to
