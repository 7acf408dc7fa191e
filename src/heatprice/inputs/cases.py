"""Plant and case files: read, changed by `changes.*`, joined with their series, and checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic

import pandas as pd
import yaml

from heatprice.core.errors import InputError, suggest
from heatprice.core.files import csv_text
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.schema import Schema, SchemaT, validate
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.market.case import MarketCase
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.plant.plant import Plant
from heatprice.reading.formats.columns import read_columns
from heatprice.reading.formats.documents import read_document

_PLANT_FILE_KEYS = {key for case in (DispatchCase, MarketCase, TemperatureCase) for key in case.model_fields}
_LONGEST_INLINE_SERIES = 48


class _SeriesFile(Schema):
    file: Path
    column: str
    scale: float = 1.0


@dataclass(frozen=True)
class Loaded(Generic[SchemaT]):
    case: SchemaT
    source: str  # what messages call the file
    document: dict[str, Any]  # what `case` was made from, with its series filled in
    inputs: list[Path]
    path: Path | None


def load_case(
    path: Path, model: type[SchemaT], changes: Mapping[str, Any], notices: Notices
) -> Loaded[SchemaT]:
    return check_case(read_document(path), str(path), model, changes, notices, path)


def check_case(
    document: Mapping[str, Any],
    source: str,
    model: type[SchemaT],
    changes: Mapping[str, Any],
    notices: Notices,
    path: Path | None = None,
) -> Loaded[SchemaT]:
    """Check a document against one command's model. Keys that only other commands know are left out."""
    _refuse_new_fuels(document, changes, source)
    document = merged(document, changes)
    if issubclass(model, Plant):
        foreign = [key for key in document if key in _PLANT_FILE_KEYS and key not in model.model_fields]
        note_left_out(source, foreign, notices)
        document = {key: value for key, value in document.items() if key not in foreign}
    references, folder = dict(_series_files(document, source)), path.parent if path else Path()
    columns = {
        file: read_columns(folder / file, [*{r.column: None for r in references.values() if r.file == file}])
        for file in dict.fromkeys(reference.file for reference in references.values())
    }
    series = {place: (columns[r.file][r.column] * r.scale).tolist() for place, r in references.items()}
    document = _filled(document, series)
    case = validate(model, document, source)
    if note := getattr(case, "note", None):
        notices.note(note)
    inputs = [*([path] if path else []), *(folder / file for file in columns)]
    return Loaded(case, source, document, inputs, path)


def series_paths(path: Path) -> list[Path]:
    """The files that a plant or case file takes its series from."""
    references = _series_files(read_document(path), str(path))
    return list(dict.fromkeys(path.parent / reference.file for _, reference in references))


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


def _refuse_new_fuels(document: Mapping[str, Any], changes: Mapping[str, Any], source: str) -> None:
    """A misspelt fuel would be added, and the price that was meant would stay as it is."""
    fuels, changed = document.get("fuels"), changes.get("fuels")
    if isinstance(fuels, Mapping) and isinstance(changed, Mapping) and "units" not in changes:
        for name in changed.keys() - fuels.keys():
            raise InputError(
                f"{source}: no fuel is called {name}, so none can be changed. {suggest(name, fuels)}"
            )


def _series_files(
    node: Any, source: str, place: tuple[str, ...] = ()
) -> list[tuple[tuple[str, ...], _SeriesFile]]:
    if not isinstance(node, Mapping):
        return []
    if isinstance(node.get("file"), str):
        return [(place, validate(_SeriesFile, node, f"{source}: {'.'.join(place)}"))]
    return [found for key, child in node.items() for found in _series_files(child, source, (*place, key))]


def _filled(node: Any, series: Mapping[tuple[str, ...], list[float]], place: tuple[str, ...] = ()) -> Any:
    if place in series:
        return series[place]
    if isinstance(node, Mapping):
        return {key: _filled(child, series, (*place, key)) for key, child in node.items()}
    return node
