"""The report of `heatprice valuate`."""

import math

import pandas as pd

from heatprice.core.notices import Notices
from heatprice.planning.temperature.flows import PARTIES
from heatprice.planning.temperature.study import TemperatureStudy
from heatprice.planning.temperature.valuation import Valuation
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page
from heatprice.report.temperature import charts


def temperature_report(study: TemperatureStudy, notices: Notices) -> str:
    case, first = study.case, study.levels[study.case.reference]
    subtitle = (
        f"{case.demand.houses:,g} houses over {case.years} years at {100 * case.interest_rate:g}% interest, "
        f"against {case.reference} at {first.level.temperatures}. Amounts are in {case.currency}."
    )
    sections = [part(study) for part in (_who_gains, _where_from, _cost_of_heat, _load, _sensitivity)]
    title = "What lower temperatures are worth"
    return render_page(title, subtitle, sections, notices.notes, notices.warnings)


def gains_table(study: TemperatureStudy) -> pd.DataFrame:
    return pd.DataFrame({"level": name, **valuation.npv} for name, valuation in study.alternatives.items())


def price_table(study: TemperatureStudy) -> pd.DataFrame:
    def row(valuation: Valuation) -> dict[str, float | bool]:
        lowest, highest = valuation.price_range or (math.nan, math.nan)
        return {
            "price": study.case.price_at(valuation.level),
            "company gains above": lowest,
            "consumers gain below": highest,
            "a price suits both": lowest < highest,
        }

    return pd.DataFrame({"level": name, **row(valuation)} for name, valuation in study.alternatives.items())


def _who_gains(study: TemperatureStudy) -> Section:
    blocks: list[Block] = [Text("The community is the company and its consumers together.")]
    for name, valuation in study.alternatives.items():
        verdict = f"{name} at {valuation.level.temperatures}: {_verdict(valuation)} {_fair_prices(valuation)}"
        gains = {f"{name}, {party}": f"{npv:+z,.0f}" if npv else "0" for party, npv in valuation.npv.items()}
        blocks += [Text(verdict), Figures(gains)]
    returns = pd.DataFrame(
        {
            "level": name,
            "party": party,
            "net present value": valuation.npv[party],
            "rate of return, %": 100 * _or_nan(valuation.irr[party]),
            "payback, years": _or_nan(valuation.payback_years[party]),
        }
        for name, valuation in study.alternatives.items()
        for party in PARTIES
    )
    caption = "A dash: there is no outlay, it is never repaid, or the flows have no single rate of return."
    return Section("Who gains", [*blocks, PageTable(returns, caption)])


def _verdict(valuation: Valuation) -> str:
    npv = valuation.npv
    groups = {
        "a gain for": [party for party in PARTIES if npv[party] > 0],
        "a loss for": [party for party in PARTIES if npv[party] < 0],
        "no change for": [party for party in PARTIES if npv[party] == 0],
    }
    parts = [f"{outcome} {_listed(parties)}" for outcome, parties in groups.items() if parties]
    return f"{'; '.join(parts)}."


def _listed(parties: list[str]) -> str:
    *others, last = [party if party == "society" else f"the {party}" for party in parties]
    return f"{', '.join(others)} and {last}" if others else last


def _fair_prices(valuation: Valuation) -> str:
    if valuation.price_range is None:
        return "No heat is sold, so no price changes this."
    lowest, highest = valuation.price_range
    unit, price = f"{valuation.case.currency}/MWh", valuation.case.price_at(valuation.level)
    if lowest < highest:
        return (
            f"Both sides gain at a heat price from {lowest:,.2f} to {highest:,.2f} {unit} (now {price:,.2f})."
        )
    return (
        f"No heat price suits both sides: the company needs over {lowest:,.2f} {unit}, "
        f"and the consumers under {highest:,.2f}."
    )


def _where_from(study: TemperatureStudy) -> Section:
    explanation = Text(
        "Present values of each item. The company's and the consumers' costs include VAT. For the "
        "community the heat bill cancels. Society counts emissions, and treats taxes as transfers."
    )
    by_item = [Chart(charts.npv_by_item(valuation), name) for name, valuation in study.alternatives.items()]
    return Section("Where it comes from", [explanation, *by_item])


def _cost_of_heat(study: TemperatureStudy) -> Section:
    rows = pd.DataFrame(
        {
            "level": name,
            "loss, %": 100 * level["loss"],
            "sold, MWh": level["heat_sold_mwh"],
            "produced, MWh": level["heat_produced_mwh"],
            "peak, MW": level["peak_mw"],
            "fuel, MWh": level["fuel_mwh"],
            "efficiency, %": 100 * level["system_efficiency"],
            "cost per MWh": _or_nan(level["lcoh_per_mwh"]),
            "project payback, years": _or_nan(level["project_payback_years"]),
        }
        for name, level in study.summary["levels"].items()
    )
    emissions = pd.DataFrame([level["emissions_kg"] for level in study.summary["levels"].values()])
    emissions.insert(0, "level", list(study.levels), allow_duplicates=True)
    cost = "The units' levelized cost per MWh sold, without network or VAT."
    year = "One year. Fuel includes the boosters'. The project is the company's whole investment."
    blocks: list[Block] = [Chart(charts.levelized_cost(study), cost), PageTable(rows, year)]
    if study.case.emission_costs_per_kg:
        blocks.append(PageTable(emissions, "Emissions in kg a year."))
    return Section("Cost of heat", blocks)


def _load(study: TemperatureStudy) -> Section:
    units = pd.DataFrame(
        {"level": name, "unit": unit, "capacity, MW": made["capacity_mw"], "heat, MWh": made["heat_mwh"]}
        for name, level in study.summary["levels"].items()
        for unit, made in level["units"].items()
    )
    curves = Chart(charts.load_duration(study), "Heat produced, from the highest load to the lowest.")
    return Section("Load duration", [curves, PageTable(units)])


def _sensitivity(study: TemperatureStudy) -> Section:
    explanation = Text(
        "Net present values when one input is 20% lower or higher at all levels. The inputs that move the "
        "community's value most come first."
    )
    tornadoes = [Chart(charts.tornado(study, name), name) for name in study.alternatives]
    return Section("Sensitivity", [explanation, *tornadoes])


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value
