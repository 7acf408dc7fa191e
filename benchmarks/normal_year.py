"""What share of a year's fixed costs the rates from a short history would earn, on real networks."""

from datetime import date, time
from functools import cache

import numpy as np
import pandas as pd

from benchmarks.measure import real_data
from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import Settings
from heatprice.core.clock import DAY, day_start
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.inputs.network import read_network
from heatprice.network.dispatch.single_node import dispatch_with_stores
from heatprice.plant.plant import Plant
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Site

ZONE = "Europe/Copenhagen"
FILES = {
    "flensburg": ("heat_and_temperature.csv", None),
    "aalborg": ("heat.csv", "weather.csv"),
    "billund": ("heat.csv", "weather.csv"),
    "sonderborg": ("heat.csv", "weather.csv"),  # no constant of the method comes from it
}
# The first day with demand, and the day to price.
HISTORIES = {
    "January to mid-April": {
        "flensburg": ("2016-01-01", "2016-04-15"),
        "aalborg": ("2020-01-01", "2020-04-15"),
        "billund": ("2026-01-01", "2026-04-15"),
        "sonderborg": ("2010-01-02", "2010-04-15"),
    },
    "May to mid-November": {
        "flensburg": ("2016-05-01", "2016-11-15"),
        "aalborg": ("2020-05-01", "2020-11-15"),
        "billund": ("2025-05-01", "2025-11-15"),
        "sonderborg": ("2010-05-01", "2010-11-15"),
    },
    "October to mid-January": {
        "flensburg": ("2015-10-01", "2016-01-15"),
        "aalborg": ("2019-10-01", "2020-01-15"),
        "billund": ("2025-10-01", "2026-01-15"),
    },
}


@cache
def series(name: str) -> tuple[pd.Series, pd.Series]:
    """The cleansed demand, and the temperature."""
    files = zip(("demand", "weather"), FILES[name], strict=True)
    words = [f"data.{key}={real_data() / name / file}" for key, file in files if file]
    settings = validate(
        Settings, compose_values(parse_request([*words, f"data.timezone={ZONE}", "out=."])), ""
    )
    network = read_network(settings, Notices(quiet=True))
    hours = pd.DataFrame({"mw": network.cleansed["demand_mw"], "c": network.temperature}).dropna(subset="mw")
    # Where the demand does not reach a year back, the same days of the next year stand in, weather and all.
    earlier = hours.shift(freq=-364 * DAY)
    hours = pd.concat([earlier[earlier.index < hours.index[0]], hours])
    return hours["mw"], hours["c"]


def two_boilers(peak_mw: float) -> Plant:
    """The base unit covers 60% of the peak, and bears three quarters of the fixed costs."""
    boiler = {"kind": "boiler", "efficiency": 1}
    units = {
        "base": boiler | {"fuel": "wood", "capacity_mw": 0.6 * peak_mw, "fixed_om_per_year": 3e6},
        "peak": boiler | {"fuel": "oil", "capacity_mw": 0.6 * peak_mw, "fixed_om_per_year": 1e6},
    }
    fuels = {"wood": {"price_per_mwh": 20}, "oil": {"price_per_mwh": 80}}
    return Plant.model_validate({"currency": "EUR", "fuels": fuels, "units": units})


def earned_pct(true_mw: pd.Series, reference_mw: pd.Series) -> float:
    """By the method of docs/pricing.md, worked out here without the pricer."""
    size_mw, years = 0.6 * true_mw.max(), len(reference_mw) / 8760
    heat_mwh, true_mwh = (
        np.array([mw.clip(upper=size_mw).sum(), (mw - size_mw).clip(lower=0).sum()])
        for mw in (reference_mw, true_mw)
    )
    cost = years * np.array([3e6, 1e6])
    rates = cost / np.maximum(heat_mwh, 200 * years * size_mw)
    on_all_heat = (cost - rates * heat_mwh).sum() / heat_mwh.sum()
    return 100 * (rates + on_all_heat) @ true_mwh / (4e6 * len(true_mw) / 8760)


def plain_signature_mw(known_mw: pd.Series, outdoor_c: pd.Series) -> pd.Series:
    """A straight line in the day's degrees below 17 °C."""
    cold_k = (17 - outdoor_c.rolling(24, min_periods=1).mean()).clip(lower=0)
    line = np.polyfit(cold_k[known_mw.index], known_mw, 1)
    return known_mw.combine_first(pd.Series(np.polyval(line, cold_k), cold_k.index).clip(lower=0))


def figures(name: str, first: str, day: str) -> dict[str, float]:
    """The true year is the one before the day."""
    (demand_mw, measured_c), start = series(name), day_start(date.fromisoformat(first), ZONE)
    priced = date.fromisoformat(day)
    known_mw = demand_mw[start : day_start(priced - DAY, ZONE)]
    hours = pd.date_range(end=known_mw.index[-1], periods=8760, freq="h")
    true_mw = demand_mw[hours[0] : hours[-1]]

    def filled(outdoor_c: pd.Series | None, expected_mwh: float | None = None) -> float:
        site = Site(two_boilers(true_mw.max()), ZONE, dispatch_with_stores, outdoor_c=outdoor_c)
        pricer = Pricer(site, PricingSettings(expected_mwh_per_year=expected_mwh), time(14))
        return earned_pct(true_mw, pricer.reference_year(priced, known_mw).table["demand_mw"])

    year_c = measured_c.reindex(hours).interpolate().dropna()
    return {
        "unfilled": earned_pct(true_mw, known_mw),
        "plain signature": earned_pct(true_mw, plain_signature_mw(known_mw, year_c)),
        "measured weather": filled(measured_c),
        "seasonal curve": filled(measured_c[start:]),
        "curve and expected heat": filled(measured_c[start:], true_mw.sum()),
    }


if __name__ == "__main__":
    rows = {
        (history, name): figures(name, *days)
        for history, networks in HISTORIES.items()
        for name, days in networks.items()
    }
    print(pd.DataFrame(rows).T.round(1).to_string())
