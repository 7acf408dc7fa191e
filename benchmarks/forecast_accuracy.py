"""Day-ahead accuracy and band coverage on three networks, with forecast and measured weather."""

import tempfile
from pathlib import Path
from statistics import mean

import heatprice as hp
from benchmarks.forecast_speed import nmae_pct
from benchmarks.measure import real_data, show
from benchmarks.networks import FORECAST_NETWORKS, run_backtest
from heatprice.forecast.metrics import by_season

# The default's nMAE on raw readings in commit 4c78552, which neither corrected forecasts nor trained on them.
_RELEASED_PCT = {
    "forecast": {"flensburg": 6.23, "billund": 7.76, "aalborg": 5.80},
    "measured": {"flensburg": 5.09, "billund": 6.57, "aalborg": 3.36},
}


def show_between(name: str, value: float, low: float, high: float) -> None:
    """Beside the nearer of its two limits."""
    show(name, value, **({"at_least": low} if value < (low + high) / 2 else {"at_most": high}))


def error_over_released(name: str, weather: str) -> float:
    network, label = FORECAST_NETWORKS[name], f"{name}, {weather} weather"
    runs = [f"data.weather_forecast={network.forecast}"] * (weather == "forecast")
    with tempfile.TemporaryDirectory() as folder:
        result = run_backtest(Path(folder), *network.words, *runs)
    for metric in ("nmae_pct", "mape_pct", "peak_mape_pct", "pinball_mw"):
        show(f"{label}: {metric}", result.metrics[metric])
    show_between(f"{label}: hours inside P10-P90, %", result.metrics["coverage_80_pct"], 77, 83)
    for season, coverage in by_season(result.hours, network.timezone)["coverage_80_pct"].items():
        show_between(f"{label}: the same in {season}, %", coverage, 72, 88)
    raw_mw = hp.read(real_data() / network.demand, timezone=network.timezone).readings["demand_mw"]
    raw_pct = nmae_pct(result.hours.assign(actual_mw=raw_mw))
    show(f"{label}: nMAE on raw readings, %", raw_pct)
    ratio = raw_pct / _RELEASED_PCT[weather][name]
    show(f"{label}: that over the release's", ratio, at_most=1 if runs else 1.02)
    return ratio


def main() -> None:
    ratios = [error_over_released(name, "forecast") for name in FORECAST_NETWORKS]
    show("forecast weather: error over the release's, mean", mean(ratios), at_most=0.94)
    for name in FORECAST_NETWORKS:
        error_over_released(name, "measured")


if __name__ == "__main__":
    main()
