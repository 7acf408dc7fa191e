import pandas as pd
import pytest

from heatprice.core.errors import InputError
from heatprice.reading.dated import read_dated
from heatprice.reading.formats.columns import step_tables
from heatprice.reading.hints import FileHints

ZONE = "Europe/Copenhagen"


@pytest.fixture
def read(tmp_path):
    def read_text(text, **hints):
        (tmp_path / "gas.csv").write_text(text, encoding="utf-8")
        return read_dated(step_tables(tmp_path / "gas.csv")[0], "price", FileHints(**hints), "gas", ZONE)

    return read_text


def local(rows):
    times = pd.to_datetime(rows.stamps_s, unit="s", utc=True).tz_convert(ZONE)
    return dict(zip(times.strftime("%Y-%m-%d %H:%M"), rows.values, strict=True))


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m",
        "%m/%Y",
        "%m.%Y",
        "%YM%m",
        "%Y%m",
        "%b %Y",
        "%B %Y",
        "%b-%y",
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%Y",
    ],
)
def test_months_are_placed_in_any_spelling_and_order(read, spelling):
    months = {"2025-02-01": 3, "2024-10-01": 1, "2025-03-01": 4, "2024-12-01": 2}
    rows = "".join(f"{pd.Timestamp(day):{spelling}},{value}\n" for day, value in months.items())
    assert local(read(f"month,price\n{rows}")) == {f"{day} 00:00": value for day, value in months.items()}


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("year,price\n2026,2\n2025,1\n", ["2025-01-01", "2026-01-01"]),
        ("year,month,price\n2025,4,2\n2025,3,1\n", ["2025-03-01", "2025-04-01"]),
        ("year,month,day,price\n2025,4,9,2\n2025,3,5,1\n", ["2025-03-05", "2025-04-09"]),
        ("quarter,price\n2025-Q1,1\n2025-Q2,2\n", ["2025-01-01", "2025-04-01"]),
        ("from,to,price\n2025-01-01,2025-06-30,1\n2025-07-01,2025-12-31,2\n", ["2025-01-01", "2025-07-01"]),
        ("Gas\n\nMånad;price\n2025-03;1,0\n2025-04;2,0\nTotal;3,0\n", ["2025-03-01", "2025-04-01"]),
        ("date,price\n2025-03-01,1\n2025-03-02,2\n2025-03-02,2\n", ["2025-03-01", "2025-03-02"]),
    ],
)
def test_other_steps_and_layouts(read, text, days):
    assert local(read(text)) == {f"{days[0]} 00:00": 1, f"{days[1]} 00:00": 2}


def test_the_hour_that_autumn_repeats_is_told_apart_when_the_newest_comes_first(read):
    clock = ["04:00", "03:00", "02:00", "02:00", "01:00", "00:00"]
    rows = read("time,price\n" + "".join(f"2025-10-26 {hour},{6 - n}\n" for n, hour in enumerate(clock)))
    assert rows.values.tolist() == rows.by_row.tolist() == [1, 2, 3, 4, 5, 6]


def test_a_stamp_may_mark_the_end_of_its_hour(read):
    rows = read("time,price\n2025-03-01 01:00,1\n2025-03-01 02:00,2\n", stamp="end")
    assert local(rows) == {"2025-03-01 00:00": 1, "2025-03-01 01:00": 2}


@pytest.mark.parametrize(
    "text",
    [
        "price\n1\n2\n",
        "hour,price\n0,1\n1,2\n",
        "kw,price\n40000,1\n41000,2\n42000,3\n",
        "year,price\n2025,1\n2025,2\n2025,3\n",
    ],
)
def test_a_table_without_a_time_is_left_to_be_taken_by_row(read, text):
    assert read(text) is None


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("month,price\n2025-03,1\n2025-04,2\n2025-03,3\n", "row 4.*another value.*row 2"),
        ("month,price\n2025-03,1\n2025-04,\n2025-05,3\n", "row 3.*has a gap"),
        ("month,price\n2025-03,1\n2025-14,2\n2025-05,3\n", "row 3.*2025-14"),
        ("month,price\n2026-01,n/a\n2026-02,5\n2026-03,6\n", "row 2"),
        ("date,price\n01/02/2025,1\n01/03/2025,2\n", "day_first: true"),
        ("until,price\n2025-03-31,1\n2025-04-30,2\n", "when a value ends"),
    ],
)
def test_what_cannot_be_placed_is_refused(read, text, said):
    with pytest.raises(InputError, match=said):
        read(text)


def test_missing_hours_and_month_ends_are_warned_of(read):
    hours = pd.date_range("2025-03-01", periods=40, freq="h").delete(range(10, 15))
    assert "holds for 6 hours" in read("time,price\n" + "".join(f"{h},1\n" for h in hours)).warnings[0]
    assert "last day" in read("date,price\n2025-01-31,1\n2025-02-28,2\n2025-03-31,3\n").warnings[0]
