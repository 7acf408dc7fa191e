"""The real networks of the benchmarks, and `heatprice backtest` on them."""

import json
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from benchmarks.measure import HEATPRICE, Measured, measure, real_data


@dataclass(frozen=True)
class Network:
    demand: str
    weather: str | None
    timezone: str
    country: str
    test_start: str

    @property
    def forecast(self) -> Path:
        """Synthetic weather forecasts: the measured weather plus the errors of real ones."""
        return (real_data() / self.demand).with_name("weather_forecast_synthetic.csv.xz")

    @property
    def words(self) -> list[str]:
        weather = [f"data.weather={real_data() / self.weather}"] if self.weather else []
        return [
            f"data.demand={real_data() / self.demand}",
            *weather,
            f"data.timezone={self.timezone}",
            f"data.country={self.country}",
            f"split.test_start={self.test_start}",
        ]


NETWORKS = {
    "flensburg": Network("flensburg/heat_and_temperature.csv", None, "Europe/Berlin", "DE", "2016-01-01"),
    "billund": Network("billund/heat.csv", "billund/weather.csv", "Europe/Copenhagen", "DK", "2026-01-01"),
}
FORECAST_NETWORKS = NETWORKS | {
    "aalborg": Network("aalborg/heat.csv", "aalborg/weather.csv", "Europe/Copenhagen", "DK", "2020-01-01")
}


def billund_with_plant() -> list[str]:
    spot = ",".join(str(real_data() / "billund" / f"spot_{year}.csv") for year in (2025, 2026))
    return [*NETWORKS["billund"].words, f"data.electricity=[{spot}]", "plant=billund"]


@dataclass(frozen=True)
class Backtest:
    process: Measured
    metrics: dict[str, float]
    hours: pd.DataFrame
    horizons: pd.DataFrame


def run_backtest(folder: Path, *words: str) -> Backtest:
    """The whole command as a user runs it, with MLflow and the report."""
    process = measure(HEATPRICE, "backtest", *words, f"out={folder / 'out'}", f"workspace={folder}")
    tables = [
        pd.read_csv(folder / "out" / f"{name}.csv", index_col="time") for name in ("backtest", "horizons")
    ]
    for table in tables:
        table.index = pd.to_datetime(table.index, utc=True)
    return Backtest(process, json.loads((folder / "out" / "metrics.json").read_text()), *tables)
