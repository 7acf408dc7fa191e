"""The one page that every report is made of. All text is escaped, and nothing is fetched."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import pandas as pd
from jinja2 import Environment, StrictUndefined
from markupsafe import Markup
from plotly.graph_objects import Figure
from plotly.offline import get_plotlyjs

from heatprice.core.numbers import readable_column

_PANEL_PX, _PAGE_PX = 290, 900
_LONGEST_UNBROKEN = 20  # letters in a cell: a date stays on one line
_NOT_REAL = re.compile(r"\bsynthetic\b|\bis an example\b", re.IGNORECASE)


@dataclass(frozen=True)
class Text:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Figures:
    """Headline figures: a label and the value as it is shown."""

    values: dict[str, str]


@dataclass(frozen=True)
class PageTable:
    """Shown without its index. Each numeric column gets the decimals that suit it."""

    rows: pd.DataFrame
    caption: str = ""


@dataclass(frozen=True)
class Chart:
    """A figure that was begun with `report.charts.new_figure`."""

    figure: Figure
    caption: str = ""

    @property
    def min_width_px(self) -> int:
        """As `report.charts.at_least` has set it, or what panels side by side need."""
        columns = len({axis.domain or (0, 1) for axis in self.figure.select_xaxes()})
        return (self.figure.layout.meta or {}).get(
            "min_width_px", min(_PANEL_PX * columns, _PAGE_PX) * (columns > 1)
        )


Block = Text | Figures | PageTable | Chart


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


def render_page(
    title: str,
    subtitle: str,
    sections: Sequence[Section | None],
    notes: Sequence[str] = (),
    warnings: Sequence[str] = (),
    conclusion: str = "",
) -> str:
    """One HTML file that works offline. Empty sections are left out.

    It opens with the conclusion, the warnings, and any note that its data is not real. Other notes end it.
    """
    return render_template(
        "page.html",
        title=title,
        subtitle=subtitle,
        conclusion=conclusion,
        warnings=warnings,
        caveats=[note for note in notes if _NOT_REAL.search(note)],
        sections=[section for section in sections if section and section.blocks],
        notes=[note for note in notes if not _NOT_REAL.search(note)],
        plotly=Markup(get_plotlyjs()),
    )


def render_template(name: str, **values: Any) -> str:
    """A template of this package, with the look that all pages share as `style`."""
    jinja = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    jinja.filters |= {"kind": lambda block: type(block).__name__, "columns": _columns, "json": _json}
    return jinja.from_string(_asset(name)).render(style=Markup(_asset("page.css")), **values)


def _asset(name: str) -> str:
    return files("heatprice.report").joinpath(name).read_text(encoding="utf-8")


def _json(figure: Figure) -> Markup:
    return Markup(figure.to_json().replace("<", "\\u003c"))  # no name can close the script element


def _columns(rows: pd.DataFrame) -> list[dict[str, Any]]:
    columns = []
    for name, cells in rows.items():
        texts = readable_column(cells)
        style = "prose" if max(map(len, texts), default=0) > _LONGEST_UNBROKEN else ""
        is_numeric = cells.infer_objects().dtype.kind in "iuf"
        columns.append({"name": name, "cells": texts, "style": "number" if is_numeric else style})
    return columns
