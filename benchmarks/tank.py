"""What Billund's tank does to cost, price peaks and the price signal, against the real spot prices."""

from functools import cache

import pandas as pd

from benchmarks.networks import billund_with_plant
from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.inputs.network import read_network
from heatprice.inputs.plant import load_pricer
from heatprice.inputs.series import Inputs
from heatprice.pricing.pricer import Priced, Pricer
from heatprice.pricing.rules import price_summary
from heatprice.pricing.scores import rule_scores

FIRST_DAY, LAST_DAY = "2025-06-01", "2026-05-31"
# A linear plan with a store has no minimum loads, so the plant without one drops its own.
NO_TANK = ("changes.units.tank=null", "changes.units.straw_boiler.min_load_mw=0")
SCORES = ("signal_correlation", "signal_negative_days", "shift_saving_ratio", "daily_change_pct")


@cache
def billund_year() -> tuple[Inputs, pd.Series]:
    network = read_network(_settings(), Notices(quiet=True))
    demand_mw = network.cleansed["demand_mw"].tz_convert(network.timezone)[FIRST_DAY:LAST_DAY]
    return network, demand_mw.tz_convert("UTC")


def _settings(*changes: str) -> Settings:
    return validate(Settings, compose_values(parse_request([*billund_with_plant(), *changes, "out=."])), "")


def billund_pricer(*changes: str) -> Pricer:
    return load_pricer(_settings(*changes), billund_year()[0], Notices(quiet=True))


def priced(*changes: str, day_by_day: bool = False) -> Priced:
    """The year's actual demand, which is its own reference."""
    return billund_pricer(*changes).price_series(billund_year()[1], day_by_day)


def figures(*changes: str, day_by_day: bool = False) -> dict[str, float]:
    year, pricer = priced(*changes, day_by_day=day_by_day), billund_pricer(*changes)
    table = year.table.dropna()
    scores = rule_scores(pricer, table["price"], year, table["demand_mw"])
    return {
        "running cost, M DKK": year.running_cost.sum() / 1e6,
        "mean price": price_summary(table)["mean_price"],
        "price P99": table["price"].quantile(0.99),
        "marginal cost P99": year.marginal_cost.quantile(0.99),
        **{name: scores[name] for name in SCORES},
    }


if __name__ == "__main__":
    rows = {
        "no tank": figures(*NO_TANK),
        "tank, planned day by day": figures(day_by_day=True),
        "tank, planned over the year": figures(),
        "day by day, marginal_plus": figures("pricing.rule=marginal_plus", day_by_day=True),
    }
    print(pd.DataFrame(rows).round(2).to_string())
