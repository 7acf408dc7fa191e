import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoSuchColumn
from tests.reading.exports import HEAT, PLAIN, STAMPS, assert_same, comma, hours, iso, text

PRICE = HEAT * 40 - 500  # negative at times


@pytest.mark.parametrize(
    ("name", "currency", "per_mwh"),
    [
        *(
            ("price", "SEK", 1),
            ("SE3", "SEK", 1),
            ("Spotpris (öre/kWh)", "SEK", 0.1),
            ("Pris kr/kWh", "DKK", 1e-3),
        ),
        *(
            ("SEK_per_kWh", "SEK", 1e-3),
            ("Day-ahead Price [EUR/MWh]", "EUR", 1),
            ("Hinta snt/kWh", "EUR", 0.1),
        ),
        *(("Preis ct/kWh", "EUR", 0.1), ("Deutschland [€/MWh]", "EUR", 1), ("price_eur_mwh", "EUR", 1)),
        *(("price\n;öre/kWh", "SEK", 0.1), ("price\n;€/kWh", "EUR", 1e-3), ("hinta c/kWh", "EUR", 0.1)),
    ],
)
def test_prices_come_by_the_mwh(spot, name, currency, per_mwh):
    content = text(f"time;{name}", STAMPS, comma((PRICE * per_mwh).round(6)), between=";")
    assert_same(spot(content, currency=currency).table["price"], PRICE)


@pytest.mark.parametrize(
    "names", ["SpotPriceEUR,SpotPriceSEK", "eur,sek", "volume (MWh),price", "PRICE_EUR,PRICE_SEK"]
)
def test_the_column_in_the_plants_currency_is_taken(spot, names):
    assert_same(spot(text(f"time,{names}", STAMPS, PRICE / 11, PRICE)).table["price"], PRICE)


@pytest.mark.parametrize(
    "content",
    [
        text("time,price_eur", STAMPS, PRICE),
        text("time,price", STAMPS, [f"{value} €" for value in PRICE]),
        text("time,price", STAMPS, [f"€{value}" for value in PRICE.abs()]),
        text("time,price,currency", STAMPS, PRICE, ["EUR"] * 72),
        text("Prices in EUR/MWh\ntime,SE3", STAMPS, PRICE),
        PLAIN,
    ],
    ids=range(6),
)
def test_another_currency_is_never_taken_for_the_plants(spot, content):
    with pytest.raises(NoSuchColumn, match="SEK"):
        spot(content)


def test_price_areas_need_the_hint(spot):
    wide = text("time,SE3,SE4", STAMPS, PRICE, PRICE + 5)
    long = text("time,area,price", np.repeat(STAMPS, 2), ["SE3", "SE4"] * 72, np.c_[PRICE, PRICE + 5].ravel())
    for content, key in [(wide, "column"), (long, "select")]:
        with pytest.raises(InputError, match=rf"read\.electricity\.{key}=SE3"):
            spot(content)
        assert_same(spot(content, **{key: "SE3"}).table["price"], PRICE)


def test_quarters_after_hours_are_averaged(spot):
    quarters = pd.Series(np.add.outer(PRICE.to_numpy(), [-3, 1, 0, 2]).ravel(), hours(step="15min"))[96:]
    files = text("time,price", STAMPS[:30], PRICE[:30]), text("time,price", iso(quarters.index), quarters)
    assert_same(spot(*files).table["price"], PRICE)


def test_a_price_that_looks_like_one_by_the_kwh_is_warned_of(spot):
    content = text("time,price", STAMPS, PRICE / 1000)
    assert "read.electricity.unit=SEK/kWh" in spot(content).warnings[0]
    assert_same(spot(content, unit="SEK/kWh").table["price"], PRICE)
    assert_same(spot(content, unit="kWh").table["price"], PRICE)
