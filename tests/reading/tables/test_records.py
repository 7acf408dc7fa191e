import json

import pandas as pd
import pytest

from heatprice.core.errors import InputError
from tests.reading.exports import HEAT, STAMPS, TIMES, assert_same

FRAME = pd.DataFrame({"heat_mw": HEAT, "flow": HEAT * 3}).rename_axis("time")
PAIRS = list(zip(STAMPS, HEAT, strict=True))
RECORDS = [{"t": time, "heat": mw * 1000} for time, mw in PAIRS]
SHAPES = {
    **{
        f"pandas {o}": FRAME.to_json(orient=o, date_format="iso")
        for o in ("split", "index", "columns", "table")
    },
    "pandas records": FRAME.reset_index().to_json(orient="records", date_format="iso"),
    "pandas numbered": FRAME.reset_index().to_json(date_format="iso"),
    "lines": FRAME.reset_index().to_json(orient="records", lines=True, date_format="iso"),
    "pairs": json.dumps(PAIRS),
    "by time": json.dumps(dict(PAIRS)),
    "by Unix time": json.dumps(dict(zip(TIMES.as_unit("ms").asi8.tolist(), HEAT, strict=True))),
    "columns": json.dumps({"data": {"time": list(STAMPS), "heat": list(HEAT)}}, indent=2),
    "a unit beside": json.dumps({"unit": "kW", "tags": ["a", "b"], "result": {"items": RECORDS}}),
    "a block of units": json.dumps({"units": {"heat": "kW"}, "items": RECORDS}),
    "in a list of meters": json.dumps([{"meter": "A", "unit": "kW", "values": RECORDS}]),
    "with coordinates": json.dumps([{"at": [9, 55], "time": time, "heat": mw} for time, mw in PAIRS]),
    "numbers as text": json.dumps([{"time": time, "heat": str(mw)} for time, mw in PAIRS]),
    "names beside rows": json.dumps(
        {"results": [{"series": [{"columns": ["time", "heat"], "values": PAIRS}]}]}
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_json_of_any_shape(demand, shape):
    assert_same(demand(SHAPES[shape]).table["demand_mw"], HEAT)


def test_series_with_the_same_fields_are_joined_or_chosen_from(demand):
    days = {"unit": "kW", "today": RECORDS[:48], "tomorrow": RECORDS[48:]}
    assert_same(demand(json.dumps(days)).table["demand_mw"], HEAT)
    meters = json.dumps({"unit": "kW", "north": [r | {"heat": 1} for r in RECORDS], "south": RECORDS})
    with pytest.raises(InputError, match="select=north"):
        demand(meters)
    assert_same(demand(meters, select="south").table["demand_mw"], HEAT)
