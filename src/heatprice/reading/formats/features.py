"""Shapes with properties: GeoJSON, or a table with coordinates or a column of well-known text (WKT)."""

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
from heatprice.reading.tables.containers import PARQUET_MARK, read_tables
from heatprice.reading.tables.lists import read_list
from heatprice.reading.tables.numbers import NumberReader
from heatprice.reading.tables.records import parse_json
from heatprice.reading.tables.sheets import WORKBOOK_MARKS
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.tables.text import as_utf8, read_bytes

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
    if collection := _collection(path):
        features = _features(collection, str(path))
        table = _properties(features, str(path))
        reader = NumberReader.hinted(table, decimal or "point", "map")
        shapes = shapely.from_geojson([json.dumps(one.get("geometry")) for one in features], "ignore")
    else:
        table = read_list(path, _names_place) or read_tables(path)[0]
        table = table.keep(np.any([np.array(column.text()) != "" for column in table.columns], axis=0))
        reader = NumberReader.hinted(table, decimal, "map")
        shapes = _table_shapes(table, reader)
    if (missing := shapely.is_missing(shapes) | shapely.is_empty(shapes)).any():
        raise InputError(f"{table.at(int(missing.argmax()))}: it has no valid shape. Mend it, or remove it.")
    named = _named_crs(collection) if collection else None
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


def _collection(path: Path) -> dict[str, Any] | None:
    """None for a file that is not GeoJSON."""
    if (content := read_bytes(path)).startswith((PARQUET_MARK, *WORKBOOK_MARKS)):
        return None
    text = as_utf8(content, path)[0]
    if not (text.lstrip().startswith(b"{") and b'"Feature' in text):
        return None
    document = parse_json(text, str(path))
    return {"features": document} if isinstance(document, list) else document  # a feature a line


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


def _names_place(row: list[str]) -> bool:
    return any(re.fullmatch(rf"{_WKT}|({_EAST})(_?1)?(_m)?", name, re.IGNORECASE) for name in row)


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
