"""What `heatprice meters` reads: the meters in chunks, the weather, the water and the areas."""

from dataclasses import dataclass, replace
from datetime import time
from pathlib import Path

import pandas as pd

from heatprice.config.settings import NetworkSettings
from heatprice.core.errors import InputError, located_in
from heatprice.core.notices import Notices
from heatprice.inputs.customers import water_hints
from heatprice.inputs.meter_chunks import Chunks, Map, read_chunks, store_chunks
from heatprice.inputs.network import read_coming_weather, read_network, read_past_weather, required_timezone
from heatprice.inputs.own import own_holidays
from heatprice.inputs.series import Inputs
from heatprice.pricing.tariffs.metered import KW_PER_MW, some_names
from heatprice.pricing.tariffs.settings import BillsSettings
from heatprice.reading.areas import read_areas
from heatprice.synthetic.customers import synthetic_customers

WHOLE, NO_AREA = "total", "no area"
_EXAMPLE_METERS, _EXAMPLE_HOURS = 50, 8760


@dataclass(frozen=True, eq=False)
class MeterInputs:
    network: Inputs  # its demand is the sum of the readings
    use_kw: Chunks
    volume_m3: Chunks
    return_c: Chunks


def read_meter_inputs(
    settings: NetworkSettings,
    bills: BillsSettings,
    issue_time: time,
    chunk: int,
    folder: Path,
    each: Map,
    notices: Notices,
) -> MeterInputs:
    """The chunks are kept in `folder`."""
    data = settings.data
    if not data.customers:
        return _synthetic(settings, bills, chunk, folder, notices)
    zone = required_timezone(settings)
    if not (data.weather or data.demand or settings.open_meteo.asked_for):
        raise InputError("data.weather: missing, and the meters' forecast needs it. Add data.weather=FILE.")

    def water(key: str) -> Chunks:
        if not (given := water_hints(bills, key, settings)):
            return Chunks()
        heard = Notices(quiet=True)  # its summary would speak of kWh
        with located_in(f"bills.{key}"):
            chunks, _ = read_chunks(*given, zone, chunk, folder / key, each, heard, issue_time)
        notices.note(f"bills.{key}: read for {len(chunks.first_reading):,} meters.")
        notices.warn(*heard.warnings)
        if not chunks.holding(use_kw.first_reading.index).chunks:
            raise InputError(f"bills.{key}: names none of the meters. Name them as data.customers does.")
        return chunks

    hints = settings.read.customers
    use_kw, total_kw = read_chunks(
        data.customers, hints, zone, chunk, folder / "use", each, notices, issue_time
    )
    readings = (total_kw.reindex(use_kw.hours) / KW_PER_MW).to_frame("demand_mw")
    weather, forecast = (
        read_past_weather(settings, notices, readings, True),
        read_coming_weather(settings, notices),
    )
    name = ", ".join(file.name for file in data.customers)
    network = Inputs(name, readings, weather, forecast, zone, data.country, holidays=own_holidays(data))
    return MeterInputs(network, use_kw, water("volume"), water("return_temperature"))


def areas_of(path: Path | None, meters: pd.Index, notices: Notices) -> pd.Series | None:
    """Every meter's area."""
    if path is None:
        return None
    areas = read_areas(path)
    if (areas == WHOLE).any():
        raise InputError(f'{path}: "{WHOLE}" is the name of all meters together. Rename that area.')
    if not areas.index.isin(meters).any():
        raise InputError(
            f"{path}: names none of the meters, such as {meters[0]}. Spell them as in their file."
        )
    if len(unknown := areas.index.difference(meters)):
        notices.warn(f"{path}: no readings for {some_names(unknown)}. They are in no forecast.")
    if len(unlisted := meters.difference(areas.index)):
        notices.warn(f'{path}: no area for {some_names(unlisted)}. They are summed as "{NO_AREA}".')
    return areas.reindex(meters, fill_value=NO_AREA)


def _synthetic(
    settings: NetworkSettings, bills: BillsSettings, chunk: int, folder: Path, notices: Notices
) -> MeterInputs:
    if settings.data.files or any(
        water_hints(bills, key, settings) for key in ("volume", "return_temperature")
    ):
        raise InputError(
            "data.customers: missing, so there is no meter to forecast. Add data.customers=FILE."
        )
    town = read_network(settings, Notices(quiet=True))
    notices.note("The meters and their weather are synthetic. For your own, give data.customers=FILE.")
    demand_mw = town.cleansed["demand_mw"][-_EXAMPLE_HOURS:]
    use_kw = synthetic_customers(demand_mw, town.timezone, _EXAMPLE_METERS)
    network = replace(town, name="Synthetic meters", readings=demand_mw.to_frame())
    return MeterInputs(network, Chunks(store_chunks(use_kw, chunk, folder / "chunk")), Chunks(), Chunks())
