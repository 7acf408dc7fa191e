"""A map of a plan: each area with its year, and the pipe that feeds it."""

from collections.abc import Iterator

import numpy as np
from plotly.colors import sample_colorscale

from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.plan import ExpansionPlan
from heatprice.report.charts import BLUE, GREEN, INK, RED
from heatprice.report.graph import GraphEdge, GraphNode, network_figure
from heatprice.report.page import Chart, Text

Places = dict[str, tuple[float, float]]

_EARLY_TO_LATE = [[0, "#0b3c66"], [0.4, BLUE], [1, "#a9d3f0"]]
_FAINT = "rgba(138, 148, 160, 0.35)"  # labels show through it
_MOST_LABELLED = 40  # areas; of more, only those that are built get a label, unless they too are more
_MOST_IN_A_DIAGRAM = 150
_LINKS_TO_PLACE_BY = 6


def plan_chart(case: ExpansionCase, plan: ExpansionPlan) -> Chart | Text:
    pipe_costs = case.pipe_costs
    places = _places(case, pipe_costs)
    if not places and len(case.areas) > _MOST_IN_A_DIAGRAM:
        return Text("The town is too large for a diagram. Give each area x_m and y_m to see it on a map.")
    edges = [
        GraphEdge(via, area, INK, hover=f"{via} to {area}: {pipe_costs[via, area]:,.0f}")
        for _, area, via, _ in plan.connections
    ]
    caption = "Each area with its year of building. Darker is earlier, and larger has more customers."
    if places:
        caption += " To scale; a source is placed by the costs of its links."
    figure = network_figure(list(_nodes(case, plan, places)), edges)
    if not places:
        figure.layout.height *= 1.35  # labels have two lines
    return Chart(figure, caption)


def _nodes(case: ExpansionCase, plan: ExpansionPlan, places: Places) -> Iterator[GraphNode]:
    """What is there at the start comes first, since a diagram grows from its first node."""
    for name in case.sources:
        x, y = places.get(name, (None, None))
        yield GraphNode(name, x, y, colour=RED, size=16, symbol="square", legend="source")
    years = {connection.area: connection.year for connection in plan.connections}
    last_year = max(years.values(), default=1)
    most_customers = max(case.customers.values()) or 1
    for name in [*case.fed_at_start[len(case.sources) :], *years, *plan.unconnected]:
        if name in years:
            colour = sample_colorscale(_EARLY_TO_LATE, [years[name] / last_year])[0]
            legend, text = "to be built", f"{'area ' * name.isdigit()}{name}\nyear {years[name]}"
        else:
            connected = case.areas[name].connected
            colour, legend = (GREEN, "connected already") if connected else (_FAINT, "left out")
            text = name if len(case.areas) <= _MOST_LABELLED else ""
        customers = case.customers[name]
        hover = f"{text or name}\n{customers:,.0f} customers"
        if not customers or len(years) > _MOST_LABELLED:
            text = ""
        size = (6 if customers else 3) + min(18, 80 / len(case.areas) ** 0.5) * (
            customers / most_customers
        ) ** 0.5
        x, y = places.get(name, (None, None))
        yield GraphNode(name, x, y, text, colour, size, hover=hover, legend=legend)


def _places(case: ExpansionCase, pipe_costs: dict[tuple[str, str], float]) -> Places:
    """Where everything is, or nothing unless every area has coordinates. Sources have none of their own."""
    places = {
        name: (a.x_m, a.y_m) for name, a in case.areas.items() if a.x_m is not None and a.y_m is not None
    }
    if len(places) < len(case.areas):
        return {}
    points = {name: complex(*place) for name, place in places.items()}
    paces = [
        abs(points[a] - points[b]) / cost
        for (a, b), cost in pipe_costs.items()
        if cost and {a, b} <= points.keys()
    ]
    metres_per_cost = float(np.median(paces)) if paces else 0.0
    if not metres_per_cost:
        return {}
    for source in case.sources:
        links = sorted((pipe_costs[source, name], name) for name in points if (source, name) in pipe_costs)
        metres = {name: cost * metres_per_cost for cost, name in links[:_LINKS_TO_PLACE_BY]}
        point = _at_distances(points, metres)
        places[source] = (point.real, point.imag)
    return places


def _at_distances(points: dict[str, complex], metres: dict[str, float]) -> complex:
    """The spot in or near the town whose distances fit best. Of equal ones, the farthest from any area."""
    town = np.array([*points.values()])
    span = np.abs(town - town.mean()).max()
    if not metres:
        return complex(town.mean() - 1.2 * span)
    anchors, wanted = np.array([points[name] for name in metres]), np.array([*metres.values()])
    spots = anchors[0] + np.clip(wanted[0], 0.1 * span, span) * np.exp(1j * np.radians(np.arange(0, 360, 5)))
    misfit = np.abs(np.abs(spots[:, None] - anchors) - wanted).mean(axis=1)
    clearance = np.abs(spots[:, None] - town).min(axis=1)
    return complex(spots[np.argmin(misfit - 0.1 * clearance)])
