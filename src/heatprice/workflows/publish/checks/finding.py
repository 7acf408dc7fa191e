"""What a check finds."""

from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True, eq=False)
class Finding:
    """The text is published, so it names no path. Without `impossible` hours, the value is only unusual."""

    text: str
    impossible: pd.DatetimeIndex = field(default_factory=lambda: pd.DatetimeIndex([], tz="UTC"))


def without_impossible(series: pd.Series, findings: list[Finding]) -> pd.Series:
    for finding in findings:
        series = series.mask(series.index.isin(finding.impossible))
    return series
