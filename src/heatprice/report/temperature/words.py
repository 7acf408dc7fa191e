"""What the report of `heatprice valuate` says in words."""

from heatprice.planning.temperature.flows import PARTIES
from heatprice.planning.temperature.study import TemperatureStudy
from heatprice.planning.temperature.valuation import Valuation

POLLUTANTS = {
    "co2": "carbon dioxide",
    "ch4": "methane",
    "n2o": "nitrous oxide",
    "so2": "sulphur dioxide",
    "nox": "nitrogen oxides",
    "pm25": "fine particles",
}
_ABBREVIATIONS = {
    "DH": "district heating",
    "LTDH": "low-temperature district heating",
    "ULTDH": "ultra-low-temperature district heating",
}


def spaced(name: str) -> str:
    return name.replace("_", " ")


def abbreviations(study: TemperatureStudy) -> str:
    """Of the levels that have DTU's names."""
    return " ".join(f"{name} is {words}." for name, words in _ABBREVIATIONS.items() if name in study.levels)


def conclusion(study: TemperatureStudy) -> str:
    """The level that is best for the company and its consumers together, and who gains by it."""
    case = study.case
    name, best = max(study.alternatives.items(), key=lambda entry: entry[1].npv["community"])
    gain, reference = best.npv["community"], level_name(study, case.reference)
    amount = f"{abs(gain):,.0f} {case.currency} over {case.years} years, in present value"
    if gain <= 0:
        result = f"loses them {amount}" if gain else "changes nothing for them"
        return (
            f"No level is better than {reference} for the company and its consumers together. "
            f"The closest, {level_name(study, name)}, {result}."
        )
    return (
        f"{level_name(study, name)} is best for the company and its consumers together (the community): "
        f"against {reference} they gain {amount}. It is {verdict(best)} {fair_prices(best)}"
    )


def level_name(study: TemperatureStudy, name: str) -> str:
    """Levels are named by the user, so only their temperatures say what they are."""
    level = study.levels[name].level
    return f"{name} ({level.supply_c:g} °C supply, {level.return_c:g} °C return)"


def substations(valuation: Valuation) -> str:
    def described(name: str, share_of_houses: float) -> str:
        substation = valuation.case.substations[name]
        does = "takes all its heat from the network"
        if substation.hot_water_share:
            does = (
                f"makes {substation.hot_water_share:.0%} of the hot water itself, "
                f"at {substation.cop:g} MWh of heat per MWh of {spaced(substation.fuel or '')}"
            )
        return f"{share_of_houses:.0%} of the houses have the substation “{spaced(name)}”, which {does}."

    return " ".join(described(name, share) for name, share in valuation.level.substations.items() if share)


def changes_over_time(study: TemperatureStudy) -> str:
    case = study.case
    rates = {"Demand changes": case.demand.growth_per_year, "Fuel taxes change": case.net_price_index}
    said = [f"{what} by {100 * rate:+g}% a year." for what, rate in rates.items() if rate]
    if case.social_discount_rate is not None:
        said.append(f"Society discounts at {100 * case.social_discount_rate:g}%.")
    return " ".join(said)


def input_name(key: str) -> str:
    """An input of sensitivity.csv in words.

    >>> input_name("fuels.wood_chips"), input_name("interest_rate")
    ('wood chips price', 'interest rate')
    """
    name = f"{key.removeprefix('fuels.')} price" if key.startswith("fuels.") else key
    return {"pipes": "pipe costs", "substations": "substation costs"}.get(name, spaced(name))


def verdict(valuation: Valuation) -> str:
    npv = valuation.npv
    groups = {
        "a gain for": [party for party in PARTIES if npv[party] > 0],
        "a loss for": [party for party in PARTIES if npv[party] < 0],
        "no change for": [party for party in PARTIES if npv[party] == 0],
    }
    parts = [f"{outcome} {listed(parties)}" for outcome, parties in groups.items() if parties]
    return f"{'; '.join(parts)}."


def listed(parties: list[str]) -> str:
    *others, last = [party if party == "society" else f"the {party}" for party in parties]
    return f"{', '.join(others)} and {last}" if others else last


def fair_prices(valuation: Valuation) -> str:
    if valuation.price_range is None:
        return "No heat is sold, so no price changes this."
    lowest, highest = valuation.price_range
    unit, price = f"{valuation.case.currency}/MWh", valuation.price_per_mwh
    if lowest < highest:
        return (
            f"Both sides gain at a heat price from {lowest:,.2f} to {highest:,.2f} {unit} "
            f"(now {price:,.2f}), if {valuation.case.reference} keeps its own."
        )
    return (
        f"No heat price suits both sides: the company needs over {lowest:,.2f} {unit}, "
        f"and the consumers under {highest:,.2f}."
    )
