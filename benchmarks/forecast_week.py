"""A week ahead with measured weather, beside mlforecast, on raw readings."""

import tempfile
from pathlib import Path

from benchmarks.forecast_accuracy import show_between
from benchmarks.forecast_speed import nmae_pct, run_on_table
from benchmarks.measure import show
from benchmarks.networks import FORECAST_NETWORKS, run_backtest
from heatprice.core.clock import wall_clock
from heatprice.forecast.metrics import by_days_ahead


def week(name: str, folder: Path) -> None:
    network = FORECAST_NETWORKS[name]
    words = *network.words, f"dataset={'D' if network.weather else 'A'}"
    ours, one_day = run_backtest(folder, *words, "issue.days=7"), run_backtest(folder, *words)
    metrics, ratios = by_days_ahead(ours.horizons), []
    _, peer = run_on_table("mlforecast", network, folder, "--days=7")
    show(f"{name}, day 0: nMAE on sound hours, %", metrics["nmae_pct"][0])
    show_between(f"{name}, day 0: hours inside P10-P90, %", metrics["coverage_80_pct"][0], 76, 84)
    for day in range(1, 8):
        own, other = (frame[frame["days_ahead"] == day] for frame in (ours.horizons, peer))
        own_mw = own["forecast_mw"].groupby(wall_clock(own.index, network.timezone)).first()
        both = other.assign(own_mw=own_mw).dropna()
        own_pct, peer_pct = nmae_pct(both.assign(forecast_mw=both["own_mw"])), nmae_pct(both)
        ratios.append(own_pct / peer_pct)
        show(f"{name}, day {day}: nMAE %, against mlforecast's", own_pct, at_most=round(peer_pct, 2))
        show_between(f"{name}, day {day}: hours inside P10-P90, %", metrics["coverage_80_pct"][day], 76, 84)
    show(f"{name}: error over mlforecast's, mean of the days", sum(ratios) / len(ratios), at_most=0.9)
    show(f"{name}: a week's CPU time over a day's", ours.process.cpu_s / one_day.process.cpu_s, at_most=2)


def main() -> None:
    for name in ("flensburg", "aalborg"):
        with tempfile.TemporaryDirectory() as folder:
            week(name, Path(folder))


if __name__ == "__main__":
    main()
