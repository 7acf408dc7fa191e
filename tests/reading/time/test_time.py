"""Spellings of time, clock changes and steps."""

import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from tests.reading.exports import (
    AUTUMN,
    HEAT,
    PLAIN,
    SPRING,
    STAMPS,
    TIMES,
    WINTER,
    assert_same,
    heat_mw,
    hours,
    iso,
    text,
)

HOUR = pd.Timedelta(hours=1)
PATTERNS = [
    *(
        "%Y-%m-%dT%H:%M:%S",
        "%Y-%m-%d %H:%M:%S.000",
        "%Y-%m-%dT%H:%M%z",
        "%Y-%m-%d %H:%M:%S %z",
        "%Y-%m-%d %H:%M %Z",
    ),
    *(
        "%Y/%m/%d %H:%M",
        "%Y-%m-%d %H",
        "%Y-%m-%dT%H",
        "%Y%m%d%H",
        "%Y%m%d%H%M",
        "%Y%m%d %H:%M",
        "%Y%m%dT%H%M%S",
    ),
    *(
        "%d.%m.%Y %H:%M",
        "%d.%m.%Y %H.%M",
        "%d-%m-%Y %H.%M.%S",
        "%d/%m/%y %H:%M",
        "%m/%d/%y %H:%M",
        "%y-%m-%d %H:%M",
    ),
    *(
        "%m/%d/%Y %I:%M %p",
        "%m/%d/%Y %I:%M:%S\u202f%p",
        "%m/%d/%Y %I %p",
        "%d %b %Y %H:%M",
        "%d-%b-%y %H:%M:%S",
    ),
    *(
        '"%b %d, %Y %I:%M %p"',
        '"%A, %d %B %Y %H:%M"',
        "%a %d.%m.%Y %H:%M",
        "%d.%m.%Y klo %H.%M",
        "%d.%m.%Y. %H:%M",
    ),
    *("%H:%M %d.%m.%Y", "%a %b %d %H:%M:%S %Y", "%d%b%Y:%H:%M:%S", "%d.%m.%Y %H:%M Uhr", "%Y-%m-%d_%H-%M-%S"),
]


def ends(times):
    return times + HOUR


def by_pattern(header, pattern):
    return lambda times: (header, times.strftime(pattern))


def numbered(times):
    return pd.Series(1, times).groupby(times.date).cumsum()


def hour_24(times, pattern="%Y-%m-%d {:02}:00"):
    return [time.strftime(pattern).format(time.hour + 1) for time in times]


FORMS = {
    **{pattern: by_pattern("time", pattern) for pattern in PATTERNS},
    "no leading zeros": lambda t: ("time", [f"{x.day}.{x.month}.{x.year} {x.hour}:00" for x in t]),
    "bare midnight": lambda t: ("time", iso(t).str.removesuffix(" 00:00")),
    "bare midnight, day first": lambda t: ("time", t.strftime("%d.%m.%Y %H:%M").str.removesuffix(" 00:00")),
    "Z": lambda t: ("time", t.tz_convert("UTC").strftime("%Y-%m-%dT%H:%M:%SZ")),
    "Z after the hour": lambda t: ("time", t.tz_convert("UTC").strftime("%Y-%m-%dT%HZ")),
    "American offset": lambda t: ("time", [x.isoformat() for x in t.tz_convert("America/New_York")]),
    "UTC in the name": lambda t: ("HourUTC", iso(t.tz_convert("UTC"))),
    "UTC in the title": lambda t: ("All times are UTC\ntime", iso(t.tz_convert("UTC"))),
    "offset in the name": lambda t: ("Zeit (UTC+1)", iso(t.tz_convert("Etc/GMT-1"))),
    "standard time in the name": lambda t: ("Tid (svensk normaltid)", iso(t.tz_convert("Etc/GMT-1"))),
    "CET in the name": lambda t: ("time (CET)", iso(t)),
    "offset column": lambda t: ("time,utc_offset", iso(t), t.strftime("%z")),
    "zone column": lambda t: ("time,timezone", iso(t), t.strftime("%Z")),
    "local and UTC": lambda t: ("local time,utc time", iso(t), iso(t.tz_convert("UTC"))),
    "unix seconds": lambda t: ("timestamp", t.as_unit("s").asi8),
    "unix milliseconds": lambda t: ("x", t.as_unit("ms").asi8),
    "excel serial": lambda t: (
        "time",
        ((t.tz_localize(None) - pd.Timestamp("1899-12-30")) / HOUR / 24).round(5),
    ),
    "date and clock": by_pattern("Datum,Tid", "%Y-%m-%d,%H:%M"),
    "date and dotted clock": by_pattern("Dato,Klokken", "%d.%m.%Y,%H.%M"),
    "date and AM or PM": by_pattern("Date,Time", "%m/%d/%Y,%I:%M %p"),
    "date and hour": by_pattern("Päivä,Tunti", "%d.%m.%Y,%H"),
    "hour and date": by_pattern("Stunde,Datum", "%H,%d.%m.%Y"),
    "compact date and clock": by_pattern("date,time", "%Y%m%d,%H%M"),
    "date with midnight, and hour": by_pattern("date,hour", "%Y-%m-%d 00:00:00,%H"),
    "date once a day": lambda t: ("date,hour", ["" if x.hour else x.date() for x in t], t.hour),
    "four columns": by_pattern("År,Månad,Dag,Timme", "%Y,%m,%d,%H"),
    "Finnish station": lambda t: (
        "Vuosi,Kk,Pv,Klo,Aikavyöhyke",
        t.tz_convert("UTC").strftime("%Y,%m,%d,%H:%M,UTC"),
    ),
    "hours numbered from 1": lambda t: ("date,hour", t.date, numbered(t)),
    "range of hours": lambda t: ("date,hours", t.date, [f"{x.hour:02} - {(x.hour + 1) % 24:02}" for x in t]),
    "range of clocks": lambda t: ("date,time", t.date, [f"{x:%H:%M}-{x.hour + 1:02}:00" for x in t]),
    "range of stamps": lambda t: (
        "MTU",
        t.strftime("%d.%m.%Y %H:%M - ") + ends(t).strftime("%d.%m.%Y %H:%M"),
    ),
    "ISO interval": lambda t: ("period", [f"{x.isoformat()}/{(x + HOUR).isoformat()}" for x in t]),
    "from and to": lambda t: ("from,to", iso(t), iso(ends(t))),
    "to and from": lambda t: ("Bis,Von", iso(ends(t)), iso(t)),
    "date, from and to": lambda t: ("Datum,von,bis", t.date, t.strftime("%H:%M"), ends(t).strftime("%H:%M")),
    "named end": lambda t: ("period end", iso(ends(t))),
    "date and named end": lambda t: ("date,hour ending", t.date, [f"{(x.hour + 1) % 24:02}:00" for x in t]),
    "24:00": lambda t: ("time", hour_24(t)),
    "date and 24:00": lambda t: ("date,time", hour_24(t, "%d.%m.%Y,{:02}:00")),
    "minute 59": by_pattern("time", "%Y-%m-%d %H:59"),
    "second 59": by_pattern("time", "%Y-%m-%d %H:59:59"),
    "late logger": lambda t: ("time", [f"{x:%Y-%m-%d %H:%M}:{n * 7 % 50:02}" for n, x in enumerate(t)]),
    "with the time of export": lambda t: ("exported,time", ["2025-01-01 10:00"] * len(t), iso(t)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_spelling_survives_both_clock_changes(demand, form):
    for day in (WINTER, SPRING, AUTUMN):
        heat = heat_mw(hours(day))
        header, *columns = FORMS[form](heat.index)
        assert_same(demand(text(f"{header},heat_mw", *columns, heat)).table["demand_mw"], heat)


@pytest.mark.parametrize("day", [SPRING, AUTUMN])
@pytest.mark.parametrize("step", ["h", "15min"])
@pytest.mark.parametrize("order", ["newest first", "rows twice", "pasted twice", "ends"])
def test_the_order_of_rows_tells_the_repeated_hour(demand, day, step, order):
    heat, times = heat_mw(hours(day)), hours(day, step=step)
    stamps = iso(times + times.freq if order == "ends" else times)
    rows = text("", stamps, heat.reindex(times, method="ffill")).splitlines(keepends=True)
    rows = {"newest first": rows[::-1], "rows twice": np.repeat(rows, 2), "pasted twice": rows * 2}.get(
        order, rows
    )
    found = demand("time,heat\n" + "".join(rows), stamp="end" if order == "ends" else None)
    assert_same(found.table["demand_mw"], heat)


@pytest.mark.parametrize(("day", "gaps"), [(SPRING, 0), (AUTUMN, 1)])
def test_24_rows_a_day_keep_their_local_hours(demand, day, gaps):
    heat = heat_mw(pd.date_range(day, periods=72, freq="h"))
    found = demand(text("time,heat", iso(heat.index), heat)).table
    known = found["demand_mw"].dropna()
    assert list(known) == list(heat[known.index.tz_convert(TIMES.tz).tz_localize(None)])
    assert (found["flag"] == "gap").sum() == gaps
    assert len(found) == len(hours(day))


def test_a_clock_that_leaps_after_two_loses_no_row(demand):
    heat = heat_mw(hours(SPRING))
    stamps = iso(heat.index).str.replace("03-31 03:00", "03-31 02:00")
    assert_same(demand(text("time,heat", stamps, heat)).table["demand_mw"], heat)


def test_the_hinted_zone_wins_over_the_networks(demand):
    assert_same(
        demand(text("time,heat", iso(TIMES.tz_convert("UTC")), HEAT), timezone="UTC").table["demand_mw"], HEAT
    )


def test_hours_follow_a_clock_that_is_half_an_hour_off_utc(demand):
    found = demand(PLAIN, zone="Asia/Kolkata").table["demand_mw"]
    assert_same(found, HEAT.tz_localize(None).tz_localize("Asia/Kolkata"))


def test_day_and_month_are_settled_from_the_whole_column(demand):
    heat = heat_mw(hours("2024-02-01"))
    for pattern in ("%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M"):
        assert_same(demand(text("time,heat", heat.index.strftime(pattern), heat)).table["demand_mw"], heat)


@pytest.mark.parametrize(("day_first", "day"), [(True, "2024-02-01"), (False, "2024-01-02")])
def test_one_day_that_reads_both_ways_needs_the_hint(demand, day_first, day):
    content = text("time,heat", [f"01/02/2024 {hour}:00" for hour in range(24)], HEAT[:24])
    with pytest.raises(InputError, match=r"01/02/2024 .*read\.demand\.day_first"):
        demand(content)
    assert demand(content, day_first=day_first).table.index[0] == hours(day)[0]


def test_dates_that_a_spreadsheet_swapped_are_put_right(demand):
    heat = heat_mw(hours("2024-03-09", days=6))
    cells = [
        time.replace(day=time.month, month=time.day) if time.day <= 12 else f"{time:%d/%m/%Y %H:%M}"
        for time in heat.index.tz_localize(None)
    ]
    reading = demand({"A": [("time", "heat"), *zip(cells, heat, strict=True)]})
    assert_same(reading.table["demand_mw"], heat)
    assert "swapped" in reading.summaries[0]


@pytest.mark.parametrize(
    ("content", "hints", "message"),
    [
        (PLAIN.replace("2024-01-12 05", "2204-01-12 05"), {}, "row 31: the date 2204-01-12"),
        (PLAIN.replace("2024-01-12 05", "1970-01-01 05"), {}, "row 31: the date 1970-01-01"),
        (PLAIN.replace("2024-01-12 05", "0001-01-01 05"), {}, "row 31: the date 0001-01-01"),
        (PLAIN.replace("2024-01-12 05", "2024-02-31 05"), {}, 'row 31: "2024-02-31 05:00" is not a date'),
        (PLAIN.replace("2024-01-13 23", "2024-01-33 23"), {}, 'row 73: "2024-01-33 23:00" is not a date'),
        (text("date,heat", pd.date_range(WINTER, periods=72).date, HEAT), {}, "daily"),
        (text("date,heat", TIMES.date, HEAT), {}, r"daily.*read\.demand\.time"),
        (text("month,heat", pd.date_range(WINTER, periods=72, freq="MS").date, HEAT), {}, "monthly"),
        (text("time,heat", STAMPS[::3], HEAT[::3]), {}, "3 hours apart"),
        (text("step,heat", range(72), HEAT), {}, r"read\.demand\.time"),
        (text("time a,time b,heat", STAMPS, iso(TIMES + 3 * HOUR), HEAT), {}, r"read\.demand\.time"),
        (text("time,heat", TIMES.strftime("%Y-%m-%d %I:%M"), HEAT), {}, "different values"),
        (
            text("time,heat", TIMES.strftime("%d/%m/%Y %H:%M"), HEAT),
            {"day_first": False},
            r"read\.demand\.day_first",
        ),
        (PLAIN, {"time": "tim"}, "Did you mean time"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_times_that_cannot_be_trusted_are_refused(demand, content, hints, message):
    with pytest.raises(InputError, match=message):
        demand(content, **hints)


def test_split_times_with_odd_names_can_be_hinted(demand):
    content = text("a,b,heat", TIMES.date, TIMES.hour, HEAT)
    assert_same(demand(content, time=("a", "b")).table["demand_mw"], HEAT)


def test_uneven_power_is_weighted_by_time(demand):
    clocks = ["00:00", "00:10", "00:45", "01:00", "01:20", "01:55", "02:00"]
    found = demand(
        text("time,heat", [f"{WINTER} {clock}" for clock in clocks], [6, 12, 24, 9, 3, 15, 1])
    ).table
    assert list(found["demand_mw"][:2]) == pytest.approx([1 + 7 + 6, 3 + 1.75 + 1.25])


@pytest.mark.parametrize("unit", ["MW", "MWh"])
@pytest.mark.parametrize("fine_first", [False, True])
def test_the_step_may_change_within_a_file(demand, unit, fine_first):
    quarters = HEAT.reindex(hours(step="15min"), method="ffill") / (4 if unit == "MWh" else 1)
    values = pd.concat([quarters[:96], HEAT[24:]] if fine_first else [HEAT[:24], quarters[96:]])
    assert_same(demand(text(f"time,heat ({unit})", iso(values.index), values)).table["demand_mw"], HEAT)


def test_a_missing_quarter_does_not_lower_the_hour(demand):
    quarters = HEAT.reindex(hours(step="15min"), method="ffill") / 4
    quarters = quarters.drop(quarters.index[[5, 41, 42, 43]])
    found = demand(text("time,heat_mwh", iso(quarters.index), quarters)).table
    assert_same(found["demand_mw"], HEAT.mask(TIMES[10] == TIMES))
    assert list(np.flatnonzero(found["flag"] == "gap")) == [1, 10]


def test_missing_rows_and_cells_are_gaps_at_the_ends_too(demand):
    heat = HEAT.mask(TIMES.isin(TIMES[[0, 7, 8, 30, 71]]))
    kept = heat.drop(TIMES[[7, 8]])
    found = demand(text("time,heat", iso(kept.index), kept)).table
    assert_same(found["demand_mw"], heat)
    assert list(found["flag"] == "gap") == list(heat.isna())


def test_rows_that_wait_for_tomorrows_values_are_no_gaps(demand):
    assert_same(demand(text("time,heat", STAMPS, [*HEAT[:40], *[""] * 32])).table["demand_mw"], HEAT[:40])


def test_rows_that_disagree_leave_a_gap_and_a_warning(demand):
    reading = demand(PLAIN + f"{STAMPS[5]},99\n")
    assert_same(reading.table["demand_mw"], HEAT.mask(TIMES[5] == TIMES))
    assert "2024-01-11 05:00" in reading.warnings[0]


@pytest.mark.parametrize("label", ["{next}", "H{next:02}", "{hour:02}:00", "{hour:02}-{next:02}"])
def test_a_row_a_day_and_a_column_an_hour(demand, label):
    labels = ",".join(label.format(hour=hour, next=hour + 1) for hour in range(24))
    days = HEAT.to_numpy().reshape(3, 24)
    content = text(f"Date,{labels},Total", TIMES.date[::24], *days.T, days.sum(axis=1))
    assert_same(demand(content).table["demand_mw"], HEAT)


def test_stamps_that_look_like_ends_are_warned_of(demand):
    assert "read.demand.stamp=end" in demand(text("time,heat", iso(ends(TIMES)), HEAT)).warnings[0]


@pytest.mark.parametrize("day", [SPRING, AUTUMN])
def test_quarters_numbered_through_the_day(demand, day):
    heat, times = heat_mw(hours(day)), hours(day, step="15min")
    content = text("date,period,heat", times.date, numbered(times), np.repeat(heat, 4))
    assert_same(demand(content).table["demand_mw"], heat)
