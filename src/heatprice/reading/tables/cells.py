"""What a single cell looks like, which is enough to find a table's delimiter and header."""

import re
import unicodedata
from datetime import date, time, timedelta
from enum import Enum, auto
from typing import Any

MISSING = (
    *("", "na", "n/a", "n.a.", "nan", "-nan", "nat", "null", "none", "nil", "missing", "<na>", "\\n"),
    *("-", "--", "---", "–", "—", "?", ".", "..", "#n/a", "#nv", "#saknas!", "#i/t", "#puuttuu!", "n/e"),
)

_NUMBER = re.compile(r"[€$£(]?\s?[-+−–]?[.,]?\d[\d.,'’\s]*([eE][-+]?\d+)?[-)]?(\s?[^\d\s][^\d]{0,8}\d?)?")
_STAMP = re.compile(
    r"([^\W\d]{2,10}[.,]*\s+|\d\d?:[\d:]+( ?[AP]M)?,? )?("
    r"\d{1,4}([-/.])\s?\d{1,2}\4\s?\d{1,4}(?![\d,])"
    r"|\d{1,2}\.?[-/ ]?[^\W\d]{3,10}[-/ .,]*\d{2,4}"
    r"|\d{4}[-/ ][^\W\d]{3,10}[-/ ]\d"
    r"|[^\W\d]{3,10}\.?[-/ ]\d{1,2}(st|nd|rd|th)?[-/, ]+\d{2,4}"
    r"|(19|20)\d{6}[T _:-]\d\d)"
)
_THOUSANDS = re.compile(r"\d{1,3}(\.\d{3}){2,}(,\d*)?")
COMMENT_MARKS = ("#", "//")


class Look(Enum):
    EMPTY = auto()
    NUMBER = auto()
    STAMP = auto()
    TEXT = auto()


def trim(cell: str) -> str:
    """A cell without padding, invisible characters and the wrapping that keeps Excel from converting it.

    >>> trim(' ="007" '), trim("'12.5")
    ('007', '12.5')
    """
    return (
        " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").split())
        .removeprefix('="')
        .strip("\"' ")
    )


def look(cell: str) -> Look:
    """
    >>> [look(cell).name for cell in ["1 234,5", "1.2.2024 00:00", "Värme", "n/a"]]
    ['NUMBER', 'STAMP', 'TEXT', 'EMPTY']
    """
    cell = trim(cell)
    if cell.lower() in MISSING:
        return Look.EMPTY
    if _STAMP.match(cell) and not _THOUSANDS.fullmatch(cell):
        return Look.STAMP
    return Look.NUMBER if ":" not in cell and _NUMBER.fullmatch(cell) else Look.TEXT


def cell_at(row: list[str], place: int) -> str:
    return row[place] if place < len(row) else ""


def is_comment(row: list[str]) -> bool:
    first = trim(row[0]) if row else ""
    return first.startswith(COMMENT_MARKS) and look(first) is not Look.EMPTY and not is_error(first)


def is_error(cell: str) -> bool:
    """As a spreadsheet writes for a formula that fails."""
    return bool(re.fullmatch(r"#[A-ZÄÖÆØ/0]+[!?]|Err:\d+", cell))


def spell(cell: Any) -> str:
    """A typed cell as text that can be read in one way only."""
    if isinstance(cell, float):
        text = repr(float(cell)).removesuffix(".0")
        return f"{text}e0" if "." in text and "e" not in text else text
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    return "" if cell is None else str(cell)
