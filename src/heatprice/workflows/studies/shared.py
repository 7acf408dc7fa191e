"""What the studies have in common: the case that they start from, and the files that they write."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import pandas as pd

from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.core.schema import SchemaT
from heatprice.inputs.cases import Loaded, check_case
from heatprice.reading.formats.documents import read_document


@dataclass(frozen=True)
class CaseFile:
    path: Path | None  # None for the study's example
    document: dict[str, Any]  # before any change

    @classmethod
    def read(cls, path: Path | None, example: Callable[[], dict[str, Any]]) -> Self:
        return cls(path, read_document(path) if path else example())

    def check(self, model: type[SchemaT], changes: Mapping[str, Any], notices: Notices) -> Loaded[SchemaT]:
        return check_case(self.document, str(self.path or "the example"), model, changes, notices, self.path)


def result_files(
    tables: Mapping[str, pd.DataFrame], summary: dict[str, Any], notices: Notices, timezone: str = "UTC"
) -> dict[str, str]:
    """A CSV file for each table, and summary.json with the notes and warnings."""
    files = {name: csv_text(table, timezone) for name, table in tables.items()}
    return files | {"summary.json": json_text(summary | notices.as_dict())}
