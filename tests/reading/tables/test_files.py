"""Containers, encodings, layouts and numbers."""

import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from heatprice.reading.hints import DemandHints
from heatprice.reading.series import read_demand
from tests.reading.exports import HEAT, PLAIN, STAMPS, TIMES, ZONE, assert_same, comma, text

LINES = PLAIN.splitlines(keepends=True)
BODY = "".join(LINES[1:])
KW = HEAT * 1000
NAIVE = TIMES.tz_localize(None)
SWEDISH = text("Tidpunkt;Värme (MW);Utetemperatur (°C)", STAMPS, comma(HEAT), comma(-HEAT / 5), between=";")
ROWS = [("time", "heat_mw"), *zip(NAIVE, HEAT, strict=True)]
COUNT = len(HEAT)


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("heat.csv", content)
    return buffer.getvalue()


def in_kw(form, marks=",.", between=";"):
    cells = [format(value, form).translate(str.maketrans(",.", marks)) for value in KW]
    return text(
        f"time{between}heat_kw", STAMPS, [f'"{c}"' if between in c else c for c in cells], between=between
    )


FORMS = {
    **{
        name: SWEDISH.encode(name)
        for name in ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac_roman"]
    },
    "windows line ends": PLAIN.replace("\n", "\r\n"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "doubled line ends": PLAIN.replace("\n", "\r\r\n"),
    "gzip": gzip.compress(PLAIN.encode()),
    "bzip2": bz2.compress(PLAIN.encode()),
    "xz": lzma.compress(PLAIN.encode()),
    "zip": zipped(PLAIN),
    "parquet": HEAT.rename("heat_mw").to_frame().to_parquet(),
    "parquet, naive": pd.DataFrame({"time": NAIVE, "heat": HEAT.to_numpy("float32")}).to_parquet(),
    "parquet, text": pd.DataFrame({"time": STAMPS, "heat": comma(HEAT)}).to_parquet(),
    "parquet, date and clock": pd.DataFrame(
        {"d": NAIVE.date, "t": NAIVE.time, "heat": HEAT.array}
    ).to_parquet(),
    "parquet, date and hour": pd.DataFrame(
        {"date": NAIVE.normalize(), "hour": NAIVE.hour, "heat": HEAT.array}
    ).to_parquet(),
    "parquet, unix": pd.DataFrame({"time": TIMES.as_unit("ms").asi8, "heat": HEAT.array}).to_parquet(),
    "workbook": {"Data": ROWS},
    "workbook with a cover": {"Info": [("Exported", NAIVE[-1]), ("Rows", 72)], "Empty": [], "Data": ROWS},
    "workbook with daily sums": {
        "Hours": ROWS,
        "Days": [("day", "heat_mwh"), *((d, 500) for d in NAIVE[::24])],
    },
    "workbook, a sheet a day": {
        f"Day {day}": [ROWS[0], *ROWS[1 + day * 24 : 25 + day * 24]] for day in range(3)
    },
    "workbook, off the corner": {
        "A": [("Plant 2",), (), *((None, *row) for row in ROWS), (None, "Sum", 9e3)]
    },
    "workbook, date and clock": {
        "A": [("Datum", "Tid", "MW"), *zip(NAIVE.date, NAIVE.time, HEAT, strict=True)]
    },
    "workbook, numbers as text": {"A": [ROWS[0], *zip(STAMPS, comma(HEAT), strict=True)]},
    "workbook, lines in one cell": {"A": [(line,) for line in SWEDISH.splitlines()]},
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", "|"),
    "aligned": PLAIN.replace(",", "    "),
    "single spaces": PLAIN.replace(",", " "),
    "padded": PLAIN.replace(",", " , "),
    "declared delimiter": "sep=;\n" + SWEDISH,
    "all quoted": text('"time","heat_mw"', [f'"{s}"' for s in STAMPS], [f'"{v}"' for v in comma(HEAT)]),
    "whole lines quoted": "".join(f'"{line}"\n' for line in PLAIN.splitlines()),
    "delimiter ends each row": LINES[0] + BODY.replace("\n", ",\n"),
    "code fence": f"```csv\n{PLAIN}```\n",
    "no header": BODY,
    "title": "Heat delivered, plant 2 (50 MW)\n\n" + PLAIN,
    "details": "Meter,1234\nFrom,2024-01-11 00:00\nTo,2024-01-14 00:00\nRows,72\n\n" + PLAIN,
    "long preamble": "".join(f"Setting {n};{n}\n" for n in range(200)) + SWEDISH,
    "comments": '# made 2024-02-01, "raw\n' + "".join([*LINES[:9], "# meter checked, 5 min\n", *LINES[9:]]),
    "header as a comment": "# " + PLAIN,
    "unit row": text("time,heat\n,kW", STAMPS, KW),
    "bracketed unit row": text("time,heat\n[-],[kW]", STAMPS, KW),
    "unit row with a format": text("time,heat\nyyyy-mm-dd hh:mm,kW", STAMPS, KW),
    "unit row above": text("Unit,kW\ntime,heat", STAMPS, KW),
    "unit in the title": text("Heat load in kW\n\ntime,value", STAMPS, KW),
    "unit column": text("time,value,unit", STAMPS, KW, ["kW"] * COUNT),
    "unit in the cells": text("time,heat", STAMPS, [f"{value} kW" for value in KW]),
    "line break in the header": text('time,"heat\n(kW)"', STAMPS, KW),
    "logger header": text(
        '"TOA5","Plant"\n"TIMESTAMP","RECORD","Heat"\n"TS","RN","kW"\n"","","Avg"', STAMPS, range(COUNT), KW
    ),
    "totals below": PLAIN + "Total,1600\nAverage,22.2\n",
    "totals above": LINES[0] + "Summa,1600\n" + BODY,
    "total without a label": PLAIN + ",1600\n",
    "daily subtotals": "".join(
        [*LINES[:25], "Sum 2024-01-11,500\n", *LINES[25:49], "2024-01-12 total,500\n", *LINES[49:]]
    ),
    "footer": PLAIN + "\n(72 rows affected)\nPrinted 2024-02-01 10:00\n",
    "empty rows and columns": text(
        ",time,,heat_mw,\n,,,,", [""] * COUNT, STAMPS, [""] * COUNT, HEAT, [""] * COUNT
    ),
    "pandas index": text(",time,value", range(COUNT), STAMPS, HEAT),
    "unnamed time": text(",value", STAMPS, HEAT),
    "time last": text("heat_mw,time", HEAT, STAMPS),
    "newest first": LINES[0] + "".join(LINES[:0:-1]),
    "shuffled": LINES[0] + "".join(np.random.default_rng(0).permutation(LINES[1:])),
    "every row twice": LINES[0] + "".join(line * 2 for line in LINES[1:]),
    "two exports pasted": "".join(LINES[:50] + LINES[:1] + LINES[30:]),
    "thousands commas": in_kw(",.1f", between=","),
    "thousands points": in_kw(",.1f", ".,"),
    "thousands spaces": in_kw(",.0f", " ,"),
    "thousands narrow spaces": in_kw(",.2f", "\u202f,"),
    "thousands apostrophes": in_kw(",.1f", "'."),
    "exponents": in_kw(".4E", ".,"),
    "three decimals, comma": text("time;heat", STAMPS, comma(f"{v:.3f}" for v in HEAT), between=";"),
    "three decimals, point": text("time,heat", STAMPS, (f"{v:.3f}" for v in HEAT)),
    "full-width digits": PLAIN.replace(",10.0", ",１０．０"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_series(demand, form):
    found = demand(FORMS[form]).table
    assert_same(found["demand_mw"], HEAT)
    assert set(found["flag"]) == {"ok"}


@pytest.mark.parametrize(("marks", "between"), [(".,", ";"), (",.", ",")])
def test_a_mark_that_may_group_thousands_needs_the_hint(demand, marks, between):
    content = in_kw(",.0f", marks, between)
    with pytest.raises(InputError, match=r"row 2: 10.000 .* read\.demand\.decimal"):
        demand(content)
    assert_same(demand(content, decimal="comma" if marks == ".," else "point").table["demand_mw"], HEAT)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows of data"),
        (LINES[0], "no rows of data"),
        ('{"time": [1', "JSON is broken"),
        (bytes(range(256)), "not a text file"),
        (gzip.compress(PLAIN.encode())[:-20], "damaged"),
        (b"PAR1 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0 and no more", "cannot be opened"),
        (text("time,heat", STAMPS, comma(HEAT)), "row 2: more cells than the header"),
        (PLAIN.replace(",19.25", ",19,25"), "row 3: more cells than the header"),
        (PLAIN.replace(",19.25", ',"19.25'), "row 3: a quote opens"),
        (text("time,heat", STAMPS, [""] * COUNT), '"heat" is empty'),
        (PLAIN + text("time,heat_kw", STAMPS, KW), "row 74: a second header"),
        ({"North": ROWS, "South": [ROWS[0], *zip(NAIVE, HEAT * 2, strict=True)]}, r"read\.demand\.sheet"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_broken_file_is_refused_with_its_name_and_the_cause(demand, content, message):
    with pytest.raises(InputError, match=rf"export1.*{message}"):
        demand(content)


def test_a_cell_that_is_no_number_is_a_gap_with_a_warning(demand):
    reading = demand(PLAIN.replace(",19.25", ",#DIV/0!"))
    assert list(reading.table["flag"][:3]) == ["ok", "gap", "ok"]
    assert 'row 3: "#DIV/0!"' in reading.warnings[0]


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    for path, message in [(tmp_path / "none.csv", "no such file"), (tmp_path, "cannot be read")]:
        with pytest.raises(InputError, match=message):
            read_demand(path, DemandHints(), ZONE)


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(3 * 1024**3)
    with pytest.raises(InputError, match="limit of 2,048 MB"):
        read_demand(path, DemandHints(), ZONE)


@pytest.mark.parametrize("form", ["tabs", "gzip", "parquet", "workbook"])
def test_rows_past_the_limit_are_refused(demand, monkeypatch, form):
    monkeypatch.setattr("heatprice.reading.tables.text.MAX_ROWS", 50)
    with pytest.raises(InputError, match="past the limit of 50 rows"):
        demand(FORMS[form])


def test_overlapping_files_join_in_any_order_and_the_later_corrects(demand):
    early = text("time,heat_mw", STAMPS[:40], [*HEAT[:39], 1.0])
    late = text("Zeit;Wärme kW", TIMES[30:].strftime("%d.%m.%Y %H:%M"), KW[30:].astype(int), between=";")
    for files in [(early, late), (late, early)]:
        reading = demand(*files)
        assert_same(reading.table["demand_mw"], HEAT)
        assert len(reading.summaries) == 2
        assert "different values of heat for 1 step" in reading.warnings[0]


def test_two_meters_are_not_taken_for_one(demand):
    with pytest.raises(InputError, match="joined, not added"):
        demand(PLAIN, text("time,heat_mw", STAMPS, HEAT * 2))


def test_a_file_without_a_unit_among_files_with_one_is_refused(demand):
    named, unnamed = text("time,heat_kw", STAMPS[:40], KW[:40]), text("time,heat", STAMPS[40:], KW[40:])
    with pytest.raises(InputError, match=r"export2.*read\.demand\.unit"):
        demand(named, unnamed)
    assert_same(demand(named, unnamed, unit="kW").table["demand_mw"], HEAT)


def test_the_summary_says_how_the_file_was_read(demand):
    assert (
        demand(text("date,load", STAMPS, HEAT))
        .summaries[0]
        .endswith(
            'heat "load" as power in MW (assumed: no unit is named); time "date" in Europe/Stockholm; '
            "60-minute steps, stamped at the start; 2024-01-11 00:00 to 2024-01-13 23:00"
        )
    )


def test_the_column_settles_three_digits_where_it_can(demand):
    grouped = text(
        "time;heat_kw", STAMPS, [f"{value * 50:,.0f}".replace(",", ".") for value in HEAT], between=";"
    )
    assert_same(demand(grouped).table["demand_mw"], (HEAT * 50).round() / 1000)
    decimals = text("time;heat_mw", STAMPS, [f"{value:.3f}" for value in HEAT], between=";")
    assert_same(demand(decimals).table["demand_mw"], HEAT)
