"""How well synthetic faults in real networks are found and repaired, and what that does for the forecast.

    python -m benchmarks.cleansing [SEED ...]

The detectors were developed on seeds below 100, and are reported on others.
"""

import sys
from dataclasses import dataclass
from datetime import date, timedelta

import pandas as pd

from benchmarks.cleansing_faults import plant_faults
from benchmarks.measure import real_data, show
from benchmarks.networks import NETWORKS
from heatprice.cleansing.demand import cleanse
from heatprice.cleansing.known import cleanse_as_known
from heatprice.cleansing.weather import cleanse_weather
from heatprice.core.clock import days_between, local_day
from heatprice.forecast.dayahead import forecast_days
from heatprice.forecast.features.supervectors import build_supervectors
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import History
from heatprice.forecast.models.ridge import Ridge
from heatprice.forecast.spec import ForecastSpec
from heatprice.forecast.training import train
from heatprice.reading.hints import DemandHints, WeatherHints
from heatprice.reading.series import read_demand, read_weather

SEEDS = range(100, 110)
FORECAST_SEEDS = 3


@dataclass(frozen=True)
class Network:
    sound_mw: pd.Series
    temperature: pd.Series
    timezone: str
    test_start: date


def load(name: str) -> Network:
    """The network as published. Every hour that has a reading counts as sound."""
    files = NETWORKS[name]
    demand, weather, zone = files.demand, files.weather or files.demand, files.timezone
    sound_mw = read_demand([real_data() / demand], DemandHints(), zone).table["demand_mw"]
    measured = read_weather([real_data() / weather], WeatherHints(), zone).table
    temperature = cleanse_weather(measured, zone)["temperature"].reindex(sound_mw.index)
    return Network(sound_mw, temperature, zone, date.fromisoformat(files.test_start))


def trials(network: Network, seeds: list[int], temperature: pd.Series | None) -> pd.DataFrame:
    """A row for each seed and hour: `sound_mw`, the `planted` fault, and `demand_mw` and `flag`."""
    tables = []
    for seed in seeds:
        spoiled_mw, planted = plant_faults(network.sound_mw, seed)
        cleansed = cleanse(spoiled_mw.to_frame(), temperature, network.timezone)
        tables.append(cleansed.assign(sound_mw=network.sound_mw, planted=planted))
    return pd.concat(tables, ignore_index=True).dropna(subset="sound_mw")


def scores(hours: pd.DataFrame) -> pd.Series:
    flagged = hours["flag"] != "ok"
    repaired = hours[flagged].dropna(subset="demand_mw")
    error_mw = (repaired["demand_mw"] - repaired["sound_mw"]).abs()
    return pd.Series(
        {
            "hours": len(hours),
            "flagged_pct": 100 * flagged.mean(),
            "named_right_pct": 100 * (hours["flag"] == hours["planted"]).mean(),
            "repaired_pct": 100 * len(repaired) / len(hours),
            "nmae_pct": 100 * error_mw.sum() / repaired["sound_mw"].sum(),
        }
    )


def show_detection(title: str, hours: pd.DataFrame) -> None:
    faulty, sound = scores(hours[hours["planted"] != "ok"]), scores(hours[hours["planted"] == "ok"])
    show(f"{title}: faulty hours found (%)", faulty["flagged_pct"], at_least=95)
    show(f"{title}: sound hours flagged (%)", sound["flagged_pct"], at_most=0.5)
    show(f"{title}: nMAE of repaired hours (%)", faulty["nmae_pct"], at_most=8)


def forecast_nmae_pct(network: Network, metered_mw: pd.Series, cleansing: bool) -> float:
    """A day-ahead ridge forecast that learns from `metered_mw`, scored against the sound series."""
    zone, times = network.timezone, metered_mw.index
    days = days_between(network.test_start, local_day(times[-1], zone) - timedelta(days=1))
    issues = [ForecastSpec().issued(day, zone) for day in days]
    hours = metered_mw.to_frame().assign(sound=metered_mw.notna())
    if cleansing:
        known = cleanse_as_known(hours, network.temperature, zone, issues).reindex(times)
        hours = known[["demand_mw"]].assign(sound=known["flag"] == "ok")
    history, model = History(hours.assign(temperature=network.temperature), zone), Ridge()
    supervectors = build_supervectors(history, ZScore.fit(history, issues[0]), None, issues[0])
    forecast_mw = forecast_days(train(history, supervectors, model, "A", seed=0), history, days).median_mw
    actual_mw = network.sound_mw.reindex(forecast_mw.index)
    return 100 * (forecast_mw - actual_mw).abs().mean() / actual_mw.mean()


def show_forecasts(name: str, network: Network, seeds: list[int]) -> None:
    spoiled = [plant_faults(network.sound_mw, seed)[0] for seed in seeds]
    for data, series in (("published", [network.sound_mw]), ("spoiled", spoiled)):
        for cleansing in (False, True):
            errors = pd.Series([forecast_nmae_pct(network, metered_mw, cleansing) for metered_mw in series])
            how = "cleansed" if cleansing else "not cleansed"
            show(f"{name}: forecast nMAE (%), {data} data, {how}", errors.mean())


def main(seeds: list[int]) -> None:
    for name in NETWORKS:
        network = load(name)
        hours = trials(network, seeds, network.temperature)
        by_kind = pd.DataFrame({kind: scores(rows) for kind, rows in hours.groupby("planted")}).T
        print(f"\n{name}\n{by_kind.round(2).astype({'hours': int})}")
        show_detection(name, hours)
        show_detection(f"{name}, no weather", trials(network, seeds, None))
        show_forecasts(name, network, seeds[:FORECAST_SEEDS])


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or list(SEEDS))
