"""Error against time: training plus a backtest with forecast weather, whole process, for us and our peers.

The peers are handed a tidy table. So are our models in `benchmarks.forecast_alone`, while the whole command
also reads, cleanses, trains the baselines, prices and reports.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.measure import ROOT, Measured, measure, peers_python, real_data, show
from benchmarks.networks import FORECAST_NETWORKS, NETWORKS, Network, run_backtest
from heatprice.core.clock import wall_clock
from heatprice.synthetic.town import TIMEZONE, synthetic_town

OURS, PEERS = ("signature", "ridge", "lightgbm", "blend"), ("mlforecast", "nhits", "chronos", "tft")
_CHRONOS_EVERY_DAYS = 5


def tidy_hours(network: Network) -> pd.DataFrame:
    """Demand and weather on the wall clock, with gaps bridged."""
    hours = pd.read_csv(real_data() / network.demand, index_col=0, parse_dates=True)
    if hours.index.tz:
        hours.index = wall_clock(hours.index, network.timezone)
    if network.weather:
        weather = pd.read_csv(real_data() / network.weather, index_col=0, parse_dates=True)
        weather = weather.filter(["temperature", "solar", "wind"])
        hours = hours.join(weather.groupby(wall_clock(weather.index, network.timezone)).first())
    hours = hours.groupby(level=0).first().asfreq("h").ffill().bfill()
    return hours.rename(columns={hours.columns[0]: "y", hours.columns[1]: "temperature"}).rename_axis("ds")


def run_on_table(name: str, network: Network, folder: Path, *options: str) -> tuple[Measured, pd.DataFrame]:
    """One of our models or a peer. Gives its forecasts, with the raw readings as `actual_mw`."""
    table, answer, hours = folder / "hours.csv", folder / "answer.csv", tidy_hours(network)
    hours.to_csv(table)
    peer = [peers_python(), ROOT / "benchmarks" / "peers_forecast.py"] if name in PEERS else []
    command = peer or [sys.executable, "-m", "benchmarks.forecast_alone"]
    process = measure(*command, name, table, network.country, network.test_start, answer, *options)
    return process, pd.read_csv(answer, index_col="ds", parse_dates=True).join(hours["y"].rename("actual_mw"))


def nmae_pct(frame: pd.DataFrame) -> float:
    known = frame.dropna(subset="actual_mw")
    return 100 * (known["forecast_mw"] - known["actual_mw"]).abs().mean() / known["actual_mw"].mean()


def beside_peers(name: str, peers: list[str], budget: float, folder: Path) -> None:
    network, runs = FORECAST_NETWORKS[name], folder / "runs.csv"
    issues = pd.read_csv(network.forecast, parse_dates=["time", "issued"]).rename(columns={"time": "ds"})
    for column in ("ds", "issued"):
        issues[column] = wall_clock(pd.DatetimeIndex(issues[column]), network.timezone)
    issues.drop_duplicates(["issued", "ds"]).to_csv(runs, index=False)
    frames, cpu_s = {}, {}
    for model in [*OURS, *peers]:
        options = [f"--budget={budget}"] * (model in PEERS) + [f"--every={_CHRONOS_EVERY_DAYS}"] * (
            model == "chronos"
        )
        process, frame = run_on_table(model, network, folder, f"--runs={runs}", *options)
        frames[model], cpu_s[model] = frame[frame["days_ahead"] == 1], process.cpu_s
        days = "every fifth day" if model == "chronos" else "all days"
        show(f"{name}, {model}, {days}: nMAE %", nmae_pct(frames[model]))
        show(f"{name}, {model}, {days}: CPU seconds", process.cpu_s)
    # The peers get all the weather in one fit, and so do we.
    words = f"data.weather_forecast={network.forecast}", f"dataset={'D' if network.weather else 'A'}"
    whole = run_backtest(folder, *network.words, *words).process
    show(f"{name}, heatprice backtest: CPU seconds", whole.cpu_s)
    if "nhits" in peers:
        show(f"{name}, blend: CPU time over NHITS's", cpu_s["blend"] / cpu_s["nhits"], at_most=0.2)
        show(f"{name}, heatprice backtest: CPU time over NHITS's", whole.cpu_s / cpu_s["nhits"], at_most=0.2)
    if "mlforecast" in peers:
        ratio = nmae_pct(frames["ridge"]) / nmae_pct(frames["mlforecast"])
        show(f"{name}, ridge: error over mlforecast's", ratio, at_most=1)
        show(f"{name}, ridge: CPU time over mlforecast's", cpu_s["ridge"] / cpu_s["mlforecast"], at_most=1)
    if "chronos" in peers:
        ratio = nmae_pct(frames["blend"].reindex(frames["chronos"].index)) / nmae_pct(frames["chronos"])
        show(f"{name}, blend: error over that of Chronos-2, on its days", ratio, at_most=0.8)


def longer_history(folder: Path) -> None:
    """One year of training against ten, on the synthetic town's first year repeated."""
    town, seconds = synthetic_town(), {}
    year = town.weather.assign(demand_mw=town.metered_mw)[: 52 * 168]
    for years in (1, 10):
        hours = pd.concat([year] * (years + 1))
        hours.index = pd.date_range(end="2025-12-31 22:00Z", periods=len(hours), freq="h", name="time")
        hours.to_csv(folder / "town.csv")
        words = f"data.demand={folder / 'town.csv'}", f"data.timezone={TIMEZONE}", "dataset=D"
        seconds[years] = run_backtest(folder, *words, "split.test_start=2025-01-01").process.cpu_s
    show("ten years of synthetic history over one: time", seconds[10] / seconds[1], at_most=3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--networks", nargs="*", choices=FORECAST_NETWORKS, default=list(NETWORKS))
    parser.add_argument("--without", nargs="*", choices=PEERS, default=["tft"], help="peers to leave out")
    parser.add_argument("--budget", type=float, default=1, help="share of the peers' steps, for a trial run")
    asked = parser.parse_args()
    os.environ.update(
        OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1"
    )  # waiting threads would count as CPU time
    for name in asked.networks:
        with tempfile.TemporaryDirectory() as folder:
            beside_peers(
                name, [peer for peer in PEERS if peer not in asked.without], asked.budget, Path(folder)
            )
    with tempfile.TemporaryDirectory() as folder:
        longer_history(Path(folder))


if __name__ == "__main__":
    main()
