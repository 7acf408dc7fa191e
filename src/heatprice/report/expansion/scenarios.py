"""The scenarios side by side: their values, their margins, and what remains of each value year by year."""

from collections.abc import Iterator
from itertools import cycle

import pandas as pd
from plotly.graph_objects import Figure

from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.viewpoints import CONNECTION
from heatprice.report.charts import BLUE, GREEN, GREY, ORANGE, label, new_figure
from heatprice.report.expansion.words import Plans, money, scenario_title, served
from heatprice.report.page import Block, Chart, PageTable, Section, Text

_COLOURS = {"company": BLUE, "customer": ORANGE, "society": GREEN, None: GREY}
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_LEGEND_BELOW = {"yref": "container", "y": 0, "yanchor": "bottom"}


def scenarios_section(case: ExpansionCase, plans: Plans, caution: str) -> Section:
    blocks: list[Block] = []
    if len(plans) > 1:
        figure = _bar_rows(case, list(plans), f"Net present value, {case.currency}")
        figure.add_bar(
            x=[plan.npv for plan in plans.values()],
            text=[label(money(plan.npv, case.currency)) for plan in plans.values()],
            marker_color=[_COLOURS[case.scenarios[name].viewpoint] for name in plans],
            orientation="h",
            hoverinfo="text",
        )
        blocks.append(Chart(figure, "Each scenario has its own plan. Its name in the files is in brackets."))
    caption = "Net present value: all earnings less all investments, discounted to the start of year 1."
    blocks.append(PageTable(pd.DataFrame([_row(case, plans, name) for name in plans]), caption))
    if any(scenario.viewpoint in ("customer", "society") for scenario in case.scenarios.values()):
        blocks.append(
            Text(
                "The company gains what it sells less what that costs. Customers gain what their former "
                "heating cost less what they now pay. Society's gain is the sum of the two, and treats VAT "
                "and energy taxes as real costs, although they only change hands. Every viewpoint pays for "
                "the pipes, so the company's value and the customers' do not add up to society's."
            )
        )
    return Section("Scenarios", [*blocks, *([Text(caution, warning=True)] if caution else [])])


def _row(case: ExpansionCase, plans: Plans, name: str) -> dict[str, object]:
    plan, currency = plans[name], case.currency
    row = {"Scenario": scenario_title(case, name), f"Net present value, {currency}": plan.npv}
    if case.plant_investment is not None:
        row[f"Less {case.plant_investment:,.0f} for the plant, {currency}"] = plan.npv - case.plant_investment
    built = served(case, [connection.area for connection in plan.connections])
    return row | {
        f"Yearly profit, {currency} a customer": plan.terms.profit_per_customer_year,
        f"Connection, {currency} a customer": plan.terms.connection_cost_per_customer,
        "New customers": round(sum(case.customers[area] for area in built)),
        "Proven best": "yes" if plan.optimal else f"no, but within {plan.gap_pct:.2g}%",
    }


def margins_section(case: ExpansionCase, plans: Plans) -> Iterator[Section]:
    parts = pd.DataFrame({name: plan.terms.margin_parts_per_mwh for name, plan in plans.items()}, dtype=float)
    parts = parts.dropna(axis="columns", how="all")
    if parts.empty:
        return
    parts = parts.loc[sorted(parts.index, key=lambda part: part == CONNECTION)]
    unit, margins = f"{case.currency}/MWh", parts.sum()
    figure = _bar_rows(case, list(parts.columns), unit, legend_px=150)
    for part, amounts in parts.iterrows():
        figure.add_bar(x=amounts.tolist(), name=label(part), orientation="h", hoverinfo="x+name")
    marker = {"symbol": "diamond", "size": 12, "color": "white", "line": {"width": 2}}
    figure.add_scatter(
        x=margins.tolist(), y=[*range(len(margins))], name="margin", mode="markers", marker=marker
    )
    figure.update_layout(barmode="relative", legend=_LEGEND_BELOW)
    parts.loc["margin"] = margins
    rows = parts.rename(columns=lambda name: scenario_title(case, name)).rename_axis(unit).reset_index()
    explanation = Text(
        "The margin is what a MWh of heat leaves, before the pipes. It spreads a customer's connection over "
        "the years of amortisation, while a plan pays it once, in the year of building. A scenario's own "
        "profit or connection cost does not change its margin."
    )
    yield Section("Margins", [explanation, Chart(figure), PageTable(rows)])


def remaining_section(case: ExpansionCase, plans: Plans) -> Section:
    figure = new_figure("Year", case.currency, height=340 + 20 * len(plans))
    dashes = {viewpoint: cycle(_DASHES) for viewpoint in _COLOURS}
    for name, plan in plans.items():
        viewpoint = case.scenarios[name].viewpoint
        line = {"color": _COLOURS[viewpoint], "dash": next(dashes[viewpoint])}
        years, values = plan.years["year"], plan.years["remaining_npv"]
        mode = "lines" if len(years) > 1 else "markers"
        figure.add_scatter(x=years, y=values, name=label(scenario_title(case, name)), mode=mode, line=line)
    figure.update_layout(legend=_LEGEND_BELOW | {"font_size": 11}, yaxis_rangemode="tozero")
    figure.update_xaxes(dtick=1 if case.horizon_years <= 10 else None)
    caption = "Earnings less investments from each year to the horizon, discounted to the start of year 1"
    return Section("Remaining value", [Chart(figure, caption)])


def _bar_rows(case: ExpansionCase, names: list[str], x_title: str, legend_px: int = 0) -> Figure:
    """For a bar a scenario, with its title above it, where a phone has room for it."""
    figure = new_figure(x_title, height=80 + 54 * len(names) + legend_px)
    for row, name in enumerate(names):
        title = label(scenario_title(case, name))
        figure.add_annotation(
            text=title, xref="paper", x=0, xanchor="left", y=row - 0.45, showarrow=False, font_size=12
        )
    return figure.update_layout(bargap=0.55, margin_t=0).update_yaxes(
        visible=False, range=[len(names) - 0.6, -0.7]
    )
