"""Words as the shell passes them -> overrides that Hydra accepts."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Quote, QuotedString
from hydra.errors import HydraException

from heatprice.core.errors import InputError, suggest
from heatprice.core.merging import dotted_items

_WORD = re.compile(r"(?P<prefix>\+{0,2})(?P<key>[^=+\-][^=]*)=(?P<value>.*)", re.DOTALL)
_OPEN_SECTIONS = (
    "changes.",
    "model.members",  # an earlier release's conf/model/blend.yaml lacks it
    "model.params.",
    "what_if.",
    "bills.exchange_rates.",
    "hydra.",
    "hydra/",
)  # their keys are checked where they are used


@dataclass(frozen=True)
class Word:
    key: str
    value: str
    prefix: str = ""  # Hydra's + or ++

    @classmethod
    def parse(cls, text: str) -> "Word":
        match = _WORD.fullmatch(text)
        if not match:
            raise InputError(
                f'"{text}" is not a setting. Write key=value, and quote a value that has spaces.'
            )
        return cls(match["key"], match["value"], match["prefix"])

    def override(self, sweep: bool) -> str:
        """Set the key whether or not the workspace's own conf/ knows it yet."""
        prefix = self.prefix if self.key.startswith("hydra") else "++"
        return f"{prefix}{self.key}={_escaped(self.value, sweep)}"


def check_key(word: Word, known: Mapping[str, Any]) -> None:
    """Refuse a key that is not in the config, and name the nearest that is."""
    keys = [key for key, _ in dotted_items(known)]
    parent = word.key.rpartition(".")[0]
    optional_plant_key = parent.startswith("plant") and parent in keys
    if not (word.prefix or word.key in keys or word.key.startswith(_OPEN_SECTIONS) or optional_plant_key):
        same_ending = sorted((key for key in keys if key.endswith(f".{word.key}")), key=len)
        cure = f"Did you mean {same_ending[0]}?" if same_ending else suggest(word.key, keys, cutoff=0)
        raise InputError(f"{word.key}: unknown key. {cure}")


def _escaped(value: str, sweep: bool) -> str:
    """Quote what Hydra's grammar would reject or change, such as `Effekt (kW)` or `ä.csv`."""
    with suppress(HydraException):
        parsed = OverridesParser.create().parse_override(f"key={value}")
        if sweep or not parsed.is_sweep_override():
            return value
    if re.fullmatch(r"\[[^][]*]", value):
        return f"[{','.join(_escaped(item.strip(), sweep=False) for item in value[1:-1].split(','))}]"
    if sweep and len(choices := re.split(r",(?![^[]*])", value)) > 1:
        return ",".join(_escaped(choice, sweep=False) for choice in choices)
    return QuotedString(value, Quote.single).with_quotes()
