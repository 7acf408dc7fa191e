"""What customers read, in their own language: a catalogue in languages/, and Babel for numbers and dates."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import cache, cached_property
from importlib.resources import files
from typing import Annotated, Any

import yaml
from babel import Locale, dates, numbers
from pydantic import BeforeValidator, Field

from heatprice.core.errors import suggest
from heatprice.core.schema import Schema

_NAMES = {
    "en": ("english",),
    "sv": ("swedish", "svenska"),
    "da": ("danish", "dansk"),
    "nb": ("norwegian", "norsk", "no", "false"),  # YAML reads a bare `no` as false
    "fi": ("finnish", "suomi"),
    "de": ("german", "deutsch"),
}


def _as_code(name: Any) -> str:
    word = str(name).strip().lower().replace("-", "_").partition("_")[0]
    for code, names in _NAMES.items():
        if word in (code, *names):
            return code
    known = [*_NAMES, *(names[0] for names in _NAMES.values())]
    raise ValueError(f'there is no translation into "{name}". {suggest(word, known, cutoff=0.7)}')


class Utility(Schema):
    """Who speaks to the customers, and in which language."""

    name: str | None = None
    org_number: str | None = Field(None, coerce_numbers_to_str=True)
    language: Annotated[str, BeforeValidator(_as_code)] = "en"


@dataclass(frozen=True, eq=False)
class Language:
    """Gives plain text, which a template has to escape.

    >>> german = language("de")
    >>> german.text("invoice.title"), german.number(1234.5, 2), german.month(date(2026, 3, 1))
    ('Rechnung', '1.234,50', 'März 2026')
    """

    code: str
    locale: Locale
    catalogue: Mapping[str, Mapping[str, str]]  # by section and key

    def text(self, key: str, **values: object) -> str:
        """The phrase `section.key`, with its {places} filled."""
        section, name = key.split(".")
        return self.catalogue[section][name].format(**values)

    def source(self, name: str) -> str:
        """A fuel or other source of heat. A name that the catalogue lacks is the utility's own, and stays."""
        own = name.replace("_", " ")
        return self.catalogue["sources"].get(name.lower().replace(" ", "_"), own[:1].upper() + own[1:])

    def number(self, number: float | Decimal, decimals: int = 0, at_most: int = 0) -> str:
        """Rounded half up, to `decimals`, or to `at_most` where the number needs them."""
        most = max(decimals, at_most)
        rounded = Decimal(str(number)).quantize(Decimal(10) ** -most, ROUND_HALF_UP) + 0  # never -0
        whole, _, fraction = f"{rounded:,f}".partition(".")
        fraction = fraction.rstrip("0").ljust(decimals, "0")
        return (f"{whole}.{fraction}" if fraction else whole).translate(self._symbols)

    @cached_property
    def _symbols(self) -> dict[int, str]:
        """With these, a number is written much faster than by Babel's patterns."""
        group, minus = numbers.get_group_symbol(self.locale), numbers.get_minus_sign_symbol(self.locale)
        return {ord(","): group, ord("."): self.decimal_mark, ord("-"): minus}

    def percent(self, share: float | Decimal, at_most: int = 0) -> str:
        pattern = self.locale.percent_formats[None]
        return f"{pattern.prefix[0]}{self.number(100 * share, 0, at_most)}{pattern.suffix[0]}"

    @property
    def decimal_mark(self) -> str:
        return numbers.get_decimal_symbol(self.locale)

    def day(self, day: date, form: str = "long") -> str:
        """`form` is short, medium, long, or full with the weekday."""
        return dates.format_date(day, form, self.locale)

    def short_day(self, day: date) -> str:
        """The weekday, day and month, as in Sun 29 Mar."""
        return dates.format_skeleton("MMMEd", day, locale=self.locale)

    def weekdays(self) -> list[str]:
        """Their short names, from Monday."""
        names = dates.get_day_names("abbreviated", "stand-alone", self.locale)
        return [names[day] for day in range(7)]

    def month(self, day: date) -> str:
        return dates.format_date(day, "LLLL y", self.locale)


@cache
def language(code: str) -> Language:
    """`code` is that of `Utility.language`."""
    text = files("heatprice.report").joinpath(f"languages/{code}.yaml").read_text(encoding="utf-8")
    catalogue = yaml.safe_load(text)
    return Language(code, Locale.parse(catalogue.pop("locale")), catalogue)
