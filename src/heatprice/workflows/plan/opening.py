"""The state in which a day's plan finds the plant: as measured, or else as the last plan left it."""

from collections.abc import Callable
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, HOUR, day_start
from heatprice.core.notices import Notices
from heatprice.inputs.state import Measurement, read_state
from heatprice.pricing.plans.state import LONG_HOURS, PlantState, UnitState
from heatprice.pricing.site import Site
from heatprice.workflows.accounts.records import Records
from heatprice.workspace.plans import StoredPlan, plan_before

_OLDEST_PLAN = 7 * DAY  # since its end
_OLDEST_MEASUREMENT = 48 * HOUR


def opening_state(
    day: date,
    site: Site,
    records: Records,
    known_by: pd.Timestamp,
    notices: Notices,
    warn: Callable[[str], None] | None = None,
) -> PlantState:
    """Stored heat keeps its cost a MWh, whatever level is measured."""
    warn, start = warn or notices.warn, day_start(day, site.timezone)
    last = records.workspace and plan_before(records.workspace, day, records.synthetic, warn)
    if (
        last
        and last.currency == site.plant.currency
        and (until := min(day - DAY, max(last.closing))) >= day - _OLDEST_PLAN
    ):
        state = last.closing[until]
        origin = f"as the plan of {last.day} left it" + f" on {until}" * (until < day - DAY)
    else:
        last, state, origin = None, PlantState(), "as in the plant file, since no earlier plan is stored"
    measured = (
        read_state(records.state_file, site.plant, site.timezone, known_by) if records.state_file else {}
    )
    if untimely := [
        n for n, m in measured.items() if m.time and not start - _OLDEST_MEASUREMENT <= m.time <= start
    ]:
        warn(
            f"data.state: has nothing on {', '.join(untimely)} from the {_OLDEST_MEASUREMENT // HOUR} hours "
            f"before {day}, so that is not used."
        )
    level_mwh, units = dict(state.level_mwh), dict(state.units)
    used = {name: found for name, found in measured.items() if name not in untimely}
    for name, found in used.items():
        if found.level_mwh is None:
            units[name] = _unit_at(start, name, found, last, units.get(name))
        else:
            level_mwh[name] = max(
                0.0, found.level_mwh + _planned_rise_mwh(last, name, found.time or start, start)
            )
    if used:
        latest = max(found.time or start for found in used.values()).tz_convert(site.timezone)
        rest = f", and else {origin}" * (len(used) < len(site.plant.units))
        origin = f"as data.state has {', '.join(used)} at {latest:%Y-%m-%d %H:%M}{rest}"
    notices.note(f"The plan finds the plant {origin}.")
    return state.model_copy(update={"level_mwh": level_mwh, "units": units})


def _planned_rise_mwh(last: StoredPlan | None, name: str, since: pd.Timestamp, until: pd.Timestamp) -> float:
    """A level is measured hours before the plan begins. Until then it moves as the last plan has it."""
    if last is None or not (levels := last.level_mwh.get(name)):
        return 0.0
    before, after = np.interp([(t - last.start) / HOUR for t in (since, until)], range(len(levels)), levels)
    return float(after - before)


def _unit_at(
    start: pd.Timestamp, name: str, found: Measurement, last: StoredPlan | None, planned: UnitState | None
) -> UnitState:
    """A unit that was found as planned goes on as planned. Any other stays as it was found."""
    time, running = found.time or start, bool(found.running)
    if last and planned and time < start and time >= last.start:
        first, stop = ((moment - last.start) // HOUR for moment in (time, start))
        to_come = last.on.get(name, "")[first:stop]
        if to_come.startswith("01"[running]) and "10"[running] in to_come:
            return planned
    agreed = planned if planned and planned.running == running else UnitState(running=running)
    hours = agreed.for_hours if found.for_hours is None else found.for_hours + (start - time) / HOUR
    return UnitState(
        running=running,
        for_hours=min(hours, LONG_HOURS),
        heat_mw=found.heat_mw if time == start else agreed.heat_mw,  # hours later, a ramp has moved it
        unpaid_start=planned.unpaid_start if planned else 0.0,
    )
