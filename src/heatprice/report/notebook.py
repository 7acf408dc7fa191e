"""The chart of each table that the Python API returns. The tables are on the network's clock."""

import pandas as pd
import plotly.graph_objects as go

from heatprice.report.charts import BAND, BLUE, INK, RED, label, new_figure, time_axis

_HOURLY = {"hovermode": "x unified", "barmode": "relative"}


def demand_figure(hours: pd.DataFrame) -> go.Figure:
    """A forecast with its band, and the actual demand where it is known."""
    figure = _banded(hours, "forecast_mw", "Forecast", ("p10_mw", "p90_mw"), "MW")
    if "actual_mw" in hours:
        figure.add_scatter(
            x=_times(hours), y=hours["actual_mw"], name="Actual", line={"color": INK, "width": 1}
        )
    return figure


def price_figure(prices: pd.DataFrame, currency: str) -> go.Figure:
    return _banded(prices, "price", "Price", ("price_p10", "price_p90"), f"{currency}/MWh")


def cleansed_figure(hours: pd.DataFrame) -> go.Figure:
    figure, flagged = _banded(hours, "demand_mw", "Cleansed demand", (), "MW"), hours[hours["flag"] != "ok"]
    at_mw = flagged["demand_mw"].fillna(0)  # an hour that could not be repaired
    return figure.add_scatter(
        x=_times(flagged), y=at_mw, text=flagged["flag"], name="Flagged", mode="markers", marker_color=RED
    )


def explanation_figure(hours: pd.DataFrame) -> go.Figure:
    figure, times = new_figure("", "Change from the last known day, MW").update_layout(_HOURLY), _times(hours)
    for name, part_mw in (
        hours.filter(like="_mw").drop(columns=["last_known_mw", "forecast_mw", "change_mw"]).items()
    ):
        if part_mw.any():
            figure.add_bar(
                x=times, y=part_mw, name=label(name.removesuffix("_mw").replace("_", " ").capitalize())
            )
    return figure.add_scatter(x=times, y=hours["change_mw"], name="In all", mode="markers", marker_color=INK)


def _banded(hours: pd.DataFrame, column: str, name: str, band: tuple[str, ...], unit: str) -> go.Figure:
    figure, times = new_figure("", unit).update_layout(_HOURLY, showlegend=True), _times(hours)
    if band and band[0] in hours:
        edge = {"x": times, "mode": "lines", "line_width": 0}
        figure.add_scatter(y=hours[band[0]], name="P10", showlegend=False, **edge)
        figure.add_scatter(y=hours[band[1]], name="P10-P90", fill="tonexty", fillcolor=BAND, **edge)
    return figure.add_scatter(
        x=times, y=hours[column], name=name, mode="lines", line={"color": BLUE, "width": 1.5}
    )


def _times(hours: pd.DataFrame) -> list[str]:
    return time_axis(hours.index, str(hours.index.tz))
