"""Where the data starts among a table's first rows, and what the rows above it say."""

import re
from collections import Counter
from dataclasses import dataclass

from heatprice.core.errors import InputError
from heatprice.reading.quantities.units import is_unit
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look, cell_at, is_comment, is_error, look, trim

HEAD_ROWS = 400
_COLUMNS_LOOKED_AT = 40
_MISTYPED = re.compile(r"[-+<>~]? ?\d[\d\W]*")
_HEADING = vocabulary.TIME | vocabulary.KEY | vocabulary.UNIT
_PERIOD = re.compile(r"0[-/:]0")  # the form of a month or a time of day


@dataclass(frozen=True)
class Layout:
    first_row: int  # counted from 0
    names: list[str]  # empty without a header
    units: list[str]
    preamble: str  # titles and comments


def check_head(head: list[list[str]], tail: list[list[str]], source: str) -> None:
    """Refuse a table whose last rows hold data, while all its first `HEAD_ROWS` are titles and comments."""

    def data_rows(rows: list[list[str]]) -> int:
        return sum(
            not is_comment(row) and any(look(cell) in (Look.STAMP, Look.NUMBER) for cell in row[:20])
            for row in rows
        )

    if not data_rows(head[-100:]) and data_rows(head) < 5 and data_rows(tail) > len(tail) / 2:
        raise InputError(
            f"{source}: no data in the first {HEAD_ROWS} rows, which is the limit for titles and comments. "
            "Remove those above the header."
        )


def find_layout(rows: list[list[str]]) -> Layout | None:
    """None if no row looks like data."""
    width = max(map(len, rows), default=0)
    places = [p for p in range(width) if p < _COLUMNS_LOOKED_AT or p >= width - _COLUMNS_LOOKED_AT // 4]
    looks = {
        number: {place: look(cell_at(row, place)) for place in places}
        for number, row in enumerate(rows)
        if any(map(str.strip, row)) and not is_comment(row)
    }
    anchor = _anchor(list(looks.values()))
    if anchor is None:
        return None
    place, kind = anchor
    data = [number for number in looks if looks[number][place] is kind]
    first = _first_data_row(rows, looks, data, place)
    filled = [p for p in places if any(looks[n][p] is not Look.EMPTY for n in data if n >= first)]
    first = _with_faulty_rows(rows, looks, first, place, filled)
    above = [[trim(cell) for cell in row] for row in rows[:first] if any(map(str.strip, row))]
    return Layout(first, *_header(above, filled, place))


def _anchor(looks: list[dict[int, Look]]) -> tuple[int, Look] | None:
    """The column that tells data from other rows: the first of dates, or else the first of numbers."""
    for kind, share in [(Look.STAMP, 0.3), (Look.NUMBER, 0.3), (Look.STAMP, 0), (Look.NUMBER, 0)]:
        counts = Counter(place for row in looks for place, seen in row.items() if seen is kind)
        most = max(counts.values(), default=0)
        if most > share * len(looks) or (kind is Look.STAMP and most >= 20):
            return min(place for place, count in counts.items() if count >= 0.9 * most), kind
    return None


def _first_data_row(
    rows: list[list[str]], looks: dict[int, dict[int, Look]], data: list[int], anchor: int
) -> int:
    """A title may hold a date or a number too, but then the real header is still to come."""

    def names_time(number: int) -> bool:
        return looks[number][anchor] is Look.TEXT and rows[number][anchor] in vocabulary.TIME

    def count(number: int, *kinds: Look) -> int:
        return sum(seen in kinds for seen in looks[number].values())

    for number in reversed([n for n in looks if data[0] < n < data[:20][-1]]):
        repeated = rows[number] in rows[: data[0]]
        if names_time(number) and number - 1 not in looks and not (count(number, Look.NUMBER) or repeated):
            return next(row for row in data if row > number)  # a small table of details came first
    usual = Counter(count(number, Look.NUMBER, Look.STAMP) for number in data).most_common(1)[0][0]
    for place, after in enumerate(data[1:5], start=1):
        between = [number for number in range(data[place - 1] + 1, after) if number in looks]
        earlier = [number for number in looks if number < data[0]]
        headers = [n for n in between if looks[n][anchor] is Look.TEXT and count(n, Look.TEXT) >= usual]
        thin = all(count(number, Look.NUMBER, Look.STAMP) < usual for number in data[:place])
        new = [number for number in headers if all(rows[number] != rows[other] for other in earlier)]
        if (new and (thin or not earlier)) or (
            any(map(names_time, between)) and not any(map(names_time, earlier))
        ):
            return after
    return data[0]


def _with_faulty_rows(
    rows: list[list[str]], looks: dict[int, dict[int, Look]], first: int, anchor: int, filled: list[int]
) -> int:
    """The first rows of data may lack the anchor's date or number, or hold something else in its place."""
    below = [number for number in looks if number >= first][:20]
    forms = {place: {_form(cell_at(rows[n], place)) for n in below} - {""} for place in filled}
    by_number = looks[first][anchor] is Look.NUMBER

    def fitting(number: int) -> set[str]:
        return {form for place in filled if (form := _form(cell_at(rows[number], place))) in forms[place]}

    def of_units(number: int) -> bool:
        cells = [cell for cell in rows[number][anchor:] if cell]
        return bool(cells) and all(map(is_unit, cells))

    def is_faulty(number: int) -> bool:
        cell = trim(cell_at(rows[number], anchor))
        if is_error(cell) or _MISTYPED.fullmatch(cell):
            return True
        if looks[number][anchor] is Look.EMPTY:
            names = any(looks[number][p] is Look.TEXT for p in filled if Look.NUMBER.name in forms[p])
            return bool(fitting(number)) or (by_number and not names and not of_units(number))
        return bool(fitting(number)) and cell not in _HEADING and not is_unit(cell)

    def is_header(number: int) -> bool:
        names = [cell_at(rows[number], place) for place in filled if place >= anchor]
        return looks[number][anchor] is Look.TEXT and all(names) and len(set(names)) == len(names)

    faulty: list[int] = []
    for number in reversed([n for n in looks if n < first]):
        if not is_faulty(number):
            if is_header(number) or (faulty and of_units(number)):
                # In a single column, an empty line is a gap.
                return number + 1 if by_number and len(rows[first]) == 1 else min(faulty, default=first)
            break
        faulty.append(number)
    for number in faulty:  # no header settles it, so only a row that no header looks like is data
        months = fitting(number) - {Look.NUMBER.name}
        plain = number and fitting(number) and Look.TEXT not in looks[number].values()
        if not (by_number and (plain or any(map(_PERIOD.fullmatch, months)))):
            break
        first = number
    return first


def _form(cell: str) -> str:
    """What the cells of a column have in common.

    >>> [_form(cell) for cell in ["12.5", "2026-01", "Feb 2026", "Step 12", "n/a"]]
    ['NUMBER', '0-0', 'a 0', 'a 0', '']
    """
    if (seen := look(cell)) is not Look.TEXT:
        return "" if seen is Look.EMPTY else seen.name
    cell = trim(cell)
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", cell)) if re.search(r"\d", cell) else cell


def _header(above: list[list[str]], filled: list[int], anchor: int) -> tuple[list[str], list[str], str]:
    values = [place for place in filled if place != anchor] or filled

    def of_units(row: list[str]) -> bool:
        cells = [cell_at(row, place) for place in values if cell_at(row, place)]
        return bool(cells) and (
            sum(map(is_unit, cells)) > len(cells) / 2 or cell_at(row, anchor) in vocabulary.UNIT
        )

    full = [row for row in above if sum(bool(cell_at(row, place)) for place in values) >= len(values) / 2]
    full = [row for row in full if not is_comment(row)] or full[-2:]
    named = [row for row in full if not of_units(row)]
    edges = filled[:10] + filled[-3:]
    timed = [row for row in named if any(cell_at(row, place) in vocabulary.TIME for place in edges)]
    timed = [row for row in timed if look(cell_at(row, anchor)) is not Look.STAMP]
    unit_rows = [row for row in above if of_units(row)]
    if unit_rows and cell_at(unit_rows[0], anchor) in vocabulary.TIME and not timed:
        named = []  # "time, MW": the units are the names
    names = next(iter((timed[-1:] if timed and timed[-1] in named[-3:] else named[-1:]) or unit_rows), [])
    units = unit_rows[-1] if unit_rows else []
    units = [] if units is names else units  # customers may be named C or W
    others = [row for row in above if row is not names and row is not units]
    if is_comment(names):
        names = [names[0].lstrip("#/ "), *names[1:]]
    return _told_apart(names, others), units, "\n".join(" ".join(filter(None, row)) for row in others)


def _told_apart(names: list[str], others: list[list[str]]) -> list[str]:
    """Where names repeat or lack, another header row may complete them."""
    counts = Counter(names)
    for row in reversed(others[-2:]):
        joined = [
            f"{cell_at(row, place)} {name}".strip() if counts[name] > 1 or not name else name
            for place, name in enumerate(names)
        ]
        if sum(map(bool, row)) > 1 and len(set(joined)) > len(counts):
            return joined
    return names
