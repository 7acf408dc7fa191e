"""The report of `heatprice expand`: the first scenario's plan, the scenarios, and their other plans."""

from collections.abc import Callable

import pandas as pd

from heatprice.core.notices import Notices
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.plan import ExpansionPlan, pipe_investment, pipe_length_m
from heatprice.planning.expansion.viewpoints import charges_connection_twice, double_charge_warning
from heatprice.report.expansion.network import plan_chart
from heatprice.report.expansion.scenarios import margins_section, remaining_section, scenarios_section
from heatprice.report.expansion.words import Plans, conclusion, left_out, money, scenario_title, served
from heatprice.report.page import Block, Figures, PageTable, Section, Text, render_page

Picture = Callable[[ExpansionCase, ExpansionPlan], Block]

_MOST_LISTED = 60  # a longer plan is summed by year


def expansion_report(
    case: ExpansionCase,
    plans: Plans,
    source: str,
    notices: Notices,
    picture: Picture = plan_chart,
    noun: str = "area",
) -> str:
    """`noun` is what the case's areas are."""
    alike: dict[tuple, list[str]] = {}
    for name, plan in plans.items():
        alike.setdefault(tuple((c.year, c.area, c.via) for c in plan.connections), []).append(name)
    first, *others = (
        Section(
            f"Plan {number}" if number > 1 else "The plan",
            [*_whose(case, plans, names), *_plan_blocks(case, plans[names[0]], picture, noun)],
        )
        for number, names in enumerate(alike.values(), start=1)
    )
    # This warning stands with the scenarios that it is about, unless the conclusion is about one of them.
    leading = next(iter(case.scenarios.values()))
    caution = "" if charges_connection_twice(case, leading) else double_charge_warning(case)
    warnings = [warning for warning in notices.warnings if warning != caution]
    sections = [first, scenarios_section(case, plans, caution), *others]
    sections += [*margins_section(case, plans), remaining_section(case, plans)]
    facts = [source, f"interest {100 * case.interest_rate:g}%, {case.discounting}"]
    if case.areas_per_year < len(served(case, list(case.areas))):
        facts.append(f"up to {case.areas_per_year} {noun}{'s' * (case.areas_per_year > 1)} a year")
    if case.budget_per_year is not None:
        facts.append(f"up to {money(case.budget_per_year, case.currency)} a year")
    opening = conclusion(case, plans, noun)
    return render_page("Network expansion", " · ".join(facts), sections, notices.notes, warnings, opening)


def _whose(case: ExpansionCase, plans: Plans, names: list[str]) -> list[Block]:
    if len(plans) == 1:
        return []
    titles = "; ".join(scenario_title(case, name) for name in names)
    if len(names) > len(plans) / 2:
        titles = "; ".join(scenario_title(case, name) for name in plans if name not in names)
        return [Text(f"It is the plan of every scenario{titles and f' but: {titles}'}.")]
    return [Text(f"It is the plan of: {titles}.")]


def _plan_blocks(case: ExpansionCase, plan: ExpansionPlan, picture: Picture, noun: str) -> list[Block]:
    blocks: list[Block] = [picture(case, plan), Text(left_out(case, plan, noun))]
    if not plan.connections:
        return blocks
    name, cost, length = noun.capitalize(), f"Pipes, {case.currency}", "Pipes, m"
    rows = pd.DataFrame(
        {
            "Year": connection.year,
            name: connection.area,
            "Fed from": connection.via,
            "Customers": case.customers[connection.area],
            cost: pipe_investment(case, connection),
            length: pipe_length_m(case, connection),
        }
        for connection in plan.connections
    )
    figures = {
        "New customers": f"{rows['Customers'].sum():,.0f}",
        "Pipes": money(rows[cost].sum(), case.currency),
    }
    if not case.pipe_cost_per_m or case.has_links_by_cost:
        lengths_m = rows.pop(length)  # a link's length is not known from its cost
    else:
        figures["Length of trench"] = f"{(lengths_m := rows[length]).sum():,.0f} m"
    if case.pipe_loss_w_per_m:
        figures["Heat lost from them"] = f"{lengths_m.sum() * case.loss_mwh_per_m:,.0f} MWh a year"
    caption = "In the order of building"
    if len(rows) > _MOST_LISTED:
        rows[name] = rows["Customers"] > 0
        rows = (
            rows.drop(columns="Fed from")
            .groupby("Year", as_index=False)
            .sum()
            .rename(columns={name: f"{name}s"})
        )
        caption = f"Summed by year. summary.json lists every {noun} and junction."
    rows["Customers"] = rows["Customers"].round().astype(int)
    return [Figures(figures), *blocks, PageTable(rows, caption)]
