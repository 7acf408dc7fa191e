"""The sections of the market's report on pipes and temperatures."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from heatprice.core.numbers import readable
from heatprice.network.market.study import MarketStudy
from heatprice.network.thermal.flow import ThermalFlow
from heatprice.plant.dated import levels
from heatprice.report.charts import BLUE, GREY, INK, ORANGE, RED, new_figure
from heatprice.report.graph import GraphEdge, GraphNode, network_figure
from heatprice.report.market.charts import add_line, is_long, over_time
from heatprice.report.page import Chart, Figures, PageTable, Section


def network_section(study: MarketStudy) -> Section | None:
    if not study.trade.case.pipes:
        return None
    caption = "Nodes are sized by their heat, and pipes by their highest flow. Arrows show the mean flow."
    return Section("Network", [Chart(network_figure(_nodes(study), list(_edges(study))), caption)])


def temperature_section(thermal: ThermalFlow) -> Section:
    summary, conditions = thermal.summary(), thermal.conditions
    figures = {
        "Lowest feed, °C": f"{summary['min_feed_c']:.1f}",
        "Steps below the limit": f"{summary['steps_below_limit']:,}",
        "Losses, MWh": readable(summary["loss_mwh"]),
        "System unit, MWh": readable(summary["system_unit_mwh"]),
        "Shortfall, MWh": readable(summary["thermal_shortfall_mwh"]),
        "Balance error": f"{summary['balance_error']:.3%}",
    }
    steps = pd.DataFrame(
        {"supply": thermal.supply_c, "feed": thermal.feed_c.min(axis=1), "limit": thermal.min_feed_c}
    )
    lowest, figure = over_time(steps, conditions, "min"), new_figure(y_title="°C")
    add_line(figure, over_time(steps, conditions, "max")["supply"], "Supply curve", ORANGE)
    add_line(figure, lowest["feed"], "Coldest feed", BLUE)
    add_line(figure, lowest["limit"], "Limit", INK, line_dash="dot")
    figure.update_layout(hovermode="x unified", yaxis_hoverformat=".1f")
    caption = "The coldest feed at any substation against its limit" + (
        ": each day's lowest, and the curve's highest." if is_long(conditions) else "."
    )
    nodes = {
        "substation": thermal.substations,
        "lowest feed, °C": thermal.feed_c.min(axis=0),
        "mean feed, °C": thermal.feed_c.mean(axis=0),
        "steps below the limit": thermal.below_limit.sum(axis=0),
        **{f"steps in mode {mode}": (thermal.mode == mode).sum(axis=0) for mode in "BC"},
    }
    modes = "A substation whose feed is too cold flushes its pipe: in mode B with demand, in mode C without."
    table = PageTable(pd.DataFrame(nodes), modes)
    return Section("Temperatures", [Figures(figures), Chart(figure, caption), table])


def _nodes(study: MarketStudy) -> list[GraphNode]:
    """The system unit's node comes first, as the tree's root."""
    trade, case, output = study.trade, study.trade.case, study.output()
    made_mw = output.mean().groupby(case.node_of).sum().reindex(list(case.nodes), fill_value=0.0)
    used_mw = pd.Series({name: levels(node.demand_mw).mean() for name, node in case.nodes.items()})
    sizes = 8 + 22 * np.sqrt(np.maximum(made_mw, used_mw) / trade.demand_mw.mean())
    root = case.market.system_unit and case.node_of(case.market.system_unit)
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
