"""One drawing of a network, for every report. Names and texts are plain: markup in them is shown as typed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from heatprice.plant.series import Array
from heatprice.report.charts import BLUE, GREY, at_least, label, new_figure
from heatprice.report.graph_layout import automatic_layout

_MAP_HEIGHT_PX = 620
_MARGIN_PX = 45
_FRAME_PX, _LETTER_PX, _LABEL_HEIGHT_PX = 20, 7.5, 24
_MOST_SCALE = 2
_BEND = 0.14  # of a pipe's length, between parallel pipes


@dataclass(frozen=True)
class GraphNode:
    """`label` is printed beside the node, and is its name unless given. Lines of `hover` end in newlines."""

    name: str
    x: float | None = None
    y: float | None = None
    label: str | None = None
    colour: str = BLUE
    size: float = 12
    symbol: str = "circle"
    hover: str = ""
    legend: str = ""  # nodes with the same text share an entry in the legend

    @property
    def text(self) -> str:
        return self.name if self.label is None else self.label


@dataclass(frozen=True)
class GraphEdge:
    start: str
    end: str
    colour: str = GREY
    width: float = 2
    dash: str = "solid"
    hover: str = ""
    legend: str = ""
    arrow: bool = False  # points from start to end


def network_figure(nodes: Sequence[GraphNode], edges: Sequence[GraphEdge]) -> go.Figure:
    """A map to scale if every node has coordinates, or else a diagram. A tree grows from its first node."""
    is_map = all(node.x is not None and node.y is not None for node in nodes)
    if is_map:
        places = {node.name: np.array([node.x, node.y], dtype=float) for node in nodes}
    else:
        places = automatic_layout([node.name for node in nodes], [(edge.start, edge.end) for edge in edges])
    figure = new_figure(height=_MAP_HEIGHT_PX)
    figure.add_traces([*_edge_traces(edges, places), *_node_traces(nodes, places)])
    figure.update_layout(hovermode="closest", xaxis_visible=False, yaxis_visible=False)
    if is_map:
        return figure.update_yaxes(scaleanchor="x")
    low, high = np.min([*places.values()], axis=0), np.max([*places.values()], axis=0)
    figure.update_xaxes(range=[low[0] - 2 * _MARGIN_PX, high[0] + 2 * _MARGIN_PX])
    figure.update_yaxes(range=[low[1] - _MARGIN_PX, high[1] + _MARGIN_PX])
    width_px = (high[0] - low[0] + 4 * _MARGIN_PX) * _least_scale(nodes, places) + _FRAME_PX
    return at_least(width_px, figure.update_layout(height=int(high[1] - low[1]) + 3 * _MARGIN_PX))


def _least_scale(nodes: Sequence[GraphNode], places: dict[str, Array]) -> float:
    """How far a diagram may be narrowed before labels that stand side by side run into each other."""
    x, y = np.transpose([places[node.name] for node in nodes])
    half_px = np.array([max(map(len, node.text.split("\n"))) for node in nodes]) * _LETTER_PX / 2
    apart_px = np.abs(x - x[:, None])
    beside = (np.abs(y - y[:, None]) < _LABEL_HEIGHT_PX) & (apart_px > 0) & (half_px * half_px[:, None] > 0)
    return min(float(((half_px + half_px[:, None])[beside] / apart_px[beside]).max(initial=0)), _MOST_SCALE)


def _edge_traces(edges: Sequence[GraphEdge], places: dict[str, Array]) -> Iterator[go.Scatter]:
    """One trace a style, since a page slows down with every trace."""
    styles = defaultdict(list)
    for edge, path in zip(edges, _paths(edges, places), strict=True):
        styles[edge.legend, edge.colour, round(edge.width * 2) / 2, edge.dash].append((edge, path))
    in_legend = {""}
    for (legend, colour, width, dash), members in styles.items():
        shared = {"name": label(legend), "legendgroup": label(legend)}
        x, y = np.concatenate([[*path, [np.nan, np.nan]] for _, path in members]).T
        line = {"color": colour, "width": max(width, 0.5), "dash": dash}
        yield go.Scatter(
            x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=legend not in in_legend, **shared
        )
        in_legend.add(legend)
        # Lines cannot be hovered, so each has a marker at its middle. An unseen one before it sets its angle.
        x, y = np.concatenate([[(path[0] + path[1]) / 2, path[1]] for _, path in members]).T
        sizes = [size for edge, _ in members for size in (0, (9 + 1.5 * width) * edge.arrow)]
        yield go.Scatter(
            x=x,
            y=y,
            mode="markers",
            marker={"symbol": "arrow-wide", "angleref": "previous", "size": sizes, "color": colour},
            marker_line_width=0,
            marker_opacity=1,
            hovertext=[_lines(edge.hover) for edge, _ in members for _ in range(2)],
            hoverinfo="text",
            showlegend=False,
            **shared,
        )


def _paths(edges: Sequence[GraphEdge], places: dict[str, Array]) -> Iterator[tuple[Array, Array, Array]]:
    """Start, middle and end. Edges between the same two nodes are bent apart."""
    pairs = [(min(edge.start, edge.end), max(edge.start, edge.end)) for edge in edges]
    parallel, placed = Counter(pairs), Counter[tuple[str, str]]()
    for edge, pair in zip(edges, pairs, strict=True):
        along = places[pair[1]] - places[pair[0]]
        aside = np.array([-along[1], along[0]]) * _BEND * (placed[pair] - (parallel[pair] - 1) / 2)
        placed[pair] += 1
        yield places[edge.start], places[pair[0]] + along / 2 + aside, places[edge.end]


def _node_traces(nodes: Sequence[GraphNode], places: dict[str, Array]) -> Iterator[go.Scatter]:
    for legend in dict.fromkeys(node.legend for node in nodes):
        members = [node for node in nodes if node.legend == legend]
        x, y = np.transpose([places[node.name] for node in members])
        yield go.Scatter(
            x=x,
            y=y,
            mode="markers+text",
            name=label(legend),
            showlegend=bool(legend),
            marker={
                "color": [node.colour for node in members],
                "size": [node.size for node in members],
                "symbol": [node.symbol for node in members],
                "line": {"color": "white", "width": 1},
                "opacity": 1,
            },
            text=[_lines(node.text) for node in members],
            textposition="top center",
            textfont={"size": 12, "shadow": "0 0 3px white, 0 0 3px white, 0 0 3px white"},
            cliponaxis=False,
            hovertext=[_lines(node.hover or node.name) for node in members],
            hoverinfo="text",
        )


def _lines(text: str) -> str:
    return label(text).replace("\n", "<br>")
