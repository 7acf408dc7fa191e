"""From the settings to something that prices: the plant, its spot prices and its weather."""

from collections.abc import Callable, Sequence
from datetime import datetime

import pandas as pd

from heatprice.config.settings import PlantSettings
from heatprice.core.clock import local_time
from heatprice.core.errors import InputError, located_in
from heatprice.core.notices import Notices
from heatprice.core.schema import Positive, Timezone
from heatprice.inputs.cases import check_case, note_left_out
from heatprice.inputs.network import told
from heatprice.inputs.series import Inputs
from heatprice.plant.capacity import rated_mw, scaled
from heatprice.plant.conditions import Conditions
from heatprice.plant.merit_order import Dispatch
from heatprice.plant.plant import Plant
from heatprice.plant.running import own_electricity_price
from heatprice.plant.series import Array, series_lengths
from heatprice.plant.slips import pricing_slips, slips, spot_slips
from heatprice.plant.units import CopCurve
from heatprice.pricing.allocation import ASSUMED_OUTDOOR_C
from heatprice.pricing.fixed import yearly_fixed_costs
from heatprice.pricing.plans.planner import Planner
from heatprice.pricing.plans.schedule import Schedule
from heatprice.pricing.plans.state import PlantState
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.site import Site
from heatprice.reading.errors import NoSuchColumn
from heatprice.reading.formats.documents import read_document
from heatprice.reading.series import read_electricity
from heatprice.synthetic.town import spot_price_eur

_STUDY_KEYS = (
    "node",
    "local_only",
    "type",
    "max_supply_c",
    "heat_share",
    "final_mwh",
    "extend",
    "emissions_kg_per_mwh",
)
_PEAK_SHARE_OF_CAPACITY = 0.95  # of the example plant, so that its peak boiler runs but suffices
_LONGEST_WEATHER_GAP_HOURS = 48


class PlantFile(Plant):
    """A plant file may say when its series start, as a study's case does."""

    start: datetime | None = None
    timezone: Timezone | None = None
    step_minutes: Positive = 60.0
    synthetic_spot_prices: bool = False  # those of the synthetic town, and only with its demand


class NeedsSpotPrices(InputError):
    """The plant has no electricity price of its own, and none was given."""


def load_pricer(
    settings: PlantSettings,
    network: Inputs,
    notices: Notices,
    known_mw: pd.Series | None = None,
    read_spot: Callable[..., pd.Series | None] | None = None,
) -> Pricer:
    """The example plant is scaled to `known_mw`, or else to all of the cleansed demand.

    `read_spot` takes the place of `read_spot_price`.
    """
    path, hours = settings.plant_file, network.readings.index.tz_convert(network.timezone)
    document = read_document(path) if path else settings.plant
    loaded = check_case(document, str(path or "plant"), PlantFile, settings.changes, notices, path, hours)
    plant = loaded.case
    is_linear = plant.stores and not plant.has_commitment
    unused = plant.given_unit_keys([*_STUDY_KEYS, *(["min_load_mw"] if is_linear else [])])
    note_left_out(loaded.source, unused, notices)
    # A unit that is yet to come, or has gone, needs no spot prices until an hour of its service is priced.
    is_given = settings.data.electricity or plant.synthetic_spot_prices
    spot_price, read_spot = None, read_spot or read_spot_price
    if is_given or plant.as_on(hours[-1].date()).trades_electricity:
        spot_price = read_spot(plant, loaded.source, settings, network.timezone, notices)
    with located_in(loaded.source):
        yearly_fixed_costs(plant, settings.pricing)  # so that a missing key is told before any training
        plant.distribution_cost_per_year()
        outdoor_c = _outdoor_c(plant, network, settings, notices)
        replaced = {"electricity_price": spot_price, "outdoor_c": outdoor_c}
        plant = plant.model_copy(update={key: None for key, series in replaced.items() if series is not None})
        plant_hours = _plant_hours(plant, network)
    peak_mw = (network.cleansed["demand_mw"] if known_mw is None else known_mw).max()
    sized = _scaled_to(plant, peak_mw) if plant.scale_to_demand else plant
    notices.warn(*(f"{loaded.source}: {slip}" for slip in slips(sized, peak_mw) + pricing_slips(sized)))
    if spot_price is not None and spot_price.notna().any():
        notices.warn(*spot_slips("data.electricity", spot_price.dropna().to_numpy(), plant))
    return Pricer(
        Site(sized, network.timezone, _plan_stores, spot_price, outdoor_c, plant_hours, _schedule),
        settings.pricing,
        settings.issue.issue_time,
        planner=Planner(settings.issue.days, settings.plan.time_limit_s),
    )


def _plan_stores(
    plant: Plant, conditions: Conditions, demand_mw: Array, ends: Sequence[int] | None
) -> Dispatch:
    from heatprice.network.dispatch.single_node import dispatch_with_stores  # loads the solver

    return dispatch_with_stores(plant, conditions, demand_mw, ends)


def _schedule(
    plant: Plant, conditions: Conditions, demand_mw: Array, opening: PlantState, time_limit_s: float
) -> Schedule:
    from heatprice.network.dispatch.days_ahead import schedule_days  # loads the solver

    return schedule_days(plant, conditions, demand_mw, opening, time_limit_s)


def read_spot_price(
    plant: Plant, source: str, settings: PlantSettings, timezone: str, notices: Notices
) -> pd.Series | None:
    files, has_own = settings.data.electricity, own_electricity_price(plant) is not None
    if not plant.trades_electricity:
        if files:
            notices.note(f"{source}: no unit trades at the spot price, so data.electricity is not used.")
        return None
    if not files:
        if has_own:
            return None
        if isinstance(plant, PlantFile) and plant.synthetic_spot_prices and not settings.data.demand:
            return spot_price_eur()
        raise NeedsSpotPrices(
            f"{source}: a unit uses or sells electricity, but there is no price for it. "
            "Give spot prices with data.electricity=FILE, or add electricity_price to the plant."
        )
    try:
        return told(read_electricity(files, settings.read.electricity, timezone, plant.currency), notices)[
            "price"
        ]
    except NoSuchColumn as error:
        if not has_own or settings.read.electricity.column:
            raise
        notices.warn(f"The plant's own electricity_price is used in place of the spot prices. {error}")
        return None


def _outdoor_c(plant: Plant, network: Inputs, settings: PlantSettings, notices: Notices) -> pd.Series | None:
    if network.temperature is not None:
        return network.temperature.ffill(limit=_LONGEST_WEATHER_GAP_HOURS)
    if plant.outdoor_c is None:
        for name, unit in plant.units.items():
            if isinstance(unit.cop, CopCurve):
                raise InputError(f"units.{name}.cop follows the outdoor temperature. Give data.weather=FILE.")
        if settings.pricing.allocation == "exergy":
            notices.warn(
                f"Exergy is reckoned against {ASSUMED_OUTDOOR_C:g} °C, since there is no data.weather."
            )
    return None


def _plant_hours(plant: PlantFile, network: Inputs) -> pd.DatetimeIndex | None:
    lengths, hours = dict(series_lengths(plant)), network.readings.index
    if not lengths:
        return None
    if plant.start:
        first = local_time(plant.start, plant.timezone or network.timezone)
        hours = pd.date_range(first, periods=max(lengths.values()), freq="h")
    for key, length in lengths.items():
        if length != len(hours) or plant.step_minutes != 60:
            raise InputError(
                f"{key}: has {length} values of {plant.step_minutes:g} minutes, but pricing needs one for "
                f"each of {len(hours)} hours. Give hourly values and their start, or one number with "
                f"changes.{key}=VALUE."
            )
    return hours


def _scaled_to(plant: Plant, peak_mw: float) -> Plant:
    if not peak_mw > 0:
        raise InputError(
            "data.demand: has no heat in any hour, so there is nothing to price. Check the column."
        )
    capacity_mw = sum(rated_mw(unit) for unit in plant.producers.values())
    return scaled(plant, peak_mw / _PEAK_SHARE_OF_CAPACITY / capacity_mw)
