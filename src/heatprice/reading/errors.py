"""The refusals that a caller may want to tell apart."""

import re

from heatprice.core.errors import InputError


class NoSuchColumn(InputError):
    """The file is readable, but nothing in it could be the series that was asked for."""


class NoTable(InputError):
    """The file or sheet holds no rows of data, or none with a time."""


def quoted(name: str) -> str:
    """As a shell needs it."""
    return name if re.fullmatch(r"[\w.-]+", name) else f'"{name}"'


def too_coarse(source: str, step: str) -> str:
    fault = f"the rows are {step}, which cannot show the hours of a day"
    return f"{source}: {fault}. Export steps of an hour or less."
