"""A plan drawn on the town's own streets. It needs no map tiles, so it works offline."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from plotly.graph_objects import Figure

from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.maps.features import Feature, plan_features
from heatprice.planning.expansion.maps.layout import TownLayout
from heatprice.planning.expansion.plan import ExpansionPlan
from heatprice.report.charts import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, label, new_figure
from heatprice.report.page import Chart

_PERIOD_COLOURS = (BLUE, ORANGE, PURPLE, "#5bb5e0", "#c9a227", "#d374a8")
_STREET = "#d5dae0"
_MOST_LABELLED = 20


def street_map(layout: TownLayout, case: ExpansionCase, plan: ExpansionPlan) -> Chart:
    town, figure = layout.town, new_figure(height=560)
    periods = _periods(sorted({connection.year for connection in plan.connections}))
    colours = dict(zip(dict.fromkeys(periods.values()), _PERIOD_COLOURS, strict=False))
    colours |= {"connected already": GREEN, "left out": GREY, "not on the network": INK}
    groups = defaultdict[tuple[str, str], list[Feature]](list)
    for feature in plan_features(layout, case, plan):
        facts = feature.properties
        groups[facts["kind"], periods.get(facts.get("year", 0)) or facts.get("status", "")].append(feature)
    _add_lines(figure, town.streets, "street", _STREET, 3)
    _add_lines(figure, town.mains, "connected already", GREEN, 2)
    for name, colour in colours.items():
        _add_lines(figure, [feature.shape for feature in groups["pipe", name]], name, colour, 2)
    size = float(np.clip(120 / len(town.buildings) ** 0.5, 3, 9))
    for name, colour in colours.items():
        _add_points(figure, groups["building", name], name, {"color": colour, "size": size})
    _add_points(figure, groups["source", ""], "source", {"color": RED, "size": 13, "symbol": "square"})
    named = {name: place for name, place in layout.places.items() if place.stretches}
    for name, place in named.items() if len(named) <= _MOST_LABELLED else ():
        x, y = layout.graph.places[place.nodes].mean(axis=0)
        figure.add_annotation(x=x, y=y, text=label(name), showarrow=False, bgcolor="rgba(255,255,255,0.75)")
    _add_scale(figure, shapely.total_bounds(town.streets))
    figure.update_layout(
        hovermode="closest",
        legend_itemsizing="constant",
        xaxis_visible=False,
        yaxis={"visible": False, "scaleanchor": "x"},
    )
    return Chart(figure, "Pipes and buildings by the year of building. North is up; drag to zoom in.")


def _periods(years: list[int]) -> dict[int, str]:
    """No more of them than there are colours to tell apart."""
    runs = [run.tolist() for run in np.array_split(years, len(_PERIOD_COLOURS)) if len(run)]
    return {
        year: f"years {run[0]} to {run[-1]}" if run[1:] else f"year {year}" for run in runs for year in run
    }


def _add_lines(figure: Figure, lines: Sequence | np.ndarray, name: str, colour: str, width: float) -> None:
    if len(lines):
        points, numbers = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
        x, y = np.insert(points, np.flatnonzero(np.diff(numbers)) + 1, np.nan, axis=0).astype(np.float32).T
        line = {"color": colour, "width": width}
        figure.add_scatter(
            x=x, y=y, mode="lines", line=line, legendgroup=name, hoverinfo="skip", showlegend=False
        )


def _add_points(figure: Figure, features: list[Feature], name: str, marker: dict[str, object]) -> None:
    if features:
        x, y = shapely.get_coordinates(shapely.centroid([feature.shape for feature in features])).round(1).T
        shown = ("name", "area", "year", "customers")
        texts = [
            "<br>".join(f"{k}: {label(f.properties[k])}" for k in shown if f.properties.get(k))
            for f in features
        ]
        figure.add_scatter(
            x=x,
            y=y,
            mode="markers",
            marker=marker,
            name=name,
            legendgroup=name,
            hovertext=texts,
            hoverinfo="text",
        )


def _add_scale(figure: Figure, bounds: np.ndarray) -> None:
    west, south, east, north = bounds
    span = max(east - west, north - south)
    metres, y = float(f"{span / 5:.1g}"), south - 0.06 * span
    line, texts = {"color": INK, "width": 2}, ["", f" {metres:,.0f} m"]
    figure.add_scatter(
        x=[west, west + metres],
        y=[y, y],
        mode="lines+text",
        line=line,
        text=texts,
        textposition="middle right",
        hoverinfo="skip",
        showlegend=False,
    )
