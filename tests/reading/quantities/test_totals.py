"""Meter files whose rows are not what they seem: totals, changed units, and values logged on change."""

import numpy as np
import pandas as pd
import pytest

from heatprice.cleansing.known import readings_as_of
from heatprice.core.errors import InputError
from tests.reading.exports import HEAT, STAMPS, assert_same, heat_mw, hours, iso, text

DAYS = hours(days=8)
USE = heat_mw(DAYS)
DAILY = USE.groupby(DAYS.date).transform("sum")
COUNT = 80_000 + USE.cumsum()
ROW = np.arange(len(DAYS))


def meter(values, header="time,heat (MWh)"):
    return text(header, iso(DAYS), values)


@pytest.mark.parametrize("factor", [3.6, 1 / 3.6, 0.0036, 3600, 1 / 1.163, 10])
def test_a_counter_that_changes_its_unit_is_refused(demand, factor):
    with pytest.raises(InputError, match="changes its unit at 2024-01-15 04:00"):
        demand(meter(COUNT * np.where(ROW < 100, 1, factor)))


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_a_counter_that_is_mostly_a_thousandfold_off_its_header_is_refused(demand, factor):
    with pytest.raises(InputError, match="changes its unit"):
        demand(meter(COUNT * np.where(ROW < 30, 1, factor)))


def test_a_new_meter_is_no_change_of_unit(demand):
    table = demand(meter(COUNT + np.where(ROW < 100, 0, 2.6 * COUNT.iloc[100]))).table
    assert table["flag"].value_counts().to_dict() == {"ok": 190, "counter": 1}


@pytest.mark.parametrize(("every", "message"), [(24, "once a day"), (6, "every 6 hours")])
def test_a_counter_that_is_seldom_renewed_is_refused(demand, every, message):
    content = meter(COUNT.where(ROW % every == 0).ffill(), "time,counter (MWh)")
    with pytest.raises(InputError, match=message):
        demand(content)
    assert message in demand(content, kind="counter").warnings[0]


def test_a_days_total_in_each_hour_is_refused_and_its_mean_warned_of(demand, customers):
    with pytest.raises(InputError, match="day's total"):
        demand(meter(DAILY))
    assert "no daily pattern" in demand(meter(DAILY / 24, "time,heat (MW)")).warnings[0]
    assert "day's total" in customers(meter(DAILY)).warnings[0]


@pytest.mark.parametrize(
    "content",
    [
        text("time,heat (MWh)", iso(DAYS)[:48], DAILY[:48]),
        text("time,heat (MWh)", iso(DAYS)[9:90], DAILY[::-1][9:90]),
        meter(DAILY.mask(DAYS.hour == 0)),
        meter(np.repeat([48, 52, 47, 55, 61, 58, 50, 49], 24)),
        meter(DAILY.where(DAYS.hour == 0, 0)),
        meter(DAILY.where(DAYS.hour == 23)),
    ],
    ids=["two days", "from 09:00", "with gaps", "whole numbers", "among zeros", "among gaps"],
)
def test_days_totals_in_other_forms_are_refused(demand, content):
    with pytest.raises(InputError, match=r"day.* total"):
        demand(content)


@pytest.mark.parametrize(
    ("hour", "total"),
    [(0, DAILY), (0, DAILY.shift(24).bfill()), (23, DAILY), (6, USE.rolling(24).sum().fillna(DAILY))],
)
def test_a_days_total_in_its_first_or_last_row_is_left_out(demand, hour, total):
    reading = demand(meter(USE.mask(DAYS.hour == hour, total)))
    assert_same(reading.table["demand_mw"], USE.mask(DAYS.hour == hour))
    assert "total of a day in 8 row(s)" in reading.warnings[0]


def test_a_water_heater_that_starts_at_midnight_is_no_total(demand):
    assert not demand(meter(USE.mask(DAYS.hour == 0, 200))).warnings


def changes(header):
    """The minutes at which a power changes, and the true hourly means."""
    random = np.random.default_rng(0)
    minutes = np.r_[0, np.cumsum(random.choice([1, 1, 1, 1, 2, 7, *range(20, 200, 13)], 150))]
    times = pd.Timestamp("2024-01-11", tz="UTC") + pd.to_timedelta(minutes, unit="min")
    power = pd.Series(random.uniform(5, 30, len(times)).round(2), times)
    content = text(header, ["sensor.heat"] * len(power), power, times.strftime("%Y-%m-%dT%H:%M:%SZ"))
    return content, power.resample("min").ffill().resample("h").mean()[:-1]


@pytest.mark.parametrize("header", ["entity_id,state,last_changed", "tag,power,time"])
def test_a_value_logged_on_change_holds_and_no_later_row_moves_it(demand, header):
    content, true = changes(header)
    whole = demand(content).table
    assert_same(whole["demand_mw"][:-1], true)
    assert (whole["flag"][:-1] == "ok").all()
    for until in true.index[40::17]:
        pd.testing.assert_frame_equal(demand(content, until=until).table, readings_as_of(whole, until))


def test_energy_over_a_long_block_is_spread_and_known_at_its_end(demand):
    starts, ends = [*STAMPS[:20], *STAMPS[23:40]], [*STAMPS[1:20], *STAMPS[23:41]]
    table = demand(text("from,to,heat (MWh)", starts, ends, [*HEAT[:19], 80, *HEAT[23:40]])).table
    assert table[19:23][["demand_mw", "flag"]].to_numpy().tolist() == [[20, "gap"]] * 4
    assert (table["known_at"][19:23] == HEAT.index[23]).all()
    assert table["provisional_mw"][19:22].isna().all()


@pytest.mark.parametrize(("unit", "factor"), [("M Wh", 1), ("k W h", 1e3), ("kilo watt", 1e3), ("G J", 3.6)])
def test_a_unit_with_spaces_in_it(demand, unit, factor):
    assert_same(demand(text(f"time,heat [{unit}]", STAMPS, HEAT * factor)).table["demand_mw"], HEAT)


@pytest.mark.parametrize(
    ("unit", "in_mwh"), [("kJ", 3.6e6), ("Mcal", 859.8452), ("kcal/h", 859_845.2), ("BTU/h", 3_412_142)]
)
def test_small_units(demand, unit, in_mwh):
    table = demand(text(f"time,heat ({unit})", STAMPS, HEAT * in_mwh)).table
    np.testing.assert_allclose(table["demand_mw"], HEAT, rtol=1e-6)


def test_last_months_energy_is_no_load(demand):
    content = text("time,last_month_energy_kwh,heat_mw", STAMPS, [75.1] * 72, HEAT)
    assert_same(demand(content).table["demand_mw"], HEAT)


def test_wmbusmeters_may_put_a_status_before_the_total(demand):
    fields = ["Heat;363636;OK"] * len(DAYS), COUNT * 1000, COUNT / 30, DAYS.strftime("%Y-%m-%d %H:%M.07")
    assert_same(demand(text("", *fields, between=";")).table["demand_mw"], USE.shift(-1)[:-1])


def test_home_assistant_without_a_unit_is_warned_of(demand):
    assert "read.demand.unit" in demand(changes("entity_id,state,last_changed")[0]).warnings[0]


@pytest.mark.parametrize(
    "form", ["%Y-%m", "%b %Y", "%m/%Y", "%Y%m", "%d.%m.%Y", "%m/%d/%Y", "%Y-%m-%d", "%b-%y"]
)
def test_a_monthly_log_is_called_so(demand, form):
    months = pd.date_range("2022-01", periods=24, freq="MS").strftime(form)
    with pytest.raises(InputError, match="monthly"):
        demand(text("Period;Heat (MWh)", months, HEAT[:24], between=";"))


def test_tables_side_by_side_keep_their_own_times(demand, weather):
    later = DAYS[48:120]
    content = text(
        "Pump time,Pump,Heat time,Heat,Temp time,Temp",
        iso(DAYS[5:77]),
        HEAT * 2,
        STAMPS,
        HEAT,
        iso(later),
        -HEAT,
    )
    assert_same(demand(content).table["demand_mw"], HEAT)
    assert_same(weather(content).table["temperature"], -HEAT.set_axis(later))


@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M:%S", "%d.%m.%Y %H:%M"])
@pytest.mark.parametrize("name", ["Observed", "Time (CET)"])
def test_tables_side_by_side_may_write_their_times_differently(demand, weather, form, name):
    later = DAYS[48:120]
    content = text(f"Time,Heat,{name},Temp", STAMPS, HEAT, later.strftime(form), -HEAT)
    assert_same(demand(content).table["demand_mw"], HEAT)
    assert_same(weather(content).table["temperature"], -HEAT.set_axis(later))


def test_the_start_of_a_query_is_not_the_time(demand):
    content = text("_start,_stop,_time,_value", [STAMPS[0]] * 72, [STAMPS[-1]] * 72, STAMPS, HEAT)
    assert_same(demand(content).table["demand_mw"], HEAT)


def test_a_volume_is_no_heat(demand, customers):
    content = text("time,meter,value,unit", STAMPS, ["a"] * 72, HEAT, ["m³"] * 72)
    for read in (demand, customers):
        with pytest.raises(InputError, match="is in m³"):
            read(content)


def test_a_price_logged_on_change_holds(spot):
    stamps = ["2024-01-10T23:00:00Z", "2024-01-11T02:00:00Z", "2024-01-11T03:00:00Z"]
    content = text("entity_id,state,last_updated", ["sensor.spot"] * 3, [10, 20, 30], stamps)
    assert list(spot(content).table["price"]) == [10, 10, 10, 20, 30]


def test_rows_that_fill_no_hour_are_refused(demand):
    bursts = DAYS.repeat(5) + pd.to_timedelta(np.tile(np.arange(5), len(DAYS)), unit="min")
    with pytest.raises(InputError, match="less than half of every hour"):
        demand(text("time,heat", iso(bursts[bursts.hour % 3 == 0]), USE.repeat(5)[bursts.hour % 3 == 0]))
