"""The year ahead: the price by month, the simpler prices that would earn the same, and what may move them."""

import math

import pandas as pd
import plotly.graph_objects as go

from heatprice.core.notices import Notices
from heatprice.core.numbers import counted, readable
from heatprice.pricing.outlook.year_ahead import MOVE, YearAhead
from heatprice.report.charts import BAND, BLUE, GREY, ORANGE, label, new_figure
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_WORTH_TELLING = 0.003  # of the price
_TITLES = {
    "month": "Month",
    "season": "Season",
    "weather_year": "Weather year",
    "temperature_c": "Mean temperature, °C",
    "sold_mwh": "Heat sold, MWh",
    "price": "Price",
    "price_p10": "P10",
    "price_p90": "P90",
}


def outlook_page(ahead: YearAhead, network: str, house_mwh: float, vat: float, notices: Notices) -> str:
    first, last = ahead.months["month"].iloc[[0, -1]]
    unit, count = f"{ahead.currency}/MWh", len(ahead.years)
    sections = [
        _price_section(ahead, unit),
        _house_section(ahead, house_mwh, vat),
        _moves_section(ahead, unit),
        Section("Weather years", [_table(ahead.years, f"Each year's heat, and its flat price in {unit}.")]),
    ]
    conclusion = f"A flat price of {readable(ahead.flat_price)} {unit} would earn what the hourly prices do."
    subtitle = f"{network} · {counted(count, 'weather year')} · prices without VAT"
    return render_page(
        f"Outlook for {first} to {last}",
        subtitle,
        sections,
        notices.notes,
        notices.warnings,
        conclusion=conclusion,
    )


def _price_section(ahead: YearAhead, unit: str) -> Section:
    figures = {f"Flat price, {unit}": readable(ahead.flat_price)}
    if len(ahead.years) > 1:
        figures["Its P10 to P90"] = " to ".join(map(readable, ahead.flat_band))
    figures |= {f"Seasonal price, {row.season}": readable(row.price) for row in ahead.seasons.itertuples()}
    figures["Heat sold, MWh"] = readable(ahead.sold_mwh)
    explanation = Text(
        "The flat price, and the two seasonal prices together, would each earn what the hourly prices do in "
        "the mean of the weather years. The band shows the weather alone. A mild year is dearer by the MWh "
        "where fixed costs weigh most, and a cold one where peak fuel does."
    )
    chart = Chart(_by_month(ahead, unit), "Each month's mean price, weighted by its heat.")
    blocks: list[Block] = [Figures(figures), explanation]
    if not math.isclose(ahead.flat_price, ahead.flat_price_at_cost, rel_tol=_WORTH_TELLING):
        text = (
            f"To meet the year's cost and profit exactly, the flat price would be "
            f"{readable(ahead.flat_price_at_cost)} {unit}. A change of fleet, an outage, a cap or the "
            "pricing rule makes the difference, which a true-up would even out."
        )
        blocks.append(Text(text))
    table = _table(ahead.months.drop(columns=["price_p10", "price_p90"]), f"In {unit}.")
    if len(ahead.years) > 1:
        table = _table(ahead.months, f"In {unit}. Eight weather years in ten lie between P10 and P90.")
    return Section("The price", [*blocks, chart, table])


def _house_section(ahead: YearAhead, house_mwh: float, vat: float) -> Section:
    bill = ahead.house_bill(house_mwh, vat)
    names = {
        "energy": "Energy",
        "fees": "Share of the fees",
        "vat": f"VAT at {100 * vat:g}%",
        "total": "Yearly bill",
    }
    shown = {f"{name}, {ahead.currency}": f"{bill[key]:,.0f}" for key, name in names.items() if bill[key]}
    text = f"It uses {house_mwh:g} MWh a year, spread over the hours as the network's heat is."
    if bill["fees"]:
        text += (
            " The fixed and capacity fees are shared by the MWh here; your tariff may share them otherwise."
        )
    return Section("A typical house", [Figures(shown), Text(text)])


def _moves_section(ahead: YearAhead, unit: str) -> Section | None:
    if ahead.moves.empty:
        return None
    moves = ahead.moves.sort_values("higher", key=abs, ascending=False)
    titles = {"lower": f"{MOVE:.0%} lower", "higher": f"{MOVE:.0%} higher"}
    figure = new_figure(f"Change of the flat price, {unit}", height=130 + 45 * len(moves))
    for (column, title), colour in zip(titles.items(), (BLUE, ORANGE), strict=True):
        names = moves["input"].map(label)
        figure.add_bar(x=moves[column], y=names, name=title, orientation="h", marker_color=colour)
    figure.update_layout(barmode="relative", yaxis={"autorange": "reversed", "type": "category"})
    caption = "In the weather year nearest the mean, with the plant planned anew. Taxes and tariffs stay."
    table = PageTable(
        moves.rename(columns={"input": "Price of", **titles}), f"The flat price's change, in {unit}."
    )
    return Section(f"A {MOVE:.0%} move in a fuel or the spot price", [Chart(figure, caption), table])


def _by_month(ahead: YearAhead, unit: str) -> go.Figure:
    months, figure = (
        ahead.months,
        new_figure("", unit).update_layout(hovermode="x unified", xaxis_type="category"),
    )
    edge = {"x": months["month"], "mode": "lines", "line_width": 0}
    if len(ahead.years) > 1:
        figure.add_scatter(y=months["price_p90"], name="P90", showlegend=False, **edge)
        figure.add_scatter(y=months["price_p10"], name="P10 to P90", fill="tonexty", fillcolor=BAND, **edge)
    figure.add_scatter(x=months["month"], y=months["price"], name="Price", line_color=BLUE)
    flat = [ahead.flat_price] * len(months)
    return figure.add_scatter(
        x=months["month"], y=flat, name="Flat price", mode="lines", line={"color": GREY, "dash": "dash"}
    )


def _table(rows: pd.DataFrame, caption: str) -> PageTable:
    return PageTable(rows.rename(columns=_TITLES), caption)
