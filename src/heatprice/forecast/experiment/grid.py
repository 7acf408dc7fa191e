"""The experiment of Li, Wallin and Song (2017, section 4.2): working days, half a window ahead."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from heatprice.core.clock import day_start, days_between, wall_clock
from heatprice.core.errors import InputError
from heatprice.core.progress import Progress, no_progress
from heatprice.forecast import metrics
from heatprice.forecast.experiment.splits import Period
from heatprice.forecast.features.calendar import SATURDAY, day_kinds
from heatprice.forecast.features.supervectors import build_supervectors, find_origins
from heatprice.forecast.features.timeline import lay_out
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import History
from heatprice.forecast.models import enn
from heatprice.forecast.models.enn import WindowHours
from heatprice.forecast.models.member import Count, NetworkTraining, Training
from heatprice.forecast.spec import DATASETS

Split = Literal["short", "long1", "long2", "long3"]
GRID = ["split", "window_hours", "layers"]
_HISTOGRAM_EDGES_PCT = np.arange(-25, 26, 5)


class ExperimentSettings(NetworkTraining):
    """Every combination of split, dataset, window and depth is trained and tested."""

    splits: Annotated[tuple[Split, ...], Field(min_length=1)] = ("short", "long1", "long2", "long3")
    window_hours: Annotated[tuple[WindowHours, ...], Field(min_length=1)] = (2, 4, 8)
    layers: Annotated[tuple[Count, ...], Field(min_length=1)] = (4, 8)
    hidden_units: Count = 24


@dataclass(frozen=True, eq=False)
class Tables:
    """Each has the columns of `GRID` and `dataset`."""

    overall: pd.DataFrame  # the paper's Table 4-2
    by_band: pd.DataFrame  # Tables 4-3 and 4-4
    histograms: pd.DataFrame  # Fig. 4-3 under the band "all", and Fig. 4-4


def run_split(
    history: History,
    period: Period,
    datasets: Sequence[str],
    settings: ExperimentSettings,
    seed: int,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """A row for each network of the grid and test hour, with `actual_mw`, `forecast_mw` and `repeated_mw`.

    `repeated_mw` is the last known value. All datasets are trained and tested on the same hours.
    """
    history = working_days(history, period, datasets)
    until = day_start(period.test_start, history.timezone)
    zscore, timeline = ZScore.fit(history, until), lay_out(history, [period.test_end])
    shared = settings.model_dump(exclude={"splits", "window_hours", "layers"})
    grid = list(product(sorted({*settings.window_hours}), sorted({*settings.layers}), datasets))
    frames = []
    for place, (window_hours, layers, dataset) in enumerate(grid):
        model = enn.Enn(window_hours=window_hours, layers=layers, **shared)
        supervectors = build_supervectors(history, zscore, window_hours, until)
        origins = find_origins(timeline, window_hours)
        origins = origins[origins >= timeline.midnights([period.test_start])[0]]
        if not len(origins) or not len(supervectors.origins):
            raise InputError(
                f"The {period.split} split, {period}, has too few sound hours on working days. "
                "Choose another split.test_start."
            )
        try:
            model = model.fit(Training(supervectors, history.spec.for_dataset(dataset), seed))
        except InputError as error:  # it names the key under `model`
            raise InputError(str(error).replace("model.", "experiment.")) from None
        forecast_mw = enn.predict_half_window(model, timeline, zscore, origins)
        step = window_hours // 2
        hours = {
            "actual_mw": timeline.actual_mw[origins[:, None] + np.arange(step)].ravel(),
            "forecast_mw": np.maximum(forecast_mw, 0).ravel(),
            "repeated_mw": timeline.demand_mw[origins - 1].repeat(step),
        }
        network = dict(zip(GRID, (period.split, window_hours, layers), strict=True))
        frames.append(pd.DataFrame({**network, "dataset": dataset, **hours}))
        progress((place + 1) / len(grid))
    return pd.concat(frames, ignore_index=True)


def working_days(history: History, period: Period, datasets: Sequence[str]) -> History:
    """The history with a gap at each hour that is not sound, lacks weather, or is not on a working day."""
    days = days_between(period.training_start, period.test_end)
    working = pd.DatetimeIndex(days)[day_kinds(days, history.country, history.holidays) < SATURDAY]
    weather = sorted({name for dataset in datasets for name in DATASETS[dataset]})
    kept = history.actual_mw.notna() & history.hours[weather].notna().all(axis=1)
    kept &= wall_clock(history.hours.index, history.timezone).normalize().isin(working)
    return replace(history, hours=history.hours.assign(demand_mw=history.actual_mw.where(kept), sound=kept))


def tabulate(hours: pd.DataFrame) -> Tables:
    """The errors of the rows that `run_split` gave for one or more splits."""
    overall, by_band, histograms = [], [], []
    for _, split in hours.groupby("split", sort=False):
        banded = split.assign(band=metrics.demand_bands(split["actual_mw"]))
        for values, part in banded.groupby([*GRID, "dataset"]):
            key = dict(zip([*GRID, "dataset"], values, strict=True))
            repeated = metrics.errors(part.assign(forecast_mw=part["repeated_mw"]))
            overall.append(key | _errors(part) | {"repeated_mape_pct": repeated["mape_pct"]})
            bands = {str(band): rows for band, rows in part.groupby("band", observed=True)}
            by_band += [key | {"band_mw": band} | _errors(rows) for band, rows in bands.items()]
            for band, rows in {"all": part, **bands}.items():
                histograms += [key | {"band_mw": band} | counted for counted in _histogram(rows)]
    return Tables(*map(pd.DataFrame, (overall, by_band, histograms)))


def weather_gains(overall: pd.DataFrame) -> pd.DataFrame:
    """Each dataset's mean MAPE over a split's windows and depths, and how often it beat dataset A."""
    with_a = overall.groupby(GRID)["mape_pct"].transform("first")
    compared = overall.assign(change=overall["mape_pct"] - with_a, wins=overall["mape_pct"] < with_a)
    gains = compared.groupby(["split", "dataset"], sort=False, as_index=False).agg(
        mape_pct=("mape_pct", "mean"),
        change_from_a_pct=("change", "mean"),
        wins_over_a=("wins", "sum"),
        networks=("wins", "size"),
    )
    return gains if "A" in set(gains["dataset"]) else gains.drop(columns=["change_from_a_pct", "wins_over_a"])


def _errors(hours: pd.DataFrame) -> dict[str, float]:
    errors = metrics.errors(hours)
    return {name: errors[name] for name in ("mape_pct", "mad_pct", "mad_mw", "hours")}


def _histogram(hours: pd.DataFrame) -> list[dict[str, float]]:
    """Errors beyond the outer edges count in the outer bins."""
    edges = _HISTOGRAM_EDGES_PCT
    counts, _ = np.histogram(metrics.percentage_errors(hours).clip(edges[0], edges[-1]), edges)
    return [
        {"from_pct": low, "to_pct": high, "share_pct": 100 * count / max(counts.sum(), 1)}
        for low, high, count in zip(edges[:-1], edges[1:], counts, strict=True)
    ]
