"""A workspace's DVC experiments in a table that fits a terminal."""

import json
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from heatprice.config.compose import Request, compose_values
from heatprice.workflows.adopt.differences import as_words, comparable, differences
from heatprice.workflows.adopt.sources import committed_json, committed_params
from heatprice.workflows.pipeline.git import dvc_experiments

_METRIC_FILES = ("reports/metrics.json", "reports/price_metrics.json")
_COLUMNS = {"validation_nmae_pct": "valid.\nnMAE %", "nmae_pct": "test\nnMAE %", "mean_price": "mean\nprice"}
_NAME_WIDTH, _SETTINGS_WIDTH, _MOST_SETTINGS = 16, 32, 6  # with the figures, 80 characters


def compare_experiments(workspace: Path) -> pd.DataFrame:
    """The lowest validation error first, after the latest results in the workspace itself."""
    conf = comparable(compose_values(Request(workspace.resolve() / "conf", [])), workspace)
    rows = []
    for name, commit in dvc_experiments(workspace).items():
        if values := committed_params(commit, workspace):
            words = as_words(differences(conf, comparable(values, workspace)))
            rows.append(
                _row(name, [committed_json(commit, file, workspace) for file in _METRIC_FILES], words)
            )
    if not rows:
        return pd.DataFrame()
    ranked = pd.DataFrame(rows).sort_values(_COLUMNS["validation_nmae_pct"], kind="stable")
    if all((workspace / file).is_file() for file in _METRIC_FILES):
        latest = [json.loads((workspace / file).read_bytes()) for file in _METRIC_FILES]
        return pd.concat([pd.DataFrame([_row("(reports/)", latest, [""])]), ranked], ignore_index=True)
    return ranked


def _row(name: str, documents: list[Mapping[str, Any]], words: list[str]) -> dict[str, Any]:
    metrics = {key: value for document in documents for key, value in document.items()}
    if len(words) > _MOST_SETTINGS:
        words = [*words[: _MOST_SETTINGS - 1], f"and {len(words) - _MOST_SETTINGS + 1} more"]
    lines = [textwrap.fill(word, _SETTINGS_WIDTH, subsequent_indent="  ") for word in words or ["nothing"]]
    figures = {
        title: float("nan" if metrics.get(key) is None else metrics[key]) for key, title in _COLUMNS.items()
    }
    return {
        "experiment": textwrap.fill(name, _NAME_WIDTH),
        **figures,
        "differs from conf/ in": "\n".join(lines),
    }
