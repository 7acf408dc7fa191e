import gzip
import tracemalloc

import pandas as pd
import pytest

from heatprice.core.errors import InputError
from heatprice.reading.tables import text as texts
from tests.reading.exports import PLAIN, iso, text


@pytest.mark.parametrize("line", ["# note 7, of many\n", "Some words about the export\n"])
def test_too_many_rows_above_the_header(demand, line):
    assert len(demand(line * 390 + PLAIN).table) == 72
    with pytest.raises(InputError, match="first 400 rows, which is the limit"):
        demand(line * 450 + PLAIN)


def test_too_many_years(demand):
    times = pd.date_range("1960-01-01", "2020-12-01", freq="30D")
    with pytest.raises(InputError, match="61 years, past the limit of 60"):
        demand(text("time,heat", iso(times), range(len(times))))


def test_an_archive_is_measured_before_it_is_unpacked(save, monkeypatch):
    monkeypatch.setattr(texts, "_BLOCK", 1 << 16)
    monkeypatch.setattr(texts, "_KEPT_BYTES", 1 << 18)
    path = save(gzip.compress(b"1" * 20_000_000))
    tracemalloc.start()
    with pytest.raises(InputError, match="limit of 16 MB"):
        texts.read_bytes(path, 1 << 24)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2_000_000
    assert texts.read_bytes(path) == b"1" * 20_000_000
