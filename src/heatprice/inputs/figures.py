"""The figures of a plant or case file that come from other files, or that are tied to the calendar."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal

from heatprice.core.notices import Notices
from heatprice.core.schema import Schema, Timezone, validate
from heatprice.plant.dated import Dated, DatedColumn
from heatprice.plant.series import dated_form
from heatprice.reading.dated import read_dated
from heatprice.reading.formats.columns import holding, numbers_of, step_tables
from heatprice.reading.hints import FileHints
from heatprice.reading.tables.table import Table

Place = tuple[str, ...]  # keys from the top of a document down to a figure


class SeriesFile(Schema):
    file: Path
    column: str
    scale: float = 1.0
    # As the `read.*` keys, for a file that cannot be read without them.
    time: str | tuple[str, ...] | None = None
    timezone: Timezone | None = None
    stamp: Literal["start", "end"] | None = None
    day_first: bool | None = None
    decimal: Literal["point", "comma"] | None = None


@dataclass
class FileFigures:
    """What goes in the place of each reference to a file, and of each `by_date` and `by_period`."""

    by_row: dict[Place, list[float]] = field(default_factory=dict)  # of every file, dated or not
    dated: dict[Place, Dated] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)

    def filled(self, document: Mapping[str, Any], placed: Mapping[Place, Any]) -> dict[str, Any]:
        """The document with these values, and with the rows of every other file."""
        return _filled(document, {**self.by_row, **placed})


def read_figures(
    document: Mapping[str, Any], source: str, folder: Path, timezone: str, notices: Notices
) -> FileFigures:
    """Stamps that name no zone are in `timezone`."""
    figures, tables = FileFigures(), cache(step_tables)
    undated: list[tuple[Table, FileHints]] = []  # so that a wide file is searched for its time only once
    for place, reference in series_files(document, source).items():
        table = holding(tables(folder / reference.file), reference.column)
        hints = FileHints(**reference.model_dump(exclude={"file", "column", "scale"}))
        rows = None
        if (table, hints) not in undated:
            rows = read_dated(table, reference.column, hints, ".".join(place), timezone)
            undated += [(table, hints)] * (rows is None)
        by_row = rows.by_row if rows else numbers_of(table, reference.column, hints.decimal)
        figures.by_row[place] = (by_row * reference.scale).tolist()
        figures.files += [folder / reference.file] * (folder / reference.file not in figures.files)
        if rows:
            notices.note(rows.summary)
            notices.warn(*rows.warnings)
            figures.dated[place] = DatedColumn(
                file=reference.file.as_posix(),
                column=reference.column,
                scale=reference.scale,
                stamps_s=rows.stamps_s.tolist(),
                values=rows.values.tolist(),
            )
    for place, keys in places(document, dated_form):
        figures.dated[place] = validate(dated_form(keys) or Dated, keys, source, ".".join(place))
    return figures


def series_files(document: Mapping[str, Any], source: str) -> dict[Place, SeriesFile]:
    found = places(document, _names_file)
    return {place: validate(SeriesFile, keys, f"{source}: {'.'.join(place)}") for place, keys in found}


def without_replaced(document: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A change to a figure of another form takes its place, where merging would mix the two."""
    kept = dict(document)
    for key, change in changes.items():
        if isinstance(change, Mapping) and isinstance(kept.get(key), Mapping):
            forms = [_names_file(keys) or dated_form(keys) for keys in (change, kept[key])]
            kept[key] = {} if forms[0] and forms[0] != forms[1] else without_replaced(kept[key], change)
    return kept


def places(node: Any, wanted: Callable[[Any], object], place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """The outermost entries of a document that are wanted."""
    if place and wanted(node):
        yield place, node
    elif isinstance(node, Mapping):
        for key, child in node.items():
            yield from places(child, wanted, (*place, key))


def _names_file(node: Any) -> bool:
    return isinstance(node, Mapping) and isinstance(node.get("file"), str) and "stamps_s" not in node


def _filled(node: Any, values: Mapping[Place, Any], place: Place = ()) -> Any:
    if place in values:
        return values[place]
    if isinstance(node, Mapping):
        return {key: _filled(child, values, (*place, key)) for key, child in node.items()}
    return node
