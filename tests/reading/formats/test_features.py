"""Synthetic streets, in the files that hold no number to find a header by."""

import json

import pytest

from heatprice.reading.formats.features import read_features

LINE = "LINESTRING (17.1 59.5, 17.2 59.5)"
SHAPE = {"type": "LineString", "coordinates": [[17.1, 59.5], [17.2, 59.5]]}


@pytest.mark.parametrize(
    "content",
    [
        f'Streets of the town,\n\n# from the map\nname,wkt\nA,"{LINE}"\nB,"{LINE}"\n',
        f"sep=;\nname;wkt\nA;{LINE}\nB;{LINE}\n",
        f"wkt\n{LINE}\n{LINE}\n",
        {"Streets": [["name", "wkt"], ["A", LINE], ["B", LINE]]},
        f"{json.dumps({'type': 'Feature', 'geometry': SHAPE})}\n" * 2,
    ],
)
def test_every_street_is_read(save, content):
    assert [shape.wkt for shape in read_features(save(content), None, None).shapes] == [LINE] * 2
