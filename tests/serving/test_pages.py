import re
import shutil
from datetime import date, timedelta
from html import unescape
from pathlib import Path

import pytest

from heatprice.inputs.weather.open_meteo import CREDIT
from heatprice.workspace.publication import Change, PlantUsed
from tests.published_days import publish_days


def part(page, name):
    return re.search(f'<section[^>]* id="{name}">.*?</section>', page, re.DOTALL)[0]


def words(html):
    return " ".join(unescape(re.sub("<style>.*?</style>|<[^>]*>", " ", html, flags=re.DOTALL)).split())


def test_prices_are_by_the_kwh_with_vat(shop):
    page = shop.client(name="Our <b>Heat</b>").get("/").text

    assert "Our <b>Heat</b> District heating prices Prices include 25% VAT." in words(page)
    assert "Now 60.0 öre/kWh Average 50.0 öre/kWh Cheapest hours 03:00–06:00" in words(part(page, "today"))
    assert "Fuel and electricity 40.0 VAT 10.0 Average, öre/kWh 50.0" in words(part(page, "today"))
    assert "Wood chips 75% Gas 25% CO₂: 63 g per kWh." in words(part(page, "today"))  # 0.25 * 200 / 0.8
    assert "17 Jan 80.0 70.0 – 90.0" in words(part(page, "preview"))
    assert re.findall(r"days/(\S+)\.html", part(page, "earlier")) == [
        *(f"2026-01-{day}" for day in (14, 13, 12)),
        "index",
    ]
    assert not re.search("<script|https?://", page)


def test_both_days_have_one_scale_from_zero(shop):
    page = shop.client().get("/").text
    today, tomorrow = (float(re.search(r"height:([\d.]+)%", part(page, n))[1]) for n in ("today", "tomorrow"))
    assert tomorrow / today == pytest.approx(2, abs=0.01)


def test_the_reasons_are_the_published_causes_and_add_up(shop):
    assert (
        "The average is 50.0 öre/kWh higher than the day before. "
        "The price of electricity On the market it goes from 50.0 to 150.0 öre/kWh, without VAT. +55.0 öre "
        "The weather and the need for heat Outdoors it goes from -4 °C to 1 °C. -5.0 öre Hour by hour"
    ) in words(part(shop.client().get("/").text, "tomorrow"))


def test_no_cause_is_claimed_once_the_day_before_is_revised(shop):
    publish_days(shop.workspace, [date(2026, 1, 15)], lambda _: 880.0)
    assert (
        "10.0 öre/kWh lower than the day before. These parts of the price have changed: "
        "Fuel and electricity -10.0 öre Hour by hour"
    ) in words(part(shop.client().get("/").text, "tomorrow"))


def test_the_plant_is_not_blamed_alone_when_the_clock_changes(shop):
    days = {date(2026, 3, 28): 400.0, date(2026, 3, 29): 408.0}
    publish_days(shop.workspace, days, lambda hours: days[hours[0].date()])
    change = Change(by_cause={"costs": 8}, spot_price=None, spot_price_before=None)
    short = shop.published.read(date(2026, 3, 29)).model_copy(update={"change": change})
    shop.published.path(short.day).write_text(short.to_json())
    assert "one of the days has 23 hours. +1.0 öre" in words(shop.client().get("/days/2026-03-29.html").text)


def test_notices_come_first_and_nothing_is_for_the_operator(shop):
    note = "The plant is an example: that of a report. For real prices, give your own with plant_file=FILE."
    plant = PlantUsed(name="secret.yaml", note=note, sha256="lost")
    secrets = {"fallback": "secret", "warnings": ["secret"], "notes": ["secret"], "model": "secret"}
    shop.edit(15, plant=plant, synthetic=True, revision_reason="a <i>slip</i>", **secrets)
    page = shop.client().get("/").text

    notices = ["synthetic (made-up)", "are an example", "rest on estimates", "revised: a <i>slip</i>", "Now"]
    places = [words(page).index(notice) for notice in notices]
    assert places == sorted(places)
    assert not re.search("secret|plant_file", page)
    assert "The fuel mix is not known" in page


def test_open_meteo_is_credited_with_a_link(shop):
    shop.edit(16, notes=[CREDIT])
    client = shop.client()
    for path in ("/", "/days/2026-01-16.html"):
        assert '<a href="https://open-meteo.com/">' in client.get(path).text
    assert client.get("/feed.json").json()["notes"] == [CREDIT]


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("sv", "I dag torsdag 15 januari 2026 Just nu 60,0"),
        ("da", "I dag torsdag den 15. januar 2026 Lige nu 60,0"),
        ("no", "I dag torsdag 15. januar 2026 Akkurat nå 60,0"),
        ("fi", "15. tammikuuta 2026 Nyt 60,0"),
        ("de", "Heute Donnerstag, 15. Januar 2026 Jetzt 60,0"),
    ],
)
def test_words_dates_and_numbers_are_local(shop, language, expected):
    assert expected in words(shop.client(language=language).get("/").text)


def test_the_page_follows_the_clock(shop):
    client = shop.client()
    assert "usually come" not in client.get("/").text
    shop.now += timedelta(hours=7)  # 00:30
    assert "Now 100.0" in words(part(client.get("/").text, "today"))
    assert "Tomorrow's prices usually come" in words(client.get("/").text)
    shop.now += timedelta(days=1)
    assert "No prices are published for today. Friday, 16 January 2026 Average" in words(client.get("/").text)
    shop.now += timedelta(days=1)
    assert "The days ahead" not in client.get("/").text


def test_a_damaged_earlier_day_is_left_out(shop):
    shop.published.path(date(2026, 1, 14)).write_text("{")
    page = shop.client().get("/").text
    assert ("2026-01-14" in page, "no price for the day before" in page) == (False, True)


@pytest.mark.parametrize(
    ("price", "currency", "shown"),
    [(-80.0, "EUR", "-10.00 ct/kWh"), (0.0, "SEK", "0.00 öre/kWh"), (340.0, "PLN", "0.425 PLN/kWh")],
)
def test_any_price_and_currency_on_the_longest_day(shop, price, currency, shown):
    publish_days(shop.workspace, [date(2025, 10, 26)], lambda _: price, currency=currency)
    page = shop.client().get("/days/2025-10-26.html").text
    assert f"Average {shown} Cheapest hours All alike" in words(page)
    assert ("02:00′" in page, re.search("(height|bottom):-", page)) == (True, None)


def test_a_day_of_the_first_release_is_shown(shop):
    released = Path(__file__).parents[1] / "operation/released/1/workspace/published"
    shutil.copytree(released, shop.published.folder, dirs_exist_ok=True)
    assert re.search(
        r"Average [\d.]+ ct/kWh.* Wood \d+%", words(shop.client().get("/days/2025-03-20.html").text)
    )
