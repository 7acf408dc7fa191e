"""The `map` of an expansion case: its files, as buildings, streets and sources in metres."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal, Self

import numpy as np
import shapely
from pydantic import Field, PositiveInt, model_validator
from pyproj import Proj

from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.core.schema import Location, NonNegative, Positive, Schema
from heatprice.planning.expansion.economics import Name
from heatprice.planning.expansion.maps.town import Building, TownShapes
from heatprice.reading.formats.features import Features, in_degrees, read_features
from heatprice.reading.tables.table import Column

_WIDEST_M = 200_000


class BuildingColumns(Schema):
    """What the buildings' file calls each property, if not by the key's own name."""

    name: str | None = None
    customers: str | None = None
    heat_mwh: str | None = None
    earliest_year: str | None = None
    connected: str | None = None
    area: str | None = None  # only if named here, since it often means square metres


class MapFiles(Schema):
    buildings: Location
    streets: Location
    sources: dict[Name, tuple[float, float]] = Field(min_length=1)
    crs: str | None = None
    decimal: Literal["point", "comma"] | None = None
    columns: BuildingColumns = BuildingColumns()
    areas: Location | None = None
    area_count: PositiveInt | None = None
    snap_m: NonNegative = 1.0
    longest_service_m: Positive = 200.0

    @model_validator(mode="after")
    def _check_one_grouping(self) -> Self:
        if sum(map(bool, [self.areas, self.area_count, self.columns.area])) > 1:
            raise ValueError(
                "groups the buildings in two ways. Keep one of areas, area_count and columns.area."
            )
        return self

    def paths(self, folder: Path) -> list[Path]:
        return [folder / file for file in (self.buildings, self.streets, self.areas) if file]


def read_town(files: MapFiles, folder: Path, source: str, notices: Notices) -> TownShapes:
    houses, streets, *outlines = (
        read_features(path, files.crs, files.decimal) for path in files.paths(folder)
    )
    houses.require((0, 2), "points and outlines")
    streets.require((1,), "lines")
    # Distances from the centre are true in this projection, and across a town all others to a millionth.
    lon, lat = np.median(shapely.get_coordinates(streets.shapes), axis=0)
    projection = Proj(proj="aeqd", lon_0=lon, lat_0=lat, ellps="WGS84")

    def in_metres(shapes: np.ndarray, place: Callable[[int], str]) -> np.ndarray:
        shapes = shapely.transform(shapes, projection, interleaved=False)
        if (far := ~(np.abs(shapely.bounds(shapes)).max(axis=1) < _WIDEST_M)).any():
            raise InputError(
                f"{place(int(far.argmax()))}: this lies over {_WIDEST_M // 1000} km from the middle of the "
                "streets. Check the coordinates, that longitude or east comes first, and map.crs."
            )
        return shapes

    lines, shapes = (in_metres(features.shapes, features.table.at) for features in (streets, houses))
    points = in_degrees(shapely.points([*files.sources.values()]), f"{source}: map.sources", files.crs)
    points = in_metres(points, lambda place: f"{source}: map.sources.{[*files.sources][place]}")
    areas = _outline_names(outlines[0], houses) if outlines else None
    return TownShapes(
        buildings=_buildings(houses, shapes, files.columns, areas, notices),
        streets=lines,
        mains=lines[streets.flags(streets.table.named("connected"))],
        sources=dict(zip(files.sources, points, strict=True)),
        in_degrees=partial(
            shapely.transform, transformation=partial(projection, inverse=True), interleaved=False
        ),
    )


def _buildings(
    houses: Features, shapes: np.ndarray, named: BuildingColumns, areas: list[str] | None, notices: Notices
) -> list[Building]:
    table = houses.table
    columns = {
        key: table.find(name, f"map.columns.{key}") if name else None if key == "area" else table.named(key)
        for key, name in named
    }
    if not named.name:
        columns["name"] = next(filter(_names_each_row, [columns["name"], table.named("id")]), None)
    used = ", ".join(f'{key} from "{column.name}"' for key, column in columns.items() if column)
    defaults = {"customers": "is one customer", "heat_mwh": "has the average use of heat for each customer"}
    assumed = "".join(
        f" Without {key}, a building {text}." for key, text in defaults.items() if not columns[key]
    )
    notices.note(f"{table.source}: {len(shapes):,} buildings{used and f', with {used}'}.{assumed}")
    customers, heat_mwh = houses.numbers(columns["customers"], 1), houses.numbers(columns["heat_mwh"], np.nan)
    if columns["heat_mwh"] and (unknown := int(np.isnan(heat_mwh).sum())):
        notices.note(f"{table.source}: the average use of heat is assumed for {unknown:,} building(s).")
    groups = columns["area"].text().to_pylist() if columns["area"] else areas
    rows = zip(
        _names(houses, columns["name"], "building"),
        shapes,
        customers.tolist(),
        heat_mwh.tolist(),
        np.ceil(houses.numbers(columns["earliest_year"], 1)).clip(1, 1e6).astype(int).tolist(),
        houses.flags(columns["connected"]).tolist(),
        [None] * len(shapes) if groups is None else groups,
        strict=True,
    )
    return [Building(*row) for row in rows]


def _names_each_row(column: Column | None) -> bool:
    names = column.text().to_pylist() if column else [""]
    return all(names) and len(set(names)) == len(names)


def _names(features: Features, column: Column | None, kind: str) -> list[str]:
    cells = column.text().to_pylist() if column else [""] * len(features.shapes)
    names = [cell or f"{kind} {number}" for number, cell in enumerate(cells, start=1)]
    name, count = Counter(names).most_common(1)[0]
    if count > 1 and kind == "building":
        place = features.table.at(names.index(name, names.index(name) + 1))
        raise InputError(f"{place}: the name {name} is used twice. Give each building its own.")
    return names


def _outline_names(outlines: Features, houses: Features) -> list[str]:
    """For each building, the first outline that holds it, or an empty name."""
    outlines.require((2,), "outlines")
    names = _names(outlines, outlines.table.named("name") or outlines.table.named("id"), "area")
    inside = shapely.STRtree(outlines.shapes).query(shapely.centroid(houses.shapes), "intersects")
    found = dict(sorted(inside.T.tolist(), reverse=True))
    return [names[found[house]] if house in found else "" for house in range(len(houses.shapes))]
