"""How much heat a unit can make."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from heatprice.core.errors import InputError
from heatprice.core.schema import SchemaT
from heatprice.plant.conditions import Conditions
from heatprice.plant.dated import Dated
from heatprice.plant.periods import Outage
from heatprice.plant.plant import Plant
from heatprice.plant.series import Array, Figure
from heatprice.plant.units import Unit

_GJ_PER_MWH = 3.6
_SIZES = (
    *("capacity_mw", "min_load_mw", "condensation_mw", "bypass_mw", "feed_t_per_h", "area_m2"),
    *("capacity_mwh", "initial_mwh", "final_mwh", "investment", "fixed_om_per_year", "fees_per_year"),
    *("min_mwh", "start_cost", "ramp_mw_per_hour", "initial_mw"),
)


def in_service(unit: Unit, conditions: Conditions) -> Array:
    """1 in the steps in which the utility has the unit and bears its fixed costs, and else 0."""
    if unit.in_service is None:
        return np.ones(conditions.steps)
    return unit.in_service.covers(conditions.times, conditions.timezone).astype(float)


def available_share(unit: Unit, conditions: Conditions) -> Array:
    """The unit's availability in each step, which is 0 during maintenance and outside its service."""
    share = conditions.along(unit.availability) * in_service(unit, conditions)
    if unit.outages:
        share = share * _left_by_outages(unit.outages, conditions)
    for stop in unit.maintenance:
        share = np.where(conditions.within_days(stop.first, stop.last), 0.0, share)
    return share


def available_mw(unit: Unit, conditions: Conditions) -> Array:
    """The most heat in each step. For a CHP this is joint production alone; for a store, its flow."""
    share, limit_mw = available_share(unit, conditions), conditions.along(_limit_mw(unit, conditions.along))
    return np.where(share > 0, limit_mw, 0.0) * share  # a store's limit may be infinite


def rated_mw(unit: Unit) -> float:
    """The most heat at any time, condensation and bypass included."""

    def highest_if_dated(figure: Figure) -> Array:
        return np.asarray(figure.levels().max() if isinstance(figure, Dated) else figure, dtype=float)

    return float(np.max(_limit_mw(unit, highest_if_dated))) + unit.condensation_mw + unit.bypass_mw


def scaled(plant: Plant, factor: float) -> Plant:
    """The same plant, `factor` times as large and as costly to own."""

    def resized(part: SchemaT) -> SchemaT:
        given = {key: getattr(part, key) for key in part.model_fields_set}
        for key in (key for key in _SIZES if given.get(key) is not None):
            if isinstance(given[key], Dated):
                raise InputError(f"scale_to_demand: a dated {key} cannot be scaled. Set it to false.")
            given[key] = np.multiply(given[key], factor).tolist()
        return part.model_validate(given)

    units = {name: resized(unit) for name, unit in plant.units.items()}
    distribution = plant.distribution and resized(plant.distribution)
    return plant.model_copy(update={"units": units, "distribution": distribution})


def _left_by_outages(outages: Sequence[Outage], conditions: Conditions) -> Array:
    """Each step's mean availability. Where outages overlap, the deepest counts."""
    spans = [(*outage.span(conditions.timezone), outage.availability) for outage in outages]
    left = np.ones(conditions.steps)
    for begin, end in pairwise(sorted({edge for first, stop, _ in spans for edge in (first, stop)})):
        if shares := [share for first, stop, share in spans if first <= begin < stop]:
            left -= (1 - min(shares)) * conditions.share_within(begin, end)
    return left.round(12)


def _limit_mw(unit: Unit, values: Callable[[Figure], Array]) -> Array:
    def given(key: str) -> Array:
        return values(getattr(unit, key))

    limit_mw = np.asarray(np.inf) if unit.capacity_mw is None else given("capacity_mw")
    if unit.lhv_gj_per_t is not None:
        burnt_mw = given("lhv_gj_per_t") * given("feed_t_per_h") / _GJ_PER_MWH
        return np.minimum(limit_mw, burnt_mw * given("efficiency"))
    if unit.area_m2 is not None:
        w_per_m2 = given("efficiency") * given("irradiance_w_per_m2")
        if unit.loss_w_per_m2_k:
            w_per_m2 = w_per_m2 - unit.loss_w_per_m2_k * np.maximum(0, given("fluid_c") - given("ambient_c"))
        return np.minimum(limit_mw, unit.area_m2 * np.maximum(0, w_per_m2) / 1e6)
    return limit_mw
