"""10,000 customers for a month, from a file to their pages. A tenth have gaps, and all have every charge.

The file holds the month alone. With `year` as the argument, it holds thirteen months.
With `estimates`, days are hidden from a real meter, and their estimates are scored.
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import csv

from benchmarks.measure import HEATPRICE, measure, real_data, show
from heatprice.core.clock import days_between
from heatprice.pricing.invoices.estimates import UsePattern
from heatprice.reading.hints import CustomerHints, WeatherHints
from heatprice.reading.series import read_customers, read_weather
from heatprice.synthetic.customers import synthetic_customers
from heatprice.synthetic.town import TIMEZONE, synthetic_town
from tests.published_days import publish_days

CUSTOMERS, GAP_HOURS = 10_000, 48
TARIFF = """
fixed_per_year: 1200
capacity: {basis: daily_mean_peak, price_per_kw_year: 560}
flow: {price_per_m3: 2, cooling_k: 40}
"""


def write_inputs(folder: Path, first_month: str) -> None:
    random = np.random.default_rng(0)
    days = days_between(date(2025, 10, 1), date(2025, 10, 31))
    publish_days(folder, days, lambda hours: random.uniform(300, 900, len(hours)), TIMEZONE)
    demand_mw = synthetic_town().metered_mw.tz_convert(TIMEZONE).loc[first_month:"2025-10"]
    use_kw = synthetic_customers(demand_mw.where(demand_mw.between(1, 70)), TIMEZONE, CUSTOMERS)
    use_kw.iloc[-5 * GAP_HOURS : -4 * GAP_HOURS, ::10] = np.nan
    columns = {"time": [hour.isoformat() for hour in use_kw.index], **dict(use_kw.items())}
    csv.write_csv(pa.table(columns), folder / "customers.csv")
    (folder / "tariff.yaml").write_text(TARIFF)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with ProcessPoolExecutor(1) as apart:  # a child's peak memory starts from its parent's
            apart.submit(write_inputs, folder, "2024-10" if "year" in sys.argv else "2025-10").result()
        run = measure(
            HEATPRICE,
            "invoice",
            "month=2025-10",
            f"data.customers={folder / 'customers.csv'}",
            f"bills.tariff_files={folder / 'tariff.yaml'}",
            "utility.language=sv",
            f"workspace={folder}",
            f"out={folder / 'out'}",
        )
        sizes = [page.stat().st_size for page in (folder / "out" / "pages").iterdir()]
        records = sum(file.stat().st_size for file in (folder / "invoices").rglob("*.*"))
    show("Pages", len(sizes), at_least=CUSTOMERS)
    show("Size of the pages (MB)", sum(sizes) / 1e6)
    show("Size of the records (MB)", records / 1e6)
    show("Wall time (s)", run.wall_s, at_most=60)
    show("CPU time (s)", run.cpu_s)
    show("Peak memory (MB)", run.peak_mb, at_most=4000)


def score_estimates() -> None:
    """Each run of days in turn is hidden. The peer is the same hours a week before."""
    folder, zone = real_data() / "tartu", "Europe/Tallinn"
    use_kw = read_customers(folder / "meter.xlsx", CustomerHints(column="ENERGY", unit="MWh"), zone).table
    outdoor_c = read_weather(folder / "weather.xlsx", WeatherHints(timezone="Etc/GMT-2"), zone).table[
        "temperature"
    ]
    kw, week = use_kw.iloc[:, 0].to_numpy(), 7 * 24
    for length in (24, week):
        gaps = [np.arange(start, start + length) for start in range(week, len(kw) - length, length)]
        hidden = [np.where(np.isin(np.arange(len(kw)), gap), np.nan, kw) for gap in gaps]
        estimates = {"a week before": [kw[gap - week] for gap in gaps]}
        for name, weather in [("own pattern", None), ("own pattern and weather", outdoor_c)]:
            estimates[name] = list(map(UsePattern.of(use_kw.index, zone, weather).expected_kw, hidden, gaps))
        true_kwh = np.array([kw[gap].sum() for gap in gaps])
        for name, estimate in estimates.items():
            error_kwh = np.abs(np.sum(estimate, axis=1) - true_kwh)
            show(
                f"Error of the heat in {length} h, {name} (%)",
                100 * np.nanmean(error_kwh) / np.nanmean(true_kwh),
            )


if __name__ == "__main__":
    score_estimates() if "estimates" in sys.argv else main()
