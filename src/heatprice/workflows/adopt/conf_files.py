"""Edit conf/ as its owner would: each value in the file that holds it, with the comments kept."""

import shutil
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from hydra import compose
from omegaconf import OmegaConf

from heatprice.config.compose import WHOLE_GROUPS, hydra_at, search_path
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.workflows.adopt.differences import ABSENT, ChangedSetting, differences
from heatprice.workflows.pipeline.layout import edited_yaml


def edit_conf(conf: Path, wanted: Mapping[str, Any], changes: list[ChangedSetting]) -> None:
    """Make `changes`, after which conf/ is to compose as `wanted`."""
    with edited_yaml(conf / "config.yaml") as config:
        groups = {key: entry for entry in config["defaults"] if isinstance(entry, dict) for key in entry}
        for section in dict.fromkeys(change.path[0] for change in changes):
            own = [change for change in changes if change.path[0] == section]
            if section in WHOLE_GROUPS:
                config.pop(section, None)  # values here would be laid over every choice
                groups[section][section], own = _nearest(
                    conf, section, groups[section][section], wanted[section]
                )
            in_file = [each for each in own if section in groups and not _holds(config, each.path)]
            for change in own:
                if change not in in_file:
                    apply(config, change.path, change.theirs)
            if in_file:
                _edit_option(conf, f"{section}/{groups[section][section]}.yaml", in_file)


def apply(document: MutableMapping[str, Any], path: tuple[str, ...], value: Any) -> None:
    *parents, last = path
    for parent in parents:
        document = document.setdefault(parent, {})
    if value is ABSENT:
        document.pop(last, None)
    else:
        document[last] = value


def _nearest(conf: Path, group: str, current: str, wanted: Any) -> tuple[str, list[ChangedSetting]]:
    """The group's option that takes the fewest changes, and those. It must have no key too many."""
    files = {file.stem: file for folder in (SHIPPED_CONF, conf) for file in (folder / group).glob("*.yaml")}
    fitting = {}
    with hydra_at(conf):
        for name in sorted(files, key=lambda name: (name != current, name)):
            with suppress(Exception):  # an option that is broken, and not in use
                option: Any = OmegaConf.load(files[name])
                if "defaults" in option:  # composing is slow
                    option = compose(f"{group}/{name}", [search_path()])[group]
                found = differences(OmegaConf.to_container(option, resolve=True), wanted, (group,))
                if not any(each.theirs is ABSENT or each.key == "model.name" for each in found):
                    fitting[name] = found
    if fitting:
        return min(fitting.items(), key=lambda item: len(item[1]))
    new = next(name for number in count(1) if (name := f"adopted{number}") not in files)
    return new, differences({}, wanted, (group,))


def _edit_option(conf: Path, name: str, changes: list[ChangedSetting]) -> None:
    if not (conf / name).exists() and (SHIPPED_CONF / name).exists():
        (conf / name).parent.mkdir(exist_ok=True)
        shutil.copy(SHIPPED_CONF / name, conf / name)
    with edited_yaml(conf / name) as option:
        for change in changes:
            apply(option, change.path[1:], change.theirs)


def _holds(document: Any, path: tuple[str, ...]) -> bool:
    return not path or (
        isinstance(document, Mapping) and path[0] in document and _holds(document[path[0]], path[1:])
    )
