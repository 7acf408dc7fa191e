"""All the work on one chunk of meters. It needs no other chunk, so it can run anywhere, and again."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from heatprice.cleansing.clusters import Curves, meter_curves
from heatprice.core.clock import HOUR, local_day
from heatprice.core.files import write_atomically
from heatprice.forecast.features.timeline import latest_at_that_hour
from heatprice.forecast.meters import cooling
from heatprice.forecast.meters.bands import quantiles_kw
from heatprice.forecast.meters.features import MeterDays
from heatprice.forecast.meters.model import MeterModel
from heatprice.forecast.meters.profiles import latest_day
from heatprice.forecast.meters.settings import MetersSettings
from heatprice.forecast.meters.visits import LOOK_BACK_DAYS, Common, Watched
from heatprice.inputs.meter_chunks import Chunks
from heatprice.workflows.meters.areas import AreaSums
from heatprice.workflows.meters.rows import RealHours, parquet_bytes
from heatprice.workflows.meters.schedule import IssueDays

_SHOWN_DAYS = LOOK_BACK_DAYS + 7


@dataclass(frozen=True, eq=False)
class Shared:
    """What every chunk is given."""

    model: MeterModel
    schedule: IssueDays
    common: Common
    settings: MetersSettings
    folder: Path


@dataclass(frozen=True, eq=False)
class ChunkJob:
    number: int
    names: pd.Index
    areas: pd.Series | None
    use_kw: Chunks
    volume_m3: Chunks
    return_c: Chunks


@dataclass(frozen=True, eq=False)
class ChunkResult:
    """The rows of the backtest and the forecast stay on disk."""

    totals: pd.DataFrame  # by meter: sums over the test hours
    next_day_kw: np.ndarray  # [meters, hours]
    sums: AreaSums
    curves: Curves
    visits: pd.DataFrame  # with `picture`, the last days' hours


def piece(folder: Path, name: str, number: int) -> Path:
    return folder / f"{name}-{number}.parquet"


def forecast_chunk(shared: Shared, job: ChunkJob) -> ChunkResult:
    schedule, days, replayed = shared.schedule, shared.schedule.days, shared.schedule.replayed
    known_kw, sound_kw = days.cleansed(job.use_kw.read(job.names, schedule.hours))
    meters = MeterDays(days, days.by_day(known_kw, schedule.hours))
    watched = Watched(meters, days.by_day(sound_kw, schedule.hours))
    sound = pd.DataFrame(sound_kw.T, schedule.hours, job.names)
    actual_kw, mean_kw = watched.actual_kw[:, replayed], meters.long_run_kw[:, replayed]
    median_kw, staleness = shared.model.predict_kw(meters, replayed), meters.staleness[:, replayed]
    columns = quantiles_kw(median_kw, actual_kw, mean_kw, staleness, days.spec.quantiles)

    tested, coming = RealHours.of(schedule, schedule.tested), RealHours.of(schedule, [schedule.day])
    backtest = {name: tested.take(values) for name, values in columns.items()}
    backtest["actual_kw"] = sound.reindex(tested.times).to_numpy().T
    forecast = {name: coming.take(values) for name, values in columns.items()}
    for name, hours, values in (("backtest", tested, backtest), ("forecast", coming, forecast)):
        table = hours.table("customer", job.names, values)
        write_atomically(piece(shared.folder, name, job.number), parquet_bytes(table))
    totals = _totals(backtest, tested.take(_naive_kw(meters, replayed))).set_axis(job.names)
    totals["history_days"] = sound[sound.index + HOUR <= days.issued[days.place(schedule.day)]].count() / 24
    return ChunkResult(
        totals,
        forecast["forecast_kw"],
        AreaSums.of(job.areas, columns["forecast_kw"], actual_kw, mean_kw, staleness, backtest),
        meter_curves(sound, days.temperature, days.timezone),
        _visits(shared, job, watched, sound, columns),
    )


def _naive_kw(meters: MeterDays, replayed: np.ndarray) -> np.ndarray:
    """The latest known value at the same hour of day."""
    latest_kw = np.array([latest_at_that_hour(use_kw) for use_kw in meters.use_kw]).reshape(
        meters.use_kw.shape
    )
    hour = np.arange(24)
    return np.nan_to_num(latest_kw[:, latest_day(replayed[:, None], hour, meters.days), hour])


def _totals(backtest: dict[str, np.ndarray], naive_kw: np.ndarray) -> pd.DataFrame:
    actual_kw = backtest["actual_kw"]
    by_hour = {
        "hours": ~np.isnan(actual_kw),
        "actual_kwh": actual_kw,
        "error_kwh": np.abs(backtest["forecast_kw"] - actual_kw),
        "excess_kwh": backtest["forecast_kw"] - actual_kw,
        "naive_error_kwh": np.abs(naive_kw - actual_kw),
        "covered_hours": (backtest["p10_kw"] <= actual_kw) & (actual_kw <= backtest["p90_kw"]),
    }
    return pd.DataFrame({name: np.nansum(values, axis=1) for name, values in by_hour.items()})


def _visits(
    shared: Shared, job: ChunkJob, watched: Watched, sound: pd.DataFrame, columns: dict[str, np.ndarray]
) -> pd.DataFrame:
    schedule, days, settings = shared.schedule, shared.schedule.days, shared.settings
    last, before = schedule.last_read, ((0, 0), (schedule.replayed[0], 0), (0, 0))
    low_kw, high_kw = (np.pad(columns[name], before, constant_values=np.nan) for name in ("p10_kw", "p90_kw"))
    found = watched.visits(low_kw, high_kw, last, shared.common)
    if job.volume_m3.chunks or job.return_c.chunks:
        hours = pd.date_range(end=schedule.hours[-1], periods=cooling.HOURS, freq="h")
        water = (each.read(job.names, hours) for each in (job.volume_m3, job.return_c))
        use_kw, volume_m3, return_c = (each.to_numpy().T for each in (sound.reindex(hours), *water))
        limits = settings.min_cooling_k, settings.max_return_c
        poor = cooling.poor_cooling(use_kw, volume_m3, return_c, watched.meters.long_run_kw[:, last], *limits)
        onsets = [days.place(local_day(hours[-24 * count], days.timezone)) for count in poor.pop("days")]
        found = pd.concat([found, poor.assign(onset=onsets)])
    shown = np.arange(max(last - _SHOWN_DAYS + 1, 2), last + 1)
    clock = pd.date_range(days.dates[shown[0]], periods=24 * len(shown), freq="h")
    expected_kw = {
        onset: watched.expected_kw(np.minimum(shown, onset), shown) for onset in set(found["onset"])
    }
    pictures = [
        pd.DataFrame(
            {
                "actual_kw": watched.actual_kw[meter, shown].ravel(),
                "expected_kw": expected_kw[onset][meter].ravel(),
                "p10_kw": low_kw[meter, shown].ravel(),
                "p90_kw": high_kw[meter, shown].ravel(),
            },
            clock,
        )
        for meter, onset in found["onset"].items()
    ]
    since = [days.dates[max(onset, 0)] for onset in found.pop("onset")]
    found = found.assign(customer=job.names[found.index.astype(int)], since=since).reset_index(drop=True)
    return found.assign(picture=pd.Series(pictures, dtype=object))
