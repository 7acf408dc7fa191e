"""Plan which areas to connect to the network, and in which order.

  heatprice expand case=town.yaml changes.budget_per_year=5000000

Finds the plan with the highest net present value for each scenario of the case: as the company sees it,
the customers, or society. The best plan is proven up to 20 areas at one a year, and up to 13 at several.
A larger town gets the best plan found in time_limit_s, and a value that no plan can exceed.

  case=FILE           areas, links and scenarios (default: Lycksele, east of the river)
  changes.KEY=VALUE   alters the case, as in changes.areas_per_year=2 or changes.time_limit_s=10

Writes summary.json, years.csv and report.html. Without case=, it also writes example/case.yaml, to edit.
"""

from typing import Any

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.console import progress_bar
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.inputs.cases import example_files, load_case
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.plan import ExpansionPlan, plan_expansion
from heatprice.planning.expansion.viewpoints import charges_connection_twice
from heatprice.report.expansion.page import expansion_report
from heatprice.workflows.outcome import Outcome

_EXAMPLE = SHIPPED_CONF / "cases" / "lycksele-east.yaml"
_MOST_NAMES_PRINTED = 12


def run(settings: Settings, notices: Notices) -> Outcome:
    path = settings.case or _EXAMPLE
    loaded = load_case(path, ExpansionCase, settings.changes, notices)
    case, plans = loaded.case, {}
    _warn_of_double_charges(case, notices)
    for name, scenario in case.scenarios.items():
        with progress_bar(f"Scenario {name}") as progress:
            plans[name] = plan_expansion(case, scenario, progress)
    _note_unproven(plans, notices)

    results = {name: _result(case, plan) for name, plan in plans.items()}
    first = next(iter(results.values()))
    summary = {"currency": case.currency, **first, "scenarios": results, **notices.as_dict()}
    years = pd.concat({name: plan.years for name, plan in plans.items()}, names=["scenario"])
    files = {
        "summary.json": json_text(summary),
        "years.csv": csv_text(years.reset_index("scenario")),
        "report.html": expansion_report(case, plans, path.name, notices.notes, notices.warnings),
    }
    return Outcome(
        files=files if settings.case else files | example_files(loaded.document),
        tables={f"Plans, in {case.currency}": _overview(plans)},
        metrics={"npv": first["npv"], "gap_pct": first["gap_pct"], "areas_built": len(first["order"])}
        | {f"npv.{name}": plan.npv for name, plan in plans.items()},
        higher_is_better=True,
        inputs=loaded.inputs,
    )


def _warn_of_double_charges(case: ExpansionCase, notices: Notices) -> None:
    if names := [name for name, one in case.scenarios.items() if charges_connection_twice(case, one)]:
        notices.warn(
            f"The connection is charged twice in {', '.join(names)}: as an annuity within the given "
            "profit_per_customer_year, and again when an area is built. Remove that key to charge it once."
        )


def _note_unproven(plans: dict[str, ExpansionPlan], notices: Notices) -> None:
    if gaps := [f"{name} {plan.gap_pct:.2g}%" for name, plan in plans.items() if not plan.optimal]:
        notices.note(
            f"The town is too large for a proof. The most by which a plan can fall short of the best: "
            f"{', '.join(gaps)}. A longer time_limit_s may narrow this."
        )


def _result(case: ExpansionCase, plan: ExpansionPlan) -> dict[str, Any]:
    result = {
        "npv": plan.npv,
        "order": [connection.area for connection in plan.connections],
        "plan": [connection._asdict() for connection in plan.connections],
        "unconnected": plan.unconnected,
        "optimal": plan.optimal,
        "upper_bound": plan.upper_bound,
        "gap_pct": plan.gap_pct,
        "margin_per_mwh": plan.terms.margin_per_mwh,
        "profit_per_customer_year": plan.terms.profit_per_customer_year,
        "connection_cost_per_customer": plan.terms.connection_cost_per_customer,
    }
    if case.plant_investment is not None:
        result["npv_less_plant_investment"] = plan.npv - case.plant_investment
    return result


def _overview(plans: dict[str, ExpansionPlan]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "scenario": name,
            "npv": plan.npv,
            "optimal": plan.optimal,
            "order, as area(via)": _shortened([f"{c.area}({c.via})" for c in plan.connections]),
            "left out": _shortened(list(plan.unconnected)),
        }
        for name, plan in plans.items()
    )


def _shortened(names: list[str]) -> str:
    more = len(names) - _MOST_NAMES_PRINTED
    return (" ".join(names[:_MOST_NAMES_PRINTED]) or "none") + (f" and {more} more" if more > 0 else "")
