"""Every meter's forecast: read by parts, train on a sample, forecast by chunks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import pandas as pd
import pyarrow as pa

from heatprice.cleansing.clusters import Clusters, cluster_curves
from heatprice.config.settings import NetworkSettings, SplitSettings, WorkspaceSettings
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.forecast.meters.model import MeterModel
from heatprice.forecast.meters.settings import MetersSettings
from heatprice.forecast.meters.visits import Watched
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.meter_chunks import Chunks
from heatprice.inputs.meters import MeterInputs, areas_of, read_meter_inputs
from heatprice.pricing.tariffs.metered import some_names
from heatprice.pricing.tariffs.settings import BillsSettings
from heatprice.workflows.meters.areas import AreaSums
from heatprice.workflows.meters.chunk import ChunkJob, Shared, forecast_chunk, piece
from heatprice.workflows.meters.costs import expected_costs, published_prices
from heatprice.workflows.meters.engine import open_engine
from heatprice.workflows.meters.rows import join_files
from heatprice.workflows.meters.schedule import IssueDays, make_schedule
from heatprice.workflows.meters.training import laid_out, sample_of, train
from heatprice.workspace.mlflow.meter_models import load_meter_model

_PEERS = 100  # meters that show what is common to all
_FEW_DAYS = 7


@dataclass(frozen=True, eq=False)
class MetersResult:
    name: str
    model: MeterModel
    trained: bool
    schedule: IssueDays
    totals: pd.DataFrame  # by meter
    clusters: Clusters
    visits: pd.DataFrame  # the most heat at stake first
    area_backtest: pa.Table
    area_forecast: pa.Table


def forecast_meters(
    settings: MetersSettings,
    source: NetworkSettings,
    split: SplitSettings,
    bills: BillsSettings,
    store: WorkspaceSettings,
    seed: int,
    scratch: Path,
    out: Path,
    notices: Notices,
) -> MetersResult:
    """backtest.parquet and forecast.parquet may outgrow the memory, so they are written to `out` here."""
    stored = (
        load_meter_model(settings.model, store.workspace, store.tracking.experiment)
        if settings.model
        else None
    )
    spec = _spec(source.issue, stored, notices)
    with open_engine(settings.engine, settings.address) as each:
        inputs = read_meter_inputs(source, bills, spec.issue_time, settings.chunk, scratch, each, notices)
        areas = areas_of(settings.groups, inputs.use_kw.first_reading.index, notices)
        if stored:
            inputs = _for_stored(inputs, stored)
        schedule = make_schedule(
            inputs.network, spec, split, source.day, stored.card if stored else None, notices
        )
        model = stored or train(inputs, schedule, seed)
        price = published_prices(store.workspace, schedule.day, inputs.network, notices)
        peers = inputs.use_kw.read(sample_of(inputs.use_kw, schedule.hours[-1], seed, _PEERS), schedule.hours)
        common = Watched(*laid_out(peers, schedule.days)).common(schedule.last_read)
        work = partial(forecast_chunk, Shared(model, schedule, common, settings, scratch))
        sums, totals, curves, visits = AreaSums({}), [], [], []
        for result in each(work, _jobs(inputs, areas)):
            own = result.totals.assign(forecast_kwh=result.next_day_kw.sum(axis=1))
            if price is not None:
                own = own.join(expected_costs(own.index, result.next_day_kw, price, bills.shift))
            sums.add(result.sums)
            totals.append(own)
            curves.append(result.curves)
            visits.append(result.visits)
    for name in ("backtest", "forecast"):
        join_files((piece(scratch, name, number) for number in range(len(totals))), out / f"{name}.parquet")
    meters = pd.concat(totals) if areas is None else pd.concat(totals).join(areas)
    ranked = pd.concat(visits).sort_values(
        ["kwh_per_day", "customer"], ascending=[False, True], ignore_index=True
    )
    _tell_of_short_histories(meters["history_days"], notices)
    clusters = cluster_curves(curves, seed)
    return MetersResult(
        inputs.network.name, model, not stored, schedule, meters, clusters, ranked, *sums.tables(schedule)
    )


def _jobs(inputs: MeterInputs, areas: pd.Series | None) -> Iterator[ChunkJob]:
    for number, chunk in enumerate(inputs.use_kw.chunks):
        names = chunk.names
        water = (each.holding(names) for each in (inputs.volume_m3, inputs.return_c))
        yield ChunkJob(number, names, None if areas is None else areas[names], Chunks([chunk]), *water)


def _for_stored(inputs: MeterInputs, stored: MeterModel) -> MeterInputs:
    """A model keeps its holidays' country."""
    if stored.card.synthetic and not inputs.network.synthetic:
        raise InputError(
            "meters.model: was trained on synthetic meters. Leave the key out to train on yours."
        )
    return replace(
        inputs, network=replace(inputs.network, country=inputs.network.country or stored.card.country)
    )


def _spec(asked: ForecastSpec, stored: MeterModel | None, notices: Notices) -> ForecastSpec:
    if asked.days > 1 or asked.own:
        notices.note("The meters are forecast for the next day, without issue.days and inputs of your own.")
    issue_time = stored.card.spec.issue_time if stored else asked.issue_time
    if asked.issue_time not in (issue_time, ForecastSpec().issue_time):
        raise InputError(
            f"issue.time: the model forecasts at {issue_time:%H:%M}. Use that time, or train again."
        )
    return ForecastSpec(issue_time=issue_time, quantiles=asked.quantiles)


def _tell_of_short_histories(days: pd.Series, notices: Notices) -> None:
    if len(unread := days.index[days == 0]):
        notices.warn(f"No usable reading by the issue time: {some_names(unread)}. Their forecast is zero.")
    if len(new := days.index[(days > 0) & (days < _FEW_DAYS)]):
        notices.note(f"Less than a week of readings, so a rough forecast: {some_names(new)}.")
