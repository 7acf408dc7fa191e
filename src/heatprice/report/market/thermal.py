"""The thermal load flow, as a section of the market's report or as a report of its own."""

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.network.thermal.result import ThermalFlow
from heatprice.report.charts import BLUE, INK, ORANGE, new_figure
from heatprice.report.market.charts import add_line, is_long, over_time
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_PIPE_HEADINGS = {
    "pipe": "Pipe",
    "loss_mwh": "Loss, MWh",
    "highest_kg_per_s": "Highest flow, kg/s",
    "highest_m_per_s": "Highest velocity, m/s",
}


def thermal_report(name: str, thermal: ThermalFlow, notices: Notices) -> str:
    conditions = thermal.conditions
    subtitle = (
        f"{name}: {len(thermal.junctions.names)} nodes; {conditions.steps:,} steps of "
        f"{60 * conditions.step_hours:g} minutes from "
        f"{wall_clock(conditions.times, conditions.timezone)[0]:%Y-%m-%d}."
    )
    conclusion = f"{feed_verdict(thermal)} The pipes lose {readable(thermal.balance.loss_mwh)} MWh."
    sections = [temperature_section(thermal)]
    return render_page("Thermal flow", subtitle, sections, notices.notes, notices.warnings, conclusion)


def feed_verdict(thermal: ThermalFlow) -> str:
    summary, steps = thermal.summary(), thermal.conditions.steps
    cold = summary["steps_below_limit"]
    when = f"{steps - cold:,} of {steps:,} steps" if cold else "every step"
    return f"The water arrives hot enough in {when}; the lowest feed is {summary['min_feed_c']:.1f} °C."


def temperature_section(thermal: ThermalFlow) -> Section:
    summary = thermal.summary()
    figures = {
        "Lowest feed, °C": f"{summary['min_feed_c']:.1f}",
        "Steps below the limit": f"{summary['steps_below_limit']:,}",
        "Losses, MWh": readable(summary["loss_mwh"]),
        "System unit, MWh": readable(summary["system_unit_mwh"]),
        "Lacking at substations, MWh": readable(summary["thermal_shortfall_mwh"]),
    }
    text = (
        "The feed is the supply water as it reaches a substation. Losses go from the supply and return lines "
        "into the ground. The system unit makes up for them, and for what other units leave open. A "
        "substation lacks heat when the water that it can draw is too little or too cold. Heat in and out "
        f"balance to {summary['balance_error']:.3%}."
    )
    blocks: list[Block] = [Figures(figures), Text(text), _feed_chart(thermal), _substations(thermal)]
    if thermal.lines.names:
        pipes = thermal.pipe_totals().reset_index().rename(columns=_PIPE_HEADINGS)
        blocks.append(
            PageTable(pipes, "What each pipe's two lines lose over all steps, and its highest flow.")
        )
    return Section("Temperatures", blocks)


def _feed_chart(thermal: ThermalFlow) -> Chart:
    conditions = thermal.conditions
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
    return Chart(figure, caption)


def _substations(thermal: ThermalFlow) -> PageTable:
    columns = {
        "Substation": thermal.substations,
        "Lowest feed, °C": thermal.feed_c.min(axis=0),
        "Mean feed, °C": thermal.feed_c.mean(axis=0),
        "Steps below the limit": thermal.below_limit.sum(axis=0),
        "Steps flushing": np.sum(thermal.mode != "A", axis=0),
    }
    caption = "To flush is to draw more water than the demand needs, so that hot water arrives sooner."
    return PageTable(pd.DataFrame(columns), caption)
