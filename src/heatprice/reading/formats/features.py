"""Shapes with properties: GeoJSON, or a table with coordinates or a column of well-known text (WKT)."""

import csv
import io
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
import shapely
from pyproj import CRS, Transformer, network
from pyproj.exceptions import CRSError

from heatprice.core.errors import InputError
from heatprice.reading.tables.containers import read_tables, text_table
from heatprice.reading.tables.numbers import NumberReader
from heatprice.reading.tables.records import parse_json
from heatprice.reading.tables.table import Column, Table

_EAST = r"lon|long|lng|longitude?|x|easting"
_NORTH = r"lat|latitude?|y|northing"
_WKT = r"wkt|geom|geometry|wkt_geom"
_YES, _NO = ("true", "yes", "y", "1", "1.0"), ("false", "no", "n", "0", "0.0", "")

network.set_network_enabled(False)  # PROJ could otherwise be set to fetch its grids


@dataclass(frozen=True)
class Features:
    table: Table
    shapes: np.ndarray  # in degrees of longitude and latitude (WGS 84)
    reader: NumberReader

    def numbers(self, column: Column | None, default: float) -> np.ndarray:
        """A column of amounts, with `default` for its empty cells."""
        if column is None:
            return np.full(len(self.shapes), default)
        values = _numbers(self.reader, column)
        if (values < 0).any():
            place = self.table.at(int(np.argmax(values < 0)))
            raise InputError(f'{place}: "{column.name}" is negative. Correct it, or leave it empty.')
        return np.where(np.isnan(values), default, values)

    def flags(self, column: Column | None) -> np.ndarray:
        cells = [cell.lower() for cell in column.text().to_pylist()] if column else [""] * len(self.shapes)
        for place, cell in enumerate(cells):
            if column and cell not in (*_YES, *_NO):
                raise InputError(f'{self.table.at(place)}: "{column.name}" is "{cell:.40}". Write yes or no.')
        return np.isin(cells, _YES)

    def require(self, dimensions: tuple[int, ...], wanted: str) -> None:
        if (wrong := ~np.isin(shapely.get_dimensions(self.shapes), dimensions)).any():
            place = int(wrong.argmax())
            kind = self.shapes[place].geom_type
            raise InputError(f"{self.table.at(place)}: this is a {kind}. Keep only {wanted} in this file.")


def read_features(path: Path, crs: str | None, decimal: Literal["point", "comma"] | None) -> Features:
    """`crs` is for a file that names none and is not in degrees. A feature counts as a row."""
    collections: list[dict[str, Any]] = []

    def parse(content: bytes, source: str) -> Table | None:
        if not (content.lstrip().startswith(b"{") and b'"Feature' in content):
            return _plain_table(content.decode(), source) or text_table(content, source)
        collections.append(parse_json(content, source))
        return _properties(_features(collections[0], source), source)

    table = read_tables(path, parse=parse)[0]
    if not collections:
        table = table.keep(np.any([np.array(column.text()) != "" for column in table.columns], axis=0))
    reader = NumberReader.hinted(table, decimal or ("point" if collections else None), "map")
    if collections:
        texts = [json.dumps(feature.get("geometry")) for feature in _features(collections[0], table.source)]
        shapes = shapely.from_geojson(texts, on_invalid="ignore")
    else:
        shapes = _table_shapes(table, reader)
    if (missing := shapely.is_missing(shapes) | shapely.is_empty(shapes)).any():
        raise InputError(f"{table.at(int(missing.argmax()))}: it has no valid shape. Mend it, or remove it.")
    named = _named_crs(collections[0]) if collections else None
    return Features(table, in_degrees(shapely.force_2d(shapes), table.source, crs, named), reader)


def in_degrees(shapes: np.ndarray, source: str, crs: str | None, named: str | None = None) -> np.ndarray:
    def fit(shapes: np.ndarray) -> bool:
        return bool((np.abs(shapely.get_coordinates(shapes)) <= [180, 90]).all())

    if not named and fit(shapes):
        return shapes
    if not (name := named or crs):
        raise InputError(
            f"{source}: the coordinates are not longitude and latitude. "
            "Name their system, as in map.crs: EPSG:3006."
        )
    try:
        transformer = Transformer.from_crs(CRS(name), "EPSG:4326", always_xy=True)
    except CRSError:
        raise InputError(f"{source}: {name} is no known coordinate system. Write it as EPSG:3006.") from None
    if not fit(shapes := shapely.transform(shapes, transformer.transform, interleaved=False)):
        raise InputError(f"{source}: the coordinates do not fit {name}. Check it, and that east comes first.")
    return shapes


def _features(document: dict[str, Any], source: str) -> list[dict[str, Any]]:
    features = [document] if document.get("type") == "Feature" else document.get("features")
    if not (isinstance(features, list) and features and all(isinstance(one, dict) for one in features)):
        raise InputError(f"{source}: it has no features. Export the layer as a GeoJSON FeatureCollection.")
    return features


def _properties(features: list[dict[str, Any]], source: str) -> Table:
    records = [
        {"id": one.get("id")} | (one["properties"] if isinstance(one.get("properties"), dict) else {})
        for one in features
    ]
    names = dict.fromkeys(name for record in records for name in record)
    return Table.of(source, [Column.of(name, [record.get(name) for record in records]) for name in names])


def _named_crs(document: dict[str, Any]) -> str | None:
    """RFC 7946 dropped this member, but QGIS and GDAL write it."""
    try:
        return str(document["crs"]["properties"]["name"])
    except (KeyError, TypeError):
        return None


def _plain_table(text: str, source: str) -> Table | None:
    """One whose first row names a place. The general reader needs numbers to find a header by."""
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    try:
        names, *rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    except (csv.Error, ValueError):
        return None
    filled = {number: row for number, row in enumerate(rows, start=2) if any(map(str.strip, row))}
    places = (re.fullmatch(rf"{_WKT}|({_EAST})(_?1)?(_m)?", name.strip(), re.IGNORECASE) for name in names)
    if not any(places) or {len(row) for row in filled.values()} != {len(names)} or names in rows:
        return None
    columns = [Column.of(name.strip(), cells) for name, *cells in zip(names, *filled.values(), strict=True)]
    return Table(source, columns, np.array([*filled]), delimiter=delimiter)


def _table_shapes(table: Table, reader: NumberReader) -> np.ndarray:
    if text := table.named(_WKT):
        return shapely.from_wkt(text.text().to_pylist(), on_invalid="ignore")
    for ends in (["_?1", "_?2"], [""]):
        columns = [table.named(rf"({axis}){end}(_m)?") for end in ends for axis in (_EAST, _NORTH)]
        if all(columns):
            points = np.column_stack([_numbers(reader, column) for column in columns if column])
            known = np.isfinite(points).all(axis=1)
            points = np.nan_to_num(points)
            shapes = shapely.linestrings(points.reshape(-1, 2, 2)) if ends[1:] else shapely.points(points)
            return np.where(known, shapes, np.array(None))
    raise InputError(
        f"{table.source}: no column holds a place. Name two of them lon and lat or x and y, "
        "a street's ends x1, y1, x2 and y2, or a column of well-known text wkt."
    )


def _numbers(reader: NumberReader, column: Column) -> np.ndarray:
    numbers = reader.read(column)
    for place in numbers.unreadable[:1].tolist():
        cell = column.text()[place].as_py()
        raise InputError(f'{reader.table.at(place)}: "{column.name}" is "{cell:.40}". Write a number.')
    if numbers.unit:
        raise InputError(f'{reader.table.source}: "{column.name}" holds {numbers.unit}. Write plain numbers.')
    return numbers.values
