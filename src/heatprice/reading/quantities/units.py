"""Units as files spell them, and what they are in ours."""

import re
import unicodedata
from dataclasses import dataclass, replace

from heatprice.core.errors import InputError


@dataclass(frozen=True)
class MeasureUnit:
    """A reading times `factor` plus `offset` is in our unit, or in our unit times hours if `summed`."""

    name: str
    spelling: str
    factor: float = 1.0
    offset: float = 0.0
    summed: bool = False


_PER_HOUR = r" ?(/|per|_per_|_) ?h(r|our)?"
_PER_M2 = r" ?(/|per|_per_|_|\.)? ?(m\^?-?2|qm)"
_THERMAL = r"(_?th|t)?"
_DEGREES = r"(°|deg(rees?)?|grad(er)?)[ _.]?"

# Longer spellings come first.
HEAT = (
    MeasureUnit("MW", f"mwh{_PER_HOUR}"),
    MeasureUnit("kW", f"kwh{_PER_HOUR}", 1e-3),
    MeasureUnit("GJ/h", f"gj{_PER_HOUR}", 1 / 3.6),
    MeasureUnit("MJ/h", f"mj{_PER_HOUR}", 1 / 3600),
    MeasureUnit("Gcal/h", f"gcal{_PER_HOUR}|гкал/ч(ас)?", 1.163),
    MeasureUnit("Mcal/h", f"mcal{_PER_HOUR}", 1.163e-3),
    MeasureUnit("kcal/h", f"kcal{_PER_HOUR}", 1.163e-6),
    MeasureUnit("kJ/h", f"kj{_PER_HOUR}", 1 / 3.6e6),
    MeasureUnit("MW", "mj/s"),
    MeasureUnit("kW", "kj/s", 1e-3),
    MeasureUnit("GWh", "gwh", 1e3, summed=True),
    MeasureUnit("MWh", f"mwh{_THERMAL}|megawatt[ -]?hours?", summed=True),
    MeasureUnit("kWh", f"kwh{_THERMAL}|kilowatt[ -]?hours?", 1e-3, summed=True),
    MeasureUnit("Wh", "wh", 1e-6, summed=True),
    MeasureUnit("GW", "gw", 1e3),
    MeasureUnit("MW", f"mw{_THERMAL}|megawatts?"),
    MeasureUnit("kW", f"kw{_THERMAL}|kilowatts?", 1e-3),
    MeasureUnit("W", "w|watts?", 1e-6),
    MeasureUnit("TJ", "tj", 1e3 / 3.6, summed=True),
    MeasureUnit("GJ", "gj", 1 / 3.6, summed=True),
    MeasureUnit("MJ", "mj", 1 / 3600, summed=True),
    MeasureUnit("Gcal", "gcal|гкал", 1.163, summed=True),
    MeasureUnit("kJ", "kj(?!/)", 1 / 3.6e6, summed=True),
    MeasureUnit("Mcal", "mcal", 1.163e-3, summed=True),
    MeasureUnit("kcal", "kcal", 1.163e-6, summed=True),
    MeasureUnit("MMBtu/h", f"mmbtu{_PER_HOUR}", 0.29307107),
    MeasureUnit("MMBtu", "mmbtu", 0.29307107, summed=True),
    MeasureUnit("kBtu/h", f"kbtu{_PER_HOUR}", 0.29307107e-3),
    MeasureUnit("kBtu", "kbtu", 0.29307107e-3, summed=True),
    MeasureUnit("Btu/h", f"btu{_PER_HOUR}|btuh", 0.29307107e-6),
    MeasureUnit("Btu", "btu", 0.29307107e-6, summed=True),
    MeasureUnit("therms", "therms", 0.029307107, summed=True),
)
TEMPERATURE = (
    MeasureUnit("°C", f"({_DEGREES})?(c|celsius)"),
    MeasureUnit("°F", f"({_DEGREES})?(f|fahrenheit)", 5 / 9, -32 * 5 / 9),
    MeasureUnit("K", f"({_DEGREES})?(k|kelvin)", 1, -273.15),
)
SOLAR = (
    MeasureUnit("kWh/m²", f"kwh{_PER_M2}", 1e3, summed=True),
    MeasureUnit("Wh/m²", f"wh{_PER_M2}", summed=True),
    MeasureUnit("kW/m²", f"kw{_PER_M2}", 1e3),
    MeasureUnit("W/m²", f"w{_PER_M2}"),
    MeasureUnit("MJ/m²", f"mj{_PER_M2}", 1e6 / 3600, summed=True),
    MeasureUnit("kJ/m²", f"kj{_PER_M2}", 1e3 / 3600, summed=True),
    MeasureUnit("J/m²", f"j{_PER_M2}", 1 / 3600, summed=True),
    MeasureUnit("J/cm²", r"j[/_ ]?cm\^?-?2", 1e4 / 3600, summed=True),
)
WIND = (
    MeasureUnit("km/h", r"km[/_ ]?[ht]|km_per_h|km?ph", 1 / 3.6),
    MeasureUnit("m/s", r"m[/_ ]?se?[ck]?|m_per_s|mps"),
    MeasureUnit("mph", "mph|mp/h|miles", 0.44704),
    MeasureUnit("kn", "kn|kts?|knots?|knop|knoten", 1852 / 3600),
)
_OTHER = re.compile(r"[%°€$£-]|mm|cm|m|h|s|m3(/[hs])?|l/[hs]|kg/[hs]|t/h|[hkm]?pa|m?bar|\w{1,4}/[km]wh")
_SCALED = re.compile(r"(?:[x×*] ?)?(10+|0[.,]0*1) ?(\D.*)")
_PER_HEAT = re.compile(r"(eur|euro|sek|dkk|nok|kr|[öø]re|ct|snt|[€$£]|\bk?g|\bt|co2e?) ?/ ?[kmg][wj]")
_SPACED_PREFIX = re.compile(r"(?i)(?<![^\W_])([kmg]|kilo|mega)[ _.-]+(wh?|j|cal|btu|watts?)(?![^\W_]|/m)")
_SPACED_HOURS = re.compile(r"(?i)(?<![^\W_])([kmg]?w)[ .·⋅*×-]+(h)(?![^\W_])")
_GLUED = re.compile(r"(?<=[a-z]{3})(?=[kKMG][WJ]|Gcal|[km]wh?\b)")
_BRACKETED = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]\s*$")


def plain(text: str) -> str:
    """Lower case, with ² as 2 and every kind of degree sign as °."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
    return closed_up(text).lower().strip()


def closed_up(text: str) -> str:
    """Units in one piece, lest a part pass for the whole.

    >>> closed_up("K W, M Wh, kW·h, kilo watt, heat_g_j")
    'KW, MWh, kWh, kilowatt, heat_gj'
    """
    return _SPACED_HOURS.sub(r"\1\2", _SPACED_PREFIX.sub(r"\1\2", text))


def exactly(text: str, units: tuple[MeasureUnit, ...]) -> MeasureUnit | None:
    """The unit that `text` is, in brackets or not.

    >>> exactly("[0.1 °C]", TEMPERATURE).factor
    0.1
    """
    text = plain(text).strip("[]() ").removeprefix("in ")
    if (scaled := _SCALED.fullmatch(text)) and (unit := exactly(scaled[2], units)):
        factor = float(scaled[1].replace(",", "."))
        return replace(unit, name=f"{factor:g} {unit.name}", factor=unit.factor * factor)
    return next((unit for unit in units if re.fullmatch(unit.spelling, text)), None)


def is_per_heat(name: str) -> bool:
    """Whether it names money or mass for a unit of heat, as EUR/MWh does and Energie/kWh does not."""
    return _PER_HEAT.search(plain(name)) is not None


def named_in(name: str, units: tuple[MeasureUnit, ...]) -> MeasureUnit | None:
    """The unit in a column's name. A single letter counts only at the end.

    >>> [named_in(name, HEAT).name for name in ["heat_mw_plant", "Energi (kWh/15 min)", "HeatKW"]]
    ['MW', 'kWh', 'kW']
    >>> named_in("Price (EUR/MWh)", HEAT), named_in("Sun W/m²", HEAT), named_in("W side", HEAT)
    (None, None, None)
    """
    if (bracketed := _BRACKETED.search(name)) and (unit := exactly(bracketed[1], units)):
        return unit
    if is_per_heat(name):
        return None
    text = plain(re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", _GLUED.sub(" ", name)))
    for unit in units:
        for match in re.finditer(rf"(?<![^\W\d_])({unit.spelling})(?![^\W\d_]|{_PER_M2})", text):
            if len(match[0]) > 1 or (match.start() and not text[match.end() :].strip(")] ")):
                return unit
    return None


def is_unit(cell: str) -> bool:
    """Whether a header cell holds nothing but a unit, of any quantity."""
    known = exactly(cell, HEAT + TEMPERATURE + SOLAR + WIND)
    return bool(known or _OTHER.fullmatch(plain(cell).strip("[]() ")) or _BRACKETED.match(cell))


def split_unit(name: str) -> tuple[str, MeasureUnit | None]:
    """A customer's name and the heat unit that ends it. A unit in brackets is no part of the name.

    >>> [split_unit(name)[0] for name in ["Villa (kWh)", "School (north)", "shop_kw"]]
    ['Villa', 'School (north)', 'shop_kw']
    """
    if (bracketed := _BRACKETED.search(name)) and (unit := exactly(bracketed[1], HEAT)):
        return name[: bracketed.start()] or name, unit
    suffix = re.search(r"(?:^|[ _,])([A-Za-z]{2,4}(/h)?)$", name)
    return name, exactly(suffix[1], HEAT) if suffix else None


def hinted(text: str, units: tuple[MeasureUnit, ...], key: str) -> MeasureUnit:
    if unit := exactly(text, units):
        return unit
    choices = ", ".join(dict.fromkeys(unit.name for unit in units))
    raise InputError(f'{key}: "{text}" is not a unit of this series. Choose from: {choices}.')


MW, KW = (hinted(name, HEAT, "") for name in ("MW", "kW"))
