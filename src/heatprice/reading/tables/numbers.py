"""Columns of text to numbers, with the decimal mark settled from the whole column."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatprice.core.errors import InputError
from heatprice.reading.quantities import units
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import MISSING
from heatprice.reading.tables.table import Column, Table

_MISSING = pa.array(sorted({spell(word) for word in MISSING for spell in (str, str.upper, str.title)}))
_NOTHING = pa.scalar(None, pa.string())
_PROBE = 50
_EITHER = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_EXPONENT = r"([eE][-+]?\d+)?"
_FORMS = {
    mark: rf"^[-+]?(([1-9]\d{{0,2}}({group}\d{{2,3}})*{group}\d{{3}}|\d+)({own}\d*)?|{own}\d+){_EXPONENT}$"
    for mark, own, group in [(".", r"\.", ","), (",", ",", r"\.")]
}
_OTHER = {".": ",", ",": "."}
_WITH_UNIT = r"^(?P<number>[-+(]?[\d.,]+(?:[eE][-+]?\d+)?[-)]?)\s?(?P<unit>[\pL°%€$£][\pL°/2. ]{0,8})?$"


@dataclass(frozen=True)
class Numbers:
    values: np.ndarray  # NaN where a cell is empty or no number
    unreadable: np.ndarray = field(default_factory=lambda: np.empty(0, int))  # places of the latter
    unit: str = ""  # if the cells carry one
    assumed: str = ""


@dataclass
class NumberReader:
    """Reads the columns of one table. `cure` ends the refusal of a number that could be read in two ways."""

    table: Table
    mark: str | None  # the decimal mark, if the user has named it
    cure: str

    @classmethod
    def hinted(cls, table: Table, decimal: str | None, key: str) -> "NumberReader":
        mark = {"point": ".", "comma": ",", None: None}[decimal]
        return cls(table, mark, f"Set {key}.decimal=point or {key}.decimal=comma.")

    def read(self, column: Column) -> Numbers:
        if not (pa.types.is_string(column.cells.type) or pa.types.is_large_string(column.cells.type)):
            return Numbers(_finite(_typed(column.cells)))
        cells = column.cells.combine_chunks()
        values = self._plain(cells)
        return self._any_form(column) if values is None else Numbers(_finite(values))

    def _plain(self, cells: pa.Array) -> pa.Array | None:
        """The quick way, for a column whose first cells show its one decimal mark."""
        probe = " ".join(filter(None, cells[:_PROBE].to_pylist()))
        mark = "," if "," in probe else "."
        trusted = self.mark == mark or (self.mark is None and (mark, self.table.delimiter) == (".", ","))
        doubtful = not trusted and (self.mark or not _shows(probe, mark))
        if doubtful and (_holds(cells, ".") or _holds(cells, ",")):
            return None
        if mark == ",":
            if _holds(cells, "."):
                return None
            cells = pc.replace_substring(cells, ",", ".")
        values = _parsed(cells) if pc.min(pc.binary_length(cells)).as_py() else None
        return _parsed(pc.if_else(pc.is_in(cells, _MISSING), _NOTHING, cells)) if values is None else values

    def _any_form(self, column: Column) -> Numbers:
        """Each distinct cell is read by the form that it fits; one that fits both follows the others."""
        encoded = column.text().combine_chunks().dictionary_encode()
        codes = encoded.indices.to_numpy()
        cells, named = _bare(encoded.dictionary)
        if len(named) > 1:
            raise InputError(
                f'{self.table.source}: "{column.name}" mixes the units {" and ".join(named[:2])}. Use one.'
            )
        fits = {mark: _matches(cells, form) for mark, form in _FORMS.items()}
        either = _matches(cells, _EITHER)
        mark, assumed = self.mark or ".", ""
        if either.any() and not self.mark:
            mark, assumed = self._settle(column, cells, either, first=int(np.argmax(either[codes])))
        values = np.full(len(cells), np.nan)
        for each in (_OTHER[mark], mark):
            chosen = pc.replace_substring(cells.filter(pa.array(fits[each])), _OTHER[each], "")
            values[fits[each]] = _finite(pc.replace_substring(chosen, ",", ".").cast(pa.float64()))
        empty = pc.is_in(pc.utf8_lower(encoded.dictionary), _MISSING).to_numpy(zero_copy_only=False)
        unreadable = np.flatnonzero((np.isnan(values) & ~empty)[codes])
        return Numbers(values[codes], unreadable, "".join(named), assumed)

    def _settle(self, column: Column, cells: pa.Array, either: np.ndarray, first: int) -> tuple[str, str]:
        """The decimal mark of cells like 1.234, from the column, the file, or else its delimiter."""
        marks = _marks_shown(cells) or self._marks_in_file
        if len(marks) == 1:
            return next(iter(marks)), ""
        doubtful = cells.filter(pa.array(either))
        used = {mark for mark in _FORMS if _holds(pc.binary_join_element_wise(doubtful, ""), mark)}
        usual = {",": ".", ";": ",", "\t": ".", "|": "."}.get(self.table.delimiter or "")
        if used == {"."} and self.table.delimiter == ",":
            return ".", ""
        hundreds = _matches(cells, r"^-?[1-9]\d\d$").sum()
        if not marks and len(used) == 1:
            example, mark = doubtful[0].as_py(), used.pop()
            if hundreds >= 3 and not _matches(cells, r"^-?\d{4}").any():  # 980, 995, 1.020
                return _OTHER[mark], f"{example} taken to group thousands"
            if _stays_small(column) or (mark == usual and not _matches(cells, r"^-?[1-9]\d\d?\d?$").any()):
                return mark, f"{example} taken to have three decimals"
        raise InputError(
            f'{self.table.at(first)}: {column.text()[first].as_py()} in "{column.name}" could have three '
            f"decimals or a thousands separator. {self.cure}"
        )

    @cached_property
    def _marks_in_file(self) -> set[str]:
        texts = [column for column in self.table.columns[:200] if pa.types.is_string(column.cells.type)]
        return set().union(*(_marks_shown(column.text()[:2000].combine_chunks()) for column in texts))


def _stays_small(column: Column) -> bool:
    """Whether the column's name rules out values that are all in the thousands."""
    if unit := units.named_in(column.label, units.HEAT):
        return unit.name in ("MW", "GW")
    return column.name in vocabulary.TEMPERATURE | vocabulary.WIND


def _parsed(cells: pa.Array) -> pa.Array | None:
    try:
        cells[:_PROBE].cast(pa.float64())  # a cast is slow to fail
        return cells.cast(pa.float64())
    except pa.ArrowInvalid:
        return None


def _typed(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    if pa.types.is_temporal(cells.type):
        return pa.chunked_array([pa.nulls(len(cells), pa.float64())])
    return cells.cast(pa.float64(), safe=False)


def _finite(numbers: pa.Array | pa.ChunkedArray) -> np.ndarray:
    values = numbers.to_numpy(zero_copy_only=False)
    return np.where(np.isinf(values), np.nan, values) if np.isinf(values).any() else values


def _holds(cells: pa.Array, mark: str) -> bool:
    """Whether a character occurs anywhere. The raw bytes are searched many times faster than the cells."""
    characters = cells.buffers()[2]
    in_bytes = characters is not None and mark.encode() in characters.to_pybytes()
    return in_bytes and pc.match_substring(cells, mark).true_count > 0


def _shows(probe: str, mark: str) -> bool:
    """Whether a mark is followed by other than three digits somewhere, so that it groups no thousands."""
    cells = [cell.partition(mark) for cell in probe.split()]
    return any(tail.isdigit() and (len(tail) != 3 or head in ("0", "-0")) for head, _, tail in cells)


def _matches(cells: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False)


def _marks_shown(cells: pa.Array) -> set[str]:
    """The decimal marks of cells that fit one form only. A workbook's true numbers (1.5e0) say nothing."""
    point, comma = _matches(cells, _FORMS["."]), _matches(cells, _FORMS[","])
    written = ~_matches(cells, "e0$")
    return {mark for mark, only in [(".", point & ~comma), (",", comma & ~point)] if (only & written).any()}


def _bare(cells: pa.Array) -> tuple[pa.Array, list[str]]:
    """Numbers without spaces between thousands, typographic signs or units; and those units."""
    cells = pc.utf8_normalize(cells, "NFKC")
    for _ in range(2):  # neighbouring groups share a digit
        cells = pc.replace_substring_regex(cells, r"(\d)[ '’](\d{3})", r"\1\2")
    cells = pc.replace_substring_regex(cells, r"^[−–-]\s?", "-")
    if _matches(cells, r"^[-+\d.,eE]*\d$|^\D*$").all():
        return cells, []
    cells = pc.replace_substring_regex(cells, r"^(-?)([€$£]) ?(.*)", r"\1\3\2")
    parts = pc.extract_regex(cells, _WITH_UNIT)
    numbers = pc.struct_field(parts, "number").fill_null("")
    named = [unit for unit in pc.struct_field(parts, "unit").unique().to_pylist() if unit]
    return pc.replace_substring_regex(numbers, r"^\((.*)\)$|^(.*\d)-$", r"-\1\2"), named
