"""A plant as JSON values, for the record of what a price was made from."""

from typing import Any

from heatprice.plant.plant import Plant


def describe(plant: Plant) -> dict[str, Any]:
    """The keys that are set. A dated file is named and not listed, so new rows leave this as it was."""
    return _without_rows(plant.model_dump(mode="json", exclude_defaults=True, warnings=False))


def _without_rows(node: Any) -> Any:
    if not isinstance(node, dict):
        return node
    rows = ("stamps_s", "values") if "stamps_s" in node else ()
    return {key: _without_rows(child) for key, child in node.items() if key not in rows}
