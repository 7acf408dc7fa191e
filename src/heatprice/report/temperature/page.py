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


def temperature_report(study: TemperatureStudy, notices: Notices) -> str:
    case = study.case
    subtitle = (
        f"{case.demand.houses:,g} houses over {case.years} years at {100 * case.interest_rate:g}% interest. "
        f"Amounts are in {case.currency}."
    )
    parts = _levels, _who_gains, _where_from, _cost_of_heat, _load, _sensitivity
    sections = [part(study) for part in parts]
    title, conclusion = "What lower temperatures are worth", words.conclusion(study)
    return render_page(title, subtitle, sections, notices.notes, notices.warnings, conclusion=conclusion)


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


def _levels(study: TemperatureStudy) -> Section:
    explanation = Text(
        "A level is the temperature of the water on its way to the houses (supply) and back (return). "
        f"Each is compared with {study.case.reference}. A substation passes the heat on to a house."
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


def _cost_of_heat(study: TemperatureStudy) -> Section:
    rows = pd.DataFrame(
        {
            "level": name,
            "network loss, %": 100 * level["loss"],
            "heat sold, MWh": level["heat_sold_mwh"],
            "heat produced, MWh": level["heat_produced_mwh"],
            "peak load, MW": level["peak_mw"],
            "fuel, MWh": level["fuel_mwh"],
            "efficiency, %": 100 * level["system_efficiency"],
            f"levelized cost, {study.case.currency}/MWh": _or_nan(level["lcoh_per_mwh"]),
            "project payback, years": _or_nan(level["project_payback_years"]),
        }
        for name, level in study.summary["levels"].items()
    )
    by_level = {f"{name}, kg": level["emissions_kg"] for name, level in study.summary["levels"].items()}
    emissions = pd.DataFrame(by_level).rename(index=words.POLLUTANTS).reset_index(names="pollutant")
    cost = (
        "The levelized cost of heat: the units' yearly costs, with their investment spread over their "
        "lifetime and less electricity sold, per MWh sold. It leaves out the network and value added tax."
    )
    year = (
        "One year. The loss is the share of the heat produced that the pipes lose. Fuel includes the "
        "substations'. Efficiency is the houses' heat over that fuel; heat pumps and flue gas condensation "
        "can lift it above 100%. Project payback is the time until the company's whole investment is repaid."
    )
    blocks: list[Block] = [Chart(charts.levelized_cost(study), cost), PageTable(rows, year)]
    if study.case.emission_costs_per_kg:
        blocks.append(PageTable(emissions, "Emissions in one year."))
    return Section("Cost of heat", blocks)


def _load(study: TemperatureStudy) -> Section:
    units = pd.DataFrame(
        {"level": name, "unit": unit, "capacity, MW": made["capacity_mw"], "heat, MWh": made["heat_mwh"]}
        for name, level in study.summary["levels"].items()
        for unit, made in level["units"].items()
    )
    caption = "Each unit's heat, with the hours of the year sorted from the highest load to the lowest."
    if any(unit.casefold() == "chp" for unit in study.case.units):
        caption += " CHP is combined heat and power."
    curves = Chart(charts.load_duration(study), caption)
    return Section("Load duration", [curves, PageTable(units, "Each unit's size, and its heat in one year.")])


def _sensitivity(study: TemperatureStudy) -> Section:
    explanation = Text(
        "Each bar runs from the net present value to what it becomes when one input is 20% lower or higher "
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
