"""The heat column, its unit and kind, counters, and what was known by when."""

import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from tests.reading.exports import AUTUMN, HEAT, SPRING, STAMPS, TIMES, assert_same, heat_mw, hours, iso, text

OTHER = HEAT[::-1].to_numpy() + 40
READ_AT = iso(hours(days=4)[:73])
TOTALS = np.r_[0, HEAT.cumsum()]


@pytest.mark.parametrize(
    ("name", "per_mw"),
    [
        *(("Effekt (kW)", 1e3), ("heat_w", 1e6), ("HEAT_KW", 1e3), ("heatKw", 1e3), ("Leistung [MW]", 1)),
        *(("Energi, kWh", 1e3), ("Varme GJ", 3.6), ("Q (GJ/h)", 3.6), ("Teho MWh/h", 1), ("heat_gj_h", 3.6)),
        *(
            ("heat Gcal", 1 / 1.163),
            ("heat Gcal/h", 1 / 1.163),
            ("kW", 1e3),
            ("Wärme in MJ/s", 1),
            ("Q/kW", 1e3),
        ),
        *(
            ("Leistung / kW", 1e3),
            ("heatkw", 1e3),
            ("load_kwth", 1e3),
            ("Heat (kW) plant 2", 1e3),
            ("P_kW_avg", 1e3),
        ),
        *(
            ("Wärme [kWh_th]", 1e3),
            ("Heat (1000 kWh)", 1),
            ("heat (kBtu/h)", 3412.141633),
            ("Гкал/ч", 1 / 1.163),
        ),
    ],
)
def test_the_unit_is_found_in_the_name(demand, name, per_mw):
    found = demand(text(f"time;{name}", STAMPS, HEAT * per_mw, between=";")).table["demand_mw"]
    np.testing.assert_allclose(found, HEAT, rtol=1e-7)


@pytest.mark.parametrize(
    ("heat", "other"),
    [
        *(
            ("Fjärrvärme", "Framledning"),
            ("VARMEPRODUKTION", "Elproduktion MW"),
            ("Kaukolämpö", "Ulkolämpötila"),
        ),
        *(("Wärmelast", "Vorlauf"), ("Heat", "Power (MW)"), ("load", "heat price"), ("Effekt", "Flöde m3/h")),
        *(
            ("value", "temperature"),
            ("demand_mw", "price"),
            ("heat", "electric load (MW)"),
            ("value", "meter id"),
        ),
        *(
            ("heat_mw", "heat_forecast_mw"),
            ("heat_mw", "heat flow (m3/h)"),
            ("Heat (MW)", "Heat supply temp"),
        ),
        *(
            ("Heat (MW)", "Last update"),
            ("heat load", "cooling load (MW)"),
            ("Heat output", "heating degree hours"),
        ),
        *(("Effekt (MW)", "Fjärrvärme framledning"), ("actual_mw", "forecast_mw"), ("Total heat (MW)", "x")),
    ],
)
def test_the_column_named_for_heat_wins(demand, heat, other):
    other_values = [7] * len(HEAT) if other == "meter id" else OTHER
    assert_same(demand(text(f"time,{other},{heat}", STAMPS, other_values, HEAT)).table["demand_mw"], HEAT)


@pytest.mark.parametrize("names", [("Heat north", "Heat south"), ("a", "b"), ("ENERGY", "POWER1")])
def test_two_columns_that_could_be_heat_need_the_hint(demand, names):
    content = text(f"time,{','.join(names)}", STAMPS, OTHER, HEAT)
    with pytest.raises(InputError, match=r"could both be.*read\.demand\.column"):
        demand(content)
    assert_same(demand(content, column=names[1].lower()).table["demand_mw"], HEAT)


def test_several_meters_in_long_form_need_one_selected(demand):
    content = text("meter,time,heat", np.repeat(["A", "B"], 72), [*STAMPS, *STAMPS], [*OTHER, *HEAT])
    with pytest.raises(InputError, match=r"read\.demand\.select=A"):
        demand(content)
    assert_same(demand(content, select="B").table["demand_mw"], HEAT)


@pytest.mark.parametrize("header", ["time,demand_mw,flag", "time,demand_mw,price,fuel,capital,om,profit"])
@pytest.mark.parametrize("day", [SPRING, AUTUMN])
def test_our_own_results_read_back(demand, header, day):
    heat = heat_mw(hours(day))
    rest = [["ok"] * len(heat)] if "flag" in header else [heat * 3] * 5
    content = text(header, [time.isoformat() for time in heat.index], heat, *rest)
    assert_same(demand(content).table["demand_mw"], heat)


@pytest.mark.parametrize(
    ("name", "hints", "per_mw"),
    [
        ("heat_mwh", {}, 0.25),
        ("heat_mw", {}, 1),
        ("heat", {"unit": "kWh"}, 250),
        ("heat", {"kind": "energy"}, 0.25),
        ("heat_mw", {"unit": "kW"}, 1000),
    ],
)
def test_energy_is_summed_and_power_averaged(demand, name, hints, per_mw):
    quarters = np.outer(HEAT, [0.5, 1.5, 1.25, 0.75]).ravel() * per_mw
    found = demand(text(f"time,{name}", iso(hours(step="15min")), quarters), **hints)
    assert_same(found.table["demand_mw"], HEAT)


def test_energy_without_a_unit_in_short_steps_warns_of_its_kind(demand):
    reading = demand(text("time,energy", iso(hours(step="15min")), np.repeat(HEAT, 4)))
    assert "read.demand.kind=energy" in reading.warnings[0]


def test_a_unit_hint_that_is_no_unit_is_refused(demand):
    with pytest.raises(InputError, match=r"read\.demand\.unit.*Choose from"):
        demand(text("time,heat", STAMPS, HEAT), unit="kVA")


@pytest.mark.parametrize("code", [-9999, 65535, -39.9, -0.5, 3.4e38])
def test_a_sentinel_is_not_averaged_into_its_hour(demand, code):
    quarters = np.repeat(HEAT.to_numpy() * 1000, 4)
    quarters[21] = code
    found = demand(text("time,heat_kw", iso(hours(step="15min")), quarters)).table
    assert_same(found["demand_mw"], HEAT)
    assert list(np.flatnonzero(found["flag"] == "sentinel")) == [5]


def spoiled(first, last, change):
    totals = TOTALS + 50_000
    totals[first:last] = change(totals[first:last])
    return totals


@pytest.mark.parametrize(
    ("totals", "flagged", "lost"),
    [
        pytest.param(TOTALS + 50_000, [], [], id="sound"),
        pytest.param(TOTALS, [], [], id="from zero"),
        pytest.param(spoiled(30, 31, np.zeros_like), [29, 30], [], id="momentary zero"),
        pytest.param(spoiled(30, 34, np.zeros_like), [29, 30, 31, 32, 33], [], id="four zeros"),
        pytest.param(spoiled(0, 1, np.zeros_like), [0], [0], id="zero first"),
        pytest.param(spoiled(72, 73, np.zeros_like), [71], [71], id="zero last"),
        pytest.param(spoiled(30, 31, lambda x: x * 10), [29, 30], [], id="momentary leap"),
        pytest.param(spoiled(30, 31, lambda x: x / 10), [29, 30], [], id="momentary dip"),
        pytest.param(spoiled(30, 31, lambda x: -9999), [29, 30], [], id="sentinel"),
        pytest.param(spoiled(30, None, lambda x: x - x[0]), [29], [29], id="reset"),
        pytest.param(spoiled(30, None, lambda x: x - 30_000), [29], [29], id="swap down"),
        pytest.param(spoiled(30, None, lambda x: x + 30_000), [29], [29], id="swap up"),
        pytest.param((TOTALS + 100_005 - TOTALS[30]) % 100_000, [29], [], id="rollover"),
        pytest.param((TOTALS + 65_541 - TOTALS[30]) % 65_536, [29], [], id="16-bit rollover"),
    ],
)
def test_a_counters_faults_add_no_energy(demand, totals, flagged, lost):
    found = demand(text("time,energy (MWh)", READ_AT, totals)).table
    assert list(np.flatnonzero(found["flag"] == "counter")) == flagged
    assert list(np.flatnonzero(found["demand_mw"].isna())) == lost
    assert found["demand_mw"].sum() == pytest.approx(HEAT.drop(TIMES[lost]).sum())
    assert_same(found["demand_mw"].drop(TIMES[flagged]), HEAT.drop(TIMES[flagged]))


def test_a_counter_that_restarts_every_midnight_is_a_counter(demand):
    totals = np.r_[0, HEAT.groupby(TIMES.date).cumsum()]
    assert_same(demand(text("time,energy today (MWh)", READ_AT, totals)).table["demand_mw"], HEAT)


def test_a_counter_is_differenced_across_files_and_newest_first(demand):
    files = [
        text("time,e", READ_AT[part][::-1], TOTALS[part][::-1] + 900) for part in (slice(36), slice(36, None))
    ]
    assert_same(demand(*files).table["demand_mw"], HEAT)


def test_a_few_rising_rows_are_a_counter_if_the_unit_allows_and_else_doubted(demand):
    rows = READ_AT[:8], TOTALS[:8] + 50_000
    assert_same(demand(text("time,MWh", *rows)).table["demand_mw"], HEAT[:7])
    assert "read.demand.kind=counter" in demand(text("time,e", *rows)).warnings[0]


def test_a_counter_read_between_the_hours_keeps_its_energy(demand):
    stamps = [f"2024-01-11 {clock}" for clock in ["00:00", "00:40", "01:20", "02:00"]]
    found = demand(text("time,e", stamps, [100, 104, 112, 114]), kind="counter").table
    assert list(found["demand_mw"]) == pytest.approx([8, 6])


def test_rising_power_is_no_counter(demand):
    ramp = pd.Series(np.arange(72) + 100.0, TIMES)
    assert_same(demand(text("time,heat_mw", STAMPS, ramp)).table["demand_mw"], ramp)
    assert_same(demand(text("time,heat", STAMPS, ramp), kind="power").table["demand_mw"], ramp)


@pytest.mark.parametrize("later", [0, 9999, -1, 1e9, "", "1,5"])
@pytest.mark.parametrize("kind", ["power", "counter"])
def test_nothing_after_until_changes_the_result(demand, kind, later):
    known = [*HEAT[:37], 9999] if kind == "power" else [*TOTALS[:38] + 900, 0]
    header = "time;heat_mw" if kind == "power" else "time;heat_mwh"
    alone = demand(text(header, STAMPS[: len(known)], known, between=";"), until=TIMES[38])
    values = [*known, *[later] * (72 - len(known))]
    found = demand(text(header, STAMPS, values, between=";"), until=TIMES[38])
    pd.testing.assert_frame_equal(found.table, alone.table)
    assert found.table.index[-1] == TIMES[37]


def test_a_file_that_starts_after_until_is_refused(demand):
    with pytest.raises(InputError, match="no row is from before 2024-01-10 00:00"):
        demand(text("time,heat", STAMPS, HEAT), until=TIMES[0] - pd.Timedelta(days=1))


def test_a_load_that_climbs_through_each_day_is_no_counter(demand):
    heat = pd.Series(10.0 + TIMES.hour, TIMES)
    assert_same(demand(text("time,heat_mwh", STAMPS, heat)).table["demand_mw"], heat)


def test_large_values_under_a_name_with_a_word_of_time_are_no_excel_dates(demand):
    content = text("time,heat from plant (kW)", STAMPS, (HEAT + 30) * 1000)
    assert_same(demand(content).table["demand_mw"], HEAT + 30)


def test_thousands_of_unnamed_megawatts_are_warned_of(demand):
    assert "read.demand.unit=kW" in demand(text("time,heat", STAMPS, HEAT * 1000)).warnings[0]


def test_a_counter_without_a_sound_reading_is_refused(demand):
    with pytest.raises(InputError, match="no usable value"):
        demand(text("time,heat", STAMPS, -HEAT), kind="counter")
