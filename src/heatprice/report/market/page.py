"""The market's report."""

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.notices import Notices
from heatprice.core.numbers import counted, readable
from heatprice.network.market.costs import cost_without_interest
from heatprice.network.market.study import MarketStudy
from heatprice.network.market.trade import Trade
from heatprice.plant.finance import capital_recovery_factor
from heatprice.report.market import charts
from heatprice.report.market.alone import joining_verdict, towns_section
from heatprice.report.market.network import network_section
from heatprice.report.market.producers import producers_section
from heatprice.report.market.thermal import feed_verdict, temperature_section
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_DAY_CAPTION = "With the case's final hours and limits."


def market_report(
    name: str, study: MarketStudy, sensitivities: pd.DataFrame, day: Trade | None, notices: Notices
) -> str:
    trade, case = study.trade, study.trade.case
    local = wall_clock(trade.conditions.times, case.timezone)
    subtitle = (
        f"{name}: {counted(len(case.bidders), 'bidder')} at {counted(len(case.nodes), 'node')}; "
        f"{len(local):,} steps "
        f"of {case.step_minutes:g} minutes from {local[0]:%Y-%m-%d}, which stand for one year."
    )
    sections = [
        towns_section(study.comparison, case.currency) if study.comparison else None,
        producers_section(study),
        _prices(study),
        Section("Forecast day", [Chart(charts.prices(day), _DAY_CAPTION)] if day else []),
        _merit_order(trade),
        _customers(study),
        _sensitivity(trade, sensitivities),
        network_section(study),
        temperature_section(study.thermal) if study.thermal else None,
    ]
    return render_page("Heat market", subtitle, sections, notices.notes, notices.warnings, _conclusion(study))


def _conclusion(study: MarketStudy) -> str:
    trade, currency = study.trade, study.trade.case.currency
    sentences = [joining_verdict(study.comparison, currency)] if study.comparison else []
    if trade.average_price is None:
        sentences.append("No heat is sold, so there is no price.")
    else:
        sentences.append(f"The market clears at {readable(trade.average_price)} {currency}/MWh on average.")
    if bill := study.household_bill:
        sentences.append(f"A household pays {readable(sum(bill.values()))} {currency} a year.")
    return " ".join([*sentences, *([feed_verdict(study.thermal)] if study.thermal else [])])


def _prices(study: MarketStudy) -> Section:
    trade, currency = study.trade, study.trade.case.currency
    figures = {
        f"Average price, {currency}/MWh": readable(trade.average_price),
        f"With markup, {currency}/MWh": readable(trade.unit_cost),
        f"Levelised cost, {currency}/MWh": readable(trade.average_lcoh_price),
        "Heat sold, MWh": readable(trade.mwh(trade.sold_mw)),
        "Demand without an offer, MWh": readable(trade.mwh(trade.unserved_mw)),
    }
    text = (
        "The average price is the clearing price, weighted by the heat sold; the markup is the market "
        "operator's. A unit's levelised cost is its fixed and running cost per MWh, and is what it bids. "
        "Bids and full-load hours depend on each other, and "
        f"{'settled' if trade.rounds.converged else 'did not settle'} in "
        f"{counted(len(trade.rounds.assumed), 'round')}. "
        "Demand without an offer is what neither bidders nor the system unit can make."
    )
    if study.thermal and (lacking_mwh := trade.mwh(study.thermal.shortfall_mw)):
        figures["Lacking at substations, MWh"] = readable(lacking_mwh)
        text += (
            " What substations lack also counts heat that was on offer, but that the water could not bring "
            "in time: see Temperatures."
        )
    caption = (
        "The clearing price, and what the same heat would cost if each unit were paid its own levelised "
        "cost. The gap is the producers' surplus, or their loss where caps hold the price below it."
    )
    output = Chart(charts.output(trade), "Who runs: the heat that each type of unit sells.")
    return Section("Prices", [Figures(figures), Text(text), Chart(charts.prices(trade), caption), output])


def _merit_order(trade: Trade) -> Section:
    trading = np.flatnonzero(trade.sold_mw > 0)
    by_demand = trading[np.argsort(trade.demand_mw[trading], kind="stable")]
    steps = {by_demand[len(by_demand) // 2]: "median", by_demand[-1]: "highest"} if len(trading) else {}
    local = wall_clock(trade.conditions.times, trade.case.timezone)
    blocks: list[Block] = [
        Chart(
            charts.merit_order(trade, step),
            f"The offers by bid, in the step with the {rank} demand: {local[step]:%Y-%m-%d %H:%M}.",
        )
        for step, rank in steps.items()
    ]
    limits = trade.limits.table(trade.conditions).dropna(subset=["floor", "cap"], how="all")
    if len(limits):
        wide = limits.pivot_table(["floor", "cap"], "type", "quarter", dropna=False, sort=False)
        columns = {
            f"Q{q} {side}": wide[side, q] for q in limits["quarter"].unique() for side in ("floor", "cap")
        }
        caption = (
            f"The lowest bid allowed (floor) and the highest (cap) by quarter, {trade.case.currency}/MWh."
        )
        blocks.append(PageTable(pd.DataFrame(columns).reset_index(names="Type"), caption))
    return Section("Merit order", blocks)


def _customers(study: MarketStudy) -> Section:
    case, summary, currency = study.trade.case, study.summary(), study.trade.case.currency
    figures = {
        f"Household, {currency} a year": summary["household_cost_per_year"],
        f"Operation cost, {currency}/MWh": summary["operation_cost_per_mwh"],
        f"Standing cost, {currency}/MW a year": summary["standing_cost_per_mw_year"],
        f"Network's net present value, {currency}": summary["network_npv"],
    }
    text = (
        "Beside the heat, customers pay the operation cost, for the pumps and the system unit's fuel, and "
        "the standing cost, for building and keeping up the network and the system unit."
    )
    shown = {name: readable(value) for name, value in figures.items() if value is not None}
    blocks: list[Block] = [Figures(shown), Text(text)] if shown else []
    if (household := case.market.household) and (bill := study.household_bill):
        caption = f"A household of {1000 * household.capacity_mw:g} kW and {household.heat_mwh:g} MWh a year."
        blocks.append(Chart(charts.bill(bill, currency), caption))
    if (network := case.market.network) and network.lifetime_years and network.investment:
        rate = case.interest_rate or 0
        capital = network.investment * capital_recovery_factor(rate, network.lifetime_years)
        blocks.append(
            Text(
                "The standing charge repays the network without interest, so its net present value is "
                f"negative at any rate above 0. It collects {readable(cost_without_interest(network))} "
                f"{currency} a year for the network; with interest at {100 * rate:g}%, the network costs "
                f"{readable(capital + network.fixed_om_per_year)} {currency}."
            )
        )
    if settled := summary["settlement"]:
        credit = settled["credit_per_year"]
        blocks.append(
            Text(
                f"Customers paid an advance of {readable(settled['advance_per_mwh'])} {currency}/MWh for "
                f"operation. At the year's end they {'get back' if credit >= 0 else 'owe'} "
                f"{readable(abs(credit))} {currency}; settlement.csv has each node's part."
            )
        )
    return Section("Customers", blocks)


def _sensitivity(trade: Trade, runs: pd.DataFrame) -> Section | None:
    if runs.empty or trade.unit_cost is None:
        return None
    caption = "The change in the price with markup when one input changes, and the market is cleared anew."
    blocks: list[Block] = [Chart(charts.sensitivity(runs, trade.unit_cost, trade.case.currency), caption)]
    doubtful = runs[(runs["unserved_mwh"] > 0) | ~runs["converged"]]
    if len(doubtful):
        columns = {
            "Input": doubtful["factor"].map(charts.factor_name),
            "Change, %": 100 * doubtful["change"],
            f"With markup, {trade.case.currency}/MWh": doubtful["unit_cost"],
            "Demand without an offer, MWh": doubtful["unserved_mwh"],
            "Hours settled": doubtful["converged"],
        }
        caption = "Runs in which the offers fall short, or whose full-load hours do not settle."
        blocks.append(PageTable(pd.DataFrame(columns), caption))
    return Section("Sensitivity", blocks)
