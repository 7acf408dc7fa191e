"""Weather forecasts are corrected by their errors, trained on, and continued by the season's normal."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from heatprice.core.clock import DAY
from heatprice.forecast.features.supervectors import build_supervectors
from heatprice.forecast.features.timeline import lay_out, rows_around
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import with_weather_noise
from heatprice.forecast.metrics import errors
from heatprice.forecast.models.member import Training
from heatprice.forecast.weather.coming import corrected_runs, known_errors
from heatprice.forecast.weather.normal import normal
from tests.forecast.networks import TEST_DAYS, ZONE, backtest, changed, fit, make_history


def with_runs(history, scale=1, bias_c=0, since="2025-01-01"):
    runs = with_weather_noise(history, seed=3, scale=scale).weather_forecast
    runs = runs[runs["issued"] >= pd.Timestamp(since, tz=ZONE)]
    return replace(history, weather_forecast=runs.assign(temperature=runs["temperature"] + bias_c))


def error_c(history, days, features_version=2):
    history = replace(history, spec=history.spec.model_copy(update={"features_version": features_version}))
    timeline = lay_out(history, days)
    measured_c = rows_around(timeline.weather["temperature"], timeline.issue_slots(days), 0, 34)
    return corrected_runs(history, timeline, days)["temperature"] - measured_c


def test_a_run_that_is_always_too_warm_is_corrected_but_not_for_a_format_1_model(history):
    warm = with_runs(history, scale=0, bias_c=3)
    assert np.abs(error_c(warm, TEST_DAYS)).mean() < 0.2
    assert np.median(error_c(warm, TEST_DAYS, features_version=1)) == pytest.approx(3)


def test_a_faultless_run_is_left_alone(history):
    np.testing.assert_allclose(error_c(with_runs(history, scale=0), TEST_DAYS[:8]), 0, atol=1e-9)


@pytest.mark.parametrize(("bias_c", "most"), [(0, 1.03), (2, 0.9)])
def test_the_first_week_of_an_archive_lessens_a_bias_and_adds_next_to_no_error(history, bias_c, most):
    weeks = [
        [first + place * DAY for place in range(7)]
        for first in pd.date_range("2025-02-10", periods=7, freq="7D").date
    ]
    raw_c, corrected_c = (
        np.abs(
            [error_c(with_runs(history, 1, bias_c, days[0] - DAY), days, version) for days in weeks]
        ).mean()
        for version in (1, 2)
    )
    assert corrected_c < most * raw_c


def test_a_biased_forecast_costs_the_demand_forecast_little(history):
    warm = with_runs(history, scale=0, bias_c=3)  # 6 MW of about 38, if it were believed
    assert errors(backtest(fit(warm, "ridge"), warm, TEST_DAYS))["nmae_pct"] < 3


def test_no_later_run_or_measurement_changes_a_trained_model(history):
    known, issued = with_runs(history), history.spec.issued(TEST_DAYS[0], ZONE)
    runs = known.weather_forecast.copy()
    runs.loc[runs["issued"] > issued, "temperature"] = 30.0
    spoiled = changed(replace(known, weather_forecast=runs), issued, demand_mw=900.0, temperature=-35.0)
    assert fit(spoiled, "ridge").to_files() == fit(known, "ridge").to_files()


@pytest.mark.parametrize("archive", [True, False])
def test_training_windows_have_their_own_days_run_or_else_noise(history, archive):
    made, until = with_runs(history) if archive else history, history.spec.issued(TEST_DAYS[0], ZONE)
    data = build_supervectors(made, ZScore.fit(made, until), None, until)
    training = Training(data, made.spec, 0, weather_errors=known_errors(made, data.timeline, until.date()))
    origins = training.issue_times()[2:-2]
    windows, _ = training.examples(origins)
    seen_c, measured_c = (
        windows.weather["temperature"],
        rows_around(data.timeline.weather["temperature"], origins, windows.past, 34),
    )
    differs = np.abs(seen_c - measured_c)[:, windows.past - 24 :] > 1e-9
    assert 0.15 < windows.has_run.mean() < 0.7
    assert differs[windows.has_run, 24:].all()
    assert not differs[~windows.has_run].any()
    assert not differs[:, :24].any()
    if archive:
        days = [data.timeline.day_of(origin) + DAY for origin in origins[windows.has_run]]
        np.testing.assert_allclose(
            (seen_c - measured_c)[windows.has_run, -34:], error_c(made, days), atol=1e-9
        )


def test_the_normal_is_that_of_earlier_years_or_else_of_the_last_weeks():
    made = make_history("2024-01-01", "2025-04-20")
    made = changed(changed(made, None, temperature=4.0), "2024-03-15", temperature=10.0)
    made = changed(made, "2025-01-01", temperature=-7.0)
    days = [date(2024, 3, 10), date(2025, 4, 10)]
    timeline = lay_out(made, days)
    usual_c = normal("temperature", timeline, timeline.issue_slots(days), 34)
    np.testing.assert_allclose(usual_c, np.repeat([[4], [10]], 34, axis=1))
