"""Dates to day numbers. The order of day, month and year is settled from the whole column."""

import re
from collections.abc import Iterable
from datetime import date

from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.vocabulary import words

_EPOCH = date(1970, 1, 1).toordinal()
_MONTHS = (
    *("jan|tammi", "feb|helmi", "mar|mrz|mae|maalis", "apr|huhti", "ma[yji]|touko", "jun|kesa"),
    *("jul|heina", "aug|elo", "sep|syys", "o[ck]t|loka", "nov|marras", "de[cz]|joulu"),
)
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


class AmbiguousDatesError(Exception):
    """Holds one date that could be read in two ways."""


def day_numbers(texts: Iterable[str], day_first: bool | None) -> tuple[dict[str, int], str]:
    """Days since 1970 of the texts that are dates, and the order if one had to be chosen.

    Of the orders that fit, the one in which most days follow each other wins.

    >>> day_numbers(["01/02/1970", "02/02/1970"], None)
    ({'01/02/1970': 31, '02/02/1970': 32}, 'day first')
    """
    certain: dict[str, int] = {}
    doubtful: dict[str, list[str]] = {}
    for text in texts:
        fields, order = _fields(text)
        if not order and len(fields) == 3:
            doubtful[text] = fields
        elif (day := _day(fields, order)) is not None:
            certain[text] = day
    if not doubtful:
        return certain, ""
    orders = {None: ["dmy", "mdy", "ymd"], True: ["dmy"], False: ["mdy", "ymd"]}[day_first]
    readings = {
        order: {text: day for text, fields in doubtful.items() if (day := _day(fields, order)) is not None}
        for order in orders
    }
    order = _best(readings, set(certain.values()), next(iter(doubtful)))
    days = certain | readings[order]
    swapped = {text: _day(_fields(text)[0], "ydm") for text in certain}
    if certain and None not in swapped.values():  # a spreadsheet converts the dates that fit its own order
        mended = days | {text: day for text, day in swapped.items() if day}
        if _days_in_a_row(mended.values()) > _days_in_a_row(days.values()):
            return mended, f"{_ORDERS[order]}, also where a spreadsheet swapped day and month"
    return days, _ORDERS[order]


def _days_in_a_row(days: Iterable[int]) -> int:
    distinct = set(days)
    return sum(day + 1 in distinct for day in distinct)


def _best(readings: dict[str, dict[str, int]], certain: set[int], example: str) -> str:
    def score(order: str) -> tuple[int, int]:
        return _days_in_a_row([*certain, *readings[order].values()]), len(readings[order])

    top = max(map(score, readings))
    best = [order for order in readings if score(order) == top]
    if all(readings[order] == readings[best[0]] for order in best) or ("." in example and "dmy" in best):
        return best[0]  # nobody writes month.day.year
    if best == ["mdy", "ymd"] and "/" in example:
        return "mdy"
    raise AmbiguousDatesError(example)


def _fields(text: str) -> tuple[list[str], str]:
    """A date's three numbers, and their order where the text itself shows it."""
    if compact := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
        return list(compact.groups()), "ymd"
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 2:
        for word in reversed(words(text).split()):  # a weekday comes before the month
            months = [str(n) for n, start in enumerate(_MONTHS, start=1) if re.match(start, word)]
            if months:
                return [numbers[0], months[-1], numbers[1]], "ymd" if len(numbers[0]) == 4 else "dmy"
    if not re.fullmatch(r"([^\W\d]{2,10}[.,]*\s+)?\d+[-/. ]+\d+[-/. ]+\d+\.?(,? [^\W\d]{2,10}\.?)?", text):
        return [], ""
    if re.search(r"[^\W\d]", text) and text in vocabulary.TOTAL:
        return [], ""
    return numbers, "ymd" if len(numbers[0]) == 4 else ""


def _day(fields: list[str], order: str) -> int | None:
    if len(fields) != 3:
        return None
    year, month, day = (fields[order.index(letter)] for letter in "ymd")
    if len(year) not in (2, 4) or len(day) > 2 or len(month) > 2:
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
    try:
        return date(century + int(year), int(month), int(day)).toordinal() - _EPOCH
    except ValueError:
        return None
