import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from tests.reading.exports import AUTUMN, HEAT, STAMPS, TIMES, assert_same, heat_mw, hours, iso, text


def use_kw(*names, day=None):
    heat = heat_mw(hours(day)) if day else HEAT
    return pd.DataFrame({name: np.roll(heat, n) * (n + 1) for n, name in enumerate(names)}, heat.index)


def wide(use, header=None):
    return text(header or ",".join(["time", *use]), iso(use.index), *use.to_numpy().T)


def long(use, header="customer,time,value", by_time=False):
    rows = [
        (name, stamp, value) for name in use for stamp, value in zip(iso(use.index), use[name], strict=True)
    ]
    order = np.arange(len(rows)).reshape(use.shape[::-1]).T.ravel() if by_time else range(len(rows))
    return text(header, *zip(*(rows[place] for place in order), strict=True))


def assert_use(reading, use):
    assert list(reading.table) == list(use)
    assert_same(reading.table, use)


NAMES = [
    ("Villa", "Skola Öst", "Badhus"),
    ("007", "7", "1001"),
    ("735999100000000011", "735999100000000012"),
    ("Time Hotel", "Sun Tower", "Wind Street 4", "Total Fitness", "Unit 7", "Day care", "End house"),
    ("A", "C", "F", "K", "W", "M"),
    ("Hall C", "Block W", "Meter 1", "Customer 2"),
    ("NA", "None", "Max"),
    ("1", "2", "3"),
    ("School",),
]


@pytest.mark.parametrize("names", NAMES, ids="-".join)
@pytest.mark.parametrize(
    "form", [wide, long, lambda use: long(use, by_time=True)], ids=["wide", "long", "by time"]
)
def test_no_name_loses_a_customer(customers, form, names):
    use = use_kw(*names, day=AUTUMN)
    assert_use(customers(form(use)), use)


@pytest.mark.parametrize(
    "header", ["Kund,Tid,Förbrukning (kWh)", "meter_id,timestamp,kw", "a,b,c", "Anlage,Zeit,Wert"]
)
def test_long_form_under_other_names(customers, header):
    use = use_kw("101", "102")
    assert_use(customers(long(use, header)), use)


def test_numbered_customers_whose_periods_do_not_overlap_stay_apart(customers):
    content = text("customer,time,value", np.repeat([101, 102], 36), STAMPS, HEAT)
    assert customers(content).table.count().to_dict() == {"101": 36, "102": 36}


def test_each_column_has_its_own_unit_and_kind(customers):
    use = use_kw("a", "b", "c")
    totals = np.r_[0, use["c"].cumsum()][:-1] + 5000
    content = text("time,a (MW),b [GJ],c (kWh)", STAMPS, use["a"] / 1000, use["b"] * 0.0036, totals)
    use.loc[TIMES[-1], "c"] = np.nan
    assert_use(customers(content), use)


def test_each_row_of_the_long_form_has_its_customers_unit(customers):
    use = use_kw("a", "b")
    content = text(
        "customer,time,value,unit",
        np.repeat(["a", "b"], 72),
        [*STAMPS, *STAMPS],
        [*use["a"], *use["b"] / 1000],
        np.repeat(["kWh", "MWh"], 72),
    )
    assert_use(customers(content), use)


def test_a_customer_without_readings_stays_and_suspect_readings_stay_as_metered(customers):
    use = use_kw("a", "b").assign(c=np.nan, d=0.0)
    use.iloc[[3, 4], 0] = -5, 9999
    assert_use(customers(wide(use).replace("nan", "")), use)


def test_a_total_and_the_weather_are_left_out_with_a_warning(customers):
    use = use_kw("a", "b")
    reading = customers(wide(use.assign(**{"Total": use.sum(axis=1), "Outdoor temperature": -3.0})))
    assert_use(reading, use)
    assert len(reading.warnings) == 2


def test_files_add_customers_and_periods(customers):
    use = use_kw("a", "b", "c")
    assert_use(customers(wide(use[["a", "b"]][:40]), long(use[["a", "b"]][30:]), wide(use[["c"]])), use)


def test_a_sheet_a_customer(customers):
    use = use_kw("Villa", "School")
    sheets = {name: [("time", "kW"), *zip(STAMPS, use[name], strict=True)] for name in use}
    assert_use(customers(sheets), use)


def test_a_name_typed_in_two_ways_is_one_customer(customers):
    use = use_kw("Skola Öst", "b")
    content = long(use).replace("Skola Öst", "Skola\xa0Öst", 1).replace("Skola Öst", "Skola O\u0308st", 1)
    assert_use(customers(content), use)


def test_a_stray_byte_spoils_no_other_letter(customers):
    use = use_kw("Åsö", "Örby")
    assert_use(customers(wide(use).encode().replace("ö".encode(), b"\xf6")), use)


def test_two_columns_of_one_name_are_refused(customers):
    with pytest.raises(InputError, match='two columns are named "a"'):
        customers(wide(use_kw("a", "b"), "time,a,a"))


def test_an_idle_counter_among_counters_is_not_billed_its_reading(customers):
    totals = use_kw("a", "b").cumsum().assign(empty=0.0) + 5000
    assert customers(wide(totals)).table["empty"].sum() == 0
    assert customers(wide(use_kw("a", "b").assign(steady=50.0))).table["steady"].sum() == 50 * 72


def test_names_that_differ_in_case_stay_apart_with_a_warning(customers):
    use = use_kw("Villa", "villa")
    reading = customers(long(use))
    assert_use(reading, use)
    assert "letter case" in reading.warnings[0]
