"""Nested documents, key by key."""

from collections.abc import Iterator, Mapping
from typing import Any


def merged(document: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `document` with `changes` applied at every depth. None removes an entry.

    >>> merged({"a": {"x": 1, "y": 2}, "b": 3}, {"a": {"x": 5}, "b": None})
    {'a': {'x': 5, 'y': 2}}
    """
    result = dict(document)
    for key, change in changes.items():
        if change is None:
            result.pop(key, None)
        elif isinstance(change, Mapping) and isinstance(result.get(key), Mapping):
            result[key] = merged(result[key], change)
        else:
            result[key] = change
    return result


def dotted_items(node: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every entry at every depth, sections too, under a key such as `model.steps`."""
    for key, child in node.items():
        yield f"{prefix}{key}", child
        if isinstance(child, Mapping):
            yield from dotted_items(child, f"{prefix}{key}.")
