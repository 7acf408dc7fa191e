"""What a scenario changes, in words. It is read from the cases, so it holds however they were written."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from pydantic import BaseModel

from heatprice.core.numbers import readable
from heatprice.network.dispatch.case import DispatchCase
from heatprice.plant.capacity import rated_mw
from heatprice.plant.units import Unit

_MOST_CHANGES = 8
# The ends of keys, the longer of two that fit first, and what they stand for.
_UNITS = {
    "_mw_per_hour": " MW/h",
    "_w_per_m2": " W/m²",
    "_gj_per_t": " GJ/t",
    "_t_per_mwh": " t/MWh",
    "_t_per_h": " t/h",
    "_per_mwh": " {currency}/MWh",
    "_hours": " h",
    "_mwh": " MWh",
    "_mw": " MW",
    "_m2": " m²",
    "_km": " km",
    "_c": " °C",
}


def changes_in_words(base: DispatchCase, scenario: DispatchCase) -> str:
    found = list(_differences(base, scenario, (), base.currency))
    if len(found) > _MOST_CHANGES:
        found[_MOST_CHANGES - 1 :] = [f"and {len(found) - _MOST_CHANGES + 1} more changes"]
    return "; ".join(found) or "nothing"


def _differences(old: Any, new: Any, place: tuple[str, ...], currency: str) -> Iterator[str]:
    if old == new or place == ("note",):
        return
    if all(isinstance(side, BaseModel | Mapping) for side in (old, new)):
        old, new = dict(old), dict(new)
        for key in old | new:
            yield from _differences(old.get(key), new.get(key), (*place, key), currency)
        return
    names = place[1:] if len(place) > 2 or isinstance(old or new, Unit) else place
    if isinstance(new, BaseModel):
        yield f"adds {' '.join(names)}{_size(new) if isinstance(new, Unit) else ''}"
    elif isinstance(old, BaseModel) and new is None:
        yield f"removes {' '.join(names)}"
    else:
        ending = next((ending for ending in _UNITS if names[-1].endswith(ending)), "")
        subject = " ".join([*names[:-1], names[-1].removesuffix(ending).replace("_", " ")])
        before, after = _value(old), _value(new)
        mean = " on average" * any(_is_series(side) for side in (old, new))
        change = "differs" if before == after else f"goes from {before} to {after}"
        yield f"{subject} {change}" + (before != after) * (
            _UNITS.get(ending, "").format(currency=currency) + mean
        )


def _is_series(value: Any) -> bool:
    return isinstance(value, tuple) and bool(value) and isinstance(value[0], float)


def _value(value: Any) -> str:
    if _is_series(value):
        return readable(float(np.mean(value)))
    if isinstance(value, float):
        return f"{value:,.10g}"
    if isinstance(value, tuple):
        return f"{len(value)} entries"
    return "unset" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _size(unit: Unit) -> str:
    if unit.extend:
        return " (its size is chosen)"
    if unit.area_m2:
        return f" ({unit.area_m2:,g} m²)"
    return f" ({unit.capacity_mwh:,g} MWh)" if unit.kind == "storage" else f" ({readable(rated_mw(unit))} MW)"
