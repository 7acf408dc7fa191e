import pandas as pd
import pytest

import heatprice as hp
from tests.files import TIMEZONE, network_words, town_hours, write_plant


def test_the_api_gives_the_prices_of_the_program(heatprice, tmp_path):
    hours = town_hours()
    heatprice(
        "run",
        *network_words(tmp_path, hours),
        write_plant(tmp_path),
        "model=ridge",
        "backtest.baselines=[]",
        "day=2025-04-01",
        "out=o",
    )
    expected = pd.read_csv("o/prices.csv", index_col="time")

    network = hp.read(hours["demand_mw"], weather=hours[["temperature"]], timezone=TIMEZONE)
    model = hp.fit(network, model="ridge", day="2025-04-01")
    prices = hp.price(network, hp.predict(model, network, "2025-04-01"), plant_file=tmp_path / "plant.yaml")
    assert [hour.isoformat() for hour in prices.index] == list(expected.index)
    assert prices.to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-6)
    with pytest.raises(hp.InputError, match="learnt from after the issue time"):
        hp.predict(model, network, "2025-03-31")


def test_a_series_is_cleansed_and_priced_without_weather(tmp_path):
    write_plant(tmp_path)
    demand = town_hours(last="2025-02-07")["demand_mw"].rename(None) * 1000
    network = hp.read(demand, timezone=TIMEZONE, hints={"demand": {"unit": "kW"}})
    assert hp.cleanse(network)["demand_mw"].tolist() == pytest.approx((demand / 1000).tolist())
    assert hp.price(network, plant_file=tmp_path / "plant.yaml")["fuel"].tolist() == pytest.approx([25] * 168)
    with pytest.raises(hp.InputError, match="weather=FILE"):
        hp.fit(network)


def test_the_public_names():
    assert sorted(name for name in hp.__all__ if callable(getattr(hp, name))) == [
        *("HeatpriceError", "InputError", "Member", "cleanse", "explain", "fit"),
        *("predict", "predict_ahead", "price", "read", "retrain"),
    ]


def test_a_day_other_than_the_next_is_warned_of(capsys):
    hours = town_hours()
    hp.fit(hp.read(hours[["demand_mw", "temperature"]], timezone=TIMEZONE), model="naive")
    assert "does not reach to the end of 2025-04-04, so the day is 2025-04-03" in capsys.readouterr().err
