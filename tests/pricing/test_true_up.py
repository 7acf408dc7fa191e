from datetime import date

import pytest

from heatprice.core.errors import InputError
from heatprice.core.schema import validate
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.true_up import with_true_up
from tests.pricing.pricers import ZONE, hourly

PRICE = hourly([40, 60] * 24)
TABLE = PRICE.to_frame("price").assign(demand_mw=10, fuel=PRICE - 5, profit=5.0, price_p90=PRICE + 1)
AMOUNTS = {date(2026, 1, 5): 3, date(2026, 1, 6): -99}


def test_each_day_gets_its_amount_within_the_limit():
    table = with_true_up(TABLE, AMOUNTS, PricingSettings(), ZONE)
    assert table["true_up"].tolist() == [3] * 24 + [-5] * 24
    assert table["price"].tolist() == [43, 63] * 12 + [35, 55] * 12
    assert table["price_p90"].tolist() == [44, 64] * 12 + [36, 56] * 12


def test_a_floor_and_a_cap_hold_and_change_the_profit():
    table = with_true_up(TABLE, AMOUNTS, PricingSettings(floor=38, cap=61), ZONE)
    assert table["price"].tolist() == [43, 61] * 12 + [38, 55] * 12
    assert table[["fuel", "profit", "true_up"]].sum(axis=1).tolist() == table["price"].tolist()


def test_an_hour_without_a_price_stays_without_and_spoils_no_other():
    table = with_true_up(TABLE.assign(price=PRICE.mask(PRICE > 50)), AMOUNTS, PricingSettings(), ZONE)
    assert table["true_up"].dropna().tolist() == [3] * 12 + [-4] * 12


@pytest.mark.parametrize("start", ["02-29", "1 July", "31-01"])
def test_a_budget_year_starts_on_a_day_of_every_year(start):
    with pytest.raises(InputError, match=r"budget_year_start: .* Write month and day"):
        validate(PricingSettings, {"budget_year_start": start}, "")
