"""Scheduled runs on a clock of our own, and alerts to a local server."""

import json
from http.server import BaseHTTPRequestHandler

import pandas as pd
import pytest

from heatprice.workflows.publish import runs
from tests.town import DAY, ISSUED, local_server
from tests.workflows.publish.test_accidents import ELECTRIC, NEXT_DAY, spot_word

SECRET = "hunter2secret"


@pytest.fixture
def clock(monkeypatch):
    class Clock:
        now, on_waking = ISSUED, staticmethod(lambda: None)

        def sleep(self, seconds):
            self.now += pd.Timedelta(seconds=seconds)
            self.on_waking()

    monkeypatch.setattr(runs, "time", clock := Clock())
    monkeypatch.setattr(runs, "_now", lambda: clock.now)
    return clock


@pytest.fixture
def service():
    """Yields an Apprise address, and the messages that reach it. The path /down fails."""
    messages = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            messages.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(500 if "down" in self.path else 200)
            self.end_headers()

        def log_message(self, *_):
            pass

    with local_server(Handler) as address:
        yield address.replace("http://", f"json://me:{SECRET}@"), messages


def test_missed_days_are_made_up_and_tomorrow_is_left(running_town, clock):
    clock.now = ISSUED + pd.Timedelta(days=3, hours=-5)  # 22 March, 09:00
    assert running_town.run("publish", "scheduled=true").code == 0
    days = [json.loads(path.read_text()) for path in sorted(running_town.workspace.glob("published/*.json"))]
    assert [(each["day"], each["fallback"]) for each in days] == [
        (DAY, None),
        (NEXT_DAY, None),
        ("2025-03-22", None),
    ]


def test_late_spot_prices_are_waited_for(town, clock):
    word = spot_word(town.write(plant=ELECTRIC), lambda price: price * float("nan"))
    clock.on_waking = lambda: spot_word(town)

    published = town.publish(word, "scheduled=true")

    assert (published["fallback"], town.stderr, clock.now - ISSUED) == (None, "", pd.Timedelta(minutes=2))


def test_the_wait_ends_at_the_deadline(town, clock):
    word = spot_word(town.write(plant=ELECTRIC), lambda price: 0 * price)
    published = town.publish(word, "scheduled=true", "spot_wait_minutes=3")
    assert ("no spot prices" in published["fallback"], clock.now - ISSUED) == (True, pd.Timedelta(minutes=3))


def test_someone_is_told_and_the_address_stays_secret(running_town, service):
    town, (url, messages) = running_town, service
    word = f"alerts.urls=[{url}/down?verify=no&cto=2,nonsense://{SECRET}]"

    town.publish(word, day=NEXT_DAY)
    town.run("publish", word, f"day={NEXT_DAY}", "dry_run=true", "changes.profit=0.24")
    assert messages == []

    runs_made = [
        town.run("publish", word, "day=2025-03-22", "changes.profit=0.24"),
        town.run("publish", word, "day=2025-03-23", "plant_file=nowhere.yaml"),
        town.run("status", word, "day=2025-03-23"),
        town.run("price", word),
    ]

    assert [done.code for done in runs_made] == [0, 2, 1, 0]
    for message, told in zip(messages, ["+12.7%", "nowhere.yaml", "due, but not published"], strict=True):
        assert told in message["message"]
    assert "address 1 did not take the alert" in runs_made[0].stderr
    assert "address 2 is not one that Apprise knows" in runs_made[2].stderr
    assert SECRET not in f"{runs_made} {messages}"
    assert not [
        path for path in town.folder.rglob("*") if path.is_file() and SECRET.encode() in path.read_bytes()
    ]


def test_a_fallback_goes_to_the_addresses_in_the_environment(new_town, service, monkeypatch):
    monkeypatch.setenv("HEATPRICE_ALERT_URLS", service[0])
    new_town.publish()
    [message] = service[1]
    assert ("are a fallback" in message["title"], "no champion" in message["message"]) == (True, True)


def test_params_and_mlflow_are_without_the_address(heatprice, tmp_path):
    word = f"alerts.urls=json://me:{SECRET}@127.0.0.1"
    assert heatprice("init", "town", word).code == 0
    assert heatprice("clean", "workspace=town", "tracking.enabled=true", track=True).code == 0
    stored = [path for path in (tmp_path / "town").rglob("*") if path.is_file()]
    assert {"params.yaml", "mlflow.db"} <= {path.name for path in stored}
    holding = [
        path.relative_to(tmp_path).as_posix() for path in stored if SECRET.encode() in path.read_bytes()
    ]
    assert holding == ["town/conf/config.yaml"]  # where the user put it
