"""How two sets of settings differ in what makes a forecast, its test and its price."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatprice.config.compose import PATH_KEYS, Request, with_paths
from heatprice.workflows.pipeline.params_file import PARAMS, parse_params

FORECAST_KEYS = ("model", "dataset", "seed", "issue", "inputs")
_PRICE_KEYS = ("plant", "plant_file", "changes", "pricing", "plan")
_OTHER_KEYS = ("data", "read", "open_meteo", "split", "backtest", *_PRICE_KEYS)
_SECRET = ("open_meteo", "api_key")
_MOST_NAMED = 4


class _Absent:
    def __repr__(self) -> str:
        return "-"


ABSENT = _Absent()


@dataclass(frozen=True)
class ChangedSetting:
    path: tuple[str, ...]  # a unit's name may have a dot in it
    ours: Any
    theirs: Any

    @property
    def key(self) -> str:
        return ".".join(map(str, self.path))

    def touches(self, keys: Iterable[str]) -> bool:
        return any(f"{self.key}.".startswith(f"{key}.") or key.startswith(f"{self.key}.") for key in keys)


def comparable(values: Mapping[str, Any], workspace: Path) -> dict[str, Any]:
    """Without the keys of a single run or of operation, and with paths as the workspace's conf/ has them."""
    root = workspace.resolve()

    def from_workspace(path: Path) -> Path:
        path = Path(os.path.normpath(root / path))
        return path.relative_to(root) if path.is_relative_to(root) else path

    kept = deepcopy({key: values[key] for key in (*FORECAST_KEYS, *_OTHER_KEYS)})
    kept[_SECRET[0]].pop(_SECRET[1], None)
    for key in PATH_KEYS:
        section, _, name = key.rpartition(".")
        if name in (node := kept.get(section, {}) if section else kept):
            node[name] = with_paths(node[name], from_workspace)
    return kept


def differences(ours: Any, theirs: Any, path: tuple[str, ...] = ()) -> list[ChangedSetting]:
    """
    >>> [(each.key, each.ours, each.theirs) for each in differences({"a": {"x": 1}}, {"a": {"x": 2, "y": 3}})]
    [('a.x', 1, 2), ('a.y', -, 3)]
    """
    if ours is ABSENT and isinstance(theirs, Mapping) and theirs:
        ours = {}
    if isinstance(ours, Mapping) and isinstance(theirs, Mapping):
        pairs = {key: (ours.get(key, ABSENT), theirs.get(key, ABSENT)) for key in {**ours, **theirs}}
        return [each for key, pair in pairs.items() for each in differences(*pair, (*path, key))]
    return [] if ours == theirs else [ChangedSetting(path, ours, theirs)]


def as_words(found: Iterable[ChangedSetting]) -> list[str]:
    """Their side, as key=value. The keys that went with another model are no news."""
    return [
        f"{each.key.removesuffix('.name') if each.key == 'model.name' else each.key}={shown(each.theirs)}"
        for each in found
        if not (each.path[0] == "model" and each.theirs is ABSENT)
    ]


def shown(value: Any) -> str:
    return "null" if value is None else str(value)


def in_short(words: list[str]) -> str:
    more = f" and {len(words) - _MOST_NAMED} more" if len(words) > _MOST_NAMED else ""
    return ", ".join(words[:_MOST_NAMED]) + more


def disagreement(request: Request, values: Mapping[str, Any]) -> list[str]:
    """A warning if params.yaml has settings that conf/, from which `values` were composed, does not."""
    workspace = request.conf.parent
    with suppress(Exception):  # no fault in that file may stop a publication, which does not read it
        params = comparable(parse_params((workspace / PARAMS).read_text(encoding="utf-8"))[0], workspace)
        found = differences(comparable(values, workspace), params)
        if words := as_words(each for each in found if not each.touches(request.keys)):
            return [
                f"{PARAMS} and conf/ disagree, and this command reads conf/. {PARAMS} has {in_short(words)}. "
                f"Keep that with `heatprice adopt {PARAMS}`, or drop it with `heatprice params`."
            ]
    return []
