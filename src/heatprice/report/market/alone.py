"""The sections of the market's report on whether towns and producers are better off joined than alone."""

import pandas as pd
import plotly.graph_objects as go

from heatprice.core.numbers import counted, readable
from heatprice.network.market.alone import Comparison
from heatprice.report.charts import BLUE, ORANGE, label, new_figure
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text

_MOST_BARS = 40  # pairs of them; the table has all


def joining_verdict(comparison: Comparison, currency: str) -> str:
    found, sentences = comparison.summary(), []
    if compared := found["towns_compared"]:
        sentences.append(
            f"The regional network makes heat cheaper in {found['towns_better_joined']} of "
            f"{counted(compared, 'town')}: with all its charges a MWh costs "
            f"{readable(found['joined_cost_per_mwh'])} {currency} on average, against "
            f"{readable(found['alone_price'])} alone."
        )
    if short := len(comparison.towns) - compared:
        sentences.append(f"{counted(short, 'town')} cannot be compared, for lack of heat alone.")
    if compared := found["producers_compared"]:
        sentences.append(f"{found['producers_better_joined']} of {compared} producers earn more than alone.")
    return " ".join(sentences)


def towns_section(comparison: Comparison, currency: str) -> Section:
    towns, found = comparison.towns, comparison.summary()
    figures = {
        f"Alone, {currency}/MWh": readable(found["alone_price"]),
        f"Joined, {currency}/MWh": readable(found["joined_cost_per_mwh"]),
        f"Saving, {currency} a year": readable(found["saving_per_year"]),
    }
    text = (
        "Alone, a town has the same auction among its own units, and buys what they lack at the backup "
        "cost; or it pays the price that the case gives. Joined, it pays the clearing price with the "
        "markup, the operation cost, and a share of the standing cost by its peak. A negative saving is a "
        "loss."
    )
    blocks: list[Block] = [Figures(figures), Text(text)] if found["towns_compared"] else [Text(text)]
    shown = towns.dropna(subset="saving_per_year").nlargest(_MOST_BARS, "heat_mwh_per_year")
    if len(shown):
        which = (
            "each town, the largest first"
            if len(shown) == len(towns)
            else f"{len(shown)} of {len(towns)} towns"
        )
        chart = _pairs(shown["town"], shown["alone_price"], shown["joined_cost_per_mwh"], f"{currency}/MWh")
        blocks.append(Chart(chart, f"The cost of heat in {which}."))
    headings = {
        "town": "Town",
        "alone_price": f"Alone, {currency}/MWh",
        "joined_cost_per_mwh": f"Joined, {currency}/MWh",
        "saving_per_year": f"Saving, {currency} a year",
        "alone_household_per_year": f"Household alone, {currency} a year",
        "joined_household_per_year": f"Household joined, {currency} a year",
        "own": "Met by own units, %",
        "alone_source": "Alone by",
    }
    towns = towns.assign(own=100 - 100 * towns["alone_lacking_mwh_per_year"] / towns["heat_mwh_per_year"])
    towns["alone_source"] = towns["alone_source"].str.replace(" ", "\N{NO-BREAK SPACE}")  # one line a row
    table = towns.filter(items=list(headings)).rename(columns=headings)
    return Section("Towns, alone and joined", [*blocks, PageTable(table, "Every town with a demand.")])


def type_charts(comparison: Comparison, currency: str) -> list[Block]:
    types = comparison.types()
    hours = _pairs(
        types["type"], types["alone_full_load_hours"], types["joined_full_load_hours"], "Hours a year"
    )
    blocks: list[Block] = [Chart(hours, "Full-load hours of each type of unit, alone and joined.")]
    if len(valued := types.dropna(subset="npv_gain")):
        npv = _pairs(valued["type"], valued["alone_npv"], valued["joined_npv"], currency)
        blocks.append(Chart(npv, "Net present value of all units of a type, alone and joined."))
    return blocks


def _pairs(names: pd.Series, alone: pd.Series, joined: pd.Series, unit: str) -> go.Figure:
    figure = new_figure(unit, height=120 + 28 * len(names))
    for name, values, colour in (("Alone", alone, ORANGE), ("Joined", joined, BLUE)):
        figure.add_bar(x=values, y=names.map(label), orientation="h", name=name, marker_color=colour)
    figure.update_yaxes(type="category", autorange="reversed", ticksuffix=" ", dtick=1)
    return figure.update_layout(barmode="group", xaxis_hoverformat=",.2f")
