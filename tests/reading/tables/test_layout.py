"""A first row of data is data, whatever is wrong with one of its cells."""

import pytest

from heatprice.core.errors import InputError
from heatprice.reading.formats.columns import read_columns
from heatprice.reading.tables.containers import read_tables
from tests.reading.exports import HEAT, STAMPS, text

FIRST_COLUMNS = {
    "month": ["2026-01", "2026-02", "2026-03", "2026-04"],
    "period": ["Jan 2026", "Feb 2026", "Mar 2026", "Apr 2026"],
    "clock": ["00:00", "01:00", "02:00", "03:00"],
    "node": ["N1", "N2", "N3", "N4"],
    "step": [1, 2, 3, 4],
}


@pytest.mark.parametrize("title", ["", "Books of the plant\n\n"])
@pytest.mark.parametrize("cell", ["", "n/a", "pending", "#REF!", "12..5"])
@pytest.mark.parametrize("name", FIRST_COLUMNS)
def test_a_first_row_without_its_number_is_kept(save, name, cell, title):
    values = [cell, 5, 6, 7]
    for header, columns in [
        (f"{name},cost", (FIRST_COLUMNS[name], values)),
        (f"cost,{name}", (values, FIRST_COLUMNS[name])),
    ]:
        table = read_tables(save(title + text(header, *columns)))[0]
        assert ",".join(column.name for column in table.columns) == header
        assert table.find("cost", "").text().to_pylist() == [cell, "5", "6", "7"]


@pytest.mark.parametrize(
    "content",
    [
        "name,load\nNorth,\nSouth,5\nWest,6\n",
        "name,load\n,MW\nNorth,\nSouth,5\nWest,6\n",
        "name,load\nNorth,#DIV/0!\nSouth,5\nWest,6\n",
        "load\n#VALUE!\n5\n6\n",
        "load\nn/a\n5\n6\n",
        {"Sheet": [["month", "load"], ["2026-01", None], ["2026-02", None], ["2026-03", 5], ["2026-04", 6]]},
    ],
)
def test_a_series_is_not_shifted_by_a_first_step_without_a_number(save, content):
    with pytest.raises(InputError, match=r'row [23]: "load" (has a gap|holds)'):
        read_columns(save(content), ["load"])


@pytest.mark.parametrize("title", ["", "Loads\n", "Loads,of 2025\n"])
@pytest.mark.parametrize("rows", [",load\n0,5\n1,6\n", ",load\n,MW\n0,5\n1,6\n"])
def test_a_header_with_an_empty_cell_is_no_data(save, title, rows):
    assert list(read_columns(save(title + rows), ["load"])["load"]) == [5, 6]


def test_a_first_month_is_no_header(save):
    table = read_tables(save("2026-01,pending\n2026-02,5\n2026-03,6\n"))[0]
    assert table.columns[0].text().to_pylist() == ["2026-01", "2026-02", "2026-03"]


@pytest.mark.parametrize("stamp", ["", "#REF!", "error"])
@pytest.mark.parametrize("name", ["time", "when"])
def test_a_first_row_without_its_time_is_warned_of(demand, name, stamp):
    reading = demand(text(f"{name},heat_kw", [stamp, *STAMPS[1:]], HEAT))
    assert list(reading.table["demand_mw"]) == pytest.approx(list(HEAT[1:] / 1000))
    assert "row 2: no time" in reading.warnings[0]


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Export,of,meters\ntime,1001,1002", ["1001", "1002"]),
        (",1001,1002", ["1001", "1002"]),
        ("Name,Anna,Bo\nMeter,1001,1002", ["1001", "1002"]),
        ("time,use,use\nfloor,1,2", ["1 use", "2 use"]),
    ],
)
def test_a_header_of_numbers_stays_a_header(customers, header, names):
    assert list(customers(text(header, STAMPS, HEAT, HEAT)).table) == names
