"""Hold the contest, and enter its result in the registry."""

import time
from dataclasses import replace
from datetime import date

import pandas as pd

from heatprice.config.settings import NetworkSettings, TrainingSettings
from heatprice.core.clock import DAY, HOUR
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.hashing import tables_sha256
from heatprice.core.notices import Notices
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.network import Inputs, network_timezone, read_network
from heatprice.inputs.weather.past_forecasts import fetch_past_runs, with_past_forecasts
from heatprice.workflows.champion import refuse_synthetic_town
from heatprice.workflows.contest import Contest, Verdict
from heatprice.workspace.mlflow.registry import Registry, Version, open_registry, promote, record, register
from heatprice.workspace.mlflow.store import remember_registry
from heatprice.workspace.mlflow.tracking import RunRecord
from heatprice.workspace.state import keep_champion, one_at_a_time, spare_champion


def retrain(
    source: NetworkSettings, training: TrainingSettings, registry: Registry, notices: Notices
) -> Verdict:
    spec, zone = source.issue, network_timezone(source)
    until = spec.issued(source.day, zone) if source.day else None
    network = read_network(source, notices, need_weather=True, until=until)
    fetch_past_runs(network, source, registry.workspace, notices)
    return challenge(network, source, training, registry, notices)


def challenge(
    network: Inputs, source: NetworkSettings, training: TrainingSettings, registry: Registry, notices: Notices
) -> Verdict:
    """The same, for a network that is read already."""
    started_s, spec, zone = time.time(), source.issue, network.timezone
    day = _day(network, spec, spec.issued(source.day, zone) if source.day else None)
    network = with_past_forecasts(network, source, registry.workspace, spec.issued(day, zone), notices)
    contest = Contest(network, day, spec, training, network.synthetic, notices)
    with one_at_a_time(registry.workspace, "registry"):
        open_registry(registry.workspace, registry.name)
        notices.warn(*remember_registry(registry.workspace))
        champion = registry.champion()
        verdict = _judge(contest, registry, champion)
        run = _run_record(contest, verdict, started_s)
        if verdict.challenger is None:
            record(registry, run)
        else:
            number = register(registry, verdict.challenger, run)
            if verdict.promote:
                promote(registry, number, champion)
                keep_champion(registry.workspace, replace(verdict.challenger, version=number))
                notices.note(f"Version {number} is the champion. {verdict.reason}")
    if champion and not verdict.promote:
        say = notices.warn if verdict.broken else notices.note
        say(f"Version {champion.number} stays the champion. {verdict.reason}")
    return verdict


def _day(network: Inputs, spec: ForecastSpec, until: pd.Timestamp | None) -> date:
    """The last day whose issue time the demand reaches. A meter that is hours late still reaches `until`."""
    last = network.readings["demand_mw"].last_valid_index()
    if last is None:
        raise InputError(f"{network.name}: has no demand to train on. Check day and read.demand.column.")
    return spec.last_issued_day(until if until and until - last <= DAY else last + HOUR, network.timezone)


def _judge(contest: Contest, registry: Registry, version: Version | None) -> Verdict:
    if version is None:
        return contest.unopposed("It is the first model.")
    try:
        champion = registry.load(version)
    except HeatpriceError as error:
        contest.notices.warn(f"Version {version.number}: {error}")
        if spare := spare_champion(registry.workspace):
            refuse_synthetic_town(registry.workspace, contest.synthetic, spare.card.synthetic)
        return contest.unopposed(f"The champion, version {version.number}, could not be loaded.")
    refuse_synthetic_town(registry.workspace, contest.synthetic, champion.card.synthetic)
    return contest.against(champion)


def _run_record(contest: Contest, verdict: Verdict, started_s: float) -> RunRecord:
    network = contest.network
    tags = {
        "decision": "promoted" if verdict.promote else "not promoted",
        "reason": verdict.reason,
        "data_sha256": tables_sha256([network.readings, network.weather, network.own]),
    }
    curves = {}
    if verdict.challenger:
        forecaster = verdict.challenger.forecaster
        tags |= {"dataset": forecaster.dataset, "trained_until": forecaster.trained_until.isoformat()}
        curves = forecaster.curves
    used = contest.settings.model_dump(mode="json") | {"day": str(contest.day)}
    return RunRecord("retrain", started_s, used, tags, verdict.metrics, curves, failed=verdict.broken)
