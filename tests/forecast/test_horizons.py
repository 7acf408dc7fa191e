"""From the rest of the day to two weeks ahead, at an issue time or any moment."""

from dataclasses import replace
from datetime import date, time

import numpy as np
import pandas as pd
import pytest

from heatprice.core.clock import DAY, HOUR, day_end, day_start, days_between
from heatprice.core.errors import InputError
from heatprice.forecast.dayahead import forecast_days, issue_windows
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import with_weather_noise
from heatprice.forecast.horizons import forecast_horizons
from heatprice.forecast.metrics import by_days_ahead
from heatprice.forecast.moment import forecast_from
from heatprice.forecast.spec import ForecastSpec
from tests.forecast.networks import TEST_DAYS, ZONE, assert_usable, changed, fit, make_history

ONE = date(2025, 3, 28)  # its week has a clock change
BAND = ["forecast_mw", "p10_mw", "p90_mw"]


def with_spec(history, **keys):
    return replace(history, spec=ForecastSpec(**keys))


def scored(forecast, history):
    return by_days_ahead(forecast.hours.join(history.actual_mw))


@pytest.fixture(scope="module")
def week(history):
    return with_weather_noise(with_spec(history, days=7), seed=0, scale=0.5)


@pytest.fixture(scope="module")
def for_a_week(week):
    return Forecaster.from_files(fit(week, "blend").to_files())


def test_every_hour_from_the_issue_to_the_last_day_is_forecast_once(week, for_a_week):
    frame = forecast_horizons(for_a_week, week, [ONE]).hours
    issued = pd.Timestamp("2025-03-27 14:00", tz=ZONE)
    assert list(frame.index) == list(
        pd.date_range(issued, pd.Timestamp("2025-04-03 23:00", tz=ZONE), freq="h")
    )
    assert frame["days_ahead"].value_counts(sort=False).tolist() == [10, 24, 24, 23, 24, 24, 24, 24]
    assert set(frame["issued"]) == {issued}
    assert_usable(frame)


def test_the_next_day_does_not_depend_on_the_days_or_quantiles_that_are_asked_for(week, for_a_week):
    one_day = with_spec(week, quantiles=(0.01, 0.11, 0.5))
    alone = forecast_days(fit(one_day, "blend"), one_day, TEST_DAYS).hours
    among = forecast_horizons(for_a_week, week, TEST_DAYS).hours.query("days_ahead == 1")
    pd.testing.assert_frame_equal(alone[BAND], among[BAND], rtol=1e-9)
    ordered = alone[["p1_mw", "p10_mw", "p11_mw", "forecast_mw", "p90_mw"]]
    assert (np.diff(ordered, axis=1) >= 0).all()


def test_nothing_after_an_issue_moves_any_of_its_days(week, for_a_week):
    issued, runs = week.spec.issued(ONE, ZONE), week.weather_forecast.copy()
    runs.loc[runs["issued"] > issued, ["temperature", "solar", "wind"]] = 30.0
    spoiled = changed(
        replace(week, weather_forecast=runs), issued, demand_mw=900.0, temperature=-35.0, wind=30.0
    )
    alone = forecast_horizons(for_a_week, spoiled, [ONE]).hours
    among = forecast_horizons(for_a_week, week, TEST_DAYS).hours
    pd.testing.assert_frame_equal(alone, among[among["issued"] == issued], rtol=1e-9)


def test_a_week_of_known_weather_is_forecast_near_the_noise_and_each_band_holds():
    made = with_spec(make_history("2025-01-01", "2025-05-10", noise=0.05), days=7)
    days = days_between(date(2025, 3, 1), date(2025, 5, 1))
    metrics = scored(forecast_horizons(fit(made, "ridge", days[0]), made, days), made)
    assert metrics["nmae_pct"].max() < 1.3 * 5 * np.sqrt(2 / np.pi)  # the noise's own mean absolute value
    assert metrics["coverage_80_pct"].between(76, 84).all()


def test_past_the_end_of_the_run_measured_weather_is_not_read_and_the_band_widens(history, trained):
    short_runs = with_spec(with_weather_noise(history, seed=0, scale=0.2), days=14)
    forecast = forecast_horizons(trained("ridge"), short_runs, [ONE])
    frozen = changed(short_runs, short_runs.spec.issued(ONE, ZONE), temperature=-35.0)
    pd.testing.assert_frame_equal(forecast.hours, forecast_horizons(trained("ridge"), frozen, [ONE]).hours)
    by_day = forecast.hours.groupby("days_ahead")[BAND].mean()
    width_mw = by_day["p90_mw"] - by_day["p10_mw"]
    assert width_mw[7] > 2 * width_mw[1]
    assert by_day["forecast_mw"][14] == pytest.approx(history.actual_mw[: str(ONE)][-360:].mean(), rel=0.1)
    assert "fades to the season's normal" in forecast.notes[0]


def test_a_forecast_from_the_issue_time_is_that_of_the_issue(week, for_a_week):
    issued = forecast_horizons(for_a_week, week, [ONE]).hours
    now = forecast_from(for_a_week, week, week.spec.issued(ONE, ZONE)).hours
    pd.testing.assert_frame_equal(now[10:], issued[10:], rtol=1e-9, check_dtype=False, check_freq=False)
    np.testing.assert_allclose(now["forecast_mw"][:10], issued["forecast_mw"][:10], rtol=0.02)


@pytest.mark.parametrize("clock", ["2025-03-27 00:00", "2025-03-30 07:45", "2025-03-29 23:30"])
def test_a_forecast_from_any_moment_reads_nothing_later(week, for_a_week, clock):
    moment = pd.Timestamp(clock, tz=ZONE).tz_convert("UTC")
    two_days = with_spec(week, days=2)
    frame = forecast_from(for_a_week, two_days, moment).hours
    end = day_end(date.fromisoformat(clock[:10]) + 2 * DAY, ZONE)
    assert list(frame.index) == list(pd.date_range(moment.floor("h"), end - HOUR, freq="h"))
    assert_usable(frame)
    in_known_weather = forecast_from(for_a_week, replace(two_days, weather_forecast=None), moment).hours
    errors_mw = [
        (in_known_weather["forecast_mw"] - week.actual_mw.shift(hours)).abs().mean() for hours in (0, -1, 1)
    ]
    assert errors_mw[0] < min(*errors_mw[1:], 0.04 * week.actual_mw[frame.index].mean())  # and no hour off
    spoiled = changed(two_days, moment.floor("h"), demand_mw=900.0, temperature=-35.0)
    pd.testing.assert_frame_equal(frame, forecast_from(for_a_week, spoiled, moment).hours)


def test_a_forecast_begins_after_the_latest_reading(history, trained):
    silent_from = day_start(ONE, ZONE) - 3 * HOUR
    late = changed(history, silent_from, demand_mw=np.nan, sound=False)
    frame = forecast_from(trained("ridge"), late, silent_from + 12 * HOUR).hours
    assert (frame.index[0], len(frame)) == (silent_from, 3 + 48)
    np.testing.assert_allclose(frame["forecast_mw"], history.actual_mw[frame.index], rtol=0.15)


def test_five_degrees_less_add_what_the_network_needs_for_them(history, trained):
    moment = pd.Timestamp("2025-03-27 09:00", tz=ZONE)
    usual, colder = (
        forecast_from(trained("ridge"), history, moment, shifts).hours["forecast_mw"]
        for shifts in ({}, {"temperature": -5})
    )
    assert (colder - usual)[-24:].mean() == pytest.approx(5 * 2, rel=0.2)  # it takes 2 MW a degree
    with pytest.raises(InputError, match="Did you mean temperature"):
        forecast_from(trained("ridge"), history, moment, {"temprature": -5})


@pytest.mark.parametrize("issue_time", [time(0), time(23, 30)])
def test_an_issue_at_either_end_of_the_day(history, issue_time):
    made = with_spec(history, issue_time=issue_time, days=2)
    metrics = scored(forecast_horizons(fit(made, "ridge"), made, TEST_DAYS[:14]), made)
    assert list(metrics.index) == [0, 1, 2]
    assert metrics["nmae_pct"].max() < 4


def test_a_long_context_stays_in_step_as_days_are_fed_back(history, trained):
    model, ramp = (
        trained("naive"),
        changed(history, None, demand_mw=np.arange(len(history.hours), dtype=float)),
    )
    windows, _ = issue_windows(ramp, [TEST_DAYS[0]], model.spec.reaching(14), model.zscore, model.signature)
    for _ in range(10):
        windows = windows.a_day_later(windows.demand_mw[:, -24:] + 24)
    assert (np.diff(windows.context(600)["demand_mw"]) == 1).all()
