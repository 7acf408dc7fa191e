"""`data.state`: the stores' measured levels and the units that run, as one snapshot or as a log."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from pydantic import model_validator

from heatprice.config.issue import Moment
from heatprice.core.clock import HOUR, local_time
from heatprice.core.errors import InputError, suggest
from heatprice.core.schema import NonNegative, Schema, validate
from heatprice.plant.capacity import rated_mw
from heatprice.plant.plant import Plant
from heatprice.plant.units import Unit
from heatprice.reading.dated import read_dated
from heatprice.reading.errors import NoTable
from heatprice.reading.formats.columns import step_tables
from heatprice.reading.formats.documents import read_document
from heatprice.reading.hints import FileHints
from heatprice.reading.tables.numbers import NumberReader
from heatprice.reading.tables.table import Column, Table

_DOCUMENTS = (".yaml", ".yml", ".json")
_OVER_RATING = 1.1  # a reading may pass a nameplate a little
_IDLE_SHARE = 0.01  # of the capacity: a stopped unit's meter is seldom at 0
_FORM = (
    "Give a column of times and one for each unit, with a store's level in MWh and a producer's heat in MW."
)
_SCALES = {"mwh": 1.0, "kwh": 1e-3, "gj": 1 / 3.6}, {"mw": 1.0, "kw": 1e-3}  # of stores, and of producers


@dataclass(frozen=True)
class Measurement:
    time: pd.Timestamp | None  # None: at the start of the plan
    level_mwh: float | None = None
    running: bool | None = None
    for_hours: float | None = None
    heat_mw: float | None = None


class _StatedUnit(Schema):
    level_mwh: NonNegative | None = None
    running: bool | None = None
    running_for_hours: NonNegative | None = None
    stopped_for_hours: NonNegative | None = None
    heat_mw: NonNegative | None = None

    @property
    def runs(self) -> set[bool]:
        """What each of its keys says."""
        said = [self.running, None if self.heat_mw is None else self.heat_mw > 0]
        said += [True] * (self.running_for_hours is not None) + [False] * (self.stopped_for_hours is not None)
        return {each for each in said if each is not None}

    @model_validator(mode="after")
    def _check_agreement(self) -> Self:
        if len(self.runs) > 1:
            raise ValueError("its keys say both that it runs and that it does not. Remove one.")
        return self


class _Snapshot(Schema):
    time: Moment | None = None
    units: dict[str, _StatedUnit]


def read_state(path: Path, plant: Plant, timezone: str, known_by: pd.Timestamp) -> dict[str, Measurement]:
    """By unit. Of a log, each unit's last row by `known_by` counts or, if it begins later, its first."""
    if path.suffix.lower() in _DOCUMENTS:
        measured = _snapshot(path, plant, timezone)
    else:
        measured = _log(path, plant, timezone, known_by)
    for name, found in measured.items():
        unit = plant.units[name]
        value, most = (
            (found.level_mwh, unit.capacity_mwh)
            if unit.kind == "storage"
            else (found.heat_mw, rated_mw(unit))
        )
        if value is not None and not 0 <= value <= _OVER_RATING * most:
            size = "MWh" if unit.kind == "storage" else "MW"
            raise InputError(f"{path}: {name} is at {value:g} {size}, but has 0 to {most:g}. Check the unit.")
    return measured


def _snapshot(path: Path, plant: Plant, timezone: str) -> dict[str, Measurement]:
    snapshot, measured = validate(_Snapshot, _with_units(read_document(path)), str(path)), {}
    time = snapshot.time and local_time(snapshot.time, timezone)
    for name, unit in snapshot.units.items():
        if name not in plant.units:
            raise InputError(
                f"{path}: units.{name}: the plant has no such unit. {suggest(name, plant.units)}"
            )
        if name in plant.stores and (unit.level_mwh is None or unit.runs):
            raise InputError(f"{path}: units.{name}: is a store. Give its level_mwh alone.")
        if name in plant.producers and (unit.level_mwh is not None or not unit.runs):
            raise InputError(f"{path}: units.{name}: is no store. Give running: true or running: false.")
        hours = unit.stopped_for_hours if unit.running_for_hours is None else unit.running_for_hours
        measured[name] = Measurement(time, unit.level_mwh, next(iter(unit.runs), None), hours, unit.heat_mw)
    return measured


def _with_units(document: dict[str, Any]) -> dict[str, Any]:
    """The units may also stand at the top, beside the time."""
    units = {key: value for key, value in document.items() if key != "time"}
    return document if "units" in document or not units else {"time": document.get("time"), "units": units}


def _log(path: Path, plant: Plant, timezone: str, known_by: pd.Timestamp) -> dict[str, Measurement]:
    measured = {}
    for table in step_tables(path):
        for name, unit in plant.units.items():
            if (column := _column_of(table, name)) and len(log := _series(table, column, unit, timezone)):
                measured[name] = _last(log.iloc[: max(1, log.index.searchsorted(known_by, "right"))], unit)
                if log.isin([0, 1]).all() and name in plant.producers:
                    measured[name] = replace(measured[name], heat_mw=None)
    if not measured:
        raise InputError(f"{path}: no column has values for any of {', '.join(plant.units)}. {_FORM}")
    return measured


def _column_of(table: Table, name: str) -> Column | None:
    for ending in ("", "_level_mwh", "_mwh", "_level", "_heat_mw", "_mw", "_on"):
        with suppress(NoTable):
            return table.find(name + ending, "")
    return None


def _series(table: Table, column: Column, unit: Unit, timezone: str) -> pd.Series:
    """In MWh or MW. A cell that is empty, or says NaN or the like, is no reading."""
    numbers = NumberReader(table, None, _FORM).read(column)
    is_reading = ~np.isnan(numbers.values)
    is_reading[numbers.unreadable] = True  # so that it is refused below
    table = table.keep(is_reading)
    if not len(table.rows):
        return pd.Series(dtype=float)
    if (rows := read_dated(table, column.name, FileHints(), "data.state", timezone)) is None:
        raise InputError(f"{table.source}: no column holds times. {_FORM}")
    labelled = re.search(r"[(\[](.+)[)\]]", column.label)
    size, is_store = (numbers.unit or (labelled[1] if labelled else "")).strip(), unit.kind == "storage"
    scales = {
        "": 1.0,
        "%": (unit.capacity_mwh if is_store else rated_mw(unit)) / 100,
        **_SCALES[not is_store],
    }
    if size.lower() not in scales:
        raise InputError(f'{table.source}: "{column.label}" is in "{size}". {_FORM}')
    return pd.Series(rows.values * scales[size.lower()], pd.to_datetime(rows.stamps_s, unit="s", utc=True))


def _last(log: pd.Series, unit: Unit) -> Measurement:
    time, value = log.index[-1], float(log.iloc[-1])
    if unit.kind == "storage":
        return Measurement(time, level_mwh=value)
    on = (log > (0 if log.isin([0, 1]).all() else _IDLE_SHARE * rated_mw(unit))).to_numpy()
    other = np.flatnonzero(on != on[-1])
    hours = (time - log.index[other[-1] + 1]) / HOUR if other.size else None
    return Measurement(time, None, bool(on[-1]), hours, value if on[-1] else 0.0)
