"""Train a challenger, and promote it if it is better.

  heatprice retrain data.demand=meter.csv data.weather=weather.csv data.timezone=Europe/Stockholm

The first model becomes the champion. A later one must beat it on recent days that neither has trained on,
and is then fitted on all the data. Training ends at the last 14:00 that the demand reaches.

  data.demand, data.timezone   the network (default: a synthetic town)
  data.weather, data.country   its weather and public holidays
  model, dataset, seed         the challenger
  day                          train as of this day's issue time, YYYY-MM-DD
  tracking.experiment          the registered model's name (default: heatprice)

Writes to the MLflow registry: mlflow.db and mlartifacts/ in the workspace, or MLFLOW_TRACKING_URI.
"""

import time
from dataclasses import replace
from datetime import date

from heatprice.config.settings import Settings
from heatprice.core.clock import HOUR, issue_time, last_issued_day
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.hashing import tables_sha256
from heatprice.core.notices import Notices
from heatprice.inputs.network import Inputs, read_network
from heatprice.workflows.champion import refuse_synthetic_town
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.publish.sources import network_timezone
from heatprice.workflows.retrain import Contest, Verdict
from heatprice.workspace.promotion import open_registry, promote, record, register
from heatprice.workspace.registry import Registry, Version
from heatprice.workspace.state import keep_champion, one_at_a_time, spare_champion
from heatprice.workspace.tracking import RunRecord


def run(settings: Settings, notices: Notices) -> Outcome:
    started_s = time.time()
    until = issue_time(settings.day, network_timezone(settings)) if settings.day else None
    network = read_network(settings, notices, need_weather=True, until=until)
    contest = Contest(network, _day(network), settings, notices)
    with one_at_a_time(settings.workspace, "registry"):
        registry = open_registry(settings.workspace, settings.tracking.experiment)
        champion = registry.champion()
        verdict = _judge(contest, registry, champion)
        run = _run_record(contest, verdict, started_s)
        if verdict.challenger is None:
            record(registry, run)
        else:
            number = register(registry, verdict.challenger, run)
            if verdict.promote:
                promote(registry, number, champion)
                keep_champion(settings.workspace, replace(verdict.challenger, version=number))
                notices.note(f"Version {number} is the champion. {verdict.reason}")
    if champion and not verdict.promote:
        say = notices.warn if verdict.broken else notices.note
        say(f"Version {champion.number} stays the champion. {verdict.reason}")
    return Outcome(metrics=verdict.metrics)


def _day(network: Inputs) -> date:
    """The last day whose issue time the demand reaches."""
    last = network.readings["demand_mw"].last_valid_index()
    if last is None:
        raise InputError(f"{network.name}: has no demand to train on. Check day and read.demand.column.")
    return last_issued_day(last + HOUR, network.timezone)


def _judge(contest: Contest, registry: Registry, version: Version | None) -> Verdict:
    if version is None:
        return contest.unopposed("It is the first model.")
    try:
        champion = registry.load(version)
    except HeatpriceError as error:
        contest.notices.warn(f"Version {version.number}: {error}")
        if spare := spare_champion(registry.workspace):
            refuse_synthetic_town(contest.settings, spare.card.synthetic)
        return contest.unopposed(f"The champion, version {version.number}, could not be loaded.")
    refuse_synthetic_town(contest.settings, champion.card.synthetic)
    return contest.against(champion)


def _run_record(contest: Contest, verdict: Verdict, started_s: float) -> RunRecord:
    network = contest.network
    tags = {
        "decision": "promoted" if verdict.promote else "not promoted",
        "reason": verdict.reason,
        "data_sha256": tables_sha256([network.readings, network.weather]),
    }
    curves = {}
    if verdict.challenger:
        forecaster = verdict.challenger.forecaster
        tags |= {"dataset": forecaster.dataset, "trained_until": forecaster.trained_until.isoformat()}
        curves = forecaster.curves
    used = contest.settings.model_dump(mode="json", include={"model", "dataset", "seed", "day"})
    return RunRecord("retrain", started_s, used, tags, verdict.metrics, curves, failed=verdict.broken)
