"""The areas and links of a town's map, and the shape of each, by which a plan is drawn on it again."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
import shapely

from heatprice.core.errors import InputError
from heatprice.planning.expansion.maps.network import StreetGraph, Stretch, street_lines
from heatprice.planning.expansion.maps.town import Building, TownShapes

_MOST_GROUPS = 300  # every pair of them gets a link
_MAINS = "existing mains"


@dataclass(frozen=True)
class MapPlace:
    """A source, a junction, a building or a group of buildings."""

    nodes: list[int]  # where it meets the streets
    buildings: tuple[Building, ...] = ()
    services: tuple[shapely.LineString, ...] = ()  # of each building, or of the source
    stretches: tuple[Stretch, ...] = ()  # between its buildings
    connected: bool = False


@dataclass(frozen=True)
class TownLayout:
    town: TownShapes
    graph: StreetGraph
    places: dict[str, MapPlace]
    links: dict[tuple[str, str], float]  # metres
    grouped: bool  # or else each building is an area
    too_far: list[str]  # buildings that no street from a source comes near
    outside: list[str]  # buildings in none of the areas

    def case_keys(self, degree_of_connection: float, average_mwh: float | None) -> dict[str, Any]:
        """As a case file would list them. `average_mwh` is a customer's use, where it is not known."""
        areas = {
            name: self._area(place, degree_of_connection, average_mwh)
            for name, place in self.places.items()
            if name not in self.town.sources
        }
        links = [{"from": one, "to": other, "length_m": m} for (one, other), m in self.links.items()]
        return {"sources": [*self.town.sources], "areas": areas, "links": links}

    def pipes(self, via: str, area: str) -> list[shapely.LineString]:
        """The link to an area, and the pipes within it. A link that the case adds is drawn straight."""
        start, end = self.places[via], self.places[area]
        if not {(via, area), (area, via)} & self.links.keys():
            link = [shapely.LineString(self.graph.places[[start.nodes[0], end.nodes[0]]])]
        else:
            direct = tuple(sorted({*start.nodes, *end.nodes}))
            near = len(direct) == 1 or (
                direct in self.graph.stretches and not start.buildings + end.buildings
            )
            route = [direct][: len(direct) - 1] if near else self.graph.route(start.nodes, end.nodes)
            link = [self.graph.stretches[one, other] for one, other in route]
            link += start.services if via in self.town.sources else ()
        return [*link, *(self.graph.stretches[stretch] for stretch in end.stretches), *end.services]

    def _area(self, place: MapPlace, degree: float, average_mwh: float | None) -> dict[str, Any]:
        share, customers = 1 if place.connected else degree, sum(b.customers for b in place.buildings)
        streets_m = sum(self.graph.stretches[stretch].length for stretch in place.stretches)
        area = {
            "customers": share * customers,
            "pipe_length_m": streets_m + share * sum(service.length for service in place.services),
            "earliest_year": max((building.earliest_year for building in place.buildings), default=1),
            "connected": place.connected,
        }
        if customers and average_mwh:
            uses = [
                b.customers * average_mwh if np.isnan(b.heat_mwh) else b.heat_mwh for b in place.buildings
            ]
            area["heat_mwh_per_customer"] = sum(uses) / customers
        return area


def lay_out(town: TownShapes, snap_m: float, longest_service_m: float, area_count: int | None) -> TownLayout:
    """Buildings join the nearest street that heat can reach. Without areas, each is planned by itself."""
    lines, sources = street_lines(town.streets, snap_m), [*town.sources.values()]
    whole = StreetGraph(lines, sources)
    lines = lines[
        np.isin(whole.parts[whole.line_nodes], whole.parts[[*whole.taps, *whole.nodes_on(town.mains)]])
    ]
    wanted = [building for building in town.buildings if building.area != ""]
    near = shapely.dwithin([b.shape for b in wanted], shapely.multilinestrings(lines), longest_service_m)
    if not (buildings := list(compress(wanted, near))):
        raise InputError(
            f"map: no building {'' if wanted else 'lies in an area, or '}is within {longest_service_m:g} m "
            "of a street that leads to a source. Check the coordinates, or raise map.longest_service_m or "
            "map.snap_m."
        )
    graph = StreetGraph(lines, [*sources, *(building.shape for building in buildings)])
    taps, services = graph.taps[len(sources) :], graph.services[len(sources) :]
    places = {
        name: MapPlace([int(graph.taps[number])], services=(graph.services[number],))
        for number, name in enumerate(town.sources)
    }
    mains = graph.nodes_on(town.mains).tolist()
    names = [building.area for building in buildings]
    if area_count:
        count = max(area_count, len(set(graph.parts[taps])))
        names = [f"area {number + 1}" for number in graph.clusters(taps, count)]
    if any(names):
        for name, members in _groups(buildings, names, graph.parts[taps].tolist()).items():
            nodes = sorted(set(taps[members].tolist()))
            tree = tuple(graph.joining(nodes))
            houses, nodes = tuple(buildings[m] for m in members), sorted({*nodes, *np.ravel(tree).tolist()})
            _add(places, name, MapPlace(nodes, houses, tuple(services[members]), tree, houses[0].connected))
        if mains:
            _add(places, _MAINS, MapPlace(mains, connected=True))
        links = _links_between_all(graph, places)
    else:
        for building, tap, service in zip(buildings, taps.tolist(), services, strict=True):
            _add(places, building.name, MapPlace([tap], (building,), (service,), (), building.connected))
        links = {(name, _junction(place.nodes[0])): 0.0 for name, place in places.items()}
        links |= {(_junction(a), _junction(b)): line.length for (a, b), line in graph.stretches.items()}
        fed = {*mains, *(place.nodes[0] for place in places.values() if place.connected)}
        for node in range(len(graph.places)):
            _add(places, _junction(node), MapPlace([node], connected=node in fed))
    for one, other in links:
        links[one, other] += places[one].services[0].length if one in town.sources else 0
    too_far = [building.name for building in compress(wanted, ~near)]
    return TownLayout(
        town, graph, places, links, any(names), too_far, [b.name for b in town.buildings if b.area == ""]
    )


def _junction(node: int) -> str:
    return f"junction {node + 1}"


def _add(places: dict[str, MapPlace], name: str, place: MapPlace) -> None:
    if places.setdefault(name, place) is not place:
        raise InputError(f"map: the name {name} is used twice. Give each source, building and area its own.")


def _groups(buildings: list[Building], names: list[Any], parts: list[int]) -> dict[str, list[int]]:
    """What is connected already, or lies on streets that do not meet the rest, is an area of its own."""
    groups, parts_of = defaultdict(list), defaultdict[str, dict[int, int]](dict)
    for number, (building, name, part) in enumerate(zip(buildings, names, parts, strict=True)):
        piece = parts_of[name].setdefault(part, len(parts_of[name]) + 1)
        groups[name + f", part {piece}" * (piece > 1) + ", connected" * building.connected].append(number)
    if len(groups) > _MOST_GROUPS:
        raise InputError(
            f"map: {len(groups):,} areas are more than {_MOST_GROUPS}. Make fewer, or none, "
            "so that each building is planned by itself."
        )
    return groups


def _links_between_all(graph: StreetGraph, places: dict[str, MapPlace]) -> dict[tuple[str, str], float]:
    """The shortest way along the streets from the pipes of one place to those of another."""
    links, names = dict[tuple[str, str], float](), list(places)
    for number, one in enumerate(names):
        metres = graph.nearest(places[one].nodes)[0]
        links |= {(one, other): float(metres[places[other].nodes].min()) for other in names[number + 1 :]}
    return {ends: length_m for ends, length_m in links.items() if length_m < np.inf}
