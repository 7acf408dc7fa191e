"""Histories that are short, silent, noisy or shut down still get a usable forecast."""

from datetime import date

import numpy as np
import pytest

from heatprice.core.clock import days_between
from heatprice.core.errors import InputError
from heatprice.forecast.history import datasets
from heatprice.forecast.metrics import errors, score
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


@pytest.mark.parametrize("name", ["ridge", "lightgbm", "elman", "blend"])
def test_a_model_halves_the_naive_error(history, trained, name):
    own, naive = (errors(backtest(trained(each), history, TEST_DAYS))["nmae_pct"] for each in (name, "naive"))
    assert own < naive / 2


@pytest.mark.parametrize("name", MODELS)
def test_every_hour_is_forecast_through_a_gap_of_months(trained, name):
    silent = changed(
        make_history(last="2025-07-10"), "2025-03-25", "2025-06-30", demand_mw=np.nan, sound=False
    )
    silent = changed(silent, "2025-05-01", "2025-05-20", temperature=np.nan, solar=np.nan, wind=np.nan)
    frame = backtest(trained(name), silent, days_between(date(2025, 3, 20), date(2025, 7, 8)))
    assert len(frame) == 111 * 24 - 1
    assert_usable(frame)


def test_a_silent_meter_leaves_a_forecast_from_the_weather_with_a_wider_band(history, trained):
    silent, days = changed(history, "2025-03-22", demand_mw=np.nan, sound=False), TEST_DAYS[-7:]
    blind, seeing = (backtest(trained("blend"), each, days) for each in (silent, history))
    assert errors(blind.assign(actual_mw=seeing["actual_mw"]))["nmae_pct"] < 6
    assert (blind["p90_mw"] - blind["p10_mw"]).mean() > 1.3 * (seeing["p90_mw"] - seeing["p10_mw"]).mean()
    assert "7 of 7 forecasts had no demand" in input_notes(trained("blend"), silent, days)[-1]


def test_a_shutdown_that_was_never_seen_is_followed_within_days(history, trained):
    frame = backtest(trained("blend"), changed(history, "2025-03-24", demand_mw=0.0), TEST_DAYS)
    assert_usable(frame)
    assert frame.loc["2025-03-29":, "forecast_mw"].max() == 0


def test_heating_that_starts_after_a_shutdown_is_followed_within_days(history):
    restarted = changed(history, "2025-02-22", "2025-03-24", demand_mw=0.0)
    frame = backtest(fit(restarted, "blend"), restarted, TEST_DAYS)
    assert_usable(frame)
    assert errors(frame["2025-04-01":])["nmae_pct"] < 20


def test_fifteen_days_of_history_are_enough_to_beat_naive():
    short = make_history(first="2025-03-04")
    blend, naive = (backtest(fit(short, name), short, TEST_DAYS) for name in ("blend", "naive"))
    assert_usable(blend)
    assert errors(blend)["nmae_pct"] < errors(naive)["nmae_pct"] / 2


def test_a_noisy_meter_is_forecast_near_its_noise_and_its_band_holds():
    noisy = make_history(last="2025-07-01", noise=0.2)
    metrics = score(backtest(fit(noisy, "blend"), noisy, days_between(TEST_DAYS[0], date(2025, 6, 29))), ZONE)
    assert metrics["nmae_pct"] < 1.1 * 20 * np.sqrt(2 / np.pi)  # the noise's own mean absolute value
    assert 77 < metrics["coverage_80_pct"] < 83


@pytest.mark.parametrize("name", ["blend", "fusion"])
def test_holes_in_the_training_weather_are_bridged(history, name):
    holed = changed(history, "2025-02-10", "2025-02-14", temperature=np.nan)
    holed = changed(holed, "2025-03-01", "2025-03-22", solar=np.nan)
    assert_usable(backtest(model := fit(holed, name), holed, TEST_DAYS))
    assert any("There is no solar" in note for note in input_notes(model, holed, TEST_DAYS))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sound": False}, "Too little history"),
        ({"demand_mw": 0.0}, "zero in every hour"),
        ({"demand_mw": np.resize([5, np.nan, np.nan], len(make_history().hours))}, "too many gaps"),
    ],
)
def test_a_history_with_nothing_to_learn_is_refused(history, change, message):
    with pytest.raises(InputError, match=message):
        fit(changed(history, None, **change), "naive")


def test_datasets_follow_the_weather_at_hand(history):
    dark = changed(history, None, solar=np.nan)
    assert datasets(history) == ["A", "B", "C", "D"]
    assert datasets(dark) == ["A", "C"]
    with pytest.raises(InputError, match="dataset: B needs solar"):
        datasets(dark, "B")
