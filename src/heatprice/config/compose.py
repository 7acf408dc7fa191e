"""Compose the settings with Hydra, from a workspace's own conf/ or else from the shipped one."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cache, reduce
from operator import getitem
from pathlib import Path
from typing import Any

import yaml
from hydra import compose, initialize_config_dir
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.utils import create_config_search_path
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from heatprice.config.issue import is_day
from heatprice.config.scalars import reading_as_meant
from heatprice.config.words import Word, check_key
from heatprice.core.errors import InputError, suggest
from heatprice.core.shipped import SHIPPED_CONF

WHOLE_GROUPS = ("model", "plant")  # a choice of these replaces the default, and is not laid over it
GROUPS = (*WHOLE_GROUPS, "network")
DATA_FILES = (
    "demand",
    "weather",
    "weather_forecast",
    "electricity",
    "customers",
    "inputs",
    "holidays",
    "costs",
    "state",
)
PATH_KEYS = (
    *(f"data.{name}" for name in DATA_FILES),
    "plant_file",
    "case",
    "forecast",
    "out",
    "bills.tariff_files",
    "meters.groups",
    "export",
    "bills.volume.files",
    "bills.return_temperature.files",
)


@dataclass(frozen=True)
class Request:
    """A command line in Hydra's terms."""

    conf: Path
    overrides: list[str]
    name: str = "config"
    anchor: Path | None = None  # what the paths in `conf` are relative to, if not the current folder

    @property
    def keys(self) -> list[str]:
        return [Word.parse(override).key for override in self.overrides]


def parse_request(texts: Sequence[str], sweep: bool = False, conf: Path | None = None) -> Request:
    """Unless `conf` is given, it is the workspace's own, or else the shipped one."""
    words = [Word.parse(text) for text in texts]
    given = {word.key: word.value for word in words}
    workspace = Path(given.get("workspace", ".")).expanduser().resolve()
    from_workspace = conf is None and (workspace / "conf" / "pipeline.yaml").is_file()
    conf = conf or (workspace / "conf" if from_workspace else SHIPPED_CONF)
    choices = [word for word in words if word.key in GROUPS]
    for word in choices:
        _check_choice(word, conf, sweep)

    known = _composed_first(conf, choices)
    overrides = [f"{word.key}={word.value}" for word in choices]
    has_plant_file = given.get("plant_file", known["plant_file"]) not in (None, "null")
    if "plant" in given and "plant_file" not in given:  # the command line wins over the workspace's file
        has_plant_file = False
        overrides.append("++plant_file=null")
    for word in words:
        if word.key.startswith("plant.") and has_plant_file:
            word = replace(word, key=word.key.replace("plant.", "changes.", 1))
        if word.key not in GROUPS:
            check_key(word, dict.fromkeys(GROUPS) | known)
            overrides.append(word.override(sweep))
    return Request(conf, overrides, anchor=workspace if from_workspace and workspace != Path.cwd() else None)


def compose_values(request: Request) -> dict[str, Any]:
    """The composed config as plain values."""
    return completed(_compose(request), request)


def completed(config: DictConfig, request: Request) -> dict[str, Any]:
    """What Hydra composed for a request, as the values that a command takes."""
    values = _values_from(request.conf, config)
    if values["plant_file"] and (ignored := [key for key in request.keys if key.split(".")[0] == "plant"]):
        raise InputError(f"{ignored[0]}: has no effect, as plant_file is used in its place. Leave one out.")
    if request.anchor:
        for key in set(PATH_KEYS).difference(request.keys):
            section, _, name = key.rpartition(".")
            node = value_at(values, section) if section else values
            node[name] = with_paths(node[name], request.anchor.joinpath)
    return values


def _values_from(conf: Path, config: DictConfig) -> dict[str, Any]:
    values = _plain_values(config)
    return values if conf == SHIPPED_CONF else with_shipped_defaults(values)


def _plain_values(config: DictConfig) -> dict[str, Any]:
    try:
        return dict(OmegaConf.to_container(config, resolve=True))  # type: ignore[arg-type]
    except OmegaConfBaseException as error:
        raise InputError(f"{error.full_key}: {str(error).splitlines()[0]}. Correct the value.") from None


def with_shipped_defaults(values: dict[str, Any]) -> dict[str, Any]:
    """Add the keys that a workspace made by an earlier release does not have."""

    def over(defaults: Any, own: Any) -> Any:
        if not (isinstance(defaults, dict) and isinstance(own, dict)):
            return own
        return defaults | {key: over(defaults.get(key), value) for key, value in own.items()}

    defaults = deepcopy(_shipped_defaults())
    return over(defaults, values) | {group: values[group] for group in WHOLE_GROUPS if group in values}


@cache
def _shipped_defaults() -> dict[str, Any]:
    """Composed apart from Hydra's global state, which a sweep may be using."""
    loader = ConfigLoaderImpl(create_config_search_path(str(SHIPPED_CONF)))
    with reading_as_meant():
        config = loader.load_configuration("config", [], RunMode.RUN, from_shell=False)
    return _plain_values(OmegaConf.masked_copy(config, [str(key) for key in config if key != "hydra"]))


def search_path() -> str:
    """The override by which a workspace finds the shipped choices that its own conf/ lacks."""
    return f"hydra.searchpath=['file://{SHIPPED_CONF.as_posix()}']"


def value_at(values: Mapping[str, Any], key: str) -> Any:
    """The value of a dotted key."""
    return reduce(getitem, key.split("."), values)


def with_paths(value: Any, change: Callable[[Path], Path]) -> Any:
    """A path setting, which may be a list, with each path changed."""
    if isinstance(value, list):
        return [with_paths(item, change) for item in value]
    return value if value is None or is_day(value) else change(Path(str(value)).expanduser()).as_posix()


def _composed_first(conf: Path, choices: list[Word]) -> dict[str, Any]:
    """The config with the first option of each choice, to check keys against."""
    first = tuple(f"{word.key}={word.value.split(',')[0]}" for word in choices)
    return (
        _shipped_with(first)
        if conf == SHIPPED_CONF
        else _values_from(conf, _compose(Request(conf, [*first])))
    )


@cache
def _shipped_with(choices: tuple[str, ...]) -> dict[str, Any]:
    """The shipped files never change, and composing them takes a fifth of a second."""
    return _plain_values(_compose(Request(SHIPPED_CONF, [*choices])))


@contextmanager
def hydra_at(conf: Path) -> Iterator[None]:
    """Hydra, set up for a conf/ folder, with its errors told in one line."""
    try:
        with reading_as_meant(), initialize_config_dir(str(conf), version_base="1.3"):
            yield
    except (HydraException, OmegaConfBaseException, yaml.YAMLError) as error:
        cause = " ".join(str(error.__cause__ or error).split())
        raise InputError(f"{conf}: the settings cannot be composed: {cause:.300}") from None


def _compose(request: Request) -> DictConfig:
    with hydra_at(request.conf):
        return compose(request.name, [*request.overrides, search_path()])


def _check_choice(word: Word, conf: Path, sweep: bool) -> None:
    options = sorted(
        {file.stem for folder in (conf, SHIPPED_CONF) for file in (folder / word.key).glob("*.yaml")}
    )
    names = word.value.split(",")
    if len(names) > 1 and not sweep:
        raise InputError(f"{word.key}={word.value}: names more than one. Add -m to sweep over them.")
    for name in names:
        if name not in options:
            own_file = " For a file of your own, use plant_file=FILE." if word.key == "plant" else ""
            raise InputError(f'{word.key}: none is called "{name}". {suggest(name, options)}{own_file}')
