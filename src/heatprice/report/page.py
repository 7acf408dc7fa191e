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
    return [
        {"name": name, "cells": readable_column(cells), "numeric": cells.infer_objects().dtype.kind in "iuf"}
        for name, cells in rows.items()
    ]
