"""Synthetic prices, saved as the exchanges and their publishers save them."""

import json

import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from tests.reading.exports import AUTUMN, HEAT, STAMPS, TIMES, assert_same, comma, heat_mw, hours, iso, text

LOCAL = hours(AUTUMN)
PRICE, UTC, ENDS = heat_mw(LOCAL), LOCAL.tz_convert("UTC"), LOCAL + LOCAL.freq
DAY = pd.Timestamp("2024-01-10 23:00Z")


def series(prices, minutes=60, curve="A03", extra="", area="10Y1001A1001A46L"):
    points = "".join(
        f"<Point><position>{n}</position><price.amount>{p}</price.amount></Point>" for n, p in prices.items()
    )
    return (
        f"<TimeSeries><in_Domain.mRID>{area}</in_Domain.mRID>{extra}<currency_Unit.name>EUR</currency_Unit.name>"
        f"<curveType>{curve}</curveType><Period><timeInterval><start>2024-01-10T23:00Z</start>"
        f"<end>2024-01-11T03:00Z</end></timeInterval><resolution>PT{minutes}M</resolution>{points}</Period></TimeSeries>"
    )


def document(*parts):
    return f'<Publication_MarketDocument xmlns="urn:x">{"".join(parts)}</Publication_MarketDocument>'


def sequence(number):
    tag = "classificationSequence_AttributeInstanceComponent.position"
    return f"<{tag}>{number}</{tag}>"


@pytest.mark.parametrize(
    ("parts", "prices"),
    [
        ([series({1: 10, 3: -5})], [10, 10, -5, -5]),
        ([series({1: 10, 2: 11, 4: 12}, curve="A01")], [10, 11, np.nan, 12]),
        ([series({1: 10, 2: 30, 9: 40}, minutes=15)], [25, 30, 40, 40]),
        ([series({1: 99}, minutes=15, extra=sequence(2)), series({1: 10}, extra=sequence(1))], [10] * 4),
        ([series({1: 99}, minutes=15), series({1: 10})], [10] * 4),
    ],
)
def test_entsoes_curves_and_sequences(spot, parts, prices):
    assert_same(spot(document(*parts), currency="EUR").table["price"], pd.Series(prices, TIMES[:4]))


def test_an_area_is_chosen_by_the_user_and_a_foreign_one_is_warned_of(spot):
    finland = series({1: 20}, area="10YFI-1--------U")
    both = document(series({1: 10}), finland)
    with pytest.raises(InputError, match="select=SE3"):
        spot(both, currency="EUR")
    assert (spot(both, currency="EUR", select="FI").table["price"] == 20).all()
    assert "select=FI" in spot(document(finland), currency="EUR").warnings[0]
    assert not spot(document(finland), currency="EUR", select="FI").warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (document("<Reason><text>No matching data</text></Reason>"), "No matching data"),
        (document(series({1: 10}))[:-30], "cut off"),
        (document(series({1: "x"})), "cannot be read"),
        (document(series({1: 10})), "is in EUR"),
    ],
)
def test_entsoe_without_usable_prices(spot, content, message):
    with pytest.raises(InputError, match=message):
        spot(content)


def spelled(form, times=LOCAL):
    return times.strftime(form)


RANGES = spelled("%d/%m/%Y %H:%M:%S (%Z) - ") + spelled("%d/%m/%Y %H:%M:%S (%Z)", ENDS)
TABLES = {
    "ENTSO-E": text(
        "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh),"
        "Intraday Period (CET/CEST),Intraday Price (EUR/MWh)",
        *(RANGES.repeat(2), ["BZN|SE3"] * 146, ["Sequence 1", "Sequence 2"] * 73),
        *(np.c_[PRICE, PRICE + 9].ravel(), [""] * 146, [""] * 146),
    ),
    "ENTSO-E's files": text(
        "DateTime(UTC),ResolutionCode,AreaMapCode,ContractType,Sequence,Price[Currency/MWh],Currency,"
        "UpdateTime(UTC)",
        *(iso(UTC).repeat(3), ["PT60M"] * 219, ["SE3"] * 219, ["Day-ahead", "Day-ahead", "Intraday"] * 73),
        *([1, 2, 1] * 73, np.c_[PRICE, PRICE + 9, PRICE + 5].ravel(), ["EUR"] * 219, [iso(UTC)[0]] * 219),
    ),
    "Nord Pool's web page": '<html><table><tr><td colspan="3">Elspot Prices in EUR/MWh</td></tr>'
    "<tr><td></td><th>Hours</th><th>FI</th><th>SE3</th></tr>"
    + "".join(
        f"<tr><td>{t:%d-%m-%Y}</td><td>{t:%H}&nbsp;-&nbsp;{(t.hour + 1) % 24:02}</td>"
        f"<td>9</td><td>{p}</td></tr>"
        for t, p in zip(LOCAL, comma(PRICE), strict=True)
    )
    + "</table></html>",
    "Nord Pool CSV": text(
        "Delivery Start (CET);Delivery End (CET);FI Price (EUR);SE3 Price (EUR)",
        *(spelled("%d.%m.%Y %H:%M:%S"), spelled("%d.%m.%Y %H:%M:%S", ENDS), PRICE + 9, PRICE),
        between=";",
    ),
    "Nord Pool JSON": json.dumps(
        {
            "multiAreaEntries": [
                {
                    "deliveryStart": str(t),
                    "deliveryEnd": str(t + UTC.freq),
                    "entryPerArea": {"FI": 9, "SE3": p},
                }
                for t, p in zip(UTC, PRICE, strict=True)
            ],
            "currency": "EUR",
        }
    ),
    "Energi Data Service": text(
        "TimeUTC;TimeDK;PriceArea;DayAheadPriceEUR;DayAheadPriceDKK",
        *(iso(UTC), iso(LOCAL), ["SE3"] * 73, comma(PRICE), comma(PRICE * 7.5)),
        between=";",
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_each_publisher_gives_the_same_prices_across_a_clock_change(spot, name):
    reading = spot(TABLES[name], currency="EUR", select="SE3" if name != "ENTSO-E" else None)
    assert_same(reading.table["price"], PRICE)
    assert "assumed" not in reading.summaries[0]
    assert not reading.warnings


def test_elspots_hours_are_central_european_without_its_title_too(spot):
    ranges = TIMES.strftime("%H - ") + (TIMES + TIMES.freq).strftime("%H")
    reading = spot(text(";Hours;FI", TIMES.strftime("%d-%m-%Y"), ranges, HEAT, between=";"), column="FI")
    assert "in Europe/Oslo" in reading.summaries[0]


@pytest.mark.parametrize("name", ["NL", "10YNL----------L"])
def test_an_area_is_chosen_by_its_letters_or_its_code(spot, name):
    both = document(series({1: 10}), series({1: 20}, area="10YNL----------L"))
    assert list(spot(both, currency="EUR", select=name).table["price"]) == [20] * 4


def test_the_networks_own_country_is_suggested(spot):
    with pytest.raises(InputError, match="column=SE3"):
        spot(TABLES["Nord Pool JSON"], currency="EUR")


@pytest.mark.parametrize(
    "content",
    [
        "start,end,price\n2024-01-11 00:00,2024-01-11 06:00,10\n2024-01-11 06:00,2024-01-12 00:00,20\n",
        "date,hours,price\n2024-01-11,00 - 06,10\n2024-01-11,06 - 00,20\n",
        "period,price\n2024-01-11 00:00 - 2024-01-11 06:00,10\n2024-01-11 06:00 - 2024-01-12 00:00,20\n",
        "date,from,to,price\n2024-01-11,00:00,06:00,10\n2024-01-11,06:00,00:00,20\n",
        "start,end,price\n2024-01-11 00:00,2024-01-11 05:59,10\n2024-01-11 06:00,2024-01-11 23:59,20\n",
    ],
)
def test_a_block_lasts_to_its_end(spot, content):
    assert_same(spot(content).table["price"], pd.Series([10] * 6 + [20] * 18, TIMES[:24]))


def test_unnamed_prices_that_look_like_euros_are_warned_of_in_a_danish_plant(spot):
    week = hours(days=8)
    content = text("time,price", iso(week), 40 + np.arange(192) / 4)
    assert "very low for DKK" in spot(content, currency="DKK").warnings[0]
    assert not spot(content, currency="EUR").warnings
    assert not spot(text("time,price", STAMPS, HEAT), currency="DKK").warnings
