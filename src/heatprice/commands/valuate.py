"""Value lower network temperatures: who gains, how much and how soon.

  heatprice valuate case=village.yaml
  heatprice valuate changes.levels.ULTDH.heat_price_per_mwh=270

Each temperature level is compared with the first, for the company, its consumers, the two
together (the community) and society.

  case=FILE          a plant file with levels, demand, profile, network and substations
                     (default: 105 houses in Nivå, Denmark, written to example/case.yaml)
  changes.KEY=VALUE  alters a value of the case, as in changes.interest_rate=0.06

Writes summary.json, sensitivity.csv, cashflows.csv and report.html.
"""

import re
from pathlib import Path

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.errors import located_in
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.inputs.cases import check_case, note_left_out
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.parts import Step
from heatprice.planning.temperature.steady import left_out_keys, simplifications
from heatprice.planning.temperature.study import TemperatureStudy, doubts, run_study
from heatprice.reading.formats.columns import column_names, read_columns
from heatprice.reading.formats.documents import read_document
from heatprice.report.temperature.page import gains_table, price_table, temperature_report
from heatprice.workflows.outcome import Outcome

EXAMPLE = SHIPPED_CONF / "cases" / "nivaa.yaml"


def run(settings: Settings, notices: Notices) -> Outcome:
    source = str(settings.case or EXAMPLE.name)
    case, inputs = _load(settings, source, notices)
    note_left_out(source, left_out_keys(case), notices)
    notices.note(*simplifications(case))
    notices.warn(*doubts(case))
    with located_in(source):
        study = run_study(case)
    files = {
        "summary.json": json_text(study.summary | notices.as_dict()),
        "sensitivity.csv": csv_text(study.sensitivity),
        "cashflows.csv": csv_text(study.cash_flows),
        "report.html": temperature_report(study, notices.notes, notices.warnings),
    }
    if settings.case is None:  # as text, since its comments say which figures are assumed
        files["example/case.yaml"] = EXAMPLE.read_text(encoding="utf-8")
    return Outcome(
        files=files,
        tables={
            f"Net present value against {case.reference}, in {case.currency}": gains_table(study),
            f"Heat prices in {case.currency}/MWh": price_table(study),
        },
        metrics=_metrics(study),
        higher_is_better=True,
        inputs=inputs,
    )


def _load(settings: Settings, source: str, notices: Notices) -> tuple[TemperatureCase, list[Path]]:
    document, changes = read_document(settings.case or EXAMPLE), settings.changes
    profile, profile_files = changes.get("profile", document.get("profile")), []
    if isinstance(profile, str):
        profile_files = [(settings.case.parent if settings.case else Path()) / Path(profile).expanduser()]
        changes = changes | {"profile": _read_profile(profile_files[0], notices)}
    loaded = check_case(document, source, TemperatureCase, changes, notices, settings.case)
    return loaded.case, [*loaded.inputs, *profile_files]


def _read_profile(path: Path, notices: Notices) -> list[Step]:
    present = {_without_unit(name): name for name in column_names(path)}
    keys = ["hours", "space_heating", *(["solar"] if "solar" in present else [])]
    rows = pd.DataFrame(read_columns(path, keys)).to_dict("records")
    note_left_out(str(path), [name for key, name in present.items() if key not in keys], notices)
    return [validate(Step, row, f"{path}, step {step}") for step, row in enumerate(rows, start=1)]


def _without_unit(column: str) -> str:
    return "_".join(re.split(r"[(\[]", column)[0].casefold().split())


def _metrics(study: TemperatureStudy) -> dict[str, float | None]:
    """The community's best gain ranks a sweep."""
    npv = {name: valuation.npv for name, valuation in study.alternatives.items()}
    by_level = {f"{name}.npv_{party}": value for name in npv for party, value in npv[name].items()}
    return {"best_npv_community": max(values["community"] for values in npv.values()), **by_level}
