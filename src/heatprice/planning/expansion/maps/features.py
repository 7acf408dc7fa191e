"""A plan on its map: the pipes to lay, and what becomes of each building."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import shapely

from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.maps.layout import TownLayout
from heatprice.planning.expansion.plan import ExpansionPlan, pipe_investment, pipe_length_m


class Feature(NamedTuple):
    shape: shapely.Geometry
    properties: dict[str, Any]


def plan_features(layout: TownLayout, case: ExpansionCase, plan: ExpansionPlan) -> Iterator[Feature]:
    for name, point in layout.town.sources.items():
        yield Feature(point, {"kind": "source", "name": name})
    for connection in plan.connections:
        year, area, via, _ = connection
        drawn = layout.pipes(via, area) if {via, area} <= layout.places.keys() else []
        if lines := [line for line in drawn if line.length]:
            amounts = {"length_m": pipe_length_m(case, connection), "cost": pipe_investment(case, connection)}
            yield Feature(
                shapely.MultiLineString(lines),
                {"kind": "pipe", "year": year, "area": area, "via": via} | amounts,
            )
    years = {connection.area: connection.year for connection in plan.connections}
    areas = {building.name: name for name, place in layout.places.items() for building in place.buildings}
    for building in layout.town.buildings:
        name = areas.get(building.name, "")
        status = "planned" if name in years else "left out" if name else "not on the network"
        if name and case.areas[name].connected:
            status = "connected already"
        properties = {"name": building.name, "area": name or None, "status": status, "year": years.get(name)}
        yield Feature(building.shape, {"kind": "building", **properties, "customers": building.customers})


def feature_collection(layout: TownLayout, features: list[Feature]) -> dict[str, Any]:
    """GeoJSON as RFC 7946 has it: degrees, with outer rings anticlockwise. Rounded to a centimetre."""
    shapes = shapely.orient_polygons(layout.town.in_degrees([feature.shape for feature in features]))
    shapes = shapely.transform(shapes, lambda degrees: degrees.round(7))
    return {
        "type": "FeatureCollection",
        "features": [
            {"type": "Feature", "properties": feature.properties, "geometry": shape.__geo_interface__}
            for feature, shape in zip(features, shapes, strict=True)
        ],
    }
