"""The spot price in the plant's currency among a table's columns."""

from dataclasses import replace

import numpy as np

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoSuchColumn, quoted
from heatprice.reading.quantities import doubts, units
from heatprice.reading.quantities.choice import sole, unit_texts
from heatprice.reading.quantities.money import PriceUnit, price_unit
from heatprice.reading.source import Source
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.table import Column
from heatprice.reading.time.steps import Steps
from heatprice.reading.time.zones import place_of

_SENTINELS = np.array([-9999, -99999, -999999, 99999, 999999])


def price_steps(source: Source, currency: str) -> Steps:
    """Prices a MWh."""
    request, currency = source.request, currency.upper()
    column = request.hinted_column(source.table, "column") or _price_column(source, currency)
    numbers = source.numbers(column)
    texts = [*unit_texts(source, column, numbers), *_currency_cells(source), source.table.preamble]
    if hint := request.hints.unit:
        if price_unit(hint, currency) == PriceUnit():
            raise InputError(
                f'{request.key}.unit: "{hint}" is not a unit of price. Write it like {currency}/MWh.'
            )
        texts.insert(0, hint)
    found = [price_unit(text, currency) for text in texts]
    money = next((unit for unit in found if unit.currencies), PriceUnit())
    unit = replace(money, per_kwh=next((each.per_kwh for each in found if each.per_kwh is not None), None))
    if unit.currencies and currency not in unit.currencies:
        raise _wrong_currency(source, column, unit, currency)
    values = source.per_time(source.timeline, numbers.values, column.name)
    if unit.per_kwh is None and unit.share == 1 and 0 < np.abs(np.nan_to_num(values)).mean() < 4:
        source.warn(
            f'"{column.name}" is very low for a price a MWh. '
            f"If it is by the kWh, set {request.key}.unit={currency}/kWh."
        )
    if not unit.currencies and (
        doubt := doubts.other_money(values[~np.isnan(values)] * unit.factor, currency)
    ):
        source.warn(
            f'"{column.name}" names no currency and {doubt}. If it is, set {request.key}.unit={currency}/MWh.'
        )
    _check_area(source, column)
    spelled = f"{'hundredths of ' * (unit.share < 1)}{currency}/{'M' if unit.factor == unit.share else 'k'}Wh"
    assumed = "" if unit.currencies and unit.per_kwh is not None else " (assumed)"
    source.content = f'price "{column.name}" in {spelled}{assumed}'
    timeline = source.held(source.timeline, values) or source.timeline
    return timeline.steps(values * unit.factor, np.isin(values, _SENTINELS), False, request.until)


def _price_column(source: Source, currency: str) -> Column:
    named = {column: price_unit(column.label, currency) for column in source.value_columns}
    priced = [c for c, unit in named.items() if unit.currencies or c.name in vocabulary.PRICE]
    ours = [column for column in priced if currency in named[column].currencies]
    unnamed = [column for column in priced if not named[column].currencies]
    rest = [column for column in named if not priced and not _is_something_else(column)]
    titled = price_unit(source.table.preamble, currency)
    if not ours and len(unnamed or rest) > 1 and titled.currencies and currency not in titled.currencies:
        raise _wrong_currency(source, (unnamed or rest)[0], titled, currency)
    home = _country(source)  # an area of the network's own country is suggested, but never taken unasked
    tiers = [
        sorted(tier, key=lambda c: doubts.area_country(c.name) != home) for tier in (ours, unnamed, rest)
    ]
    if column := sole(source, tiers, "spot price", "column"):
        return column
    if priced:
        raise _wrong_currency(source, priced[0], named[priced[0]], currency)
    raise NoSuchColumn(
        f"{source.name}: no column looks like a spot price in {currency}. "
        f"Name it with {source.key}.column=NAME."
    )


def _country(source: Source) -> str:
    place = place_of(source.request.timezone)
    return place[0] if place else ""


def _check_area(source: Source, column: Column) -> None:
    """The only area in a file is taken to be the network's, unless it lies in another country."""
    if source.given.column or source.given.select or not (home := _country(source)):
        return
    keys = [c for c in source.table.edge_columns if c.name in vocabulary.KEY and len(set(c.sample)) == 1]
    for hint, area in [("column", column.name), *(("select", key.sample[0]) for key in keys)]:
        if doubts.area_country(area) not in (None, home):
            source.warn(
                f'the prices are those of "{area}", but the network is in {source.request.timezone}. '
                f"If that is its area, set {source.key}.{hint}={quoted(area)}."
            )


def _is_something_else(column: Column) -> bool:
    others = vocabulary.HEAT | vocabulary.WEATHER | vocabulary.SIDE_NOTE
    return column.name in others or bool(units.named_in(column.label, units.HEAT))


def _currency_cells(source: Source) -> list[str]:
    columns = [column for column in source.table.columns if column.name in vocabulary.CURRENCY]
    return [cell for column in columns for cell in column.sample[:1]]


def _wrong_currency(source: Source, column: Column, unit: PriceUnit, currency: str) -> NoSuchColumn:
    return NoSuchColumn(
        f'{source.name}: "{column.name}" is in {" or ".join(sorted(unit.currencies))}, but the '
        f"plant is in {currency}. Convert the prices, or change the plant's currency."
    )
