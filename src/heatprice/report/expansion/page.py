"""The report of `heatprice expand`: the scenarios side by side, their margins, and each plan."""

from collections.abc import Iterator, Mapping
from itertools import cycle

import pandas as pd

from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.plan import ExpansionPlan
from heatprice.planning.expansion.viewpoints import CONNECTION
from heatprice.report.charts import BLUE, GREEN, GREY, ORANGE, label, new_figure
from heatprice.report.expansion.network import plan_chart
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

Plans = Mapping[str, ExpansionPlan]

_VIEWS = {
    "company": ("The company", BLUE),
    "customer": ("The customers", ORANGE),
    "society": ("Society", GREEN),
    None: ("Given profit", GREY),
}
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")


def expansion_report(case: ExpansionCase, plans: Plans, source: str, notices: Notices) -> str:
    sections = [_scenarios(case, plans), *_margins(case, plans), _remaining(case, plans)]
    sections += [_building(case, plans, names) for names in _with_the_same_plan(plans)]
    budget = "" if case.budget_per_year is None else f" for {case.budget_per_year:,.0f} {case.currency}"
    subtitle = (
        f"{source} · horizon {case.horizon_years} years · interest {100 * case.interest_rate:g}%, "
        f"{case.discounting} · up to {case.areas_per_year} of {len(case.areas)} areas a year{budget}"
    )
    return render_page("Network expansion", subtitle, sections, notices.notes, notices.warnings)


def _scenarios(case: ExpansionCase, plans: Plans) -> Section:
    figure, headlines = new_figure("Scenario", f"Net present value, {case.currency}", height=320), {}
    for viewpoint, (view, colour) in _VIEWS.items():
        npvs = {name: plan.npv for name, plan in plans.items() if case.scenarios[name].viewpoint == viewpoint}
        if npvs:
            figure.add_bar(x=[*map(label, npvs)], y=[*npvs.values()], name=view, marker_color=colour)
            ends = dict.fromkeys(readable(end(npvs.values())) for end in (min, max))
            headlines[f"{view}: net present value, {case.currency}"] = " to ".join(ends)
    figure.update_layout(showlegend=True, xaxis_type="category", bargap=max(0.2, 1 - 0.15 * len(plans)))
    rows = pd.DataFrame([_scenario_row(case, name, plan) for name, plan in plans.items()])
    explanation = Text(
        "Every viewpoint pays for the pipes, so the company's value and the customers' do not add up "
        "to society's. Society's gain is the sum of the other two, and so treats VAT and energy "
        "taxes as real costs, although they only change hands."
    )
    table = PageTable(rows, f"In {case.currency}")
    return Section("Scenarios", [Figures(headlines), Chart(figure), table, explanation])


def _scenario_row(case: ExpansionCase, name: str, plan: ExpansionPlan) -> dict[str, object]:
    scenario = case.scenarios[name]
    row: dict[str, object] = {"Scenario": name, "Viewpoint": scenario.viewpoint}
    if any(other.switch_from for other in case.scenarios.values()):
        shares = [f"{heating} {share:.0%}" for heating, share in scenario.switch_from.items()]
        row["Customers leave"] = ", ".join(shares) or None
    row |= {
        "Profit a customer and year": plan.terms.profit_per_customer_year,
        "Connection a customer": plan.terms.connection_cost_per_customer,
        "Areas built": len(plan.connections),
        "Net present value": plan.npv,
    }
    if case.plant_investment is not None:
        row[f"Less {case.plant_investment:,.0f} for the plant"] = plan.npv - case.plant_investment
    bound = f"no: at most {readable(plan.upper_bound)}, gap {plan.gap_pct:.2g}%"
    return row | {"Proven best": "yes" if plan.optimal else bound}


def _margins(case: ExpansionCase, plans: Plans) -> Iterator[Section]:
    parts = pd.DataFrame({name: plan.terms.margin_parts_per_mwh for name, plan in plans.items()}, dtype=float)
    parts = parts.dropna(axis="columns", how="all")
    if parts.empty:
        return
    parts = parts.loc[sorted(parts.index, key=lambda part: part == CONNECTION)]
    names, margins = [*map(label, parts.columns)], parts.sum()
    figure = new_figure("Scenario", f"{case.currency}/MWh", height=420)
    for part, amounts in parts.iterrows():
        figure.add_bar(x=names, y=amounts.tolist(), name=label(part))
    marker = {"symbol": "diamond", "size": 12, "color": "white", "line": {"width": 2}}
    figure.add_scatter(x=names, y=margins.tolist(), name="margin", mode="markers", marker=marker)
    figure.update_layout(barmode="relative", xaxis_type="category", bargap=max(0.2, 1 - 0.15 * len(names)))
    figure.update_layout(legend={"orientation": "v", "x": 1.02, "y": 0.5, "yanchor": "middle"})
    parts.loc["margin"] = margins
    rows = parts.rename_axis(f"{case.currency}/MWh").reset_index(allow_duplicates=True)
    explanation = Text(
        "The margin spreads a customer's connection over the years of amortisation. A plan pays it once, "
        "in the year of building. A scenario's own profit or connection cost does not change its margin."
    )
    yield Section("Margins", [Chart(figure), PageTable(rows), explanation])


def _remaining(case: ExpansionCase, plans: Plans) -> Section:
    figure = new_figure("Year", case.currency)
    dashes = {viewpoint: cycle(_DASHES) for viewpoint in _VIEWS}
    for name, plan in plans.items():
        viewpoint = case.scenarios[name].viewpoint
        line = {"color": _VIEWS[viewpoint][1], "dash": next(dashes[viewpoint])}
        years, values = plan.years["year"], plan.years["remaining_npv"]
        mode = "lines" if len(years) > 1 else "markers"
        figure.add_scatter(x=years, y=values, name=label(name), mode=mode, line=line)
    figure.update_layout(showlegend=True, xaxis_dtick=1 + case.horizon_years // 26, yaxis_rangemode="tozero")
    caption = "Earnings less investments from each year to the horizon, discounted to the start of year 1"
    return Section("Remaining value", [Chart(figure, caption)])


def _with_the_same_plan(plans: Plans) -> Iterator[list[str]]:
    groups: dict[tuple, list[str]] = {}
    for name, plan in plans.items():
        groups.setdefault(tuple((c.year, c.area, c.via) for c in plan.connections), []).append(name)
    yield from groups.values()


def _building(case: ExpansionCase, plans: Plans, names: list[str]) -> Section:
    plan = plans[names[0]]
    blocks: list[Block] = [Text(_left_out(case, plan)), plan_chart(case, plan)]
    if plan.connections:
        pipe_costs = case.pipe_costs
        rows = [
            {
                "Year": year,
                "Area": area,
                "Fed from": via,
                "Customers": round(case.customers[area]),
                f"Pipe, {case.currency}": pipe_costs[via, area],
            }
            for year, area, via, _ in plan.connections
        ]
        blocks.append(PageTable(pd.DataFrame(rows)))
    return Section(f"Plan for {', '.join(names)}", blocks)


def _left_out(case: ExpansionCase, plan: ExpansionPlan) -> str:
    if not plan.unconnected:
        return "Every area is worth connecting." if plan.connections else "Every area is connected already."
    limits = "the horizon and the yearly " + ("limit" if case.budget_per_year is None else "limit and budget")
    proof = "" if plan.optimal else ", as far as the search could tell"
    return f"Not worth connecting within {limits}{proof}: {', '.join(plan.unconnected)}."
