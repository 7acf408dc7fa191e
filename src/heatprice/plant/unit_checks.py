"""Which of a unit's keys go together, and what physics rules out. Each check raises a ValueError."""

from typing import TYPE_CHECKING

from heatprice.plant.dated import levels

if TYPE_CHECKING:
    from heatprice.plant.units import Kind, Unit

_MOST_ON_LOWER_HEATING_VALUE = 1.35  # the wettest wood chips, with all their steam condensed
_HIGHEST_COP = 35  # Carnot's limit for a lift of 10 K to 75 °C

_INCINERATOR = ("lhv_gj_per_t", "feed_t_per_h", "efficiency")
_COLLECTOR = ("area_m2", "efficiency", "irradiance_w_per_m2")
_COLLECTOR_LOSS = ("loss_w_per_m2_k", "fluid_c", "ambient_c")
_LEVELS = ("min_mwh", "initial_mwh", "final_mwh")
_STORE = ("charge_efficiency", "discharge_efficiency", "loss_per_hour", *_LEVELS)
COMMITMENT_KEYS = (
    *("start_cost", "min_up_hours", "min_down_hours", "ramp_mw_per_hour"),
    *("running_for_hours", "stopped_for_hours", "initial_mw"),
)

# For each kind: the keys that it needs, and the keys that it may add to those of every unit.
_KEYS: dict["Kind", tuple[tuple[str, ...], tuple[str, ...]]] = {
    "boiler": (("capacity_mw", "fuel", "efficiency"), ()),
    "chp": (("capacity_mw", "fuel", "efficiency", "electric_efficiency"), ("condensation_mw", "bypass_mw")),
    "heat_pump": (("capacity_mw", "cop"), ("fuel",)),
    "electric_boiler": (("capacity_mw", "efficiency"), ("fuel",)),
    "waste_heat": ((), ("capacity_mw", "price_per_mwh", *_INCINERATOR)),
    "solar": ((), ("capacity_mw", *_COLLECTOR, *_COLLECTOR_LOSS)),
    "storage": (("capacity_mwh",), ("capacity_mw", *_STORE)),
}
_KIND_KEYS = {key for needed, optional in _KEYS.values() for key in needed + optional}


def check_unit(unit: "Unit") -> None:
    for check in (_check_keys_of_kind, _check_sizes, _check_extension, _check_state, _check_physics):
        check(unit)


def _check_keys_of_kind(unit: "Unit") -> None:
    needed, optional = _KEYS[unit.kind]
    for key in sorted(_KIND_KEYS - {*needed, *optional}):
        if unit.gives(key) and getattr(unit, key) != type(unit).model_fields[key].default:
            raise ValueError(f"a {unit.kind} has no {key}. Remove it, or change the kind.")
    _require(unit, needed, f"a {unit.kind}")
    if unit.gives("lhv_gj_per_t") or unit.gives("feed_t_per_h"):
        _require(unit, _INCINERATOR, "an incinerator")
    elif unit.gives("area_m2") or unit.gives("irradiance_w_per_m2"):
        _require(unit, _COLLECTOR + (_COLLECTOR_LOSS if unit.loss_w_per_m2_k else ()), "a solar field")
    elif unit.kind != "storage":
        _require(unit, ("capacity_mw",), f"a {unit.kind} unit")


def _check_sizes(unit: "Unit") -> None:
    limit, most = unit.size_key, getattr(unit, unit.size_key)
    if unit.extend:
        limit, most = "extend.max", unit.extend.max
    for key in _LEVELS if unit.kind == "storage" else ("min_load_mw",):
        if isinstance(most, float) and (getattr(unit, key) or 0) > most and (most or key in _LEVELS):
            raise ValueError(f"{key} is above {limit} ({most:g}). Lower it.")
    if unit.final_mwh is not None and unit.initial_mwh is None:
        raise ValueError("final_mwh needs initial_mwh. Add that, or remove both.")


def _check_extension(unit: "Unit") -> None:
    if unit.extend is None:
        return
    standing, cost = getattr(unit, unit.size_key), unit.size_key.replace("capacity", "cost_per")
    if getattr(unit.extend, cost) is None:
        raise ValueError(f"a {unit.kind} is extended at a {cost}. Give that.")
    for key in ("area_m2", "feed_t_per_h", "condensation_mw", "bypass_mw"):
        if getattr(unit, key):
            raise ValueError(f"extend cannot size {key}. Describe the unit by availability instead.")
    if not isinstance(standing, float):
        raise ValueError("with extend, capacity_mw is one number. Let availability vary instead.")
    if unit.extend.max is not None and unit.extend.max < standing:
        raise ValueError(f"extend.max is the size in all, but is under {unit.size_key}. Raise it.")
    if unit.extend.max is None and (unit.is_switched or unit.ramp_mw_per_hour):
        raise ValueError("extend needs max for a unit with a minimum load, starts or a ramp. Add it.")


def _check_state(unit: "Unit") -> None:
    for key in (key for key in COMMITMENT_KEYS if unit.kind == "storage" and getattr(unit, key)):
        raise ValueError(f"a storage has no {key}. Remove it, or change the kind.")
    if unit.gives("running_for_hours") and unit.gives("stopped_for_hours"):
        raise ValueError("running_for_hours and stopped_for_hours cannot both hold. Keep one.")
    if unit.initial_mw and not unit.gives("running_for_hours"):
        raise ValueError("initial_mw needs running_for_hours. Add that, or remove both.")
    for key in filter(unit.gives, ("initial_mwh", "final_mwh")):
        if getattr(unit, key) < unit.min_mwh:
            raise ValueError(f"{key} is under min_mwh ({unit.min_mwh:g}). Raise it.")


def _check_physics(unit: "Unit") -> None:
    highest = levels(unit.efficiency or 0.0).max()
    if highest > 2:
        raise ValueError(f"efficiency {highest:g} is not a fraction. Write 0.85 for 85%.")
    most = 1 if unit.kind in ("electric_boiler", "solar") else _MOST_ON_LOWER_HEATING_VALUE
    if unit.kind == "chp" and highest + unit.electric_efficiency > most:
        raise ValueError(
            f"efficiency and electric_efficiency add up to {highest + unit.electric_efficiency:g}, which "
            "is more than the fuel holds. Give each per MWh of fuel: efficiency is the heat's alone, not "
            "the total, and electric_efficiency is not the ratio of power to heat."
        )
    if highest > most:
        raise ValueError(f"efficiency {highest:g} is more heat than a {unit.kind} takes in. Lower it.")
    if unit.highest_cop > _HIGHEST_COP:
        raise ValueError(f"no heat pump has a cop of {unit.highest_cop:g}. Write 3 for 300%.")


def _require(unit: "Unit", keys: tuple[str, ...], subject: str) -> None:
    if missing := [key for key in keys if not unit.gives(key)]:
        raise ValueError(f"{subject} needs {' and '.join(missing)}. Add it.")
