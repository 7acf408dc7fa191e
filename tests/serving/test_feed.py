import re
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest
import yaml
from jinja2 import Template

from tests.published_days import publish_days


def test_today_and_tomorrow_are_by_the_kwh_with_vat(shop):
    feed = shop.client().get("/feed.json").json()

    assert (feed["currency"], feed["current_price"], feed["tomorrow_valid"]) == ("SEK", 0.6, True)
    assert (feed["today"][2:4], len(feed["tomorrow"])) == ([0.5, 0.4], 24)
    assert feed["raw_tomorrow"][-1] == {
        "start": "2026-01-16T23:00:00+01:00",
        "end": "2026-01-17T00:00:00+01:00",
        "value": 1.0,
    }


def test_neither_a_preview_nor_an_old_day_passes_for_a_price(shop):
    client = shop.client()
    shop.now += timedelta(days=1)
    assert [client.get("/feed.json").json()[key] for key in ("tomorrow", "tomorrow_valid")] == [[], False]
    shop.now += timedelta(days=1)
    assert [client.get("/feed.json").json()[key] for key in ("raw_today", "current_price")] == [[], None]


@pytest.mark.parametrize(("utc_hour", "price"), [(0, 0.0025), (1, 0.00375)])
def test_the_manuals_sensor_and_the_feed_know_the_repeated_hour(shop, utc_hour, price):
    publish_days(shop.workspace, [date(2025, 10, 26)], lambda hours: range(len(hours)))
    shop.now = datetime(2025, 10, 26, utc_hour, 30, tzinfo=UTC)
    feed = shop.client().get("/feed.json").json()
    manual = (Path(__file__).parents[2] / "docs/devices.md").read_text()
    [rest] = yaml.safe_load(re.search("```yaml\n(rest:.*?)```", manual, re.DOTALL)[1])["rest"]
    [sensor] = rest["sensor"]

    def as_timestamp(moment):
        return (datetime.fromisoformat(moment) if isinstance(moment, str) else moment).timestamp()

    template = Template(sensor["value_template"])
    state = template.render(value_json=feed, now=lambda: shop.now, as_timestamp=as_timestamp)
    assert float(state) == feed["current_price"] == price
    assert set(sensor["json_attributes"]) <= set(feed)
