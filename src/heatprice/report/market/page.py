"""The market's report."""

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.network.market.costs import cost_without_interest
from heatprice.network.market.study import MarketStudy
from heatprice.network.market.trade import Trade
from heatprice.plant.finance import capital_recovery_factor
from heatprice.report.market import charts
from heatprice.report.market.network import network_section, temperature_section
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_DAY_CAPTION = "With the case's final hours and limits."


def market_report(
    name: str, study: MarketStudy, sensitivities: pd.DataFrame, day: Trade | None, notices: Notices
) -> str:
    trade, case = study.trade, study.trade.case
    local = wall_clock(trade.conditions.times, case.timezone)
    subtitle = (
        f"{name}: {len(case.bidders)} bidders at {len(case.nodes)} nodes; {len(local):,} steps of "
        f"{case.step_minutes:g} minutes from {local[0]:%Y-%m-%d}, which stand for one year."
    )
    sections = [
        _prices(study),
        Section("Forecast day", [Chart(charts.prices(day), _DAY_CAPTION)] if day else []),
        _merit_order(trade),
        _producers(study),
        _customers(study),
        _sensitivity(trade, sensitivities),
        network_section(study),
        temperature_section(study.thermal) if study.thermal else None,
    ]
    return render_page("Heat market", subtitle, sections, notices.notes, notices.warnings)


def _prices(study: MarketStudy) -> Section:
    trade, currency = study.trade, study.trade.case.currency
    figures = {
        f"Average price, {currency}/MWh": readable(trade.average_price),
        f"With markup, {currency}/MWh": readable(trade.unit_cost),
        f"Average LCOH, {currency}/MWh": readable(trade.average_lcoh_price),
        "Heat sold, MWh": readable(trade.mwh(trade.sold_mw)),
        "Unserved, MWh": readable(trade.mwh(trade.unserved_mw)),
        "Rounds": f"{len(trade.rounds.assumed)}{'' if trade.rounds.converged else ', not converged'}",
    }
    caption = (
        "The clearing price, and what the same heat would cost if each unit were paid its own levelised cost "
        "(LCOH). The gap is the producers' surplus, or their loss where caps hold the price below it."
    )
    output = Chart(charts.output(trade), "Who runs.")
    return Section("Prices", [Figures(figures), Chart(charts.prices(trade), caption), output])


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
        caption = f"Limits on bids, {trade.case.currency}/MWh."
        blocks.append(PageTable(pd.DataFrame(columns).reset_index(), caption))
    return Section("Merit order", blocks)


def _producers(study: MarketStudy) -> Section:
    returns, currency = study.returns, study.trade.case.currency
    losing = int((returns["npv"] < 0).sum())
    table = returns[["unit", "type", "node", "capacity_mw", "full_load_hours", "npv", "irr", "payback_years"]]
    headings = ["MW", "full-load hours", f"NPV, {currency}", "rate of return, %", "payback, years"]
    table = table.assign(irr=100 * table["irr"]).set_axis([*table.columns[:3], *headings], axis="columns")
    text = (
        f"{losing} of {len(returns)} bidders do not earn their costs back. A unit that runs less bids more, "
        "and so runs less still: it can be locked out even where it would be cheaper, and one that bids its "
        "cap may never recover its cost."
    )
    caption = "Full-load hours, and net present value (NPV) over each unit's lifetime."
    chart = Chart(charts.returns(study.trade, returns), caption)
    return Section("Producers", [Text(text), chart, PageTable(table)])


def _customers(study: MarketStudy) -> Section:
    case, summary, currency = study.trade.case, study.summary(), study.trade.case.currency
    figures = {
        f"Household, {currency} a year": summary["household_cost_per_year"],
        f"Operation cost, {currency}/MWh": summary["operation_cost_per_mwh"],
        f"Standing cost, {currency}/MW a year": summary["standing_cost_per_mw_year"],
        f"Network's NPV, {currency}": summary["network_npv"],
    }
    blocks: list[Block] = [Figures({name: readable(value) for name, value in figures.items()})]
    if (household := case.market.household) and (bill := study.household_bill):
        caption = f"A household of {1000 * household.capacity_mw:g} kW and {household.heat_mwh:g} MWh a year."
        blocks.append(Chart(charts.bill(bill, currency), caption))
    if (network := case.market.network) and network.lifetime_years and network.investment:
        rate = case.interest_rate or 0
        capital = network.investment * capital_recovery_factor(rate, network.lifetime_years)
        blocks.append(
            Text(
                "The standing charge repays the network without interest, so its NPV is negative at any "
                f"rate above 0. It collects {readable(cost_without_interest(network))} {currency} a year "
                f"for the network; with interest at {100 * rate:g}%, the network costs "
                f"{readable(capital + network.fixed_om_per_year)} {currency}."
            )
        )
    return Section("Customers", blocks)


def _sensitivity(trade: Trade, runs: pd.DataFrame) -> Section | None:
    if runs.empty or trade.unit_cost is None:
        return None
    caption = "The change in the unit cost when one input changes, and the market is cleared anew."
    blocks: list[Block] = [Chart(charts.sensitivity(runs, trade.unit_cost, trade.case.currency), caption)]
    doubtful = runs[(runs["unserved_mwh"] > 0) | ~runs["converged"]]
    if len(doubtful):
        blocks.append(PageTable(doubtful, "Runs that leave heat unserved, or whose hours do not converge."))
    return Section("Sensitivity", blocks)
