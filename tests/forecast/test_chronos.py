"""The wiring, with a tiny random model of Chronos-2's class. Nothing is downloaded."""

import shutil
from datetime import date

import numpy as np
import pytest

from heatprice.forecast.dayahead import forecast_days, issue_windows
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.models import chronos
from heatprice.forecast.models.member import MemberUnavailable
from heatprice.forecast.models.registry import chosen_model
from tests.forecast.networks import TEST_DAYS, assert_usable, backtest, changed, fit

chronos2 = pytest.importorskip("chronos.chronos2")
DAYS, COMMIT = TEST_DAYS[:2], "a" * 40


def save_tiny(folder, seed=0):
    import torch

    torch.manual_seed(seed)
    patches = dict.fromkeys(["input_patch_size", "input_patch_stride", "output_patch_size"], 16)
    forecasting = {
        "context_length": 512,
        "max_output_patches": 8,
        "quantiles": [n / 10 for n in range(1, 10)],
    }
    config = chronos2.config.Chronos2CoreConfig(
        d_model=8,
        d_kv=4,
        d_ff=8,
        num_layers=1,
        num_heads=1,
        chronos_config=patches | forecasting | {"use_reg_token": True},
    )
    chronos2.Chronos2Model(config).save_pretrained(folder)
    return folder


def in_a_new_process(forecaster):
    for cached in (chronos._from_folder, chronos._from_hub, chronos._loaded):
        cached.cache_clear()
    return Forecaster.from_files(forecaster.to_files())


def keys(source):
    return {"name": "chronos", "source": str(source), "context_days": 10}


def test_it_gets_the_known_demand_and_the_coming_weather_and_gives_the_next_day(
    history, tmp_path, monkeypatch
):
    forecaster, tasks = fit(history, chosen_model(keys(save_tiny(tmp_path))), dataset="A"), []
    hours = backtest(forecaster, history, DAYS)
    assert_usable(hours)
    assert backtest(in_a_new_process(forecaster), history, DAYS[1:]).equals(hours[24:])

    def lead_hours(_, inputs, ahead, **__):
        import torch

        tasks.extend(inputs)
        return None, [torch.arange(ahead)[None]]

    monkeypatch.setattr(chronos2.Chronos2Pipeline, "predict_quantiles", lead_hours)
    [member] = in_a_new_process(forecaster).members
    learnt = forecaster.spec, forecaster.zscore, forecaster.signature
    assert member.predict(issue_windows(history, DAYS[:1], *learnt)[0]).tolist() == [list(range(10, 34))]
    known, coming = history.hours[:"2025-03-19 12:00Z"], history.hours["2025-03-19 13:00Z":]
    np.testing.assert_allclose(tasks[0]["target"], known["demand_mw"][-240:], rtol=1e-6)
    np.testing.assert_allclose(
        tasks[0]["future_covariates"]["temperature"], coming["temperature"][:34], atol=1e-5
    )

    silent = changed(history, "2025-03-21", demand_mw=np.nan)
    assert np.isfinite(member.predict(issue_windows(silent, [date(2025, 4, 9)], *learnt)[0])).all()
    assert len(tasks) == 1


@pytest.mark.parametrize(
    ("harm", "why"),
    [(shutil.rmtree, "cannot be loaded"), (lambda folder: save_tiny(folder, 1), "have changed")],
)
def test_a_blend_goes_on_without_it(history, tmp_path, harm, why):
    folder = save_tiny(tmp_path / "tiny")
    both, without = (
        fit(history, chosen_model({"name": "blend", "members": ["ridge", "signature", *more]}), dataset="A")
        for more in ([keys(folder)], [])
    )
    expected = forecast_days(without, history, DAYS).hours
    assert not forecast_days(both, history, DAYS).hours.equals(expected)
    harm(folder)
    forecast = forecast_days(in_a_new_process(both), history, DAYS)
    np.testing.assert_allclose(forecast.quantiles_mw, expected.filter(like="_mw"))
    assert "goes on without chronos" in forecast.notes[-1]
    assert why in forecast.notes[-1]
    with pytest.raises(MemberUnavailable, match=why):
        forecast_days(both.members_alone["chronos"], history, DAYS)


def test_a_stored_model_keeps_the_commit_that_it_was_trained_with(history, tmp_path, monkeypatch):
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_CACHE", str(tmp_path))
    monkeypatch.setattr("huggingface_hub.snapshot_download", lambda *_, **__: pytest.fail("it is cached"))
    repository = tmp_path / "models--some--tiny"

    def release(commit, seed):
        save_tiny(repository / "snapshots" / commit, seed)
        (repository / "refs").mkdir(exist_ok=True)
        (repository / "refs" / "main").write_text(commit)

    release(COMMIT, seed=0)
    forecaster = fit(history, chosen_model(keys("some/tiny")), dataset="A")
    hours = backtest(forecaster, history, DAYS)
    release("b" * 40, seed=1)
    assert backtest(in_a_new_process(forecaster), history, DAYS).equals(hours)
    assert COMMIT.encode() in forecaster.to_files()["model.safetensors"]


def test_without_the_package_the_cure_is_told(history, monkeypatch):
    monkeypatch.setattr(chronos, "find_spec", lambda _: None)
    with pytest.raises(MemberUnavailable, match=r"heatprice\[chronos\]"):
        fit(history, chosen_model({"name": "chronos"}))
