"""A user's own inputs and days off, and the columns of their files that nothing uses."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import pandas as pd

from heatprice.config.settings import DataSettings, NetworkSettings
from heatprice.core.notices import Notices
from heatprice.reading.days import read_days
from heatprice.reading.errors import NoSuchColumn
from heatprice.reading.hints import FileHints, InputHints
from heatprice.reading.series import Reading, read_inputs

_MOST_NAMED = 12


@dataclass
class UnusedColumns:
    """A file may be read for several things. A column is unused if none of them took it."""

    by_file: dict[str, list[str]] = field(default_factory=dict)

    def add(self, reading: Reading) -> None:
        for file, columns in reading.unused.items():
            self.by_file[file] = [name for name in self.by_file.get(file, columns) if name in columns]

    def notes(self) -> Iterator[str]:
        for file, columns in self.by_file.items():
            if columns:
                named = ", ".join(f'"{name}"' for name in columns[:_MOST_NAMED])
                more = f" and {len(columns) - _MOST_NAMED} more" * (len(columns) > _MOST_NAMED)
                yield (
                    f"{file}: the forecast does not use {named}{more}. To use a column, name it in "
                    "inputs.future=[...] if it is known ahead, or else in inputs.past=[...]."
                )


def read_own_inputs(
    settings: NetworkSettings, timezone: str, notices: Notices, unused: UnusedColumns | None = None
) -> pd.DataFrame | None:
    """The columns that `inputs` names. Each is looked for in `data.inputs`, the weather and the demand."""
    data, hints, names = settings.data, settings.read, settings.inputs.names
    places = [(data.inputs, hints.inputs)] * bool(data.inputs) + [
        (files, InputHints(**same_file.model_dump(include=set(FileHints.model_fields) - {"column", "unit"})))
        for files, same_file in [(data.weather, hints.weather), (data.demand, hints.demand)]
        if files
    ]
    try:
        readings = [read_inputs(*places[0], timezone, names)] if names or data.inputs else []
    except NoSuchColumn:
        readings = [read_inputs(*places[0], timezone, [])] * bool(data.inputs)
        readings += [_from_any(places, timezone, name) for name in names]
    for reading in readings:
        notices.note(*reading.summaries)
        notices.warn(*reading.warnings)
        if unused is not None:
            unused.add(reading)
    return pd.concat([each.table for each in readings], axis=1, sort=True).asfreq("h") if names else None


def own_holidays(data: DataSettings) -> tuple[date, ...]:
    listed = [read_days(each) if isinstance(each, Path) else [each] for each in data.holidays]
    return tuple(sorted({day for days in listed for day in days}))


def _from_any(places: list[tuple[tuple[Path, ...], InputHints]], timezone: str, name: str) -> Reading:
    refusals = []
    for files, hints in places:
        try:
            return read_inputs(files, hints, timezone, [name])
        except NoSuchColumn as refusal:
            refusals.append(refusal)
    raise next((each for each in refusals if "Did you mean" in str(each)), refusals[0])
