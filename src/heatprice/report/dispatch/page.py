"""The report of one dispatch scenario."""

from heatprice.core.clock import wall_clock
from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.network.dispatch.plan import DispatchPlan
from heatprice.report.dispatch import charts, tables
from heatprice.report.dispatch.tables import Summaries
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_MEAN_HOURS = 7 * 24
_MOST_SHORTAGES = 100


def dispatch_page(
    subject: str, scenario: str, plan: DispatchPlan, summaries: Summaries, notices: Notices
) -> str:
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
            PageTable(shares, "Heat by source and scenario, in MWh. A store's is its discharge."),
            PageTable(tables.balance_table(summaries), "Energy balance"),
            PageTable(costs, "Running costs. Investment and fixed costs play no part."),
        ],
        "Network": _network(plan, summary["demand_mwh"] - summary["unserved_mwh"]),
        "Heat over time": [heat],
        "Load duration": _duration(plan),
        "Stores": [Chart(charts.level_chart(plan), "Stored heat")] if case.stores else [],
        "Nodal prices": [
            Chart(charts.price_chart(plan), "What one more MWh would cost"),
            PageTable(tables.node_table(plan), f"Prices in {case.currency}/MWh"),
        ],
    }
    start = wall_clock(plan.prices.index, case.timezone)[0]
    period = f"{len(plan.prices):,} × {case.step_minutes:g} minutes from {start:%Y-%m-%d %H:%M}"
    subtitle = f"{subject}, scenario {scenario}: {period} ({case.timezone})"
    shown = [Section(title, blocks) for title, blocks in sections.items()]
    return render_page("Least-cost dispatch", subtitle, shown, notices.notes, notices.warnings)


def _unserved(plan: DispatchPlan) -> list[Block]:
    rows = tables.shortage_table(plan)
    caption = "Where and when heat is short, and the limits that keep more from coming."
    if len(rows) > _MOST_SHORTAGES:
        caption += f" These are the {_MOST_SHORTAGES} largest; shortages.csv has all {len(rows)}."
    return [PageTable(rows.head(_MOST_SHORTAGES), caption)] if len(rows) else []


def _network(plan: DispatchPlan, delivered_mwh: float) -> list[Block]:
    caption = "Not to scale. A wider pipe has a higher peak flow."
    blocks: list[Block] = [Chart(charts.network_chart(plan), caption)]
    lengths_km = [pipe.length_km for pipe in plan.case.pipes.values()]
    if None not in lengths_km and (length_km := sum(filter(None, lengths_km))):
        density = readable(delivered_mwh / length_km / 1000)
        blocks.append(Text(f"{length_km:g} km of pipes deliver {density} MWh per metre in this period."))
    return [*blocks, PageTable(tables.pipe_table(plan))] if lengths_km else blocks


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
