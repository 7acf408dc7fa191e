"""Every file that a user has given, as it is read and before anything is done with it."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from heatprice.config.settings import NetworkSettings, PlantSettings
from heatprice.core.errors import InputError
from heatprice.core.files import csv_text
from heatprice.core.notices import Notices
from heatprice.inputs.network import required_timezone, told
from heatprice.reading.errors import NoSuchColumn
from heatprice.reading.formats.documents import read_document
from heatprice.reading.series import (
    Reading,
    read_customers,
    read_demand,
    read_electricity,
    read_inputs,
    read_weather,
    read_weather_forecast,
)
from heatprice.report.data.inspect import conclusion, overview, reading_section
from heatprice.report.page import render_page
from heatprice.workflows.outcome import Outcome

_WEATHER = {"temperature": "Temperature (°C)", "solar": "Irradiance (W/m²)", "wind": "Wind (m/s)"}
_TITLES = {
    "demand": "Demand",
    "weather": "Weather",
    "weather_forecast": "Weather forecast, the latest for each hour",
    "electricity": "Spot prices",
    "customers": "Customers",
    "inputs": "Own inputs",
}


@dataclass(frozen=True, eq=False)
class Inspection:
    readings: dict[str, Reading]  # by the key under `data`
    timezone: str
    currency: str
    files: tuple[Path, ...]


def read_files(
    settings: NetworkSettings, plant: PlantSettings, currency: str | None, notices: Notices
) -> Inspection:
    """All files are tried, so that one refusal does not hide how the others are read."""
    data, hints = settings.data, settings.read
    if not (given := [key for key in _TITLES if getattr(data, key)]):
        raise InputError(
            "data: no file to inspect. Give one, as in data.weather=FILE data.timezone=Europe/Stockholm."
        )
    zone = required_timezone(settings)
    currency = (currency or _plants_currency(plant)).upper() if data.electricity else ""
    readers = {
        "demand": lambda: read_demand(data.demand, hints.demand, zone),
        "weather": lambda: read_weather(data.weather, hints.weather, zone),
        "weather_forecast": lambda: read_weather_forecast(
            data.weather_forecast, hints.weather_forecast, zone
        ),
        "electricity": lambda: read_electricity(data.electricity, hints.electricity, zone, currency),
        "customers": lambda: read_customers(data.customers, hints.customers, zone),
        "inputs": lambda: read_inputs(data.inputs, hints.inputs, zone, None),
    }
    readings, refusals = {}, []
    for key in given:
        try:
            readings[key] = readers[key]()
        except InputError as refusal:
            refusals.append(f"{refusal}{_cure(key, refusal)}")
    if "demand" in readings and not data.weather:
        readings |= _weather_beside_demand(settings, zone, notices)
    for reading in readings.values():
        told(reading, notices)
    if refusals:
        raise InputError("\n".join(refusals))
    files = tuple(file for key in given for file in getattr(data, key))
    return Inspection({key: readings[key] for key in _TITLES if key in readings}, zone, currency, files)


def present(inspection: Inspection, notices: Notices) -> Outcome:
    readings, zone, files = inspection.readings, inspection.timezone, {}
    if weather := readings.get("weather"):
        files["weather.csv"] = csv_text(weather.table.reindex(columns=list(_WEATHER)), zone)
    if electricity := readings.get("electricity"):
        files["electricity.csv"] = csv_text(electricity.table, zone)
    series = {key: _series(key, reading.table, inspection.currency) for key, reading in readings.items()}
    sections = [reading_section(_TITLES[key], r.summaries, series[key], zone) for key, r in readings.items()]
    shown = {line for reading in readings.values() for line in reading.summaries}
    notes = [note for note in notices.notes if note not in shown]
    names = ", ".join(dict.fromkeys(file.name for file in inspection.files))
    found = conclusion(len({*inspection.files}), len(notices.warnings))
    page = render_page("Your files as read", names, sections, notes, notices.warnings, found)
    return Outcome(
        files=files | {"report.html": page},
        replaces=["weather.csv", "electricity.csv"],
        tables={_TITLES[key]: overview(dict(list(each.items())[:6]), zone) for key, each in series.items()},
        metrics={"warnings": len(notices.warnings)},
        inputs=inspection.files,
    )


def _plants_currency(settings: PlantSettings) -> str:
    plant = read_document(settings.plant_file) if settings.plant_file else settings.plant
    if not (currency := settings.changes.get("currency") or plant.get("currency")):
        raise InputError(
            f"{settings.plant_file or 'plant'}: currency is missing. Add it, or set currency=EUR."
        )
    return str(currency)


def _cure(key: str, refusal: InputError) -> str:
    in_other_money = key == "electricity" and "the plant is in" in str(refusal)
    return " To see them as they are, set currency to theirs." * in_other_money


def _weather_beside_demand(settings: NetworkSettings, zone: str, notices: Notices) -> dict[str, Reading]:
    hints = settings.read.weather_in_demand_file
    try:
        return {"weather": read_weather(settings.data.demand, hints, zone)}
    except InputError as refusal:
        if hints.temperature:
            raise
        if not isinstance(refusal, NoSuchColumn):
            notices.note(f"No weather is read from the demand file. {refusal}")
        return {}


def _series(key: str, table: pd.DataFrame, currency: str) -> dict[str, pd.Series]:
    """By their names with units."""
    if key == "customers":
        each = {f"{name} (kW)": use for name, use in table.items()}
        return {f"Sum of {len(each):,} (kW)": table.sum(axis="columns", min_count=1)} | each
    if key == "inputs":
        return {str(name): values for name, values in table.items()}
    table = table[~table.index.duplicated(keep="last")].asfreq("h")
    names = _WEATHER | {"demand_mw": "Demand (MW)", "price": f"Price ({currency}/MWh)"}
    return {name: table[column] for column, name in names.items() if column in table}
