"""Against a local stand-in, written from Open-Meteo's documentation."""

import json
import threading
from datetime import UTC, date, datetime, timedelta
from http.server import BaseHTTPRequestHandler
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
import pytest

from heatprice import HeatpriceError, InputError
from heatprice.config.settings import OpenMeteoSettings
from heatprice.inputs.weather import open_meteo
from tests.town import DAY, local_server

MARCH = date(2025, 3, 1), date(2025, 3, 2)


class StandIn(BaseHTTPRequestHandler):
    """Temperature is half the hours from noon, irradiance ten times the hour, and the wind 5 m/s."""

    def do_GET(self):
        query = dict(parse_qsl(urlsplit(self.path).query))
        self.requests.append({"path": urlsplit(self.path).path, **query})
        fault = self.faults.pop(0) if self.faults else None
        if fault == "silence":
            self.released.wait()
            return
        if isinstance(fault, tuple):
            status, headers, body = fault
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value.format(path=self.path))
            self.end_headers()
            self.wfile.write(body.encode())
            return
        if "run" in query:
            stamps = pd.date_range(query["run"], periods=24 * int(query["forecast_days"]), freq="h", tz="UTC")
        else:
            stamps = pd.date_range(query["start_date"], f"{query['end_date']} 23:00", freq="h", tz="UTC")
        in_ms = query.get("wind_speed_unit") == "ms" and fault != "km/h"
        answer = {
            "hourly_units": {"temperature_2m": "°C", "wind_speed_10m": "m/s" if in_ms else "km/h"},
            "hourly": {
                "time": [int(stamp.timestamp()) for stamp in stamps],
                "temperature_2m": [abs(hour - 12) / 2 for hour in stamps.hour],
                "shortwave_radiation": [10 * hour for hour in stamps.hour],
                "wind_speed_10m": [5 if in_ms else 18] * (len(stamps) - 1) + [None],
            },
        }
        failed = isinstance(fault, int)
        self.send_response(fault if failed else 200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps({"error": True, "reason": "Bad key"} if failed else answer).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def service(monkeypatch):
    class Service(StandIn):
        requests, faults, waits_s, released = [], [], [], threading.Event()

    monkeypatch.setattr(open_meteo, "time", SimpleNamespace(sleep=Service.waits_s.append))

    with local_server(Service) as address:
        urls = {"forecast_url": f"{address}/v1/forecast", "archive_url": f"{address}/v1/archive"}
        values = {"latitude": 59.6, "longitude": 16.5, **urls, "api_key": "s3cret", "timeout_s": 30}
        values |= {"runs_url": f"{address}/v1/runs", "runs_model": "ecmwf_ifs", "past_runs_days": 0}
        Service.settings = OpenMeteoSettings(**values)
        Service.words = [f"open_meteo.{key}={value}" for key, value in values.items()]
        yield Service
        Service.released.set()


def test_values_become_means_of_the_hour_that_starts_at_the_stamp(service):
    weather = open_meteo.fetch_weather(service.settings, *MARCH)

    assert weather.loc["2025-03-01 09:00Z"].to_dict() == {"temperature": 1.25, "solar": 100, "wind": 5}
    [request] = service.requests
    assert (request["path"], request["apikey"], request["latitude"]) == ("/v1/archive", "s3cret", "59.6")


def test_the_days_that_the_archive_lacks_come_from_the_forecast(service):
    today = datetime.now(UTC).date()
    weather = open_meteo.fetch_weather(
        service.settings, today - timedelta(days=20), today + timedelta(days=1)
    )

    assert [request["path"] for request in service.requests] == ["/v1/archive", "/v1/forecast"]
    assert weather["temperature"].count() == 24 * 24 - 1


def test_passing_faults_are_tried_again(service):
    service.faults += [503, 429]
    assert not open_meteo.fetch_weather(service.settings, *MARCH).empty
    assert service.waits_s == [0, 0.5, 61]


def refusal(reason):
    return json.dumps({"error": True, "reason": reason})


@pytest.mark.parametrize(
    ("fault", "wait_s"),
    [
        ((429, {"Retry-After": "7"}, ""), 7),
        ((200, {}, refusal("Minutely API request limit exceeded.")), 61),
        ((200, {}, "Unexpected error while streaming data: timeoutReached"), 0.5),
        ((303, {"Location": "{path}"}, ""), 0),
    ],
)
def test_it_waits_as_long_as_the_answer_calls_for(service, fault, wait_s):
    service.faults.append(fault)
    assert not open_meteo.fetch_weather(service.settings, *MARCH).empty
    assert max(service.waits_s) == wait_s


def test_a_past_run_counts_as_issued_six_hours_after_its_start(service):
    service.faults.append((400, {}, refusal("The requested model run is not available.")))
    missing, run = open_meteo.fetch_runs(service.settings, MARCH, days_ahead=1)
    assert missing.empty
    assert set(run["issued"]) == {run.index[0]} == {pd.Timestamp("2025-03-02 06:00Z")}
    assert run.loc["2025-03-03 09:00Z", "solar"] == 100
    assert [each["run"] for each in service.requests] == ["2025-03-01T00:00", "2025-03-02T00:00"]
    assert "start_date" not in service.requests[0]


@pytest.mark.parametrize(
    ("faults", "kind", "told"),
    [
        ([400], InputError, "Bad key"),
        ([403], InputError, "Professional plan"),
        ([(429, {}, refusal("Daily API request limit exceeded."))], HeatpriceError, "Daily"),
        ([(200, {}, refusal("No data for s3cret"))] * 3, HeatpriceError, "No data for"),
        ([500] * 3, HeatpriceError, "3 attempts"),
        (["silence"] * 3, HeatpriceError, "Timeout"),
        (["km/h"], HeatpriceError, "m/s"),
    ],
)
def test_a_failure_is_told_without_the_key(service, faults, kind, told):
    service.faults += faults
    settings = service.settings.model_copy(update={"timeout_s": 0.05 if "silence" in faults else 30})
    with pytest.raises(kind, match=told) as raised:
        open_meteo.fetch_weather(settings, *MARCH)
    assert "s3cret" not in str(raised.value)


def test_it_serves_a_publication_and_an_outage_falls_back(town, service):
    published = town.publish("data.weather=null", *service.words)
    assert (published["fallback"], published["temperature_c"]) == (None, 3)

    service.faults += [500] * 3
    assert (
        "weather could not be read"
        in town.publish("data.weather=null", *service.words, day="2025-03-21")["fallback"]
    )


def test_beside_a_weather_file_it_gives_tomorrows_forecast(town, service):
    town.run("publish", *service.words)
    [path] = town.workspace.glob("published/*.json")
    assert json.loads(path.read_text())["temperature_c"] == pytest.approx(3, abs=0.15)
    assert [request["path"] for request in service.requests] == ["/v1/forecast"]


def test_it_is_not_called_without_a_place(town, service):
    town.run("publish", f"day={DAY}", "data.weather=null", *service.words[2:])
    assert service.requests == []


def test_the_key_stays_out_of_results(town, service):
    assert town.run("price", "data.weather=null", "out=out", *service.words).code == 0
    assert "s3cret" not in (town.folder / "out/config.yaml").read_text()


def test_past_runs_are_fetched_once_and_a_rate_limit_only_warns(new_town, service):
    def backtest():
        words = [*service.words, "open_meteo.past_runs_days=5", "backtest.baselines=[]", "model=naive"]
        done = new_town.run("backtest", *words, "day=2025-03-20", "split.test_start=2025-04-02")
        assert done.code == 0, done.stderr
        return done

    missing, limit = "The requested model run is not available.", "Daily API request limit exceeded."
    service.faults += [None, (400, {}, refusal(missing)), (429, {}, refusal(limit))]
    assert "Not all past weather forecasts were fetched" in backtest().stderr
    done = backtest()
    assert [each["run"][5:10] for each in service.requests] == [
        "04-03",
        "04-02",
        "04-01",
        "04-01",
        "03-31",
        "03-30",
    ]
    assert "4 past weather forecasts" in done.stdout
    assert "Measured weather stands in for a weather forecast" not in done.stdout
