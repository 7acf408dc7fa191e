"""The section of the market's report on what producers earn."""

import pandas as pd

from heatprice.network.market.study import MarketStudy
from heatprice.report.market import charts
from heatprice.report.market.alone import type_charts
from heatprice.report.page import Chart, PageTable, Section, Text


def producers_section(study: MarketStudy) -> Section:
    returns, alone, currency = study.returns, study.comparison, study.trade.case.currency
    valued = returns["npv"].dropna()
    losing = f"{(valued < 0).sum()} of {len(valued)} producers do not earn their costs back. " * (
        not valued.empty
    )
    text = (
        f"{losing}A unit that runs less bids more, and so runs less still: it can be locked out even where "
        "it would be cheaper, and one that bids its cap may never recover its cost."
    )
    terms = (
        "Full-load hours are a year's heat divided by the capacity. The net present value (NPV) is what a "
        "unit earns over its lifetime, discounted, less its investment; the rate of return is the interest "
        "at which that is zero, and the payback the years until then. A dash means that there is none."
    )
    joined = " joined" if alone else ""
    columns = {
        "Unit": returns["unit"],
        "Node": returns["node"],
        "Capacity, MW": returns["capacity_mw"],
        "Full-load hours alone": alone and alone.producers["alone_full_load_hours"],
        f"Full-load hours{joined}": returns["full_load_hours"],
        f"NPV alone, {currency}": alone and alone.producers["alone_npv"],
        f"NPV{joined}, {currency}": returns["npv"],
        f"Rate of return{joined}, %": 100 * returns["irr"],
        f"Payback{joined}, years": returns["payback_years"],
    }
    table = pd.DataFrame({name: cells for name, cells in columns.items() if cells is not None})
    caption = "Full-load hours and net present value of each unit."
    shown = type_charts(alone, currency) if alone else [Chart(charts.returns(study.trade, returns), caption)]
    return Section(
        "Producers", [Text(text), Text(terms), *shown, PageTable(table, "Every producer that bids.")]
    )
