"""A small network on file, and a workspace to run the daily commands in."""

import json
import shutil
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.server import ThreadingHTTPServer
from pathlib import Path

import pandas as pd

from tests.files import BOILER, PLANT, network_words, town_hours, write_plant

ZONE = "Europe/Stockholm"
TRAINED_FOR, DAY = "2025-03-15", "2025-03-20"
ISSUED = pd.Timestamp("2025-03-19 14:00", tz=ZONE)
RIDGE = ["model=ridge", "dataset=A"]

# The base unit is too small for these days, so the price rises with the demand.
TWO_BOILERS = PLANT | {
    "fuels": {"wood": {"price_per_mwh": 20}, "oil": {"price_per_mwh": 80}},
    "units": {"base": PLANT["units"]["base"] | {"capacity_mw": 15}, "peak": BOILER | {"fuel": "oil"}},
}


@dataclass
class Town:
    """`heatprice` is the fixture of that name."""

    folder: Path
    heatprice: object

    @property
    def workspace(self):
        return self.folder / "workspace"

    def write(self, hours=None, plant=TWO_BOILERS):
        self.words = [*network_words(self.folder, hours), write_plant(self.folder, plant)]
        self.words.append(f"workspace={self.workspace}")
        return self

    def run(self, command, *words):
        keys = {word.partition("=")[0] for word in words}
        usual = [word.replace(f"{self.folder}/", "") for word in self.words]  # the same in every test
        return self.heatprice(command, *(w for w in usual if w.partition("=")[0] not in keys), *words)

    def publish(self, *words, day=DAY):
        """The published file. What went to standard error is left in `stderr`."""
        done = self.run("publish", f"day={day}", *words)
        assert done.code == 0, done.stderr
        self.stderr = done.stderr
        return json.loads(self.published(day).read_text())

    def published(self, day=DAY):
        return self.workspace / "published" / f"{day}.json"

    def sql(self, query):
        with closing(sqlite3.connect(self.workspace / "mlflow.db")) as connection:
            return connection.execute(query).fetchall()

    @property
    def aliases(self):
        return dict(self.sql("SELECT alias, version FROM registered_model_aliases"))

    def tags(self, version):
        return dict(self.sql(f"SELECT key, value FROM model_version_tags WHERE version = {version}"))

    def damage_model(self, version):
        [(run_id,)] = self.sql(f"SELECT run_id FROM model_versions WHERE version = {version}")
        [weights] = (self.workspace / "mlartifacts" / run_id).rglob("*.safetensors")
        weights.write_bytes(weights.read_bytes()[:100])

    def lose_spares(self):
        shutil.rmtree(self.workspace / "state")


def hours_with(column, first, last, value):
    hours = town_hours()
    hours.loc[first:last, column] = value
    return hours


def table(publication):
    return pd.DataFrame(publication["hours"]).set_index("time")


@contextmanager
def local_server(handler):
    """Yields the address of a server on 127.0.0.1."""
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@contextmanager
def serving(workspace):
    """Yields the address of a real `heatprice serve`."""
    command = [sys.executable, "-m", "heatprice", "serve", "port=0", f"workspace={workspace}"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield next(word for word in server.stdout.readline().split() if word.startswith("http://"))
        finally:
            server.kill()
