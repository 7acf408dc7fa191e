"""A step's result as files, for the next stage: Parquet for tables, and JSON for what is small."""

from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, get_args, get_type_hints

import pandas as pd
from pydantic import TypeAdapter

from heatprice.forecast.forecaster import Forecaster


def to_files(value: Any, name: str) -> dict[str, bytes]:
    """A dataclass becomes a folder, with a file for each field that is set."""
    if value is None:
        return {}
    if isinstance(value, Forecaster):
        return {f"{name}/{file}": content for file, content in value.to_files().items()}
    if isinstance(value, pd.DataFrame | pd.Series):
        return {f"{name}.parquet": pd.DataFrame(value).to_parquet()}
    if is_dataclass(value):
        parts = [to_files(getattr(value, field.name), f"{name}/{field.name}") for field in fields(value)]
        return {file: content for part in parts for file, content in part.items()}
    return {f"{name}.json": TypeAdapter(type(value)).dump_json(value, indent=2)}


def from_files(kind: Any, path: Path) -> Any:
    """The reverse of `to_files`."""
    if kind is Forecaster:
        return Forecaster.from_files({file.name: file.read_bytes() for file in path.iterdir()})
    if isinstance(kind, type) and is_dataclass(kind):
        return kind(**{name: from_files(hint, path / name) for name, hint in get_type_hints(kind).items()})
    if (table := path.with_suffix(".parquet")).exists():
        return pd.read_parquet(table).iloc[:, 0] if kind is pd.Series else pd.read_parquet(table)
    if type(None) in get_args(kind) and not path.with_suffix(".json").exists():
        return None
    return TypeAdapter(kind).validate_json(path.with_suffix(".json").read_bytes())
