"""The champion, or the next best model that can be had."""

import time
from contextlib import suppress
from pathlib import Path

from heatprice.config.issue import IssueSettings, OwnInputSettings, differences, served_spec
from heatprice.config.settings import PublishSettings, WorkspaceSettings
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.forecast.spec import ForecastSpec
from heatprice.workflows.publish.fallbacks import Fallbacks
from heatprice.workspace.mlflow.registry import Registry, RegistryUnreachable, Version, record, restore
from heatprice.workspace.mlflow.tracking import RunRecord
from heatprice.workspace.models import RegisteredModel
from heatprice.workspace.state import keep_champion, one_at_a_time, spare_champion


def registry_of(settings: WorkspaceSettings) -> Registry:
    return Registry(settings.workspace, settings.tracking.experiment)


def best_at_hand(registry: Registry, fallbacks: Fallbacks, keep_spare: bool = True) -> RegisteredModel | None:
    """The registry's champion, or else its spare copy, or else an earlier champion."""
    version, cause = None, "Run `heatprice retrain`."
    try:
        if version := registry.champion():
            model = registry.load(version)
            if keep_spare:
                keep_champion(registry.workspace, model)
            return model
        fault = "The registry has no champion"
    except RegistryUnreachable as error:
        fault, cause = "The model registry could not be reached", str(error)
    except HeatpriceError as error:
        fault, cause = "The champion is missing or damaged", str(error)
    if spare := spare_champion(registry.workspace):
        fallbacks.add(f"{fault}, so the spare copy of version {spare.version} is used.", cause)
        return spare
    if version and (earlier := loadable_predecessor(registry, version)):
        fallbacks.add(f"{fault}, so the earlier version {earlier[0].number} is used.", cause)
        return earlier[1]
    fallbacks.add(f"{fault}.", cause)
    return None


def loadable_predecessor(registry: Registry, version: Version) -> tuple[Version, RegisteredModel] | None:
    with suppress(RegistryUnreachable):
        for earlier in registry.predecessors(version):
            with suppress(HeatpriceError):
                return earlier, registry.load(earlier)
    return None


def as_trained(settings: PublishSettings, trained: ForecastSpec, notices: Notices) -> PublishSettings:
    """The settings with the issue time and the inputs that the champion was trained for."""
    spec = served_spec(trained, settings.issue)
    if kept := differences(spec, settings.issue):
        say = notices.note if settings.issue == ForecastSpec() else notices.warn
        say(f"The champion keeps its own {' and '.join(kept)}. To change that, run `heatprice retrain`.")
    issue = IssueSettings(time=spec.issue_time, days=spec.days, quantiles=spec.quantiles)
    inputs = OwnInputSettings(future=spec.future, past=spec.past)
    return settings.model_copy(update={"issue_keys": issue, "inputs": inputs})


def on_champions_time(settings: PublishSettings) -> PublishSettings:
    """For what must know when a day is due without waiting for the registry."""
    spare = spare_champion(settings.workspace)
    return as_trained(settings, spare.forecaster.spec, Notices(quiet=True)) if spare else settings


def refuse_synthetic_town(workspace: Path, synthetic: bool, stored_is_synthetic: bool) -> None:
    """Forgetting the data keys must not put the synthetic town's figures among a real network's."""
    if synthetic and not stored_is_synthetic:
        raise InputError(
            f"data.demand: missing, but {workspace.resolve()} is the workspace of a real network. "
            "Give its files, or another workspace for the synthetic town."
        )


def roll_back(registry: Registry) -> str:
    """Make the previous champion the champion again, and say so."""
    place = registry.workspace.resolve()
    if registry.champion() is None:
        raise InputError(f"{place}: has no champion to roll back. Check workspace=DIR.")
    with one_at_a_time(registry.workspace, "registry"):
        champion = registry.champion()
        if champion is None or (earlier := loadable_predecessor(registry, champion)) is None:
            raise InputError(
                f"{place}: no earlier champion can be loaded. Run `heatprice retrain` for a new one."
            )
        version, model = earlier
        reason = f"Rolled back from version {champion.number} to version {version.number}."
        restore(registry, version, reason)
        keep_champion(registry.workspace, model)
        record(registry, RunRecord("rollback", time.time(), {}, {"reason": reason}))
    return reason
