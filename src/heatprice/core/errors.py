"""The failures that a user is told about in one line."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class HeatpriceError(Exception):
    """A failure that the message explains in full. The program exits with 1."""


class InputError(HeatpriceError):
    """Bad input or settings. The message names the place, the cause and the cure; the exit code is 2."""


def suggest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """The cure for a misspelt name: the nearest known one, or else the choices.

    >>> suggest("wod", ["wood", "gas"])
    'Did you mean wood?'
    >>> suggest("peat", ["wood", "gas"])
    'Choose from: wood, gas.'
    """
    names = list(known)
    if nearest := get_close_matches(word, names, n=1, cutoff=cutoff):
        return f"Did you mean {nearest[0]}?"
    return f"Choose from: {', '.join(names)}." if names else "None is defined: add it."


def check_name(place: str, kind: str, name: str, known: Collection[str]) -> None:
    """In a schema's validator, refuse a name that refers to nothing."""
    if name not in known:
        raise ValueError(f"{place}: no {kind} is called {name}. {suggest(name, known)}")


@contextmanager
def located_in(source: str) -> Iterator[None]:
    """Name the file in the input errors of code that sees only its values."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(source):
            raise
        raise InputError(f"{source}: {error}") from None
