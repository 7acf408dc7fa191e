"""Plant, case and tariff files: YAML or JSON, without the surprises of YAML 1.1."""

import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from heatprice.core.errors import InputError
from heatprice.reading.tables.text import as_utf8, read_bytes

MAX_BYTES = 20 * 1024**2
MAX_VALUES = 5_000_000

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_MAX_DEPTH = 100
_TYPOGRAPHY = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": None, "−": "-"})
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[+-]?(0|[1-9]\d{0,30})")
_FLOAT = re.compile(r"[+-]?(\d+\.\d*|\.\d+|\d+(?=e))(e[+-]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ _'’]\d{3})+(\.\d+)?")
_LOCAL_NUMBER = re.compile(r"[+-]?(\d[\d. ]*,\d[\d,.]*|[1-9]\d{0,2}(\.\d{3}){2,})")
_POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_LARGE_SUMS = re.compile(r"investment|(om|cost|fees)_per_year")
_AMOUNTS = re.compile(r"investment|_per_|_mwh?$|price|efficiency")
_NUMBER_CURE = "Write numbers with a decimal point and no thousands separator (1234.5), lists as [1, 2]."


def read_document(path: Path | str) -> dict[str, Any]:
    """The keys of a YAML or JSON file. All is text, but for values that are numbers, true, false or null."""
    path = Path(path)
    text = _untyped(as_utf8(read_bytes(path, MAX_BYTES), path)[0].decode())
    root = _compose(text, path)
    if root is None:
        raise InputError(f"{path}: the file is empty. Write its settings as `key: value` lines.")
    if not isinstance(root, yaml.MappingNode):
        raise _fault(path, root, "this is not a set of keys. Write `key: value` lines, with the space.")
    return _Builder(path).build(root, key="", depth=0)


def _untyped(text: str) -> str:
    """Undo what word processors and tab keys do."""
    text = text.translate(_TYPOGRAPHY)
    for quotes, plain in [("“”„", '"'), ("‘’‚", "'")]:
        pair = rf"(^ *|[:,-] +|[\[{{,:])[{quotes}]([^{quotes}\n]*)[{quotes}](?= *([:,\]}}#]|$))"
        text = re.sub(pair, rf"\1{plain}\2{plain}", text, flags=re.MULTILINE)
    text = re.sub(r"(?<=[ \[,])–(?=\d)|(?<![^ \n])–(?= \w+:)", "-", text)
    if "\t" in text:
        text = min((_untabbed(text, width) for width in (2, 4, 8)), key=_misplaced_lines)
    return text


def _untabbed(text: str, width: int) -> str:
    return re.sub(r"(?m)^[ \t]+", lambda indent: indent[0].expandtabs(width), text).replace("\t", " ")


def _misplaced_lines(text: str) -> tuple[int, int]:
    """Lines that break the rule that only a colon deepens the indent; and lines that change it at all."""
    lines = [re.sub(r"(^| )#.*", "", line).rstrip() for line in text.splitlines()]
    keys = [(len(line) - len(line.lstrip(" -")), line.endswith(":")) for line in lines if line]
    moves = [(after - depth, opens) for (depth, opens), (after, _) in pairwise(keys)]
    return sum((move > 0) != opens for move, opens in moves), sum(move != 0 for move, _ in moves)


def _compose(text: str, path: Path) -> yaml.Node | None:
    try:
        depth = 0
        for event in yaml.parse(text, _LOADER):  # the composer would overflow the stack
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if depth > _MAX_DEPTH:
                raise _fault(path, event, "the keys are nested too deeply. Check the brackets.")
        documents = [node for node in yaml.compose_all(text, _LOADER) if node.value != ""]
    except yaml.MarkedYAMLError as error:
        marks = [mark.line + 1 for mark in (error.context_mark, error.problem_mark) if mark]
        since = f" from line {marks[0]} on" if marks[0] != marks[-1] else ""
        raise InputError(
            f"{path}, line {marks[-1]}: not valid YAML ({error.problem}). "
            f"Check the indentation, colons, quotes and brackets{since}."
        ) from None
    except yaml.YAMLError:
        control = re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", text)
        line = text.count("\n", 0, control.start() if control else 0) + 1
        raise InputError(f"{path}, line {line}: a control character. Save the file as plain text.") from None
    if len(documents) > 1:
        raise _fault(path, documents[1], "a second document starts here. Remove the `---` above it.")
    return documents[0] if documents else None


def _fault(path: Path, place: Any, message: str) -> InputError:
    return InputError(f"{path}, line {place.start_mark.line + 1}: {message}")


class _Builder:
    """Nodes to plain values. It counts them, since anchors can multiply a small file without end."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.count = 0

    def build(self, node: yaml.Node, key: str, depth: int) -> Any:
        self.count += 1
        if self.count > MAX_VALUES or depth > _MAX_DEPTH:
            raise _fault(self.path, node, "an anchor holds itself, or there are too many values. Shorten it.")
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, depth + 1)
        if isinstance(node, yaml.SequenceNode):
            self._check_commas(node.value)
            return [self.build(item, key, depth + 1) for item in node.value]
        is_amount = _AMOUNTS.search(key) and re.search(r"\d", node.value)  # a number, even in quotes
        return node.value if getattr(node, "style", None) and not is_amount else self._plain(node, key)

    def _mapping(self, node: yaml.MappingNode, depth: int) -> dict[str, Any]:
        for (_, value), (key, rest) in pairwise(node.value):
            if rest.value == "" and _split_number(value, key):
                raise _fault(self.path, key, f"{value.value},{key.value} has a comma. {_NUMBER_CURE}")
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise _fault(self.path, key, "a key must be a plain name. Check the brackets.")
            if key.value in own:
                raise _fault(self.path, key, f'"{key.value}" is given twice. Remove or rename one.')
            built = self.build(value, key.value, depth)
            if key.value != "<<":
                own[key.value] = built
                continue
            for source in built if isinstance(built, list) else [built]:
                if not isinstance(source, dict):
                    raise _fault(self.path, key, "`<<` needs an anchor to a set of keys, as in `<<: *base`.")
                merged = source | merged
        return merged | own

    def _check_commas(self, items: list[yaml.Node]) -> None:
        """[1,2,3] is three numbers, but [1,5, 2,5] and [1,000] are not what their writer meant."""
        tight = [(left, right) for left, right in pairwise(items) if _split_number(left, right)]
        spaced = any(
            left.end_mark.line == right.start_mark.line and right.start_mark.column > left.end_mark.column + 1
            for left, right in pairwise(items)
        )
        for left, right in tight:
            if spaced or re.match(r"0\d", right.value):
                raise _fault(self.path, right, f"{left.value},{right.value} is ambiguous. {_NUMBER_CURE}")

    def _plain(self, node: yaml.Node, key: str) -> Any:
        text = node.value
        if text.lower() in _WORDS:
            return _WORDS[text.lower()]
        if _LOCAL_NUMBER.fullmatch(text) or (_LARGE_SUMS.search(key) and _POINT_OR_THOUSANDS.fullmatch(text)):
            raise _fault(self.path, node, f"{key}: {text} is ambiguous. {_NUMBER_CURE}")
        if _GROUPED.fullmatch(text):
            text = re.sub(r"[ _'’]", "", text)
        if _INTEGER.fullmatch(text):
            return int(text)
        return float(text) if _FLOAT.fullmatch(text) else text


def _split_number(left: yaml.Node, right: yaml.Node) -> bool:
    """Whether nothing but a comma stands between two runs of digits."""
    return (
        all(isinstance(node, yaml.ScalarNode) and not node.style for node in (left, right))
        and (left.end_mark.line, left.end_mark.column + 1) == (right.start_mark.line, right.start_mark.column)
        and re.fullmatch(r"[+-]?[\d. ]*\d,\d[\d.]*", f"{left.value},{right.value}") is not None
    )
