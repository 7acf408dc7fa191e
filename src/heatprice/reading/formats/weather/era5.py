"""ERA5 and ERA5-Land at one point, as the Climate Data Store or xarray writes them: UTC, kelvin and J/m².

Radiation is summed over the hour before the stamp or, in ERA5-Land's grids, since 00 UTC.
"""

import numpy as np
import pandas as pd

from heatprice.reading.formats.parts import Variable, numbers, published, typical, with_column
from heatprice.reading.tables.table import Column, Table

_TEMPERATURE = "t2m|2m_temperature"


def recognise(table: Table) -> Table | None:
    temperature, light = table.named(_TEMPERATURE), table.named("ssrd|surface_solar_radiation_downwards")
    east, north = (table.named(f"{axis}10|10m_{axis}_component_of_wind") for axis in "uv")
    in_kelvin = temperature is not None and typical(temperature) > 150
    time = table.named("valid_time") or table.named("time|date|datetime")
    on_grid = light or east or (temperature and table.named("latitude"))
    if not time or not (in_kelvin or (time.name == "valid_time" and on_grid)):
        return None
    variables = [Variable("temperature", _TEMPERATURE, "K" if in_kelvin else "")]
    if east and north:
        speed = np.hypot(numbers(table, east), numbers(table, north))
        table = with_column(table, Column.of("u10, v10", speed))
    variables.append(Variable("wind", "u10, v10|si10|ws10|wind_?speed", "m/s"))
    if light:
        energy = numbers(table, light)
        converted = 0 < np.nanmax(energy, initial=0) < 1500
        table = with_column(table, Column.of(light.name, _by_hour(energy, time)))
        variables.append(Variable("solar", light.name, "" if converted else "J/m²", preceding=True))
    return published(table, "ERA5", variables, time=time.name, timezone="UTC")


def _by_hour(energy: np.ndarray, time: Column) -> np.ndarray:
    """Sums that grow until midnight are differenced. Those of single hours fall in the afternoon."""
    times = pd.to_datetime(time.text().to_pylist(), errors="coerce", utc=True, format="ISO8601")
    if times.hasnans or not times.is_unique:
        return energy
    earlier = pd.Series(energy, times).reindex(times - pd.Timedelta(hours=1)).to_numpy()
    gain = energy - np.where(times.hour == 1, 0, earlier)
    slack = 0.001 * np.nanmax(energy, initial=0)  # packing rounds the values
    return np.maximum(gain, 0) if len(energy) >= 24 and not (gain < -slack).any() else energy
