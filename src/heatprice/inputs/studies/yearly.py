"""Dated prices for a study of many years: each year's own mean."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from heatprice.core.clock import HOUR
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.inputs.figures import FileFigures
from heatprice.planning.temperature.parts import Period
from heatprice.planning.temperature.yearly import ByYear
from heatprice.plant.coverage import require_begun, spell
from heatprice.plant.dated import Dated, DatedColumn
from heatprice.plant.periods import first_instant

_PRICE = re.compile(
    r"^electricity_price$|^emission_costs_per_kg\.|\.tax_per_mwh\b"
    r"|(^|\.)(heat_price|price|variable_om|heat|electricity)_per_mwh$"
)
_YEAR = pd.DateOffset(years=1)


def on_years(document: Mapping[str, Any], figures: FileFigures, zone: str, notices: Notices) -> FileFigures:
    """The figures with each dated price placed on the years from `first_year`, if the case has that key."""
    prices = {place: figure for place, figure in figures.dated.items() if _PRICE.search(".".join(place))}
    if not prices:
        return figures
    period = validate(Period, {key: document[key] for key in Period.model_fields if key in document}, "")
    if period.first_year is None:
        notices.note("To give each year of the study its own mean of a dated price, add first_year.")
        return figures
    ends = [
        pd.Timestamp(period.first_year + year + 1, 1, 1).tz_localize(zone) for year in range(period.years)
    ]
    placed: dict[tuple[str, ...], Any] = {}
    for place, figure in prices.items():
        key = ".".join(place)
        require_begun({key: figure}, ends[0] - HOUR, zone)
        means = tuple(_mean_of_year_to(end, figure, zone) for end in ends)
        placed[place] = ByYear(values=means)
        notices.note(
            f"{key}: each year takes its own mean, from {means[0]:.6g} in {period.first_year} "
            f"to {means[-1]:.6g} in {period.first_year + period.years - 1}."
        )
        if isinstance(figure, DatedColumn) and figure.ends(zone) < ends[-1] - 24 * HOUR:
            notices.warn(
                f"{key}: {figure.file} ends at {spell(figure.ends(zone), zone)}, so the mean of its last "
                f"twelve months, {means[-1]:.6g}, holds from then on. Add a forecast for the later years."
            )
    others = {place: figure for place, figure in figures.dated.items() if place not in prices}
    return replace(figures, by_row=figures.by_row | placed, dated=others)


def _mean_of_year_to(end: pd.Timestamp, figure: Dated, zone: str) -> float:
    """A file that ends sooner gives its last twelve months, since its last value may be one odd hour's."""
    begin = end - _YEAR
    if isinstance(figure, DatedColumn):
        end = min(end, figure.ends(zone).tz_convert(zone))
        begin = max(first_instant((end.tz_localize(None) - _YEAR).to_pydatetime(), zone), figure.begins(zone))
    return float(figure.at(pd.DatetimeIndex([begin]).tz_convert("UTC"), zone, (end - begin) / HOUR)[0])
