"""The section of the market's report on the pipes."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from heatprice.core.numbers import readable
from heatprice.network.market.study import MarketStudy
from heatprice.plant.dated import levels
from heatprice.report.charts import BLUE, GREY, ORANGE, RED
from heatprice.report.graph import GraphEdge, GraphNode, network_figure
from heatprice.report.page import Block, Chart, Figures, PageTable, Section

_HEADINGS = {
    "pipe": "Pipe",
    "length_km": "Length, km",
    "highest_mw": "Highest flow, MW",
    "heat_mwh_per_year": "Carries, MWh a year",
    "heat_density_mwh_per_m_year": "Heat density, MWh/m a year",
}


def network_section(study: MarketStudy) -> Section | None:
    if not study.trade.case.pipes:
        return None
    caption = "Nodes are sized by their heat, and pipes by their highest flow. Arrows show the mean flow."
    blocks: list[Block] = [Chart(network_figure(_nodes(study), list(_edges(study))), caption)]
    if (density := study.heat_density_mwh_per_m_year) is not None:
        blocks.insert(0, Figures({"Heat density, MWh/m a year": readable(density)}))
    caption = (
        "Heat density is a year's heat per metre of route: for the network what it delivers, and for a pipe "
        "what it carries. The higher it is, the less the pipes cost and lose per MWh."
    )
    pipes = study.pipes()[list(_HEADINGS)].round(6).rename(columns=_HEADINGS)
    return Section("Network", [*blocks, PageTable(pipes, caption)])


def _nodes(study: MarketStudy) -> list[GraphNode]:
    """The system unit's node comes first, as the tree's root."""
    trade, case, output = study.trade, study.trade.case, study.output()
    made_mw = output.mean().groupby(case.node_of).sum().reindex(list(case.nodes), fill_value=0.0)
    used_mw = pd.Series({name: levels(node.demand_mw).mean() for name, node in case.nodes.items()})
    sizes = 8 + 22 * np.sqrt(np.maximum(made_mw, used_mw) / trade.demand_mw.mean())
    root = case.system_unit and case.node_of(case.system_unit)
    return [
        GraphNode(
            name,
            colour=ORANGE if made_mw[name] > used_mw[name] else BLUE,
            legend="Makes more than it uses" if made_mw[name] > used_mw[name] else "Uses more than it makes",
            size=sizes[name],
            hover=f"{name}\nOn average it makes {made_mw[name]:,.1f} MW and uses {used_mw[name]:,.1f} MW",
        )
        for name in sorted(case.nodes, key=lambda name: name != root)
    ]


def _edges(study: MarketStudy) -> Iterator[GraphEdge]:
    flow_mw, faults = study.flows.flow_mw, study.flows.overloaded.sum(axis=0)
    peak_mw = np.abs(flow_mw).max(axis=0)
    for place, (name, pipe) in enumerate(study.trade.case.pipes.items()):
        ends = [pipe.from_node, pipe.to_node]
        start, end = ends if flow_mw[:, place].mean() >= 0 else ends[::-1]
        yield GraphEdge(
            start,
            end,
            colour=RED if faults[place] else GREY,
            legend="Beyond its limits" if faults[place] else "",
            width=1 + 5 * peak_mw[place] / (peak_mw.max() or 1),
            hover=f"{name}\nUp to {peak_mw[place]:,.1f} MW\nBeyond its limits in {faults[place]:,} steps",
            arrow=True,
        )
