"""The sources that are known by their header, and what their readers are tried on."""

from pathlib import Path

from heatprice.reading.formats.meters import home_assistant, wmbusmeters
from heatprice.reading.formats.prices import energi_data_service, entsoe, nord_pool
from heatprice.reading.formats.weather import (
    dwd,
    epw,
    era5,
    fmi,
    knmi,
    met_norway,
    meteoswiss,
    open_meteo,
    openweather,
    pvgis,
    smhi,
)
from heatprice.reading.tables.containers import read_tables, text_table
from heatprice.reading.tables.table import Table

# For text that is no plain table. Each returns None for a text that is not its own.
_PARSERS = (entsoe.parse, fmi.parse, epw.parse, dwd.parse, knmi.parse, open_meteo.parse, pvgis.parse)
# For a table from any container. Each returns it with its convention, or None.
_RECOGNISERS = [
    source.recognise
    for source in (
        *(open_meteo, dwd, knmi, meteoswiss, smhi, fmi, met_norway, pvgis, era5, openweather),
        *(entsoe, nord_pool, energi_data_service, wmbusmeters, home_assistant),
    )
]


def read_known(path: Path, sheet: str | None, encoding: str | None) -> list[Table]:
    """A file's tables. Those of a known source carry its `Convention`."""
    return [_recognised(table) for table in read_tables(path, sheet, encoding, _parse)]


def _parse(text: bytes, source: str) -> Table | None:
    return next(filter(None, (parse(text, source) for parse in _PARSERS)), None) or text_table(text, source)


def _recognised(table: Table) -> Table:
    if table.convention:
        return table
    return next(filter(None, (recognise(table) for recognise in _RECOGNISERS)), table)
