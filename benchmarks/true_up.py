"""How close the true-up ends a real year in which much goes wrong, by when it goes wrong.

The plant is synthetic, and the cost is worked out here, with none of the product's code. Arguments go to
each command, as in pricing.rule=marginal_plus.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import yaml

from benchmarks.measure import HEATPRICE, measure
from benchmarks.networks import FORECAST_NETWORKS

YEARS = {"flensburg": 2016, "aalborg": 2020}
CHEAP_MODEL = ["model=ridge", "dataset=A", "backtest.baselines=[]"]
PROFIT, INTEREST, LIFETIME, LOSS = 0.05, 0.04, 25, 0.18


@dataclass(frozen=True)
class Events:
    """Days of the year, as MM-DD."""

    outage_from: str  # of the base unit
    outage_to: str
    dear_gas: str
    heat_pump: str


EVENTS = [
    Events("01-11", "01-24", "02-01", "03-01"),
    Events("02-08", "02-21", "09-01", "10-01"),
    Events("04-04", "04-17", "11-01", "06-01"),
    Events("10-10", "10-23", "04-01", "07-01"),
    Events("11-07", "11-20", "10-01", "09-01"),
    Events("11-21", "12-04", "11-15", "11-01"),
    Events("12-05", "12-18", "12-01", "12-01"),
    Events("12-18", "12-31", "07-01", "04-01"),
]


def plant(year: int, peak_mw: float, events: Events) -> dict[str, Any]:
    def unit(share: float, investment_per_mw: float, **keys: Any) -> dict[str, Any]:
        size = {"capacity_mw": share * peak_mw, "investment": investment_per_mw * share * peak_mw}
        return size | {"lifetime_years": LIFETIME} | keys

    outage = {"from": f"{year}-{events.outage_from}", "to": f"{year}-{events.outage_to}"}
    service = {"from": f"{year}-{events.heat_pump}"}
    return {
        "currency": "EUR",
        "interest_rate": INTEREST,
        "profit": PROFIT,
        "electricity_price": 60,
        "fuels": {
            "wood": {"price_per_mwh": 22},
            "gas": {"price_per_mwh": {"by_date": {"2010-01-01": 45, f"{year}-{events.dear_gas}": 70}}},
        },
        "units": {
            "heat_pump": unit(0.15, 9e5, kind="heat_pump", cop=3, in_service=service),
            "base": unit(0.45, 7e5, kind="boiler", fuel="wood", efficiency=0.88, outages=[outage]),
            "peak": unit(1.1, 8e4, kind="boiler", fuel="gas", efficiency=0.95),
        },
        "distribution": {
            "loss_share": LOSS,
            "fixed_om_per_year": 4e4 * peak_mw,
            "fees_per_year": 2e4 * peak_mw,
        },
    }


def allowed(demand_mw: pd.Series, peak_mw: float, events: Events) -> float:
    day = demand_mw.index.strftime("%m-%d")
    has_pump, is_out = day >= events.heat_pump, (day >= events.outage_from) & (day <= events.outage_to)
    pump_mw = np.minimum(demand_mw, 0.15 * peak_mw * has_pump)
    base_mw = np.minimum(demand_mw - pump_mw, 0.45 * peak_mw * ~is_out)
    gas = (demand_mw - pump_mw - base_mw) @ np.where(day >= events.dear_gas, 70, 45) / 0.95
    running = pump_mw.sum() * 60 / 3 + base_mw.sum() * 22 / 0.88 + gas
    annuity = INTEREST / (1 - (1 + INTEREST) ** -LIFETIME)
    invested = peak_mw * (0.15 * 9e5 * np.mean(has_pump) + 0.45 * 7e5 + 1.1 * 8e4)
    return float((1 + PROFIT) * (running + annuity * invested + 4e4 * peak_mw))


def revenue_pct(name: str, events: Events, folder: Path, run: Callable[..., object]) -> dict[str, float]:
    """Of the allowed, `without` and `with` the true-up. `run` runs a command of heatprice."""
    network, year = FORECAST_NETWORKS[name], YEARS[name]
    common = [*network.words, f"workspace={folder}", f"out={folder}", "tracking.enabled=false"]

    def hourly(file: str) -> pd.DataFrame:
        table = pd.read_csv(folder / file)
        return table.set_index(pd.to_datetime(table["time"], utc=True)).tz_convert(network.timezone)

    if not (folder / "clean.csv").exists():
        run("clean", *common)
    demand_mw = hourly("clean.csv").loc[str(year), "demand_mw"]
    peak_mw, plant_file = float(demand_mw.max()), folder / "plant.yaml"
    plant_file.write_text(yaml.safe_dump(plant(year, peak_mw, events)))
    keys = [f"split.test_end={year}-12-31", f"plant_file={plant_file}", "pricing.true_up=true"]
    run("backtest", *common, *CHEAP_MODEL, *keys)

    prices = hourly("issued_prices.csv")
    assert len(prices) == 366 * 24
    demand_mw = demand_mw.reindex(prices.index).ffill(limit=1)  # Aalborg lacks the year's last hour
    charged = {"without": prices["price"] - prices["true_up"], "with": prices["price"]}
    sold_mwh, fees, due = (1 - LOSS) * demand_mw, 2e4 * peak_mw, allowed(demand_mw, peak_mw, events)
    return {key: 100 * (price @ sold_mwh + fees) / due for key, price in charged.items()}


def run_heatprice(*words: str) -> None:
    measure(HEATPRICE, *words, *sys.argv[1:])


if __name__ == "__main__":
    for name in YEARS:
        with TemporaryDirectory() as folder:
            for events in EVENTS:
                found = revenue_pct(name, events, Path(folder), run_heatprice)
                print(name, events, f"{found['without']:.2f} without, {found['with']:.2f} with", flush=True)
