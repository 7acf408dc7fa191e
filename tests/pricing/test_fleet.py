"""Each day is priced with its own fleet, and its reference year knows no outage."""

import numpy as np
import pandas as pd
import pytest

from tests.files import BOILER, PLANT
from tests.pricing.pricers import hourly, pricer

YEAR = hourly(20 + 10 * np.sin(np.arange(8760 + 96) / 5), "2025-01-01")
DAYS = YEAR[-96:]  # 1 to 4 January 2026
NEW_UNITS = {
    "waste": {"kind": "waste_heat", "capacity_mw": 15, "price_per_mwh": 5, "fixed_om_per_year": 400_000},
    "tank": {"kind": "storage", "capacity_mwh": 50, "fixed_om_per_year": 40_000},
}


def with_units(**units):
    return PLANT | {"fuels": PLANT["fuels"] | {"oil": {"price_per_mwh": 80}}, "units": PLANT["units"] | units}


@pytest.mark.parametrize("name", NEW_UNITS)
@pytest.mark.parametrize("price", [lambda p: p.price_days(DAYS, YEAR), lambda p: p.price_series(DAYS)])
def test_a_unit_in_service_is_priced_as_if_always_there_and_else_as_if_never(name, price):
    visiting = NEW_UNITS[name] | {"in_service": {"from": "2026-01-02", "to": "2026-01-03"}}
    found = price(pricer(with_units(new=visiting)))
    never, always = (price(pricer(plant)).table for plant in (PLANT, with_units(new=NEW_UNITS[name])))
    pd.testing.assert_frame_equal(
        found.table, pd.concat([never[:24], always[24:72], never[72:]]), check_freq=False
    )
    assert not found.heat_mw["new"][:24].any()
    assert (always["price"] - never["price"]).abs().min() > 0.01


@pytest.mark.parametrize("price", [lambda p: p.price_days(DAYS, YEAR), lambda p: p.price_series(DAYS)])
def test_an_outage_moves_the_prices_of_its_own_hours_alone(price):
    peak = BOILER | {"fuel": "oil"}
    broken = PLANT["units"]["base"] | {"outages": [{"from": "2026-01-01", "to": "2026-01-01"}]}
    found, usual = (price(pricer(with_units(peak=peak, **base))).table for base in ({"base": broken}, {}))
    assert found["fuel"][:24].tolist() == pytest.approx([100] * 24)
    pd.testing.assert_frame_equal(found[24:], usual[24:])


def test_a_unit_costs_nothing_outside_its_service():
    new = NEW_UNITS["waste"] | {"fixed_om_per_year": 8760 * 3, "in_service": {"from": "2026-01-06"}}
    cost = pricer(with_units(new=new)).cost(hourly([20] * 48))
    assert cost.tolist() == pytest.approx([20 * 25 + 10] * 24 + [15 * 5 + 5 * 25 + 13] * 24)


def test_the_days_before_an_electric_unit_need_no_spot_price():
    new = {
        "kind": "electric_boiler",
        "capacity_mw": 40,
        "efficiency": 1,
        "in_service": {"from": "2026-01-03"},
    }
    plant, spot = with_units(new=new), DAYS[48:] * 0 + 7
    priced = pricer(plant, spot).price_series(DAYS)
    assert priced.table["fuel"].tolist() == pytest.approx([25] * 48 + [7] * 48)
    assert not priced.warnings
    assert pricer(plant, spot).price_days(DAYS[:48], YEAR).table["fuel"].tolist() == pytest.approx([25] * 48)
