"""What Billund's tank does to cost and to price peaks, against the real spot prices."""

import pandas as pd

from benchmarks.networks import billund_with_plant
from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.inputs.network import read_network
from heatprice.inputs.plant import load_pricer
from heatprice.pricing.pricer import Priced

FIRST_DAY, LAST_DAY = "2025-06-01", "2026-05-31"


def priced(*changes: str, day_by_day: bool = False) -> Priced:
    """The year's actual demand, which is its own reference."""
    settings = validate(
        Settings, compose_values(parse_request([*billund_with_plant(), *changes, "out=."])), ""
    )
    notices = Notices(quiet=True)
    network = read_network(settings, notices)
    demand_mw = (
        network.cleansed["demand_mw"].tz_convert(network.timezone)[FIRST_DAY:LAST_DAY].tz_convert("UTC")
    )
    return load_pricer(settings, network, notices).price_series(demand_mw, day_by_day)


def figures(*changes: str, day_by_day: bool = False) -> dict[str, float]:
    levelized = priced(*changes, day_by_day=day_by_day)
    table = levelized.table.dropna()
    marginal = priced(*changes, "pricing.rule=marginal", day_by_day=day_by_day).table["price"]
    return {
        "running cost, M DKK": levelized.running_cost.sum() / 1e6,
        "mean price": table["price"] @ table["demand_mw"] / table["demand_mw"].sum(),
        "price P99": table["price"].quantile(0.99),
        "fuel part P99": table["fuel"].quantile(0.99),
        "capital part P99": table["capital"].quantile(0.99),
        "marginal cost P99": marginal.quantile(0.99),
        "highest marginal cost": marginal.max(),
    }


if __name__ == "__main__":
    rows = {  # a plan with a store has no minimum loads, so the plant without one drops its own
        "no tank": figures("changes.units.tank=null", "changes.units.straw_boiler.min_load_mw=0"),
        "tank, planned day by day": figures(day_by_day=True),
        "tank, planned over the year": figures(),
    }
    print(pd.DataFrame(rows).round(2).to_string())
