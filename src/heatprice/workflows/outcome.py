"""What a command hands back, to be written, logged and shown in one place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from heatprice.core.files import csv_text


@dataclass(frozen=True)
class Outcome:
    files: Mapping[str, str | bytes] = field(default_factory=dict)  # by path under `out`
    replaces: Sequence[str] = ()  # globs of files that only some runs write; stale ones are removed
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # by title, for the terminal
    metrics: Mapping[str, float | None] = field(default_factory=dict)  # the first one ranks a sweep
    higher_is_better: bool = False  # for that metric
    curves: Mapping[str, Sequence[float]] = field(default_factory=dict)
    inputs: Sequence[Path] = ()  # hashed for MLflow
    exit_code: int = 0


def clean_csv(cleansed: pd.DataFrame, timezone: str) -> str:
    """The text of clean.csv: `time`, `demand_mw` and `flag`."""
    return csv_text(cleansed[["demand_mw", "flag"]], timezone)
