"""Choose a dataset on the validation days, then backtest it beside the others and the baselines."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.console import progress_bar
from heatprice.core.notices import Notices
from heatprice.forecast.backtest import backtest
from heatprice.forecast.dayahead import input_notes
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.importance import input_importance
from heatprice.forecast.metrics import score
from heatprice.forecast.settings import LightgbmSettings, NaiveSettings, RidgeSettings
from heatprice.forecast.training import train
from heatprice.inputs.history import sound_mw
from heatprice.workflows.run.prepare import Prepared
from heatprice.workflows.training import best_on_validation, supervectors_until, validation_nmae_pct

_BASELINES = {"naive": NaiveSettings, "ridge": RidgeSettings, "lightgbm": LightgbmSettings}


@dataclass(frozen=True, eq=False)
class Evaluation:
    forecaster: Forecaster  # the chosen one
    backtest: pd.DataFrame
    models: pd.DataFrame  # metrics by model, on the chosen dataset; the chosen model comes first
    datasets: pd.DataFrame  # metrics by dataset, each trained once
    importance: pd.Series

    @property
    def metrics(self) -> dict[str, float]:
        return self.models.to_dict("records")[0]


def evaluate(
    prepared: Prepared, forecasters: Sequence[Forecaster], settings: Settings, notices: Notices
) -> Evaluation:
    history, days, every = prepared.history, prepared.test_days, settings.backtest.retrain_every_days
    chosen = best_on_validation(forecasters)
    notices.note(*input_notes(chosen, history, days))

    def tested(forecaster: Forecaster, retrain_every_days: int | None) -> pd.DataFrame:
        with progress_bar(f"Testing {forecaster.name} on {forecaster.dataset}") as progress:
            frame = backtest(forecaster, history, days, retrain_every_days, settings.seed, progress)
        return frame.assign(actual_mw=sound_mw(prepared.cleansed))

    def metrics(forecaster: Forecaster, frame: pd.DataFrame) -> dict[str, float]:
        return {"validation_nmae_pct": validation_nmae_pct(forecaster), **score(frame, history.timezone)}

    once = {forecaster: tested(forecaster, None) for forecaster in forecasters}
    frames = {chosen: tested(chosen, every) if every else once[chosen]}
    frames |= {rival: tested(rival, every) for rival in _rivals(chosen, prepared, settings)}
    if frames[chosen]["actual_mw"].isna().all():
        notices.warn("No hour of the test period has a sound reading, so the forecasts cannot be scored.")
    return Evaluation(
        forecaster=chosen,
        backtest=frames[chosen],
        models=_table({each.name: metrics(each, frame) for each, frame in frames.items()}, "model"),
        datasets=_table({each.dataset: metrics(each, frame) for each, frame in once.items()}, "dataset"),
        importance=input_importance(chosen, history, days, settings.seed),
    )


def _rivals(chosen: Forecaster, prepared: Prepared, settings: Settings) -> list[Forecaster]:
    """The baselines. A blend's members are trained already, and serve unless they would be retrained."""
    rivals = {} if settings.backtest.retrain_every_days else dict(chosen.members)
    if untrained := [name for name in settings.backtest.baselines if name not in (chosen.name, *rivals)]:
        supervectors = supervectors_until(prepared.history, settings, prepared.training_end)
        for name in untrained:
            model = _BASELINES[name]()
            rivals[name] = train(prepared.history, supervectors, model, chosen.dataset, settings.seed)
    return list(rivals.values())


def _table(rows: dict[str, dict[str, float]], name: str) -> pd.DataFrame:
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(name)
