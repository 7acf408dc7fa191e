"""The least-cost dispatch of a case and of each of its scenarios."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from heatprice.core.console import progress_bar
from heatprice.core.errors import located_in
from heatprice.core.files import csv_text
from heatprice.core.notices import Notices
from heatprice.inputs.cases import example_files
from heatprice.inputs.studies.scenarios import DispatchScenario, load_scenarios
from heatprice.network.dispatch.accounts import pipe_totals, summarise
from heatprice.network.dispatch.case import BASE
from heatprice.network.dispatch.plan import DispatchPlan, least_cost_plan
from heatprice.network.dispatch.shortages import shortages
from heatprice.report.dispatch.page import dispatch_page
from heatprice.report.dispatch.scenarios import changes_in_words
from heatprice.report.dispatch.tables import cost_table, share_table, size_table
from heatprice.report.dispatch.words import plan_notes, plan_warnings, size_warnings
from heatprice.synthetic.nantes import nantes_like_case
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.shared import CaseFile, result_files


@dataclass(frozen=True)
class DispatchResult:
    file: CaseFile
    scenarios: dict[str, DispatchScenario]
    plans: dict[str, DispatchPlan]  # by scenario


def dispatch_study(
    case: Path | None, changes: Mapping[str, Any], seed: int, notices: Notices
) -> DispatchResult:
    file = CaseFile.read(case, lambda: nantes_like_case(seed))
    scenarios, plans = load_scenarios(file.document, case, changes), {}
    with progress_bar("Planning") as progress:
        for name, scenario in scenarios.items():
            with located_in(scenario.loaded.source):
                plans[name] = least_cost_plan(scenario.loaded.case)
            progress(len(plans) / len(scenarios))
    _tell(notices, scenarios, plans)
    return DispatchResult(file, scenarios, plans)


def present(result: DispatchResult, notices: Notices) -> Outcome:
    path, scenarios, plans = result.file.path, result.scenarios, result.plans
    summaries = {name: summarise(plan) for name, plan in plans.items()}
    files = {} if path else example_files(result.file.document)
    subject = path.name if path else "Synthetic example"
    cases = {name: scenario.loaded.case for name, scenario in scenarios.items()}
    changes = {name: changes_in_words(cases[BASE], case) for name, case in cases.items() if name != BASE}
    for name, scenario in scenarios.items():
        own = _scenario_files(plans[name], summaries[name], scenario.notices)
        told = notices if name == BASE else scenario.notices
        own["report.html"] = dispatch_page(subject, name, plans[name], summaries, changes, told)
        files |= {file if name == BASE else f"scenarios/{name}/{file}": text for file, text in own.items()}
    numbers = {
        name: {key: value for key, value in summary.items() if not isinstance(value, dict)}
        for name, summary in summaries.items()
    }
    files["scenarios.csv"] = csv_text(pd.DataFrame(numbers, dtype=float).T.reset_index(names="scenario"))
    return Outcome(
        files=files,
        replaces=[f"scenarios/*/{file}" for file in [*own, "config.yaml"]],
        tables={
            "Heat by source, MWh": share_table(summaries),
            "Costs": cost_table(summaries, plans[BASE].case.currency),
        }
        | ({"Sizes": size_table(plans[BASE])} if plans[BASE].added else {}),
        metrics=numbers[BASE]
        | {f"total_cost/{name}": numbers[name]["total_cost"] for name in [*numbers][1:]},
        inputs=[*dict.fromkeys(path for scenario in scenarios.values() for path in scenario.loaded.inputs)],
    )


def _tell(notices: Notices, scenarios: dict[str, DispatchScenario], plans: dict[str, DispatchPlan]) -> None:
    """Pass on each scenario's findings, and what else it has to say that the base case has not said."""
    for name, scenario in scenarios.items():
        scenario.notices.note(*plan_notes(plans[name]))
        scenario.notices.warn(*size_warnings(plans[name]))
        prefix = "" if name == BASE else f"scenario {name}: "
        own, base = scenario.loaded.source, scenarios[BASE].loaded.source
        notes = [note.replace(own, base) for note in scenario.notices.notes]
        notices.note(*(prefix + note for note in notes if note not in notices.notes))
        warnings = [
            text for text in scenario.notices.warnings if text.replace(own, base) not in notices.warnings
        ]
        scenario.notices.warn(*(found := plan_warnings(plans[name])))
        notices.warn(*(prefix + warning for warning in warnings + found))


def _scenario_files(plan: DispatchPlan, summary: dict[str, Any], notices: Notices) -> dict[str, str]:
    tables = {
        "units.csv": plan.units_mw,
        "commitment.csv": plan.on,
        "flows.csv": plan.flows_mw,
        "storage.csv": plan.levels_mwh,
        "nodal_prices.csv": plan.prices,
        "demand.csv": plan.demand_mw,
        "unserved.csv": plan.unserved_mw,
        "pipes.csv": pipe_totals(plan),
        "shortages.csv": shortages(plan),
    }
    return result_files(tables, {"currency": plan.case.currency, **summary}, notices, plan.case.timezone)
