import shutil
import socket
import subprocess
import sys
from datetime import date

import httpx
import pandas as pd
import pytest

from heatprice.core.clock import day_hours
from heatprice.workspace.publication import Publication, hours_from
from heatprice.workspace.published import Published
from tests.town import DAY, ZONE, serving

AUTUMN = date(2025, 10, 26)


def put(workspace, day, like, **changes):
    """Publish a day whose price is 100 plus the hours from 04:00."""
    hours = day_hours(day, ZONE)
    price = [100.0 + abs(place - 4) for place in range(len(hours))]
    prices = pd.DataFrame(like.table.iloc[0].to_dict(), hours).assign(price=price)
    publication = Publication(**dict(like) | {"day": day, "hours": hours_from(prices, ZONE), **changes})
    return Published(workspace).write(publication, {}, "a <b>new</b> price")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    workspace = tmp_path_factory.mktemp("served")
    with serving(workspace) as address, httpx.Client(base_url=address, timeout=60) as client:
        client.workspace = workspace
        yield client


@pytest.fixture
def like(usual):
    return Published(usual.workspace).read(date.fromisoformat(DAY))


@pytest.fixture
def client(server, usual, like):
    shutil.rmtree(server.workspace / "published", ignore_errors=True)
    shutil.copytree(usual.workspace / "published", server.workspace / "published", copy_function=shutil.copy)
    put(server.workspace, AUTUMN, like)
    return server


def test_the_published_files_are_served_as_they_are(client, usual):
    assert str(client.base_url).startswith("http://127.0.0.1:")
    assert client.get(f"/prices/{DAY}").content == usual.published().read_bytes()
    assert client.get(f"/prices/{DAY}.csv").content == usual.published().with_suffix(".csv").read_bytes()
    assert client.get("/prices/latest").json()["day"] == "2025-10-26"
    assert client.get("/health").json() == {"status": "ok", "latest": "2025-10-26"}
    assert {"/prices", "/prices/{day}"} <= set(client.get("/openapi.json").json()["paths"])


def test_a_day_has_the_tariff_apis_form(client):
    answer = client.get("/prices?date=2025-10-26").json()

    assert answer | {"actual": len(answer["actual"])} == {
        "currency": "EUR",
        "unit": "MWh",
        "actual": 25,
        "preview": [],
    }
    assert answer["actual"][2] == {
        "created": client.get("/prices/2025-10-26").json()["created"],
        "start": "2025-10-26T02:00:00+02:00",
        "end": "2025-10-26T02:00:00+01:00",
        "priceExVat": 102,
        "priceIncVat": 127.5,
    }


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("fromIncluding=2025-03-20T22:00:00+01:00&toExcluding=2025-10-26T01:00:00%2B02:00", 3),
        ("fromIncluding=2025-03-20T21:30:00Z", 2),
        ("fromIncluding=2025-10-19T03:00:00%2B02:00", 4),
        ("fromIncluding=2025-05-01T00:00:00Z", 0),
        ("", 0),
    ],
)
def test_a_period_spans_days_and_is_a_week_by_default(client, query, count):
    assert len(client.get(f"/prices?{query}").json()["actual"]) == count


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/prices/2025-03-21", 404),
        ("/prices?date=2025-03-21", 404),
        ("/prices?date=2025-02-30", 400),
        ("/prices?date=9999-12-31", 400),
        ("/prices?fromIncluding=2025-03-20T00:00:00", 400),
        ("/prices?fromIncluding=2025-03-21T00:00:00Z&toExcluding=2025-03-20T00:00:00Z", 400),
        ("/prices?date=2025-03-20&toExcluding=2025-03-22T00:00:00Z", 400),
        ("/prices/..%2Fmlflow.db", 404),
        ("/prices?date=../mlflow.db", 400),
        ("/prices/plants", 400),
        ("/docs", 404),
    ],
)
def test_errors_have_the_tariff_apis_form(client, path, status):
    answer = client.get(path)
    assert answer.status_code == answer.json()["status"] == status
    assert set(answer.json()) == {"status", "title", "detail"}


def test_it_is_read_only_and_follows_no_link(client, like, tmp_path):
    put(tmp_path, date(2025, 11, 1), like)
    (client.workspace / "published/2025-11-01.json").symlink_to(tmp_path / "published/2025-11-01.json")

    assert client.get("/prices/2025-11-01").status_code == 404
    assert client.get("/prices/latest").json()["day"] == "2025-10-26"
    assert client.delete(f"/prices/{DAY}").status_code == 405


def test_a_damaged_file_is_an_error_that_names_no_path(client):
    (client.workspace / f"published/{DAY}.json").write_text("{")
    answer = client.get(f"/prices/{DAY}")
    assert (answer.status_code, str(client.workspace) in answer.text) == (500, False)


def test_an_etag_holds_until_the_day_is_revised(client, like):
    held = {"If-None-Match": client.get("/prices/latest").headers["ETag"]}
    assert client.get("/prices/latest", headers=held).status_code == 304

    put(client.workspace, AUTUMN, like)
    assert client.get("/prices/latest", headers=held).json()["revision"] == 2


def test_an_empty_workspace_is_served_too(client):
    shutil.rmtree(client.workspace / "published")
    assert "No prices are published yet" in client.get("/").text
    assert [client.get(path).status_code for path in ("/health", "/prices/latest")] == [200, 404]


def test_old_prices_are_not_passed_off_as_todays(client):
    assert "No prices are published for today" in client.get("/").text


def test_a_port_that_is_taken_is_told_in_a_line(heatprice):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = heatprice("serve", f"port={taken.getsockname()[1]}")
    assert (done.code, "Choose another" in done.stderr) == (2, True)


def test_schemathesis_finds_no_fault(client, tmp_path):
    """OpenAPI cannot say which parameters of /prices go together, so that route may refuse what it allows."""
    pytest.importorskip("schemathesis")
    words = ["run", f"{client.base_url}openapi.json"]
    (tmp_path / "schemathesis.toml").write_text(
        '[[operations]]\ninclude-path = "/prices"\nchecks.positive_data_acceptance.enabled = false\n'
    )
    words += ["--phases=coverage,fuzzing", "--max-examples=10", "--generation-deterministic"]
    done = subprocess.run(
        [sys.executable, "-m", "schemathesis.cli", *words], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, "passed" in done.stdout) == (0, True), done.stdout + done.stderr
