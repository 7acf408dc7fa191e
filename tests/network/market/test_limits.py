"""Floors and caps against a hand calculation."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.cases import check_case
from heatprice.network.market.case import MarketCase
from heatprice.network.market.trade import clear_case
from tests.network.market.cases import SMALL, case_of, one_node, source

GAS = {"fuel": "gas", "capacity_mw": 10}
# Two steps each in February, March and April. The mean demand is a third of the peak: 2920 hours.
SPRING = one_node(
    [10, 10, 10, 10, 20, 60],
    old={"kind": "boiler", **GAS, "efficiency": 0.5, "fixed_om_per_year": 87600, "variable_om_per_mwh": 1},
    new={"kind": "boiler", **GAS, "efficiency": 1.0, "fixed_om_per_year": 262800},
    chp={"kind": "chp", **GAS, "efficiency": 0.5, "electric_efficiency": 0.25, "fixed_om_per_year": 876000},
    mill=source(30, 40, fixed_om_per_year=292000),
) | {
    "start": "2025-02-01T00:00",
    "step_minutes": 15 * 24 * 60,
    "electricity_price": [100, 60, 20, 20, 40, 40],
    "co2_price": [50, 10, 30, 30, 30, 30],
    "fuels": {"gas": {"price_per_mwh": [10, 10, 20, 40, 8, 8], "tax_per_mwh": 2, "co2_t_per_mwh": 0.2}},
    "market": {"limits": "rules"},
}


def limits_of(document, **changes):
    trade = clear_case(case_of(document, **changes))
    return trade.limits.table(trade.conditions).set_index(["quarter", "type"])


def test_the_rules():
    # Low costs, with CO2 at 2 per MWh of gas: old 1 + 1 + 4, new 3 + 2, and mill 2 at its most hours, 3650.
    # The chp has 10 + (20 + 2 + 2 - 50 / 4) / 0.5 in Q1, and 10 + (8 + 2 + 2 - 40 / 4) / 0.5 in Q2.
    floors = np.array([[5, 33, 2], [5, 14, 2]])
    # High costs are at 2920 hours, with CO2 at 10 and gas at 30 + 2 in Q1, 8 + 2 in Q2. The widest gap is
    # old's: 3 + 1 + 42 / 0.5 - 5 in Q1, and 3 + 1 + 20 / 0.5 - 5 in Q2. The chp's are 41 and 36.
    margins = np.array([[83], [39]])
    table = limits_of(SPRING)
    assert table.index.tolist() == [(q, t) for q in (1, 2) for t in ("boiler_gas", "chp_gas", "waste_heat")]
    assert_allclose(table["floor"], floors.ravel())
    assert_allclose(table["cap"], (floors + margins).ravel())


def test_a_chps_high_cost_takes_the_dearest_month_of_each_price():
    # Gas is dearest in March and electricity in February: 30 + (30 + 2 + 10 - 80 / 4) / 0.5.
    table = limits_of(SPRING | {"units": {"chp": SPRING["units"]["chp"]}})
    assert_allclose(table.loc[1, "cap"], 74)


CHP_ALONE = SPRING | {"units": {"chp": SPRING["units"]["chp"]}}
LAST_YEAR = {
    "co2_price": [40, 5, 25],
    "electricity_price": [40, 40, 40, 80, 80, 80, *[999] * 6],
    "fuels": {"gas": [*[999] * 9, 10, 16, 22]},
}


def test_limits_from_last_years_prices():
    # Floors: 10 + (16 + 2 + 1 - electricity / 4) / 0.5. Caps: 30 + (22 + 2 + 8 - electricity / 4) / 0.5.
    assert_allclose(limits_of(CHP_ALONE, market={"last_year": LAST_YEAR}), [[28, 74], [8, 54]], atol=0.01)


def test_futures_go_before_last_years_prices():
    # In Q1 the floor is 10 + (30 + 2 + 1 - 60 / 4) / 0.5, and the cap 30 + (40 + 2 + 8 - 80 / 4) / 0.5.
    futures = {"electricity_price": [[40, 80], 20, 0, 0], "fuels": {"gas": [[20, 40], 12, 0, 0]}}
    table = limits_of(CHP_ALONE, market={"last_year": LAST_YEAR, "futures": futures})
    assert_allclose(table, [[46, 90], [30, 64]])


def test_a_file_of_last_years_prices_is_read_by_its_dates(tmp_path):
    def floor(first):
        months = pd.date_range(first, periods=12, freq="MS").strftime("%Y-%m-%d")
        pd.DataFrame({"time": months, "gas": LAST_YEAR["fuels"]["gas"]}).to_csv(
            tmp_path / "p.csv", index=False
        )
        market = {"last_year": LAST_YEAR | {"fuels": {"gas": {"file": "p.csv", "column": "gas"}}}}
        loaded = check_case(CHP_ALONE, "case", MarketCase, {"market": market}, Notices(), tmp_path / "c.yaml")
        return clear_case(loaded.case).limits.floor[0, 0]

    assert floor("2024-01-01") == pytest.approx(28, abs=0.01)
    with pytest.raises(InputError, match="ends on 2024-01-01, but the case starts in 2025"):
        floor("2023-01-01")


def test_the_margin_is_never_negative():
    # At the dearest month's electricity, the chp's high cost is under its floor.
    chp = {"kind": "chp", **GAS, "efficiency": 0.5, "electric_efficiency": 0.25}
    table = limits_of(SPRING | {"units": {"chp": chp}}, co2_price=0, fuels={"gas": {"price_per_mwh": 20}})
    assert_allclose(table.loc[1], [[19, 19]])


def test_electricity_is_free_in_a_heat_pumps_floor():
    pump = {"kind": "heat_pump", "capacity_mw": 10, "cop": 4, "variable_om_per_mwh": 2}
    table = limits_of(SPRING | {"units": {"pump": pump}}, electricity_tariff_per_mwh=20)
    assert_allclose(table, [[2, 27], [2, 17]])


def test_quarters_follow_the_local_clock():
    limits = {"waste_heat": {"floor": [11, 12, 13, 14]}}
    document = one_node([1, 1], mill=source(0)) | {"start": "2025-03-31T23:00", "timezone": "Europe/Vienna"}
    assert clear_case(case_of(document, market={"limits": limits})).clearing.price.tolist() == [11, 12]


def test_without_limits_an_idle_unit_bids_as_if_it_ran_one_hour():
    trade = clear_case(case_of(SMALL | {"market": {"system_unit": "reserve", "limits": "none"}}))
    assert trade.bids[0, 3] == 3.5 * 8760 + 70
    assert trade.clearing.price[0] == 8
