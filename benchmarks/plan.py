"""What planning ahead saves in Billund, replayed day by day, and how long a plan and a publication take."""

import sys
from tempfile import TemporaryDirectory

from benchmarks.measure import HEATPRICE, measure, show
from benchmarks.networks import billund_with_plant
from benchmarks.tank import NO_TANK, billund_pricer, billund_year, priced
from heatprice.core.clock import wall_clock
from heatprice.forecast.models.ridge import Ridge
from heatprice.forecast.spec import ForecastSpec
from heatprice.workflows.issue import Issue
from heatprice.workflows.training import train_for

COMMITMENT = (  # assumed
    "changes.units.straw_boiler={start_cost:8000,min_up_hours:12,min_down_hours:8,ramp_mw_per_hour:3}",
    "changes.units.gas_engine={start_cost:600,min_load_mw:1.4,min_up_hours:2}",
    "changes.units.heat_pump={start_cost:500,min_load_mw:4,min_up_hours:2}",
)


def cost_on_forecasts(days: int) -> float:
    """Each day meets its actual demand, but knows the later ones from a ridge model that is trained once."""
    (network, demand_mw), pricer = billund_year(), billund_pricer(f"issue.days={days}")
    issue = Issue.of(
        network, ForecastSpec(days=days), set(wall_clock(demand_mw.index, network.timezone).date)
    )
    expected = issue.expectation(pricer, issue.forecast_ahead(train_for(issue, Ridge(), "A", 0)))
    planned = pricer.replayed(pricer.site.runnable(demand_mw), expected)
    assert planned is not None
    return float(planned.hours[["spent_fuel", "spent_om"]].sum(axis=None))


def savings() -> None:
    no_tank = priced(*NO_TANK).running_cost.sum()
    for days in (3, 7):
        saving = 1 - priced(f"issue.days={days}").running_cost.sum() / no_tank
        show(f"{days} days ahead on actual demand, % saved", 100 * saving, at_least=12)
    show("3 days ahead on forecast demand, % saved", 100 * (1 - cost_on_forecasts(3) / no_tank))


def commitment() -> None:
    """The search stops at its first sound plan, so that a year takes seconds."""
    keys = (*COMMITMENT, "issue.days=3", "plan.time_limit_s=0")
    with_tank = priced(*keys).running_cost.sum()
    show("with commitment, M DKK", with_tank / 1e6)
    no_tank = priced(*keys, NO_TANK[0]).running_cost.sum()
    show("with commitment, % saved", 100 * (1 - with_tank / no_tank))


def speed() -> None:
    with TemporaryDirectory() as workspace:
        words = [*billund_with_plant(), "dataset=D", "issue.days=7", f"workspace={workspace}"]
        measure(HEATPRICE, "retrain", *words, "day=2026-03-23")
        for name, keys, day in (("linear", (), 27), ("with commitment", COMMITMENT, 28)):
            for command, most_s in (("plan", 5), ("publish", 12)):
                run = measure(HEATPRICE, command, *words, *keys, f"day=2026-03-{day}")
                show(f"{command}, a week, {name}, CPU s", run.cpu_s, at_most=most_s)


if __name__ == "__main__":
    for part in (savings, commitment, speed):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
