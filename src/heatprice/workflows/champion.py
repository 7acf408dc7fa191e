"""The champion, or the next best model that can be had."""

from contextlib import suppress

from heatprice.config.settings import Settings
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.workflows.publish.fallbacks import Fallbacks
from heatprice.workspace.models import RegisteredModel
from heatprice.workspace.registry import Registry, RegistryUnreachable, Version
from heatprice.workspace.state import keep_champion, spare_champion


def registry_of(settings: Settings) -> Registry:
    return Registry(settings.workspace, settings.tracking.experiment)


def best_at_hand(settings: Settings, fallbacks: Fallbacks) -> RegisteredModel | None:
    """The registry's champion, or else its spare copy, or else an earlier champion."""
    registry, version, cause = registry_of(settings), None, "Run `heatprice retrain`."
    try:
        if version := registry.champion():
            model = registry.load(version)
            keep_champion(settings.workspace, model)
            return model
        fault = "The registry has no champion"
    except RegistryUnreachable as error:
        fault, cause = "The model registry could not be reached", str(error)
    except HeatpriceError as error:
        fault, cause = "The champion is missing or damaged", str(error)
    if spare := spare_champion(settings.workspace):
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


def refuse_synthetic_town(settings: Settings, synthetic: bool) -> None:
    """Forgetting the data keys must not put the synthetic town's figures among a real network's."""
    if not settings.data.demand and not synthetic:
        raise InputError(
            f"data.demand: missing, but {settings.workspace.resolve()} is the workspace of a real network. "
            "Give its files, or another workspace for the synthetic town."
        )
