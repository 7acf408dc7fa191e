"""A day's prices, their parts, and how they follow the demand."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from heatprice.core.numbers import readable
from heatprice.pricing.rules import parts_in, price_summary
from heatprice.report.charts import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, label, new_figure
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text

_HOURLY_BARS = {"barmode": "relative", "hovermode": "x unified", "xaxis_dtick": 2}
_PARTS = {
    "fuel": ("Fuel", ORANGE),
    "capital": ("Capital", BLUE),
    "om": ("Operation and maintenance", GREEN),
    "distribution": ("Distribution", PURPLE),
    "profit": ("Profit", GREY),
    "true_up": ("True-up", RED),
}
_HEADINGS = {
    "hour": "Hour",
    "demand_mw": "Demand, MW",
    "sold_mw": "Sold, MW",
    "price": "Price",
    "price_p10": "Low (P10)",
    "price_p90": "High (P90)",
} | {column: name for column, (name, _) in _PARTS.items()}
_SCORES = {
    "signal_correlation": "Correlation with marginal cost",
    "issued_signal_correlation": "The same, as issued",
    "shift_saving_ratio": "Utility's saving over customers'",
    "daily_change_pct": "Change from day to day, %",
}
_SCORES_EXPLAINED = (
    "These score the price rule. The correlation is the median day's: at 1, the price is high just when one "
    "more MWh costs most. When customers move a tenth of their load by up to three hours, the utility should "
    "save what they do, which is a ratio of 1. The less the price changes, the easier it is to foresee."
)


def hour_labels(hours: pd.DatetimeIndex, timezone: str) -> list[str]:
    """Clock times. The hour that an autumn night repeats gets a prime.

    >>> hour_labels(pd.date_range("2026-10-25T00:00Z", periods=3, freq="h"), "Europe/Oslo")
    ['02:00', '02:00′', '03:00']
    """
    clock = hours.tz_convert(timezone).strftime("%H:%M")
    return [text + "′" * int(again) for text, again in zip(clock, clock.duplicated(), strict=True)]


def hourly_rows(prices: pd.DataFrame, timezone: str) -> pd.DataFrame:
    return prices.filter(_HEADINGS).set_axis(hour_labels(prices.index, timezone)).reset_index(names="hour")


def day_section(prices: pd.DataFrame, heat_mw: pd.DataFrame, currency: str, timezone: str) -> Section:
    summary, hours, unit = price_summary(prices), hour_labels(prices.index, timezone), f"{currency}/MWh"
    cheapest, dearest = hours[prices["price"].argmin()], hours[prices["price"].argmax()]
    figures = {
        f"Mean price, {unit}": readable(summary["mean_price"]),
        f"Lowest, at {cheapest}": readable(summary["min_price"]),
        f"Highest, at {dearest}": readable(summary["max_price"]),
        "Forecast demand, MWh": readable(summary["demand_mwh"]),
    }
    basis = ""
    if "sold_mwh" in summary:
        figures["Of that sold, MWh"] = readable(summary["sold_mwh"])
        basis = " They are per MWh sold. Distribution is the pipes, their losses and the staff, less fees."
    return Section(
        "The day's price",
        [
            Figures(figures),
            Chart(
                _parts(prices, hours, unit),
                "The price and its parts. The whiskers reach from P10 to P90: eight times in ten, the price "
                "of the demand that really comes lies between them.",
            ),
            Chart(_production(prices, heat_mw, hours), "The units that meet the forecast demand."),
            PageTable(
                hourly_rows(prices, timezone).rename(columns=_HEADINGS),
                f"Prices in {unit}, by the local hour's start. The parts add up to the price.{basis}",
            ),
        ],
    )


def allocation_section(by_demand: pd.DataFrame, currency: str) -> Section:
    figure = new_figure("Demand, MW", f"{currency}/MWh")
    for (name, price), dash in zip(by_demand.items(), ("solid", "dash", "dot"), strict=True):
        figure.add_scatter(x=by_demand.index, y=price, name=name, mode="lines", line_dash=dash)
    caption = (
        "The price at noon of that day, had the demand been another, and without starts or heat from other "
        "days. A plant that makes both heat and power "
        "(CHP) shares its fuel between them by the power's market value, by energy, or by exergy."
    )
    blocks: list[Block] = [Chart(figure, caption)]
    if by_demand.round(6).nunique(axis=1).eq(1).all():
        blocks.append(Text("No CHP runs at that hour, so the three allocations give the same price."))
    return Section("Price against demand", blocks)


def cost_of_error_section(cost: Mapping[str, float], currency: str) -> Section:
    figures = {
        f"Mean price error, {currency}/MWh": readable(cost["price_mae"]),
        "The same, % of the price": readable(cost["price_nmae_pct"]),
        "Revenue recovered, %": readable(cost["revenue_recovered_pct"]),
        "Revenue over cost, %": readable(cost["revenue_to_cost_pct"]),
    }
    explanation = Text(
        "Each test day is priced twice: from the forecast, and from the demand that came. Revenue "
        "recovered is what the issued prices bring over what the others would have, so only forecast "
        "error moves it from 100. Revenue over cost aims at 100 plus the profit, and also moves "
        "when the period is colder or warmer than its reference year."
    )
    scores = {name: f"{cost[key]:.2f}" for key, name in _SCORES.items() if pd.notna(cost.get(key))}
    of_rule: list[Block] = [Figures(scores), Text(_SCORES_EXPLAINED)] if scores else []
    return Section("What the error costs", [Figures(figures), explanation, *of_rule])


def _parts(prices: pd.DataFrame, hours: list[str], unit: str) -> go.Figure:
    figure = new_figure("", unit).update_layout(_HOURLY_BARS)
    for column in parts_in(prices):
        name, colour = _PARTS[column]
        figure.add_bar(
            x=hours, y=prices[column].round(3), name=label(name), marker_color=colour, opacity=0.85
        )
    price = prices["price"]
    band = {"array": prices["price_p90"] - price, "arrayminus": price - prices["price_p10"], "thickness": 1.2}
    return figure.add_scatter(
        x=hours, y=price.round(3), name="Price", mode="markers", marker_color=INK, error_y=band
    )


def _production(prices: pd.DataFrame, heat_mw: pd.DataFrame, hours: list[str]) -> go.Figure:
    figure = new_figure("", "MW", height=300).update_layout(_HOURLY_BARS)
    for name, unit_mw in heat_mw.loc[:, heat_mw.abs().max() > 1e-9].items():
        figure.add_bar(x=hours, y=unit_mw, name=label(name), opacity=0.85)
    return figure.add_scatter(x=hours, y=prices["demand_mw"], name="Demand", mode="lines", line_color=INK)
