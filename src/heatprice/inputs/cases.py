"""Plant and case files: read, changed by `changes.*`, joined with their series, and checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic

import pandas as pd
import yaml

from heatprice.core.errors import InputError, located_in, suggest
from heatprice.core.files import csv_text
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.schema import SchemaT, validate
from heatprice.inputs.figures import read_figures, series_files, without_replaced
from heatprice.inputs.placing import on_hours, on_steps, timeless
from heatprice.inputs.studies.monthly import split_readings
from heatprice.inputs.studies.yearly import on_years
from heatprice.network.case import NetworkCase, TimeKeys
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.market.case import MarketCase
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.plant.plant import Plant
from heatprice.plant.slips import slips
from heatprice.reading.formats.documents import read_document

_PLANT_FILE_KEYS = {key for case in (DispatchCase, MarketCase, TemperatureCase) for key in case.model_fields}
_LONGEST_INLINE_SERIES = 48


@dataclass(frozen=True)
class Loaded(Generic[SchemaT]):
    case: SchemaT
    source: str  # what messages call the file
    document: dict[str, Any]  # what `case` was made from, with its series filled in
    inputs: list[Path]
    path: Path | None


def check_case(
    document: Mapping[str, Any],
    source: str,
    model: type[SchemaT],
    changes: Mapping[str, Any],
    notices: Notices,
    path: Path | None = None,
    demand_hours: pd.DatetimeIndex | None = None,
) -> Loaded[SchemaT]:
    """Check a document against one command's model. Keys that only other commands know are left out.

    A plant that prices heat comes with `demand_hours`, in the network's zone. All others are studies.
    """
    _refuse_new_fuels(document, changes, source)
    document = merged(without_replaced(document, changes), changes)
    zone = {} if demand_hours is None else {"timezone": str(demand_hours.tz)}
    timeline = _timeline(document, zone, source)
    if issubclass(model, Plant):
        known = model.model_fields.keys() - ({"distribution"} if demand_hours is None else set())
        foreign = [key for key in document if key in _PLANT_FILE_KEYS and key not in known]
        note_left_out(source, foreign, notices)
        document = {key: value for key, value in document.items() if key not in foreign}
    figures = read_figures(document, source, path.parent if path else Path(), timeline.timezone, notices)
    readings: dict[str, Any] = {}
    if issubclass(model, NetworkCase):
        with located_in(source):
            document, readings = split_readings(document, figures, timeline, notices)
        timeline = _timeline(document, zone, source)
    with located_in(source):
        if issubclass(model, TemperatureCase):
            figures = on_years(document, figures, timeline.timezone, notices)
        if not figures.dated:
            document = figures.filled(document, {})
        elif demand_hours is not None:
            document = on_hours(document, figures, timeline, demand_hours, notices)
        elif issubclass(model, NetworkCase):
            document = on_steps(document, figures, timeline, notices)
        else:
            document = timeless(document, figures, timeline.timezone, notices)
    document = merged(document, readings)
    case = validate(model, document, source)
    if note := getattr(case, "note", None):
        notices.note(note)
    if isinstance(case, Plant) and demand_hours is None:
        peak_mw = case.peak_mw if isinstance(case, NetworkCase) else None
        notices.warn(*(f"{source}: {slip}" for slip in slips(case, peak_mw)))
    return Loaded(case, source, document, [*([path] if path else []), *figures.files], path)


def series_paths(path: Path) -> list[Path]:
    """The files that a plant or case file takes its series from."""
    references = series_files(read_document(path), str(path)).values()
    return list(dict.fromkeys(path.parent / reference.file for reference in references))


def note_left_out(source: str, keys: list[str], notices: Notices) -> None:
    if keys:
        notices.note(f"{source}: left out, as unused by this command: {', '.join(keys)}.")


def example_files(document: Mapping[str, Any]) -> dict[str, str]:
    """A generated example as files that a user can edit and pass back as `case=`."""
    columns: dict[str, list[float]] = {}

    def outline(node: Any, key: str) -> Any:
        if isinstance(node, Mapping):
            return {name: outline(child, f"{key}.{name}" if key else name) for name, child in node.items()}
        if isinstance(node, list) and len(node) > _LONGEST_INLINE_SERIES:
            columns[key] = node
            return {"file": "series.csv", "column": key}
        return node

    text = yaml.safe_dump(outline(document, ""), sort_keys=False, allow_unicode=True, default_flow_style=None)
    return {"example/case.yaml": text} | (
        {"example/series.csv": csv_text(pd.DataFrame(columns))} if columns else {}
    )


def _timeline(document: Mapping[str, Any], defaults: dict[str, str], source: str) -> TimeKeys:
    timing = {key: document[key] for key in TimeKeys.model_fields if document.get(key) is not None}
    return validate(TimeKeys, defaults | timing, source)


def _refuse_new_fuels(document: Mapping[str, Any], changes: Mapping[str, Any], source: str) -> None:
    """A misspelt fuel would be added, and the price that was meant would stay as it is."""
    fuels, changed = document.get("fuels"), changes.get("fuels")
    if isinstance(fuels, Mapping) and isinstance(changed, Mapping) and "units" not in changes:
        for name in changed.keys() - fuels.keys():
            raise InputError(
                f"{source}: no fuel is called {name}, so none can be changed. {suggest(name, fuels)}"
            )
