"""Tariffs and settings that are refused, and the ones that are shipped or documented."""

import re

import pytest
import yaml

from heatprice.core.errors import InputError
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED, SHIPPED_CONF
from heatprice.pricing.tariffs.settings import BillsSettings
from heatprice.pricing.tariffs.tariff import Tariff
from heatprice.reading.formats.documents import read_document

FLAT = {"currency": "EUR", "energy": {"kind": "constant", "price_per_mwh": 50}}
DEFAULTS = read_document(SHIPPED_CONF / "bills" / "default.yaml")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"currency": None}, "currency: this key is missing"),
        ({"fixed_per_yaer": 5}, "Did you mean fixed_per_year?"),
        ({"capacity": {"basis": "category_hours", "price_per_kw_year": 5}}, "hours: 2200"),
        ({"capacity": {"basis": "hourly_peak", "price_per_kw_year": 5, "hours": 9}}, "uses no hours"),
        ({"capacity": {"basis": "hourly_peak", "price_per_kw_year": 5, "share": 60}}, "capacity.share"),
        ({"energy": {"price_per_mwh": 5}}, "Add kind"),
        ({"energy": {"kind": "seasonl"}}, "Did you mean seasonal?"),
        ({"energy": {"kind": "seasonal", "seasons": [{"months": [1], "price_per_mwh": 5}]}}, "month 2"),
    ],
)
def test_bad_tariffs(keys, message):
    with pytest.raises(InputError, match=f"^mine.yaml: .*{re.escape(message)}"):
        validate(Tariff, FLAT | keys, "mine.yaml")


@pytest.mark.parametrize(
    ("rates", "message"), [({"EUR": 11}, "Write EUR_SEK=11"), ({"EUR_SEK": 11, "sek_eur": 0.1}, "Give one")]
)
def test_bad_exchange_rates(rates, message):
    with pytest.raises(InputError, match=message):
        validate(BillsSettings, DEFAULTS | {"exchange_rates": rates}, "")


def test_the_default_heat_pump_costs_what_the_report_says():
    assert round(BillsSettings(**DEFAULTS).heat_pump.cost_per_kw_year) == 157


def test_the_tariff_in_the_docs_bills_as_described(bill, house):
    example = re.search(r"```yaml\n(.*?)```", (SHIPPED / "docs/bills.md").read_text("utf-8"), re.DOTALL)[1]
    winter_m3 = (151 * 240 - 10 + 180) / (1.163 * 40)  # March is an hour short
    expected = 300 + 45 * 87780 / 2200 + 52 * 87.78 + 0.3 * winter_m3
    assert bill(house, yaml.safe_load(example)).table["total"][0] == pytest.approx(expected)
