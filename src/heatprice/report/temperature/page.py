"""The report of `heatprice valuate`."""

import math
from collections.abc import Callable

import pandas as pd
from plotly.graph_objects import Figure

from heatprice.core.notices import Notices
from heatprice.planning.temperature.flows import PARTIES
from heatprice.planning.temperature.study import TemperatureStudy
from heatprice.planning.temperature.valuation import Valuation
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page
from heatprice.report.temperature import charts, words
from heatprice.report.temperature.ranges import range_sections
from heatprice.report.temperature.technologies import technologies_section


def temperature_report(study: TemperatureStudy, notices: Notices) -> str:
    case = study.case
    subtitle = (
        f"{case.demand.houses:,g} houses over {case.years} years at {100 * case.interest_rate:g}% interest. "
        f"Amounts are in {case.currency}."
    )
    parts = _levels, _who_gains, _where_from, _financing, _cost_of_heat, technologies_section, _load
    sections = [*(part(study) for part in parts), _sensitivity(study), *range_sections(study)]
    title, conclusion = "What lower temperatures are worth", words.conclusion(study)
    return render_page(title, subtitle, sections, notices.notes, notices.warnings, conclusion=conclusion)


def gains_table(study: TemperatureStudy) -> pd.DataFrame:
    return pd.DataFrame({"level": name, **valuation.npv} for name, valuation in study.alternatives.items())


def price_table(study: TemperatureStudy) -> pd.DataFrame:
    def row(valuation: Valuation) -> dict[str, float | bool]:
        lowest, highest = valuation.price_range or (math.nan, math.nan)
        return {
            "price": valuation.price_per_mwh,
            "company gains above": lowest,
            "consumers gain below": highest,
            "a price suits both": lowest < highest,
        }

    return pd.DataFrame({"level": name, **row(valuation)} for name, valuation in study.alternatives.items())


def _levels(study: TemperatureStudy) -> Section:
    explanation = Text(
        "A level is the temperature of the water on its way to the houses (supply) and back (return). "
        f"Each is compared with {study.case.reference}. A substation passes the heat on to a house; "
        f"one that also heats the tap water is a booster. {words.abbreviations(study)}"
    )
    levels = [
        Text(f"{words.level_name(study, name)}: {words.substations(valuation)}")
        for name, valuation in study.levels.items()
    ]
    return Section("The levels", [explanation, *levels])


def _who_gains(study: TemperatureStudy) -> Section:
    currency = study.case.currency
    explanation = Text(
        f"Each figure is a net present value: all that a party gains against {study.case.reference}, less "
        "all that it loses, discounted to today. The community is the company and its consumers together. "
        "Society also counts emissions, and treats taxes as transfers."
    )
    blocks: list[Block] = [explanation]
    if assumed := words.changes_over_time(study):
        blocks.append(Text(assumed))
    for name, valuation in study.alternatives.items():
        verdict = (
            f"{words.level_name(study, name)}: {words.verdict(valuation)} {words.fair_prices(valuation)}"
        )
        gains = {
            f"{party}, {currency}": f"{npv:+z,.0f}" if npv else "0" for party, npv in valuation.npv.items()
        }
        blocks += [Text(verdict), Figures(gains)]
    returns = pd.DataFrame(
        {
            "level": name,
            "party": party,
            f"net present value, {currency}": valuation.npv[party],
            "rate of return, %": 100 * _or_nan(valuation.irr[party]),
            "payback, years": _or_nan(valuation.payback_years[party]),
        }
        for name, valuation in study.alternatives.items()
        for party in PARTIES
    )
    caption = (
        "The rate of return is the interest rate at which the net present value is zero. Payback is the time "
        "until the discounted gains have repaid the extra investment. A dash: there is no outlay, it is "
        "never repaid, or the flows have no single rate of return."
    )
    return Section("Who gains", [*blocks, PageTable(returns, caption)])


def _where_from(study: TemperatureStudy) -> Section:
    explanation = Text(
        f"The present value of each item against {study.case.reference}: a gain to the right, a loss to the "
        "left. Units, network and substations are investments; upkeep is operation and maintenance. The "
        "company's and the consumers' costs include value added tax. For the community the heat bill cancels."
    )
    return Section("Where it comes from", [explanation, *_chart_per_level(study, charts.npv_by_item)])


def _financing(study: TemperatureStudy) -> Section | None:
    if (loans := study.case.loans) is None:
        return None
    columns = {
        "lowest_balance": "lowest balance",
        "closing_balance": "left at the end",
        "npv": "gain with loans",
    }
    rows = pd.DataFrame(
        {"level": name}
        | {f"{text}, {study.case.currency}": level["financing"][key] for key, text in columns.items()}
        for name, level in study.summary["levels"].items()
    )
    explanation = Text(
        f"Here the company borrows all that it invests, at {100 * loans.long_term_rate:g}% over "
        f"{loans.years or study.case.years} years. Its account costs {100 * loans.debt_rate:g}% when "
        f"overdrawn and earns {100 * loans.surplus_rate:g}% otherwise. The gain is what it has left at the "
        f"end, free of debt, less the same for {study.case.reference}, discounted to today."
    )
    return Section("Loans", [explanation, PageTable(rows)])


def _cost_of_heat(study: TemperatureStudy) -> Section:
    rows = pd.DataFrame(
        {
            "level": name,
            "network loss, %": 100 * level["loss"],
            "heat sold, MWh": level["heat_sold_mwh"],
            "heat produced, MWh": level["heat_produced_mwh"],
            "peak load, MW": level["peak_mw"],
            "utilisation, %": 100 * _or_nan(level["utilisation"]),
            "fuel, MWh": level["fuel_mwh"],
            "efficiency, %": 100 * level["system_efficiency"],
            f"levelized cost, {study.case.currency}/MWh": _or_nan(level["lcoh_per_mwh"]),
            "project payback, years": _or_nan(level["project_payback_years"]),
        }
        for name, level in study.summary["levels"].items()
    )
    emissions = pd.DataFrame(
        {"level": name}
        | {f"{words.POLLUTANTS.get(gas, gas)}, kg": kg for gas, kg in valuation.emissions_kg.items()}
        for name, valuation in study.levels.items()
    )
    cost = (
        "The levelized cost of heat: the units' yearly costs and fuel taxes, with their investment spread "
        "over their lifetime and less electricity sold and subsidies, per MWh sold in the first year. It "
        "leaves out the network and value added tax."
    )
    year = (
        "The first year. The loss is the share of the heat produced that the pipes lose. Utilisation is the "
        "units' heat over what they could make at full load, without solar. Fuel includes the "
        "substations'. Efficiency is the houses' heat over that fuel; heat pumps and flue gas condensation "
        "can lift it above 100%. Project payback is the time until the company's whole investment is repaid."
    )
    blocks: list[Block] = [Chart(charts.levelized_cost(study), cost), PageTable(rows, year)]
    if study.case.emission_costs_per_kg:
        blocks.append(PageTable(emissions, "Emissions in the first year."))
    return Section("Cost of heat", blocks)


def _load(study: TemperatureStudy) -> Section:
    units = pd.DataFrame(
        {
            "level": name,
            "unit": words.spaced(unit),
            "capacity, MW": made["capacity_mw"],
            "heat, MWh": made["heat_mwh"],
            "utilisation, %": 100 * _or_nan(made["utilisation"]),
        }
        for name, level in study.summary["levels"].items()
        for unit, made in level["units"].items()
    )
    caption = "Each unit's heat, with the hours of the year sorted from the highest load to the lowest."
    sizes = "Each unit's size, its heat in the first year, and its utilisation over all the years."
    curves = Chart(charts.load_duration(study), caption)
    return Section("Load duration", [curves, PageTable(units, sizes)])


def _sensitivity(study: TemperatureStudy) -> Section:
    factors = study.case.sensitivity.factors
    changes = " or ".join(f"{factor - 1:+.0%}" for factor in sorted({min(factors), max(factors)}))
    explanation = Text(
        f"Each bar runs from the net present value to what it becomes when one input changes by {changes} "
        "at all levels. Each party has its own scale, and lists only the inputs that move its value, the "
        "strongest first."
    )
    return Section("Sensitivity", [explanation, *_chart_per_level(study, charts.tornado)])


def _chart_per_level(
    study: TemperatureStudy, draw: Callable[[TemperatureStudy, str], Figure | None]
) -> list[Block]:
    blocks: list[Block] = []
    for name, valuation in study.alternatives.items():
        caption = f"{words.level_name(study, name)}."
        if unmoved := [party for party, items in valuation.npv_by_item.items() if not items.round(2).any()]:
            caption += f" Nothing changes for {words.listed(unmoved)}."
        figure = draw(study, name)
        blocks.append(Text(caption) if figure is None else Chart(figure, caption))
    return blocks


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value
