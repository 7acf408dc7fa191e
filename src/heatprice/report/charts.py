"""The look of every chart."""

from html import escape

import pandas as pd
import plotly.graph_objects as go

from heatprice.core.clock import wall_clock

INK, GREY, GRID = "#1f2933", "#8a94a0", "#e6e9ed"
BLUE, ORANGE, GREEN, RED, PURPLE = "#1f6fb2", "#e8820c", "#2f9e77", "#c8372d", "#8462b5"
BAND = "rgba(31, 111, 178, 0.18)"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, RED, "#5bb5e0", "#c9a227", "#d374a8", "#7a5c46", GREY)

_AXIS = {
    "gridcolor": GRID,
    "zerolinecolor": GREY,
    "automargin": True,
    "title": {"standoff": 10, "font": {"size": 13}},
    "ticklabelstandoff": 5,
}
_TEMPLATE = {
    "layout": {
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": INK},
        "colorway": PALETTE,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "legend": {"orientation": "h", "yanchor": "bottom", "y": 1.02, "x": 0, "traceorder": "normal"},
        "hoverlabel": {"namelength": -1},
        "modebar": {"orientation": "v"},  # clear of the legend
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def new_figure(
    x_title: str = "", y_title: str = "", height: int = 360, like: go.Figure | None = None
) -> go.Figure:
    """An empty figure in the reports' look. Pass the result of `make_subplots` as `like` to style that."""
    figure = like or go.Figure(layout={"template": _TEMPLATE})
    figure.layout.template = _TEMPLATE
    return figure.update_layout(height=height, xaxis_title=label(x_title), yaxis_title=label(y_title))


def at_least(width_px: float, figure: go.Figure) -> go.Figure:
    """On a narrower screen the page scrolls the chart sideways, and does not squeeze it."""
    return figure.update_layout(meta={"min_width_px": round(width_px)})


def label(text: object) -> str:
    """A user's name for use in a chart, where Plotly would read tags and links in it as markup.

    >>> label("<b>Mill & Co</b>")
    '&lt;b&gt;Mill &amp; Co&lt;/b&gt;'
    """
    return escape(str(text), quote=False)


def time_axis(times: pd.DatetimeIndex, timezone: str) -> list[str]:
    """Local clock times in Plotly's shortest form."""
    return wall_clock(times, timezone).to_numpy().astype("datetime64[m]").astype(str).tolist()
