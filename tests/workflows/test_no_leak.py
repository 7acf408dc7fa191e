"""Spoiling an input after an issue time moves nothing that was issued by then. Spoiling it before does."""

from datetime import date, time
from functools import cache

import numpy as np
import pandas as pd
import pytest

import heatprice as hp
from heatprice.forecast.horizons import forecast_horizons
from heatprice.forecast.spec import ForecastSpec
from heatprice.workflows.issue import Issue
from tests.factory_town import ZONE, read, tables
from tests.files import PLANT, write_plant

ISSUED = pd.Timestamp("2025-03-10 07:45", tz=ZONE)
HORIZON_END = pd.Timestamp("2025-03-13", tz=ZONE)
HOUR = pd.Timedelta(hours=1)
TABLES = tables()
KINDS = {  # the table, its column, and which rows are not known at the issue time
    "demand": ("demand", "demand_mw", lambda rows, at: rows.index + HOUR > at),
    "measured weather": ("weather", "temperature", lambda rows, at: rows.index + HOUR > at),
    "weather forecast": ("weather_forecast", "temperature", lambda rows, at: rows["issued"] > at),
    "past input": ("inputs", "return_c", lambda rows, at: rows.index + HOUR > at),
    "future input": ("inputs", "shifts", lambda rows, at: rows.index >= HORIZON_END - (ISSUED - at)),
}


def spoilt(at, kinds):
    changed = {name: table.copy() for name, table in TABLES.items()}
    for name, column, is_later in map(KINDS.get, kinds):
        changed[name].loc[is_later(changed[name], at), column] += 5
    return changed


def in_a_backtest(model, network, days):
    test = Issue.of(network, model.spec, [date(2025, 3, day) for day in days])
    hours = forecast_horizons(model, test.history, test.days).hours
    return hours[hours["issued"] == ISSUED].filter(like="_mw").to_numpy()


def issued(tables):
    """All that is forecast at the issue time: in a backtest that goes on after it, and at that moment."""
    network = read(tables)
    model = hp.fit(network, model="ridge", day="2025-03-11", issue={"time": "07:45", "days": 2})
    ahead_mw = hp.predict_ahead(model, network, ISSUED).filter(like="_mw")
    return model, np.concatenate([in_a_backtest(model, network, [11, 12]), ahead_mw])


@cache
def unspoilt():
    return issued(TABLES)


def test_nothing_later_moves_a_forecast_or_its_training():
    np.testing.assert_allclose(issued(spoilt(ISSUED, KINDS))[1], unspoilt()[1], rtol=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_input_counts_while_it_is_known(kind):
    model, forecast_mw = unspoilt()
    found_mw = in_a_backtest(model, read(spoilt(ISSUED - 24 * HOUR, [kind])), [11])
    assert np.abs(found_mw - forecast_mw[: len(found_mw)]).max() > 1e-3


@pytest.mark.parametrize(("at", "moves"), [(time(7, 45), False), (time(14), True)])
def test_spot_prices_count_only_once_they_are_out(tmp_path, at, moves):
    write_plant(tmp_path, PLANT | {"units": {"pump": {"kind": "heat_pump", "capacity_mw": 99, "cop": 2}}})
    network, hours = read(TABLES), TABLES["weather"].index
    day = hours[hours.date == date(2025, 3, 11)]
    band = {"forecast_mw": 40.0, "p10_mw": 38.0, "p90_mw": 42.0}
    forecast = pd.DataFrame({"issued": ForecastSpec(issue_time=at).issued(day[0].date(), ZONE), **band}, day)
    spot = pd.Series(hours.day + 3.0 * hours.hour, hours, name="price_eur")
    usual, dearer = (
        hp.price(network, forecast, plant_file=tmp_path / "plant.yaml", electricity=each)
        for each in (spot, spot + 50 * (hours >= day[0]))
    )
    assert usual.equals(dearer) != moves
    # The median of 4 to 10 March is the price of the 7th, and the pump makes two of heat from one.
    assert usual["fuel"].tolist() == pytest.approx(((11 if moves else 7) + 3 * np.arange(24)) / 2)
