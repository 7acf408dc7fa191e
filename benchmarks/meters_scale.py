"""Tomorrow's forecast for 1,000 and 10,000 synthetic meters with a year of history, training included."""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from pyarrow import parquet

from benchmarks.measure import HEATPRICE, Measured, measure, show
from heatprice.synthetic.customers import synthetic_customers
from heatprice.synthetic.town import COUNTRY, TIMEZONE, synthetic_town

FEW, MANY = 1_000, 10_000


def write_inputs(folder: Path, meters: int) -> None:
    town = synthetic_town()
    town.weather[-9000:].to_csv(folder / "weather.csv")
    demand_mw = town.metered_mw[-8760:]
    use_kw = synthetic_customers(demand_mw.where(demand_mw.between(1, 70)), TIMEZONE, meters)
    use_kw.to_parquet(folder / "meters.parquet", use_dictionary=False)


def run(meters: int) -> Measured:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with ProcessPoolExecutor(1) as apart:  # a child's peak memory starts from its parent's
            apart.submit(write_inputs, folder, meters).result()
        process = measure(
            HEATPRICE,
            "meters",
            f"data.customers={folder / 'meters.parquet'}",
            f"data.weather={folder / 'weather.csv'}",
            f"data.timezone={TIMEZONE}",
            f"data.country={COUNTRY}",
            f"workspace={folder}",
            f"out={folder / 'out'}",
            *sys.argv[1:],
        )
        rows = parquet.read_metadata(folder / "out" / "forecast.parquet").num_rows
    show(f"{meters:,} meters: hours forecast", rows, at_least=24 * meters)
    show(f"{meters:,} meters: wall time (s)", process.wall_s, at_most=300)
    show(f"{meters:,} meters: CPU time (s)", process.cpu_s)
    show(f"{meters:,} meters: peak memory (MB)", process.peak_mb, at_most=4000)
    return process


def main() -> None:
    few, many = run(FEW), run(MANY)
    show("CPU time for ten times the meters, as a multiple", many.cpu_s / few.cpu_s, at_most=10)
    show("CPU time for each further meter (ms)", 1000 * (many.cpu_s - few.cpu_s) / (MANY - FEW))


if __name__ == "__main__":
    main()
