"""Whether a plant's dated figures reach over the hours that they are used in."""

from collections.abc import Iterator, Mapping

import pandas as pd

from heatprice.core.errors import InputError
from heatprice.plant.dated import Dated, DatedColumn

_STALE_AFTER_STEPS = 2


def require_begun(figures: Mapping[str, Dated], first: pd.Timestamp, timezone: str) -> None:
    """What is priced or planned from `first` on needs values of its own."""
    for name, begins in _not_begun(figures, first, timezone):
        raise InputError(
            f"{name}: its first value is for {begins}, but one is needed from {spell(first, timezone)}. "
            "Add an earlier value, or start later."
        )


def stand_in_notes(figures: Mapping[str, Dated], first: pd.Timestamp, timezone: str) -> list[str]:
    """For a reference year that starts at `first`."""
    return [
        f"{name}: its first value, for {begins}, also serves for the reference year's hours before that."
        for name, begins in _not_begun(figures, first, timezone)
    ]


def stale_warnings(figures: Mapping[str, Dated], last: pd.Timestamp, timezone: str) -> list[str]:
    """A file that is no longer kept up. What `by_date` says last is meant to hold."""
    return [
        f"{_name(key, figure)}: its last value, {figure.levels()[-1]:g} for "
        f"{spell(figure.last_stamp, timezone)}, is out of date but still used. Add newer rows."
        for key, figure in figures.items()
        if isinstance(figure, DatedColumn) and figure.step
        if last - figure.last_stamp > _STALE_AFTER_STEPS * figure.step
    ]


def spell(moment: pd.Timestamp, timezone: str) -> str:
    return f"{moment.tz_convert(timezone):%Y-%m-%d %H:%M}"


def _not_begun(figures: Mapping[str, Dated], first: pd.Timestamp, timezone: str) -> Iterator[tuple[str, str]]:
    for key, figure in figures.items():
        if (begins := figure.begins(timezone)) is not None and begins > first:
            yield _name(key, figure), spell(begins, timezone)


def _name(key: str, figure: Dated) -> str:
    return f"{key} ({figure.file})" if isinstance(figure, DatedColumn) else key
