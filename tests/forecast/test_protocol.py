"""The day-ahead protocol: nothing that was unknown at the issue time may move a forecast."""

from dataclasses import replace
from datetime import date, time

import numpy as np
import pandas as pd
import pytest

from heatprice.core.clock import HOUR, day_end, day_hours, days_between
from heatprice.core.errors import InputError
from heatprice.forecast.dayahead import forecast_days
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import with_weather_noise
from heatprice.forecast.spec import ForecastSpec
from tests.forecast.networks import (
    MODELS,
    TEST_DAYS,
    ZONE,
    assert_usable,
    backtest,
    changed,
    fit,
    input_notes,
    make_history,
)

DAY = TEST_DAYS[12]
issue_time = ForecastSpec().issued


def spoiled_after(history, day):
    zone = history.timezone
    unfinished = history.spec.issued(day, zone) - HOUR + pd.Timedelta(seconds=1)
    history = changed(history, unfinished, demand_mw=900.0)
    return changed(history, day_end(day, zone), temperature=-35.0, solar=1100.0, wind=30.0)


@pytest.mark.parametrize("name", MODELS)
def test_later_data_moves_no_earlier_forecast(history, trained, name):
    honest = forecast_days(trained(name), history, TEST_DAYS).hours
    spoiled = forecast_days(trained(name), spoiled_after(history, DAY), TEST_DAYS).hours
    earlier = honest.index < day_end(DAY, ZONE)
    pd.testing.assert_frame_equal(honest[earlier], spoiled[earlier], check_exact=True)
    assert not np.allclose(honest[~earlier]["forecast_mw"][:24], spoiled[~earlier]["forecast_mw"][:24])


@pytest.mark.parametrize("name", MODELS)
def test_later_data_changes_nothing_in_a_trained_model(history, trained, name):
    assert fit(spoiled_after(history, TEST_DAYS[0]), name).to_files() == trained(name).to_files()


@pytest.mark.parametrize("name", MODELS)
def test_a_day_alone_equals_that_day_in_a_backtest(history, trained, name):
    known = changed(history, issue_time(DAY, ZONE), demand_mw=np.nan, sound=False)
    known = replace(known, hours=known.hours[: day_hours(DAY, ZONE)[-1]])
    alone = forecast_days(trained(name), known, [DAY]).hours
    among = backtest(trained(name), history, TEST_DAYS).loc[alone.index, alone.columns]
    pd.testing.assert_frame_equal(alone, among, rtol=1e-9)


@pytest.mark.parametrize("name", ["ridge", "blend"])
def test_another_protocol_needs_only_another_spec(history, name):
    spec = ForecastSpec(issue_time=time(7, 45), quantiles=(0.05, 0.1, 0.9))
    morning = replace(history, spec=spec)
    model = Forecaster.from_files(fit(morning, name).to_files())
    honest, spoiled = (
        forecast_days(model, each, [DAY]).hours for each in (morning, spoiled_after(morning, DAY))
    )
    pd.testing.assert_frame_equal(honest, spoiled, check_exact=True)
    assert set(honest["issued"].dt.tz_convert(ZONE).dt.strftime("%H:%M")) == {"07:45"}
    assert (honest["p5_mw"] < honest["p10_mw"]).all()
    np.testing.assert_allclose(honest["forecast_mw"], history.actual_mw[honest.index], rtol=0.15)
    with pytest.raises(InputError, match="trained to forecast at 07:45"):
        forecast_days(model, history, [DAY])


def test_the_scaler_is_fitted_on_sound_training_rows(history):
    until = history.hours.index[400]
    made = changed(history, None, demand_mw=np.resize([10.0, 30.0], len(history.hours)))
    made = changed(made, until, demand_mw=5000.0)
    made = changed(made, None, history.hours.index[1], demand_mw=777.0, sound=False)
    zscore = ZScore.fit(made, until)
    assert zscore.mean["demand_mw"] == pytest.approx(20)
    assert zscore.std["demand_mw"] == pytest.approx((398 * 100 / 397) ** 0.5)


@pytest.mark.parametrize(("day", "hours"), [(date(2025, 3, 30), 23), (date(2025, 10, 26), 25)])
def test_the_same_hour_follows_the_wall_clock_across_a_clock_change(day, hours):
    made = make_history(day - pd.Timedelta(days=30), day + pd.Timedelta(days=5))
    made = changed(made, None, demand_mw=100.0 + made.hours.index.tz_convert(ZONE).hour)
    days = days_between(day, day + pd.Timedelta(days=3))
    frame = backtest(fit(made, "naive", day), made, days)
    local = frame.index.tz_convert(ZONE)
    assert (local.date == day).sum() == hours
    assert (frame["forecast_mw"] == 100 + local.hour).all()
    assert set(frame["issued"].dt.tz_convert(ZONE).dt.strftime("%H:%M")) == {"14:00"}


def test_a_half_hour_zone_gets_its_own_hours_and_no_early_knowledge():
    made = make_history(zone="Asia/Kolkata")
    model = fit(made, "ridge")
    frame = backtest(model, made, [DAY])
    assert len(frame) == 24
    assert (frame.index.tz_convert("Asia/Kolkata").date == DAY).all()
    np.testing.assert_allclose(frame["forecast_mw"], frame["actual_mw"], rtol=0.1)
    spoiled = backtest(model, spoiled_after(made, DAY), [DAY])
    np.testing.assert_array_equal(spoiled["forecast_mw"], frame["forecast_mw"])


def test_the_latest_weather_forecast_by_the_issue_time_is_used(history, trained):
    issued, model = issue_time(DAY, ZONE), trained("ridge")
    measured = history.hours.loc[issued : day_end(DAY, ZONE), ["temperature", "solar", "wind"]]
    runs = [
        measured.assign(temperature=measured["temperature"] + error_c, issued=issued + hours * HOUR)
        for hours, error_c in [(1, 20), (-2, -6), (-8, 10)]
    ]
    given = replace(history, weather_forecast=pd.concat(runs))
    colder = changed(history, issued, temperature=history.hours["temperature"] - 6)
    assert_usable(frame := forecast_days(model, given, [DAY]).hours)
    np.testing.assert_allclose(frame["forecast_mw"], forecast_days(model, colder, [DAY]).hours["forecast_mw"])
    assert input_notes(model, given, [DAY]) == []
    assert "Measured weather stands in" in input_notes(model, history, [DAY])[0]
    assert "measured weather stands in there" in input_notes(model, given, TEST_DAYS[:1])[0]


def test_weather_noise_grows_with_the_lead_time_and_costs_accuracy(history, trained):
    noisy = with_weather_noise(history, seed=0)
    forecast = noisy.weather_forecast
    error_c = forecast["temperature"] - history.hours["temperature"].reindex(forecast.index)
    lead_hours = (forecast.index - pd.DatetimeIndex(forecast["issued"])) / HOUR
    assert 0.6 < error_c[lead_hours < 6].std() < error_c[lead_hours > 28].std() < 1.8
    assert forecast[["solar", "wind"]].min().min() >= 0
    assert input_notes(trained("ridge"), noisy, TEST_DAYS) == []  # no hour lacks it, clock change or not
    frames = [backtest(trained("ridge"), each, TEST_DAYS) for each in (history, noisy)]
    clean_mw, noisy_mw = ((frame["forecast_mw"] - frame["actual_mw"]).abs().mean() for frame in frames)
    assert noisy_mw > 1.3 * clean_mw
