"""Plain values in conf/ as their writer meant them.

Hydra reads YAML 1.1, in which NO is false, 007 is 7 and 14:00 is 840. Here they are text, as in YAML 1.2. The
settings still take yes and no where they want true or false.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import yaml
from omegaconf import _utils

_TEXT = re.compile(r"(?i)yes|no|on|off|[-+]?0[\d_]+|[-+]?0[xb][\da-f_]+|[-+]?[\d_]+(:\d+)+(\.[\d_]*)?")
_omegaconf_loader = _utils.get_yaml_loader


def needs_quotes(value: Any) -> bool:
    """
    >>> [needs_quotes(value) for value in ("NO", "007", "14:00", "SE", "0.5", 7)]
    [True, True, True, False, False, False]
    """
    return isinstance(value, str) and _TEXT.fullmatch(value) is not None


def read_as_meant() -> None:
    """From now on. OmegaConf has no public way to choose its loader."""
    _utils.get_yaml_loader = _loader


@contextmanager
def reading_as_meant() -> Iterator[None]:
    """In this block alone, since a notebook may have configs of its own."""
    before = _utils.get_yaml_loader
    read_as_meant()
    try:
        yield
    finally:
        _utils.get_yaml_loader = before


def _loader(**options: Any) -> Any:
    class Loader(_omegaconf_loader(**options)):  # type: ignore[misc]
        def resolve(self, kind: type, value: Any, implicit: Any) -> str:
            if kind is yaml.ScalarNode and needs_quotes(value):
                return "tag:yaml.org,2002:str"
            return super().resolve(kind, value, implicit)

    return Loader
