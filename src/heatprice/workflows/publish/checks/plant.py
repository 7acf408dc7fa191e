"""What differs between two plants with their pricing settings, and what that does to a day's price."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import pandas as pd


class Difference(NamedTuple):
    key: str
    before: Any  # None where the key is absent
    after: Any

    def __str__(self) -> str:
        """
        >>> print(Difference("interest_rate", 0.035, 0.35), Difference("units.tank", {}, None), sep="; ")
        interest_rate: 0.035 -> 0.35; units.tank: removed
        """
        if self.after is None:
            return f"{self.key}: removed"
        if self.before is None:
            return f"{self.key}: added, {self.after!s:.60}"
        return f"{self.key}: {self.before!s:.60} -> {self.after!s:.60}"


def differences(before: Any, after: Any, key: str = "") -> Iterator[Difference]:
    """Of two JSON values. A series that only gains or sheds rows is the same."""
    if isinstance(before, Mapping) and isinstance(after, Mapping):
        if "stamps_s" in before and "stamps_s" in after:
            before, after = _shared_rows(before, after), _shared_rows(after, before)
        for name in {**before, **after}:
            yield from differences(before.get(name), after.get(name), f"{key}.{name}".lstrip("."))
    elif _is_series(before) and _is_series(after):
        if after[: len(before)] != before:
            yield Difference(key, before, after)
    elif before != after and not (_is_series([before, after]) and math.isclose(before, after)):
        yield Difference(key, before, after)


def price_move(before: pd.Series, after: pd.Series) -> float:
    """The mean size of the hours' changes, as a share of the price, with the sign of their sum."""
    change = after - before
    if not change.any():
        return 0.0
    level = before.abs().mean()
    return math.copysign(change.abs().mean() / level if level else math.inf, change.sum())


def _shared_rows(dated: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    shared = set(other["stamps_s"])
    values = [
        value for stamp, value in zip(dated["stamps_s"], dated["values"], strict=True) if stamp in shared
    ]
    return {**dated, "stamps_s": None, "values": values}


def _is_series(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, int | float) for item in value)
