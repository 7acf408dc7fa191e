"""An expansion case that takes its areas and links from a map."""

import json
import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from heatprice.core.errors import InputError, located_in
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.schema import Fraction, Positive, Schema, validate
from heatprice.inputs.cases import Loaded
from heatprice.inputs.studies.town_map import MapFiles, read_town
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.maps.features import feature_collection, plan_features
from heatprice.planning.expansion.maps.layout import TownLayout, lay_out
from heatprice.planning.expansion.maps.town import TownShapes
from heatprice.planning.expansion.plan import ExpansionPlan
from heatprice.workflows.studies.shared import CaseFile

_MOST_NAMED = 5


class _MapKeys(Schema):
    """The keys of the case that reading its map depends on."""

    map: MapFiles
    pipe_cost_per_m: Positive
    degree_of_connection: Fraction = 1.0
    heat_mwh_per_customer: Positive | None = None


def mapped_case(
    file: CaseFile, changes: Mapping[str, Any], notices: Notices
) -> tuple[Loaded[ExpansionCase], TownLayout]:
    """What the case says under `areas` changes the map's areas, and its `links` add to the map's."""
    document, source = merged(file.document, changes), str(file.path or "the example")
    if document.get("sources"):
        raise InputError(
            f"{source}: sources: a map has its own, with their places in map.sources. Remove it."
        )
    keys = validate(_MapKeys, {k: document[k] for k in _MapKeys.model_fields if k in document}, source)
    files, folder = keys.map, file.path.parent if file.path else Path()
    town = read_town(files, folder, source, notices)
    with located_in(source):
        layout = lay_out(town, files.snap_m, files.longest_service_m, files.area_count)
    far = (
        f"no street that leads to a source comes within {files.longest_service_m:g} m (map.longest_service_m)"
    )
    for names, cause in [(layout.too_far, far), (layout.outside, "they lie in no area")]:
        if names:
            some = ", ".join(names[:_MOST_NAMED]) + (" and more" if names[_MOST_NAMED:] else "")
            notices.warn(f"{len(names):,} building(s) cannot be connected, since {cause}: {some}.")

    average_mwh = keys.heat_mwh_per_customer or _average_use(town, notices)
    drawn: dict[str, Any] = layout.case_keys(keys.degree_of_connection, average_mwh) | {
        "heat_mwh_per_customer": average_mwh
    }
    if not layout.grouped:
        drawn["areas_per_year"] = len(town.buildings)
    if isinstance(links := document.pop("links", []), list):
        links = [*links, *drawn["links"]]
    del document["map"]
    loaded = CaseFile(file.path, merged(drawn, document | {"links": links})).check(ExpansionCase, {}, notices)
    return replace(loaded, inputs=[*loaded.inputs, *files.paths(folder)]), layout


def plans_geojson(layout: TownLayout, case: ExpansionCase, plans: Mapping[str, ExpansionPlan]) -> str:
    features = [
        feature._replace(properties={"scenario": name, **feature.properties})
        for name, plan in plans.items()
        for feature in plan_features(layout, case, plan)
    ]
    return json.dumps(feature_collection(layout, features), ensure_ascii=False, allow_nan=False) + "\n"


def _average_use(town: TownShapes, notices: Notices) -> float | None:
    known = [
        building for building in town.buildings if building.customers and not math.isnan(building.heat_mwh)
    ]
    if not known:
        return None
    average_mwh = sum(b.heat_mwh for b in known) / sum(b.customers for b in known)
    notices.note(f"The average customer of the map uses {average_mwh:,.1f} MWh a year.")
    return average_mwh
