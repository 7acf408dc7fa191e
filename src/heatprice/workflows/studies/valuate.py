"""What lower network temperatures are worth in a case."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from heatprice.core.errors import located_in
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.inputs.cases import Loaded, note_left_out
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.parts import Step
from heatprice.planning.temperature.steady import left_out_keys, simplifications
from heatprice.planning.temperature.study import TemperatureStudy, doubts, run_study
from heatprice.reading.formats.columns import column_names, read_columns
from heatprice.reading.formats.documents import read_document
from heatprice.report.temperature.page import gains_table, price_table, temperature_report
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.shared import CaseFile, result_files

EXAMPLE = SHIPPED_CONF / "cases" / "nivaa.yaml"


@dataclass(frozen=True)
class TemperatureResult:
    loaded: Loaded[TemperatureCase]
    study: TemperatureStudy
    profile_files: list[Path]


def temperature_study(path: Path | None, changes: Mapping[str, Any], notices: Notices) -> TemperatureResult:
    file, profile_files = CaseFile.read(path, lambda: read_document(EXAMPLE)), []
    if isinstance(profile := changes.get("profile", file.document.get("profile")), str):
        profile_files = [(path.parent if path else Path()) / Path(profile).expanduser()]
        changes = {**changes, "profile": _read_profile(profile_files[0], notices)}
    loaded = file.check(TemperatureCase, changes, notices)
    note_left_out(loaded.source, left_out_keys(loaded.case), notices)
    notices.note(*simplifications(loaded.case))
    notices.warn(*doubts(loaded.case))
    with located_in(loaded.source):
        study = run_study(loaded.case)
    notices.warn(*study.warnings)
    return TemperatureResult(loaded, study, profile_files)


def present(result: TemperatureResult, notices: Notices) -> Outcome:
    study, case = result.study, result.study.case
    with located_in(result.loaded.source):
        tables = _tables(study)
    files = result_files(tables, study.summary, notices) | {"report.html": temperature_report(study, notices)}
    if result.loaded.path is None:  # as text, since its comments say which figures are assumed
        files["example/case.yaml"] = EXAMPLE.read_text(encoding="utf-8")
    return Outcome(
        files=files,
        replaces=["ranges.csv", "financing.csv"],
        tables={
            f"Net present value against {case.reference}, in {case.currency}": gains_table(study),
            f"Heat prices in {case.currency}/MWh": price_table(study),
        },
        metrics=_metrics(study),
        higher_is_better=True,
        inputs=[*result.loaded.inputs, *result.profile_files],
    )


def _tables(study: TemperatureStudy) -> dict[str, pd.DataFrame]:
    tables = {
        "technologies.csv": study.technologies,
        "sensitivity.csv": study.sensitivity,
        "cashflows.csv": study.cash_flows,
    }
    if ranges := study.ranges:
        rows = pd.concat({name: each.rows for name, each in ranges.items()}, names=["range"]).reset_index(
            "range"
        )
        first = ["range", "level", *dict.fromkeys(key for each in ranges.values() for key in each.columns)]
        tables["ranges.csv"] = rows[[*first, *rows.columns.drop(first)]].reset_index(drop=True)
    if (financing := study.financing) is not None:
        tables["financing.csv"] = financing
    return tables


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
