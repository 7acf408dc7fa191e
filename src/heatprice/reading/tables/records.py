"""JSON of any shape to a table: records, columns, pairs or values keyed by time, however deeply nested."""

import json
import re
from typing import Any

from heatprice.core.errors import InputError
from heatprice.reading.tables.cells import Look, look, spell
from heatprice.reading.tables.table import Column, Table

MAX_JSON_BYTES = 200 * 1024**2  # as objects, it takes ten times its size

Record = dict[str, Any]
_MAX_DEPTH = 20
_MAX_FIELDS = 5000
_BETWEEN = re.compile(r"[\s,]*")


def is_json(text: bytes) -> bool:
    return bool(re.match(rb'\s*(\{\s*["}]|\[\s*[\[{\]])', text[:1000]))


def parse_json(text: bytes, source: str) -> Any:
    """Documents that follow each other, as in JSON Lines, make a list."""
    if len(text) > MAX_JSON_BYTES:
        raise InputError(
            f"{source}: larger than the limit of {MAX_JSON_BYTES >> 20} MB for JSON. Split it, or export CSV."
        )
    decoder, rest, documents, place = json.JSONDecoder(), text.decode().strip(), [], 0
    try:
        while place < len(rest):
            document, place = decoder.raw_decode(rest, place)
            documents.append(document)
            place = between.end() if (between := _BETWEEN.match(rest, place)) else place
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: the JSON is broken or cut off ({error}). Export it again.") from None
    return documents[0] if len(documents) == 1 else documents


def json_table(document: Any, source: str) -> Table:
    """The largest series in the document. The values around it become the title, as "path: value" lines."""
    details, records = _split(document, 0)
    if not records and any(look(spell(value)) is Look.STAMP for value in details.values()):
        details, records = {}, [details]
    names = list({name: None for record in records for name in record})
    if len(names) > _MAX_FIELDS:
        raise InputError(f"{source}: the records have over {_MAX_FIELDS:,} different fields. Export CSV.")
    columns = [Column.of(n, [record.get(n) for record in records], _unit(details, n)) for n in names]
    return Table.of(source, columns, "\n".join(f"{path}: {value}" for path, value in details.items()))


def detail(table: Table, path: str) -> str:
    """A value that stood outside the records."""
    found = re.search(rf"(?m)^(?:{path}): (.*)$", table.preamble)
    return found[1] if found else ""


def _unit(details: Record, name: str) -> str:
    """From a block such as "units": {"temperature": "°C"}."""
    field = re.escape(name.rpartition(".")[2])
    return next((str(v) for path, v in details.items() if re.search(rf"(?i)units?\.{field}$", path)), "")


def _split(node: Any, depth: int) -> tuple[Record, list[Record]]:
    """A node's single values by their paths, and the records of its largest series."""
    if depth > _MAX_DEPTH:
        return {}, []
    if isinstance(node, list):
        return {}, [record for item in node for record in _records(item, depth + 1)]
    if _is_keyed_by_time(node):
        return {}, [{"time": key} | r for key, item in node.items() for r in _records(item, depth + 1)]
    details = {key: value for key, value in node.items() if _is_single(value)}
    if len(details) == len(node):
        return details, []
    if columns := _columns(node):
        return details | _details_beside(node, depth), columns
    series: dict[str, list[Record]] = {}
    for key, child in node.items():
        if key not in details and not (_is_row(child) and len(child) > 1):  # such as tags or coordinates
            inner, series[key] = _split(child, depth + 1)
            details |= {f"{key}.{path}": value for path, value in inner.items()}
    return details, _largest(series)


def _largest(series: dict[str, list[Record]]) -> list[Record]:
    """Series with the same fields are days, meters or areas. They are kept together, under their names."""
    largest = max(series.values(), key=lambda records: sum(map(len, records)), default=[]) or [{}]
    alike = {name: each for name, each in series.items() if each and each[0].keys() == largest[0].keys()}
    if len(alike) < 2:
        return largest if largest[0] else []
    return [{"series name": name} | record for name, records in alike.items() for record in records]


def _records(item: Any, depth: int) -> list[Record]:
    if _is_single(item):
        return [{"value": item}]
    if _is_row(item):
        return [{f"column {place + 1}": value for place, value in enumerate(item)}]
    details, records = _split(item, depth)
    return [record | details | _renamed(record, details) for record in records] or [details]


def _renamed(inner: Record, outer: Record) -> Record:
    return {f"{name} #2": value for name, value in inner.items() if name in outer}


def _details_beside(node: Record, depth: int) -> Record:
    blocks = {key: _split(child, depth + 1)[0] for key, child in node.items() if isinstance(child, dict)}
    small = {key: block for key, block in blocks.items() if len(block) < 50 and not _is_numbered(node[key])}
    return {f"{key}.{path}": value for key, block in small.items() for path, value in block.items()}


def _columns(node: Record) -> list[Record]:
    """The records of a node that holds a list or a mapping for each column, or names beside rows."""
    names, rows = node.get("columns", []), node.get("data", node.get("values"))
    if _is_row(names) and isinstance(rows, list) and rows and all(map(_is_row, rows)):
        index = [{"time": time} for time in node["index"]] if _is_row(node.get("index")) else [{}] * len(rows)
        return [t | dict(zip(map(str, names), r, strict=False)) for t, r in zip(index, rows, strict=False)]
    keyed = {key: child for key, child in node.items() if _is_keyed_by_time(child) or _is_numbered(child)}
    if keyed and all(_is_single(value) for child in keyed.values() for value in child.values()):
        label = "time" if _is_keyed_by_time(next(iter(keyed.values()))) else "row"
        keys = {key: None for child in keyed.values() for key in child}
        return [{label: key} | {name: child.get(key) for name, child in keyed.items()} for key in keys]
    lists = {key: child for key, child in node.items() if _is_row(child)}
    longest = max(map(len, lists.values()), default=0)
    lists = {key: child for key, child in lists.items() if len(child) == longest}
    nested = [len(child) for child in node.values() if isinstance(child, list) and not _is_row(child)]
    if len(lists) < 2 or longest < max([2, *nested]):
        return []
    return [dict(zip(lists, values, strict=True)) for values in zip(*lists.values(), strict=True)]


def _is_single(node: Any) -> bool:
    return not isinstance(node, dict | list)


def _is_row(node: Any) -> bool:
    return isinstance(node, list) and bool(node) and all(map(_is_single, node))


def _is_numbered(node: Any) -> bool:
    return isinstance(node, dict) and len(node) > 1 and all(map(str.isdigit, node))


def _is_keyed_by_time(node: Any) -> bool:
    first = next(iter(node), "") if isinstance(node, dict) else ""
    return first[:1].isdigit() and (look(first) is Look.STAMP or (first.isdigit() and len(first) >= 10))
