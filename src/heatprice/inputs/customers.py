"""The customers to bill: from the user's file, or else synthetic ones."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from heatprice.cleansing.meters import suspect_hours
from heatprice.config.settings import NetworkSettings
from heatprice.core.errors import InputError, located_in, suggest
from heatprice.core.notices import Notices
from heatprice.inputs.network import Inputs, read_measured_weather, read_network, required_timezone, told
from heatprice.pricing.invoices.use import MeterReadings
from heatprice.pricing.tariffs.flow import WaterReadings
from heatprice.pricing.tariffs.metered import some_names
from heatprice.pricing.tariffs.settings import BillsSettings, MeterFiles
from heatprice.pricing.tariffs.tariff import Tariff
from heatprice.pricing.tariffs.year import BillingYear
from heatprice.reading.hints import CustomerHints
from heatprice.reading.quantities.sentinels import HEAT_CODES, is_code
from heatprice.reading.series import read_customers
from heatprice.synthetic.customers import synthetic_customers

_MANY_METERS, _BATCH = 2000, 250


@dataclass(frozen=True, eq=False)
class Customers:
    source: str
    use_kw: pd.DataFrame  # as metered, for the hours of `year`
    year: BillingYear
    network: Inputs | None
    temperature: pd.Series | None
    all_kw: pd.DataFrame  # with the hours of other years

    def require(self, names: Iterable[str], where: str) -> None:
        for name in names:
            if name not in self.use_kw.columns:
                cure = suggest(name, self.use_kw.columns, cutoff=0)
                raise InputError(f'{where}: no customer is called "{name}". {cure}')


def load_customers(
    settings: NetworkSettings, year_number: int | None, seed: int, notices: Notices
) -> Customers:
    files = settings.data.customers
    if not files:
        return _synthetic(settings, year_number, seed, notices)
    timezone = required_timezone(settings)
    use_kw = told(read_customers(files, settings.read.customers, timezone), notices)
    network = read_network(settings, notices) if settings.data.demand else None
    weather = network.weather if network else read_measured_weather(settings, notices)
    year = BillingYear.within(use_kw.index, timezone, year_number)
    if len(year.hours) < len(use_kw) and year_number is None:
        notices.warn(
            f"The readings run from {BillingYear(use_kw.index, timezone)}, and only the year from {year} is "
            "billed. Choose another with bills.year=YYYY."
        )
    source, billed_kw = ", ".join(file.name for file in files), use_kw.loc[year.hours[0] : year.hours[-1]]
    temperature = None if weather is None else weather["temperature"]
    return Customers(source, billed_kw, year, network, temperature, use_kw)


def read_meters(settings: NetworkSettings, notices: Notices) -> MeterReadings:
    """Every reading of `data.customers`, to invoice. Negative ones and loggers' codes count as missing."""
    reading = read_customers(settings.data.customers, settings.read.customers, required_timezone(settings))
    use_kw, weather = told(reading, notices), read_measured_weather(settings, notices)
    usable_kw, faulty = _without_codes(use_kw)
    if faulty:
        notices.warn(
            f"Negative readings, or codes such as 9999: {some_names(faulty)}. They count as missing."
        )
    assert reading.interpolated is not None
    interpolated = reading.interpolated & usable_kw.notna()
    return MeterReadings(usable_kw, interpolated, None if weather is None else weather["temperature"])


def read_water(
    bills: BillsSettings, tariffs: Iterable[Tariff], settings: NetworkSettings, notices: Notices
) -> WaterReadings:
    """The volumes and return temperatures that are given, if a tariff charges for flow."""

    def read(key: str, unit: str) -> pd.DataFrame | None:
        if not (given := water_hints(bills, key, settings)):
            return None
        with located_in(f"bills.{key}"):
            reading = read_customers(*given, required_timezone(settings))
        for line in reading.summaries:
            line = line.replace("as power", "as means").replace("as energy", "as an amount")
            notices.note(line.replace(f"in {given[1].unit}", f"in {unit}"))
        notices.warn(*reading.warnings)
        return _without_codes(reading.table)[0]

    if not any(tariff.flow for tariff in tariffs):
        return WaterReadings()
    return WaterReadings(read("volume", "m³"), read("return_temperature", "°C"))


def water_hints(
    bills: BillsSettings, key: str, settings: NetworkSettings
) -> tuple[tuple[Path, ...], CustomerHints] | None:
    """The files of `volume` or `return_temperature`, and how to read them, if it is given."""
    given: MeterFiles = getattr(bills, key)
    if not (given.files or given.column):
        return None
    # An amount a step and a counter are read as kWh are, and a temperature as kW is.
    unit, kind = ("kWh", None) if key == "volume" else ("kW", "power")
    changes = {"column": given.column, "unit": unit, "kind": kind}
    return given.files or settings.data.customers, settings.read.customers.model_copy(update=changes)


def _without_codes(readings: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Also gives the customers that had any."""
    values, faulty = readings.to_numpy(float).T, list[str]()
    for place in np.flatnonzero((readings.min() < 0) | (readings.max() >= HEAT_CODES.min())):
        if (wrong := (values[place] < 0) | is_code(values[place], HEAT_CODES)).any():
            values = values if faulty else values.copy()
            values[place, wrong] = np.nan
            faulty.append(readings.columns[place])
    return pd.DataFrame(values.T, readings.index, readings.columns, copy=False), faulty


def search_for_faults(
    use_kw: pd.DataFrame, temperature: pd.Series | None, timezone: str
) -> Iterable[pd.DataFrame]:
    """Tables of suspect hours. Many meters are searched by other processes, while this one bills."""
    known = temperature, timezone
    if use_kw.shape[1] < _MANY_METERS:
        return [suspect_hours(use_kw, *known)]
    from joblib import Parallel, delayed

    batches = (use_kw.iloc[:, first : first + _BATCH] for first in range(0, use_kw.shape[1], _BATCH))
    workers = Parallel(n_jobs=2, return_as="generator", max_nbytes=None)
    return workers(delayed(suspect_hours)(batch, *known) for batch in batches)


def _synthetic(settings: NetworkSettings, year_number: int | None, seed: int, notices: Notices) -> Customers:
    network = read_network(settings, notices)
    demand_mw = network.cleansed["demand_mw"]
    year = BillingYear.within(demand_mw.index, network.timezone, year_number)
    if not demand_mw[year.hours].max() > 0:
        raise InputError(f"data.demand: has no heat from {year}. Choose another year with bills.year=YYYY.")
    tell = notices.warn if settings.data.demand else notices.note
    tell("The customers are synthetic. For your own, give data.customers=FILE.")
    use_kw = synthetic_customers(demand_mw[year.hours], network.timezone, seed=seed)
    return Customers("Synthetic customers", use_kw, year, network, network.temperature, use_kw)
