"""Fingerprints of the files behind a result."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

import pandas as pd


def files_sha256(paths: Iterable[Path]) -> str:
    """One hash of the files' contents, in their order. Names and places do not count."""
    digest = hashlib.sha256()
    for path in paths:
        with path.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()


def tables_sha256(tables: Iterable[pd.DataFrame | pd.Series | None]) -> str:
    """One hash of the times and numbers in hourly tables. The form of their files does not count."""
    digest = hashlib.sha256()
    for table in tables:
        if table is not None:
            final = pd.DataFrame(table).drop(columns="provisional_mw", errors="ignore")
            numbers = final.select_dtypes("number").dropna(how="all")
            digest.update(numbers.index.as_unit("s").asi8.astype("<i8").tobytes())
            digest.update(numbers.to_numpy("<f8", na_value=float("inf")).tobytes())
    return digest.hexdigest()
