from datetime import date, time

import pandas as pd
import pytest

from heatprice.core.clock import day_hours, days_between, issue_time


@pytest.mark.parametrize("zone", ["Europe/Stockholm", "America/Santiago", "Asia/Kolkata", "UTC"])
def test_the_days_of_a_year_hold_each_hour_once(zone):
    days = [day_hours(day, zone) for day in days_between(date(2026, 1, 1), date(2026, 12, 31))]
    hours = days[0].append(days[1:])
    assert len(hours) == 8760
    assert set(hours[1:] - hours[:-1]) == {pd.Timedelta(hours=1)}


def test_the_issue_time_follows_the_local_clock():
    issued = [issue_time(date(2026, 3, day), "Europe/Stockholm", time(14)) for day in (29, 30)]
    assert issued == [pd.Timestamp("2026-03-28T14:00+01:00"), pd.Timestamp("2026-03-29T14:00+02:00")]
