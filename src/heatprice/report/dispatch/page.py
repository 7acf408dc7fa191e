"""The report of one dispatch scenario."""

from collections.abc import Mapping

import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.network.dispatch.plan import DispatchPlan
from heatprice.report.dispatch import charts, tables
from heatprice.report.dispatch.tables import Summaries
from heatprice.report.dispatch.words import against_base, conclusion
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_MEAN_HOURS = 7 * 24
_MOST_DAILY_HOURS = 100 * 24
_MOST_SHORTAGES = 100
_COSTS = (
    "The total adds new capacity and the penalty for unserved heat to the operating cost. Costs per MWh are "
    "operating costs. What stands already bears no investment or fixed costs here."
)


def dispatch_page(
    subject: str,
    scenario: str,
    plan: DispatchPlan,
    summaries: Summaries,
    changes: Mapping[str, str],
    notices: Notices,
) -> str:
    """`changes` says in words what each scenario but `base` changes."""
    case, summary = plan.case, summaries[scenario]
    figures = {
        "Operating cost": f"{readable(summary['operating_cost'])} {case.currency}",
        "Per MWh delivered": f"{readable(summary['cost_per_mwh_delivered'])} {case.currency}",
        "Demand": f"{readable(summary['demand_mwh'])} MWh",
        "Lost from pipes": f"{readable(summary['loss_mwh'])} MWh",
        "Unserved": f"{readable(summary['unserved_mwh'])} MWh",
    }
    shares, costs = tables.share_table(summaries), tables.cost_table(summaries, case.currency)
    heat = Chart(charts.heat_chart(plan), "Heat by unit, with what is lost, stored or spilled. Drag to zoom.")
    sections: dict[str, list[Block]] = {
        "Unserved heat": _unserved(plan),
        "Result": [
            Figures(figures),
            *_scenarios(summaries, changes, case.currency),
            *_if_any(tables.size_table(plan), "The sizes that cost the least, with their annuities"),
            PageTable(costs, _COSTS),
            PageTable(shares, "Heat by source and scenario, in MWh. A store's is its discharge."),
            PageTable(tables.balance_table(summaries), "Energy balance"),
            *_if_any(tables.emission_table(summaries), "Pollutants, from the factors in the case"),
        ],
        "Network": _network(plan, summary["demand_mwh"] - summary["unserved_mwh"]),
        "Heat over time": [heat],
        "On and off": _runs(plan),
        "Load duration": _duration(plan),
        "Stores": [Chart(charts.level_chart(plan), "Stored heat")] if case.stores else [],
        "Nodal prices": _prices(plan),
    }
    start = wall_clock(plan.prices.index, case.timezone)[0]
    period = f"{len(plan.prices):,} × {case.step_minutes:g} minutes from {start:%Y-%m-%d %H:%M}"
    subtitle = f"{subject}, scenario {scenario}: {period} ({case.timezone})"
    shown = [Section(title, blocks) for title, blocks in sections.items()]
    found = conclusion(scenario, plan, summaries)
    return render_page("Least-cost dispatch", subtitle, shown, notices.notes, notices.warnings, found)


def _if_any(rows: pd.DataFrame, caption: str) -> list[Block]:
    return [PageTable(rows, caption)] if len(rows) else []


def _scenarios(summaries: Summaries, changes: Mapping[str, str], currency: str) -> list[Block]:
    return [
        Text(f"Scenario {name} costs {against_base(name, summaries, currency)}. What it changes: {words}.")
        for name, words in changes.items()
    ]


def _runs(plan: DispatchPlan) -> list[Block]:
    if plan.on.empty:
        return []
    return [Chart(charts.running_chart(plan), "When each unit is on"), PageTable(tables.start_table(plan))]


def _prices(plan: DispatchPlan) -> list[Block]:
    meaning = "A node's price is what one more MWh there would cost."
    if plan.optimality.windows:
        meaning += " It takes the on/off decisions as given, and so leaves out start costs."
    hours = len(plan.prices) * plan.step_hours
    mean_hours, name = (_MEAN_HOURS, "week") if hours > _MOST_DAILY_HOURS else (24, "day")
    if hours > 2 * _MEAN_HOURS and (mean_steps := round(mean_hours / plan.step_hours)) > 1:
        drawn = [
            Chart(
                charts.price_chart(plan, mean_steps), f"Each {name}'s mean. nodal_prices.csv has each step."
            ),
            Chart(charts.price_duration_chart(plan), "For how many hours the price is at least this high"),
        ]
    else:
        drawn = [Chart(charts.price_chart(plan), "Step by step")]
    return [Text(meaning), *drawn, PageTable(tables.node_table(plan))]


def _unserved(plan: DispatchPlan) -> list[Block]:
    rows = tables.shortage_table(plan)
    caption = "Where and when heat is short, and the limits that keep more from coming."
    if len(rows) > _MOST_SHORTAGES:
        caption += f" These are the {_MOST_SHORTAGES} largest; shortages.csv has all {len(rows)}."
    return _if_any(rows.head(_MOST_SHORTAGES), caption)


def _network(plan: DispatchPlan, delivered_mwh: float) -> list[Block]:
    if not plan.case.pipes:
        return []
    caption = "Not to scale. A wider pipe has a higher peak flow."
    blocks: list[Block] = [Chart(charts.network_chart(plan), caption)]
    lengths_km = [pipe.length_km for pipe in plan.case.pipes.values()]
    if None not in lengths_km and (length_km := sum(filter(None, lengths_km))):
        density = readable(delivered_mwh / length_km / 1000)
        blocks.append(Text(f"{length_km:g} km of pipes deliver {density} MWh per metre in this period."))
    return [*blocks, PageTable(tables.pipe_table(plan), "Heat density is the heat carried for each metre.")]


def _duration(plan: DispatchPlan) -> list[Block]:
    blocks: list[Block] = [Chart(charts.duration_chart(plan), "Steps in order of falling load")]
    if 1 < (mean_steps := round(_MEAN_HOURS / plan.step_hours)) <= len(plan.prices):
        smoothed = charts.duration_chart(plan, mean_steps)
        blocks.append(Chart(smoothed, "The same for the seven-day moving mean"))
    else:
        blocks.append(Text("A seven-day moving mean is drawn for a week or more of shorter steps."))
    if len(excess := tables.excess_table(plan)):
        blocks.append(PageTable(excess, "Excess: waste and solar heat that is on offer but not taken"))
    return blocks
