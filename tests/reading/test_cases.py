"""Synthetic exports laid out as real services and meters do. cases.csv and extra.csv have the answers."""

import csv
from pathlib import Path

import pandas as pd
import pytest

from heatprice.cleansing.demand import cleanse
from heatprice.core.errors import InputError
from heatprice.reading import hints, series

FOLDER = Path(__file__).parent / "cases"
COLUMNS = {"demand": "demand_mw", "weather": "temperature", "electricity": "price"}


def rows(name):
    return list(csv.DictReader((FOLDER / name).read_text(encoding="utf-8").splitlines()))


def read(case):
    path, zone = FOLDER / case["file"], case["timezone"]
    given = dict(hint.split(".", 2)[2].split("=") for hint in case["hints"].split())
    if case["role"] == "demand":
        return cleanse(series.read_demand(path, hints.DemandHints(**given), zone).table, None, zone)
    if case["role"] == "weather":
        return series.read_weather(path, hints.WeatherHints(**given), zone).table
    return series.read_electricity(path, hints.ElectricityHints(**given), zone, case["currency"]).table


def cases(refused):
    chosen = [case for case in rows("cases.csv") if bool(case["refusal_word"]) == refused]
    return pytest.mark.parametrize("case", chosen, ids=[case["file"] for case in chosen])


@cases(refused=True)
def test_the_refusal_names_the_cause(case):
    with pytest.raises(InputError, match=rf": .*\b{case['refusal_word']}(s|ly)?\b"):
        read(case)


@cases(refused=False)
def test_the_series_is_right(case):
    table = read(case)
    values = table[COLUMNS[case["role"]]]
    values = values[values.first_valid_index() : values.last_valid_index()]
    assert values.index[0] == pd.Timestamp(case["first_hour_utc"])
    assert len(values) == int(case["hours"])
    near = {"abs": 0.005} if case["role"] == "weather" else {"rel": 0.01}
    assert values.mean() == pytest.approx(float(case["mean"]), **near)
    counts = {
        "empty": values.isna().sum(),
        "flagged": (table["flag"] != "ok").sum() if "flag" in table else 0,
        "solar_hours": table["solar"].count() if "solar" in table else 0,
    }
    for extra in rows("extra.csv"):
        if extra["file"] == case["file"] and extra["quantity"] in counts:
            assert counts[extra["quantity"]] <= int(extra["value"])
        elif extra["file"] == case["file"]:
            assert table[extra["quantity"]].mean() == pytest.approx(float(extra["value"]), rel=1e-3)
