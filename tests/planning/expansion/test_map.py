"""A synthetic village whose lengths can be read off, placed in Lycksele by geodesics.

        C                 Mill Street runs 400 m east from (0, 0), and Cross Street 200 m north,
        | - D             over it at 300 m without a shared vertex. Its end stops 0.5 m short of C Street.
    A   |
P - +---+--               A, B and D stand 20, 10 and 30 m from their streets, and the plant 50 m.
      B |
"""

import json
import re

import numpy as np
import pytest
import shapely
from pyproj import Geod, Transformer

from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.workflows.studies.expand import expansion_study, present

EARTH = Geod(ellps="WGS84")
STREETS = [[(0, 0), (400, 0)], [(300, -50), (300, 149.5)], [(200, 150), (400, 150)]]
HOUSES = {"A": (100, 20, 40), "B": (200, -10, 20), "C": (350, 160, 200), "D": (330, 100, 0.4)}
YEARS = sum(1.05**-year for year in range(2, 21))


def degrees(x, y):
    return list(EARTH.fwd(18.67, 64.6, np.degrees(np.arctan2(x, y)), np.hypot(x, y))[:2])


def collection(shapes, properties=None, **members):
    features = [
        {"type": "Feature", "properties": facts, "geometry": shapely.geometry.mapping(shape)}
        for shape, facts in zip(shapes, properties or [None] * len(shapes), strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def line(points):
    return shapely.LineString([degrees(*point) for point in points])


def box(west, south, east, north):
    return shapely.Polygon(
        [degrees(*point) for point in shapely.box(west, south, east, north).exterior.coords]
    )


def table(header="name,lon,lat,heat_mwh", place=degrees, **extra):
    rows = [[name, *place(x, y), mwh] for name, (x, y, mwh) in (HOUSES | extra).items()]
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def with_column(name, cells):
    return "\n".join(f"{row},{cell}" for row, cell in zip(table().split("\n"), [name, *cells], strict=True))


def projected(crs):
    transformer = Transformer.from_crs("EPSG:4326", crs, always_xy=True)
    return lambda x, y: transformer.transform(*degrees(x, y))


@pytest.fixture
def notices():
    return Notices(quiet=True)


@pytest.fixture
def study(tmp_path, notices):
    def run(changes=None, **files):
        case = {
            "currency": "EUR",
            "interest_rate": 0.05,
            "horizon_years": 20,
            "heat_mwh_per_customer": 20,
            "pipe_cost_per_m": 100,
            "map": {"buildings": "buildings", "streets": "streets", "sources": {"plant": degrees(-50, 0)}},
            "scenarios": {"base": {"profit_per_customer_year": 1000}},
        }
        streets = collection([*map(line, STREETS)])
        for name, text in (
            {"case": json.dumps(case), "buildings": table(), "streets": streets} | files
        ).items():
            (tmp_path / name).write_text(text)
        return expansion_study(tmp_path / "case", changes or {}, notices)

    return run


def assert_by_hand(result):
    """All but D: 50 m from the plant, 300 + 150 + 50 m of streets, and 40 m of service pipes."""
    assert result.plans["base"].npv == pytest.approx(13_000 * YEARS - 59_000 / 1.05, abs=10)


def test_the_plan_is_written_back_with_its_lengths(study, notices):
    assert_by_hand(result := study())
    outcome = present(result, notices)
    features = json.loads(outcome.files["plan.geojson"])["features"]
    pipes = [feature for feature in features if feature["properties"]["kind"] == "pipe"]
    drawn_m = [EARTH.geometry_length(shapely.geometry.shape(pipe["geometry"])) for pipe in pipes]
    assert drawn_m == pytest.approx([pipe["properties"]["length_m"] for pipe in pipes], abs=0.03)
    assert sum(drawn_m) == pytest.approx(590, abs=0.1)
    houses = {f["properties"]["name"]: f for f in features if f["properties"]["kind"] == "building"}
    assert [house["properties"]["year"] for house in houses.values()] == [1, 1, 1, None]
    assert houses["A"]["geometry"]["coordinates"] == pytest.approx(degrees(100, 20), abs=1e-7)
    assert "Connect 3 of the 4 buildings, in year 1" in outcome.files["report.html"]
    assert [path.name for path in outcome.inputs] == ["case", "buildings", "streets"]


@pytest.mark.parametrize("crs", ["EPSG:3006", "EPSG:3857"])
def test_lengths_are_true_in_any_projection(study, crs):
    place = projected(crs)
    lines = [shapely.LineString([place(*point) for point in street]) for street in STREETS]
    assert_by_hand(study(streets=collection(lines, crs={"type": "name", "properties": {"name": crs}})))
    assert_by_hand(study({"map": {"crs": crs}}, buildings=table("name,x,y,heat_mwh", place)))


def test_streets_as_tables_and_buildings_as_outlines(study):
    assert_by_hand(study(streets="\n".join(["WKT", *(f'"{line(street)}"' for street in STREETS)])))
    ends = [";".join(map(str, np.ravel(line(street).coords))).replace(".", ",") for street in STREETS]
    assert_by_hand(study(streets="\n".join(["lon1;lat1;lon2;lat2", *ends])))
    outlines = [box(x, y, x + 8, y + np.sign(y) * 8) for x, y, _ in HOUSES.values()]
    outlines[2] = box(350, 160, 350.001, 168)  # so that one point is nearest
    uses = [{"Värme": mwh} for *_, mwh in HOUSES.values()]
    assert_by_hand(study({"map": {"columns": {"heat_mwh": "Värme"}}}, buildings=collection(outlines, uses)))


def test_a_street_that_leads_to_no_source_is_passed_over(study, notices):
    result = study({"map": {"snap_m": 0.1}}, buildings=table(E=(900, 900, 500)))
    pipes_m = 50 + 449.5 + 30 + np.hypot(50, 10.5)  # C now joins the end of Cross Street
    assert result.plans["base"].npv == pytest.approx(13_000 * YEARS - 100 * pipes_m / 1.05, abs=10)
    assert re.match(r"1 building\(s\) cannot be connected, since no street .*: E", notices.warnings[0])


def test_only_those_who_join_earn_and_get_a_service_pipe(study):
    npv = study({"degree_of_connection": 0.6}).plans["base"].npv
    assert npv == pytest.approx(0.6 * 13_000 * YEARS - 100 * (550 + 0.6 * 40) / 1.05, abs=10)


def test_what_has_a_main_is_not_built_again(study):
    streets = collection([*map(line, STREETS)], [{"connected": True}, {}, {}])
    plan = study(streets=streets, buildings=with_column("connected", ["yes", "no", "", ""])).plans["base"]
    assert plan.npv == pytest.approx(2000 / 1.05 + 13_000 * YEARS - 100 * (200 + 20) / 1.05, abs=10)


@pytest.mark.parametrize(
    "way", [{"columns": {"area": "part"}}, {"areas": "outlines"}, {"area_count": 2}], ids=str
)
def test_buildings_are_grouped_into_areas(study, notices, way):
    outlines = collection([box(0, -50, 250, 50), box(250, 50, 400, 200)], [{"name": "w"}, {"name": "e"}])
    result = study({"map": way}, buildings=with_column("part", "wwee"), outlines=outlines)
    # West: 150 m to it, 100 + 30 m within. East: 200 m to it, 100 + 40 m within.
    plan = result.plans["base"]
    assert [(c.year, round(c.cost, -1)) for c in plan.connections] == [(1, 28_000), (2, 34_000)]
    earned = 3000 * YEARS + 10_020 * (YEARS - 1.05**-2)
    assert plan.npv == pytest.approx(earned - 28_000 / 1.05 - 34_000 / 1.05**2, abs=10)
    features = json.loads(present(result, notices).files["plan.geojson"])["features"]
    pipes = [shapely.geometry.shape(f["geometry"]) for f in features if f["properties"]["kind"] == "pipe"]
    assert [*map(EARTH.geometry_length, pipes)] == pytest.approx([280, 340], abs=0.1)


def test_the_case_can_change_a_building_of_the_map(study):
    plan = study({"areas": {"C": {"earliest_year": 3}}}).plans["base"]
    assert {c.area: c.year for c in plan.connections if c.area in HOUSES} == {"A": 1, "B": 1, "C": 3}


@pytest.mark.parametrize(
    ("changes", "files", "message"),
    [
        ({}, {"buildings": table("name,x,y,heat_mwh", projected("EPSG:3006"))}, "as in map.crs: EPSG:3006"),
        ({"crs": "EPSG:1"}, {"buildings": "x,y\n675000,7168000"}, "EPSG:1 is no known coordinate system"),
        ({}, {"buildings": table("name,lat,lon,heat_mwh")}, "buildings, row 2: this lies over 200 km"),
        ({"sources": {"plant": [64.6, 18.67]}}, {}, "map.sources.plant: this lies over 200 km"),
        ({}, {"buildings": table("name,a,b,heat_mwh")}, "no column holds a place"),
        ({}, {"buildings": table(E=(1, 1, "much"))}, 'row 6: "heat_mwh" is "much"'),
        ({}, {"buildings": table(E=(1, 1, -4))}, 'row 6: "heat_mwh" is negative'),
        ({}, {"buildings": table() + "\nE,,,4"}, "row 6: it has no valid shape"),
        ({}, {"buildings": "id,lon,lat\nA,,64.6\n\nB,18.67,64.6"}, "row 2: it has no valid shape"),
        ({}, {"buildings": with_column("connected", "ny?n")}, 'row 4: "connected" is "?"'),
        ({}, {"buildings": table(plant=(1, 1, 4))}, "the name plant is used twice"),
        (
            {"columns": {"name": "n"}},
            {"buildings": with_column("n", "abca")},
            "row 5: the name a is used twice",
        ),
        ({"columns": {"heat_mwh": "heat_mvh"}}, {}, "Did you mean heat_mwh?"),
        ({}, {"streets": table()}, "streets, row 2: this is a Point. Keep only lines"),
        ({}, {"streets": collection([])}, "it has no features"),
        ({"longest_service_m": 5}, {}, "no building is within 5 m"),
        ({"area_count": 2, "areas": "streets"}, {}, "groups the buildings in two ways"),
    ],
)
def test_a_bad_map_is_explained(study, changes, files, message):
    with pytest.raises(InputError, match=re.escape(message)):
        study({"map": changes}, **files)
