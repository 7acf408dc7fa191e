"""The best order in which to connect a town's areas, for each scenario."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from heatprice.core.console import progress_bar
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.inputs.cases import Loaded, example_files
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.plan import ExpansionPlan, plan_expansion
from heatprice.planning.expansion.viewpoints import double_charge_warning
from heatprice.reading.formats.documents import read_document
from heatprice.report.expansion.page import expansion_report
from heatprice.report.expansion.words import served
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.shared import CaseFile, result_files

if TYPE_CHECKING:
    from heatprice.planning.expansion.maps.layout import TownLayout

_EXAMPLE = SHIPPED_CONF / "cases" / "lycksele-east.yaml"
_MOST_NAMES_PRINTED = 12


@dataclass(frozen=True)
class ExpansionResult:
    loaded: Loaded[ExpansionCase]
    plans: dict[str, ExpansionPlan]  # by scenario
    layout: "TownLayout | None" = None  # if the case has a map


def expansion_study(path: Path | None, changes: Mapping[str, Any], notices: Notices) -> ExpansionResult:
    file, layout = CaseFile.read(path, lambda: read_document(_EXAMPLE)), None
    if "map" in merged(file.document, changes):
        from heatprice.workflows.studies.expand_map import mapped_case  # shapely and pyproj

        loaded, layout = mapped_case(file, changes, notices)
    else:
        loaded = file.check(ExpansionCase, changes, notices)
    case, plans = loaded.case, {}
    _tell_assumptions(case, notices)
    for name, scenario in case.scenarios.items():
        with progress_bar(f"Scenario {name}") as progress:
            plans[name] = plan_expansion(case, scenario, progress)
    if gaps := [f"{name} {plan.gap_pct:.2g}%" for name, plan in plans.items() if not plan.optimal]:
        notices.note(
            f"The town is too large for a proof. The most by which a plan can fall short of the best: "
            f"{', '.join(gaps)}. A longer time_limit_s may narrow this."
        )
    return ExpansionResult(loaded, plans, layout)


def _tell_assumptions(case: ExpansionCase, notices: Notices) -> None:
    if warning := double_charge_warning(case):
        notices.warn(warning)
    if estimated := sum(area.customers is None for area in case.areas.values()):
        notices.note(
            f"In {estimated} area(s), {case.expected_degree:.0%} of the buildings are taken to join."
        )
    if case.pipe_loss_w_per_m and case.has_links_by_cost:
        notices.note("A link that is given by its cost loses heat over the length that this cost pays for.")


def present(result: ExpansionResult, notices: Notices) -> Outcome:
    loaded, case, plans = result.loaded, result.loaded.case, result.plans
    results = {name: _result(case, plan) for name, plan in plans.items()}
    first = next(iter(results.values()))
    summary = {"currency": case.currency, **first, "scenarios": results}
    years = pd.concat({name: plan.years for name, plan in plans.items()}, names=["scenario"])
    files = result_files({"years.csv": years.reset_index("scenario")}, summary, notices)
    report = partial(expansion_report, case, plans, (loaded.path or _EXAMPLE).name, notices)
    if layout := result.layout:
        from heatprice.report.expansion.street_map import street_map
        from heatprice.workflows.studies.expand_map import plans_geojson

        files["plan.geojson"] = plans_geojson(layout, case, plans)
        report = partial(report, partial(street_map, layout), "area" if layout.grouped else "building")
    files["report.html"] = report()
    return Outcome(
        files=files if loaded.path else files | example_files(loaded.document),
        replaces=["plan.geojson"],
        tables={f"Plans, in {case.currency}": _overview(case, plans)},
        metrics={
            "npv": first["npv"],
            "gap_pct": first["gap_pct"],
            "areas_built": len(served(case, first["order"])),
        }
        | {f"npv.{name}": plan.npv for name, plan in plans.items()},
        higher_is_better=True,
        inputs=loaded.inputs if loaded.path else [_EXAMPLE, *loaded.inputs],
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


def _overview(case: ExpansionCase, plans: dict[str, ExpansionPlan]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "scenario": name,
            "npv": plan.npv,
            "optimal": plan.optimal,
            "order, as area(via)": _shortened(
                [f"{c.area}({c.via})" for c in plan.connections if case.customers[c.area]]
            ),
            "left out": _shortened(served(case, plan.unconnected)),
        }
        for name, plan in plans.items()
    )


def _shortened(names: list[str]) -> str:
    more = len(names) - _MOST_NAMES_PRINTED
    return (" ".join(names[:_MOST_NAMES_PRINTED]) or "none") + (f" and {more} more" if more > 0 else "")
