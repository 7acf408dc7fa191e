"""Cambridge's 69 buildings, day ahead through 2021 with measured weather: heatprice against mlforecast.

Both are whole processes, and both are scored on every hour as it was metered.
"""

import json
import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.measure import HEATPRICE, ROOT, measure, peers_python, real_data, show

TIMEZONE, COUNTRY, TEST_START = "Europe/London", "GB", "2021-01-01"


def cambridge() -> tuple[Path, Path]:
    return real_data() / "cambridge" / "gas_kwh.csv.xz", real_data() / "cambridge" / "weather.csv"


def nmae_pct(hours: pd.DataFrame) -> tuple[float, float]:
    """Over all meters, and of their sum."""
    error, use = hours["forecast_kw"] - hours["metered_kw"], hours["metered_kw"].sum()
    return 100 * error.abs().sum() / use, 100 * error.groupby(hours["time"]).sum().abs().sum() / use


def main() -> None:
    customers, weather = cambridge()
    with tempfile.TemporaryDirectory() as name:
        out, script = Path(name), ROOT / "benchmarks" / "meters_peer.py"
        peer = measure(
            peers_python(), script, customers, weather, TIMEZONE, COUNTRY, TEST_START, out / "peer"
        )
        each, summed = nmae_pct(pd.read_csv(out / "peer").rename(columns={"ds": "time", "y": "metered_kw"}))
        show("mlforecast: nMAE over all meters (%)", each)
        show("mlforecast: nMAE of their sum (%)", summed)
        show("mlforecast: CPU time (s)", peer.cpu_s)
        ours = measure(
            HEATPRICE,
            "meters",
            f"data.customers={customers}",
            f"data.weather={weather}",
            f"data.timezone={TIMEZONE}",
            f"data.country={COUNTRY}",
            f"split.test_start={TEST_START}",
            f"workspace={out}",
            f"out={out}",
        )
        hours, summary = (
            pd.read_parquet(out / "backtest.parquet"),
            json.loads((out / "summary.json").read_text()),
        )
    metered = pd.read_csv(customers, index_col="time", parse_dates=True).stack()
    hours["metered_kw"] = metered.reindex(zip(hours["time"], hours["customer"], strict=True)).to_numpy()
    each, summed = nmae_pct(hours)
    show("heatprice: nMAE over all meters (%)", each, at_most=19.5)
    show("heatprice: nMAE of their sum (%)", summed, at_most=12.3)
    for key in ("coverage_80_pct", "sum_coverage_80_pct", "naive_nmae_pct"):
        show(f"heatprice: {key}", summary[key])
    show("heatprice: CPU time (s)", ours.cpu_s)
    show("heatprice's time over mlforecast's", ours.cpu_s / peer.cpu_s, at_most=0.5)


if __name__ == "__main__":
    main()
