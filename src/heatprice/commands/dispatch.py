"""Find the least-cost way to run the plants of a pipe network.

  heatprice dispatch case=network.yaml out=results/plan
  heatprice dispatch -m case=network.yaml changes.fuels.gas.price_per_mwh=30,40,50

The case is a plant file with nodes, pipes and scenarios; see docs/dispatch.md.

  case=FILE           default: a synthetic network, which is also written to example/ for you to edit
  changes.KEY=VALUE   alters a value of the case; null removes an entry

Writes report.html, summary.json, scenarios.csv, pipes.csv and shortages.csv, and step by step units.csv,
flows.csv, storage.csv, nodal_prices.csv and unserved.csv. Other scenarios go to scenarios/NAME.
"""

from typing import Any

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.console import progress_bar
from heatprice.core.errors import located_in
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.inputs.cases import example_files
from heatprice.inputs.scenarios import DispatchScenario, load_scenarios
from heatprice.network.dispatch.accounts import pipe_totals, summarise
from heatprice.network.dispatch.case import BASE
from heatprice.network.dispatch.plan import DispatchPlan, least_cost_plan
from heatprice.network.dispatch.shortages import shortages
from heatprice.reading.formats.documents import read_document
from heatprice.report.dispatch.page import dispatch_page
from heatprice.report.dispatch.tables import cost_table, plan_notes, plan_warnings, share_table
from heatprice.synthetic.nantes import nantes_like_case
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    document = read_document(settings.case) if settings.case else nantes_like_case(settings.seed)
    scenarios = load_scenarios(document, settings.case, settings.changes)
    plans = _plan_all(scenarios)
    summaries = {name: summarise(plan) for name, plan in plans.items()}
    _tell(notices, scenarios, plans)

    files: dict[str, str] = {}
    subject = settings.case.name if settings.case else "Synthetic example"
    for name, scenario in scenarios.items():
        own = _result_files(plans[name], summaries[name], scenario.notices)
        told = notices if name == BASE else scenario.notices
        own["report.html"] = dispatch_page(subject, name, plans[name], summaries, told.notes, told.warnings)
        files |= {file if name == BASE else f"scenarios/{name}/{file}": text for file, text in own.items()}
    numbers = {
        name: {key: value for key, value in summary.items() if not isinstance(value, dict)}
        for name, summary in summaries.items()
    }
    files["scenarios.csv"] = csv_text(pd.DataFrame(numbers, dtype=float).T.reset_index(names="scenario"))
    return Outcome(
        files=files if settings.case else files | example_files(document),
        replaces=[f"scenarios/*/{file}" for file in [*own, "config.yaml"]],
        tables={
            "Heat by source, MWh": share_table(summaries),
            "Costs": cost_table(summaries, plans[BASE].case.currency),
        },
        metrics=numbers[BASE]
        | {f"total_cost/{name}": numbers[name]["total_cost"] for name in [*numbers][1:]},
        inputs=[*dict.fromkeys(path for scenario in scenarios.values() for path in scenario.loaded.inputs)],
    )


def _plan_all(scenarios: dict[str, DispatchScenario]) -> dict[str, DispatchPlan]:
    plans = {}
    with progress_bar("Planning") as progress:
        for name, scenario in scenarios.items():
            with located_in(scenario.loaded.source):
                plans[name] = least_cost_plan(scenario.loaded.case)
            progress(len(plans) / len(scenarios))
    return plans


def _tell(notices: Notices, scenarios: dict[str, DispatchScenario], plans: dict[str, DispatchPlan]) -> None:
    """Pass on each scenario's warnings, and those of its notes that the base case does not have too."""
    for name, scenario in scenarios.items():
        scenario.notices.note(*plan_notes(plans[name]))
        scenario.notices.warn(*plan_warnings(plans[name]))
        prefix = "" if name == BASE else f"scenario {name}: "
        notes = [
            n.replace(scenario.loaded.source, scenarios[BASE].loaded.source) for n in scenario.notices.notes
        ]
        notices.note(*(prefix + note for note in notes if note not in notices.notes))
        notices.warn(*(prefix + warning for warning in scenario.notices.warnings))


def _result_files(plan: DispatchPlan, summary: dict[str, Any], notices: Notices) -> dict[str, str]:
    tables = {
        "units.csv": plan.units_mw,
        "flows.csv": plan.flows_mw,
        "storage.csv": plan.levels_mwh,
        "nodal_prices.csv": plan.prices,
        "unserved.csv": plan.unserved_mw,
        "pipes.csv": pipe_totals(plan),
        "shortages.csv": shortages(plan),
    }
    files = {name: csv_text(table, plan.case.timezone) for name, table in tables.items()}
    return files | {
        "summary.json": json_text({"currency": plan.case.currency, **summary, **notices.as_dict()})
    }
