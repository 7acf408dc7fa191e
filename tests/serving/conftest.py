"""A service in this process, on a clock that the test sets."""

import shutil
from datetime import UTC, date, datetime

import pytest
from fastapi.testclient import TestClient

from heatprice.core.clock import DAY, days_between
from heatprice.pricing.tariffs.tariff import Tariff
from heatprice.report.language import Utility
from heatprice.serving.answers import Answers
from heatprice.serving.service import create_app
from heatprice.serving.tariffs import Offer
from heatprice.workspace.publication import Change, PreviewDay, Publication
from heatprice.workspace.published import Published
from tests.published_days import publish_days

TODAY = date(2026, 1, 15)
MEANS = {12: 700.0, 13: 720.0, 14: 600.0, 15: 400.0, 16: 800.0, 17: 640.0}


def price_at(hours):
    """The day's mean, but 80 less from 03:00 to 06:00, and 80 more from 17:00 to 20:00."""
    return MEANS[hours[0].day] - 80 * hours.hour.isin([3, 4, 5]) + 80 * hours.hour.isin([17, 18, 19])


class Shop:
    """It is 17:30 on 15 January in Stockholm. The 16th is published, with a preview of the 17th."""

    def __init__(self, workspace):
        self.workspace, self.published = workspace, Published(workspace)
        self.now = datetime(2026, 1, 15, 16, 30, tzinfo=UTC)

    def edit(self, day, **changes):
        day = TODAY.replace(day=day)
        self.published.path(day).write_text(Publication(**dict(self.published.read(day)) | changes).to_json())

    def answers(self, charges=None, **utility):
        return Answers(self.published, Offer(Utility(**utility), 0.25, Tariff(**charges or {})))

    def client(self, charges=None, **utility):
        return TestClient(create_app(self.answers(charges, **utility), lambda: self.now))


@pytest.fixture(scope="session")
def _stocked(tmp_path_factory):
    shop, ahead = Shop(tmp_path_factory.mktemp("shop")), TODAY + 2 * DAY
    publish_days(shop.workspace, days_between(TODAY - 3 * DAY, ahead), price_at)
    preview = [PreviewDay(day=ahead, days_ahead=2, hours=shop.published.read(ahead).hours)]
    shop.published.path(ahead).unlink()
    by_cause = {"weather": -40, "electricity": 440, "costs": 0.001, "true_up": -0.001}
    change = Change(by_cause=by_cause, spot_price=1500, spot_price_before=500)
    shop.edit(15, temperature_c=-4.2)
    shop.edit(16, preview=preview, change=change, temperature_c=1.0)
    return shop.workspace


@pytest.fixture
def shop(_stocked, tmp_path):
    return Shop(shutil.copytree(_stocked, tmp_path / "workspace"))
