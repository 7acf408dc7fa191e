from datetime import time

import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.meter_chunks import read_chunks
from heatprice.inputs.meters import areas_of
from heatprice.reading import parquet_parts
from heatprice.reading.hints import CustomerHints
from tests.meters import TIMEZONE, use_and_weather


def long_form(use_kw):
    return use_kw.reset_index().melt("time", var_name="customer", value_name="heat_kw")


LAYOUTS = {
    "wide": lambda use_kw: [use_kw],
    "wide, a file a period": lambda use_kw: [use_kw[:50].reset_index(), use_kw[50:].iloc[:, ::-1]],
    "long, by customer": lambda use_kw: [long_form(use_kw)],
    "long, by time": lambda use_kw: [long_form(use_kw).sort_values("time", kind="stable", ignore_index=True)],
    "long, categories": lambda use_kw: [long_form(use_kw).astype({"customer": "category"})],
}


def read(folder, files, notices=None):
    return read_chunks(
        files, CustomerHints(), TIMEZONE, 17, folder / "parts", map, notices or Notices(quiet=True)
    )


@pytest.mark.parametrize("layout", LAYOUTS)
def test_parquet_is_read_by_parts_with_every_value(tmp_path, monkeypatch, layout):
    monkeypatch.setattr(parquet_parts, "_BATCH_ROWS", 500)
    monkeypatch.setattr(parquet_parts, "_HELD_ROWS", 1000)
    use_kw, files, notices = use_and_weather()[0][-100:], [], Notices(quiet=True)
    for table in LAYOUTS[layout](use_kw):
        files.append(tmp_path / f"{len(files)}.parquet")
        table.to_parquet(files[-1])
    chunks, total_kw = read(tmp_path, files, notices)
    assert [len(chunk.names) for chunk in chunks.chunks] == [17, 17, 1]
    assert notices.notes[0].startswith(str(files[0]))
    assert "of 3 parts" in notices.notes[0]
    np.testing.assert_array_equal(chunks.read(use_kw.columns, use_kw.index), use_kw)
    np.testing.assert_allclose(total_kw, use_kw.sum(axis=1))


@pytest.mark.parametrize("minute", [0, 10, 30])
@pytest.mark.parametrize("silent_hours", [0, 3])
def test_no_hour_owes_its_use_to_a_reading_after_the_issue_time(tmp_path, minute, silent_hours):
    issued = pd.Timestamp("2024-01-12 14:00", tz=TIMEZONE)
    times = pd.date_range(f"2024-01-10 00:{minute:02}", periods=96, freq="h", tz=TIMEZONE)
    kept = (times > issued) | (times <= issued - pd.Timedelta(hours=silent_hours))

    def use_kw(later_kwh):
        rises = np.where(times == times[times > issued][0], later_kwh, 10 * kept)
        counter = pd.Series(5000 + rises.cumsum(), times, name="a (kWh)")
        counter[kept].to_csv(path := tmp_path / "use.csv", index_label="time")
        notices = Notices(quiet=True)
        chunks, _ = read_chunks([path], CustomerHints(), TIMEZONE, 9, tmp_path, map, notices, time(14))
        return chunks.read(pd.Index(["a"]), chunks.hours[chunks.hours < issued])["a"]

    pd.testing.assert_series_equal(use_kw(0), use_kw(30))
    assert use_kw(30).iloc[-1] == pytest.approx(np.nan if silent_hours else 10, nan_ok=True)


def test_a_meter_that_cannot_be_read_is_left_empty(tmp_path):
    use_kw, notices = use_and_weather()[0][-100:], Notices(quiet=True)
    rows = long_form(use_kw[["m0", "m1", "m2"]]).assign(unit="kW")
    rows.loc[150:180, "unit"] = "MWh"
    rows.to_csv(tmp_path / "use.csv", index=False)
    chunks, _ = read(tmp_path, [tmp_path / "use.csv"], notices)
    assert chunks.read(chunks.first_reading.index, use_kw.index).count().to_dict() == {
        "m0": 100,
        "m1": 0,
        "m2": 100,
    }
    assert '"m1" cannot be read' in notices.warnings[0]


@pytest.mark.parametrize(
    "content",
    [
        b"customer,area\n007,North\nb,S\xc3\xb6der\n",
        b"Omr\xe5de;Kund\r\nNorth;007\r\n\r\nS\xf6der;b\r\n",
        b"Areas of 2025,\n,\n# from billing\ncustomer,area\n007,North\ncustomer,area\nb,S\xc3\xb6der\n",
        b"sep=;\nHouse;Part\n007;North\nb;S\xc3\xb6der\n",
        b"007,North\nb,S\xc3\xb6der\nd,North\n",
        b'\xef\xbb\xbfstreet,customer,area\n"1, High St", 007,North\n,b,S\xc3\xb6der\n,c,\n',
    ],
)
def test_areas_are_read(tmp_path, content):
    (path := tmp_path / "areas.csv").write_bytes(content)
    areas = areas_of(path, pd.Index(["007", "b", "c"]), Notices(quiet=True))
    assert areas.tolist() == ["North", "Söder", "no area"]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [("a,N\na,S", 'row 3: "a" is in both N and S'), ("a,total", "Rename"), ("z,N", "none of the meters")],
)
def test_faulty_areas_are_refused(tmp_path, rows, fault):
    (path := tmp_path / "areas.csv").write_text(f"customer,area\n{rows}")
    with pytest.raises(InputError, match=fault):
        areas_of(path, pd.Index(["a"]), Notices(quiet=True))
