from datetime import date
from decimal import Decimal
from string import Formatter

import pytest
from babel.numbers import format_decimal

from heatprice.report.language import Utility, language

CODES = ["en", "sv", "da", "nb", "fi", "de"]


def places(code):
    return {
        (section, key): {name for _, name, _, _ in Formatter().parse(phrase) if name}
        for section, phrases in language(code).catalogue.items()
        for key, phrase in phrases.items()
    }


@pytest.mark.parametrize("code", CODES[1:])
def test_every_language_has_every_phrase_with_the_same_places(code):
    assert places(code) == places("en")


@pytest.mark.parametrize("code", CODES)
def test_numbers_are_written_as_babel_writes_them(code):
    words = language(code)
    for number in map(Decimal, ["0", "0.5", "100", "1234.25", "12345678.1"]):
        assert words.number(number, 2) == format_decimal(number, "#,##0.00", words.locale)
        assert words.number(number, 0, 3) == format_decimal(number, "#,##0.###", words.locale)


def test_swedish_signs_and_dates():
    swedish = language("sv")
    assert [swedish.number(-1234.565, 2), swedish.number(-0.001, 2)] == ["−1\xa0234,57", "0,00"]
    assert [swedish.percent(0.255, 1), swedish.day(date(2026, 3, 29))] == ["25,5\xa0%", "29 mars 2026"]
    assert [swedish.source("Wood chips"), swedish.source("olive_pits")] == ["Flis", "Olive pits"]


@pytest.mark.parametrize(("given", "code"), [(False, "nb"), ("no", "nb"), ("Finnish", "fi"), ("sv-SE", "sv")])
def test_a_language_has_several_names(given, code):
    assert Utility(language=given).language == code
