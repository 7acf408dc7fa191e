"""The archive of weather forecasts: a Parquet file for each month of issue."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from heatprice.core.errors import HeatpriceError
from heatprice.core.files import write_atomically
from heatprice.core.formats import StoredFormat

FOLDER = "weather_forecasts"
_FORMAT = StoredFormat("weather forecast")


@dataclass(frozen=True)
class ForecastArchive:
    """Its tables are on UTC hours, with the weather and `issued`."""

    folder: Path

    def read(self) -> tuple[pd.DataFrame | None, list[str]]:
        """All its runs, and a warning for each file that had to be left out."""
        months, warnings = [], []
        for path in sorted(self.folder.glob("????-??.parquet")):
            try:
                months.append(_read_month(path))
            except HeatpriceError as error:
                warnings.append(str(error))
        return pd.concat(months) if months else None, warnings

    def add(self, runs: pd.DataFrame) -> None:
        """A run replaces one with the same issue time. A file that cannot be read is left as it is."""
        for month, new in runs.groupby(runs["issued"].dt.strftime("%Y-%m").to_numpy()):
            path = self.folder / f"{month}.parquet"
            earlier = _read_month(path) if path.exists() else new
            table = pd.concat([earlier[~earlier["issued"].isin(new["issued"])], new]).rename_axis("time")
            table.attrs = {"format": _FORMAT.version}
            write_atomically(path, table.to_parquet())


def _read_month(path: Path) -> pd.DataFrame:
    try:
        stored = pd.read_parquet(path)
        document = {"format": stored.attrs.pop("format"), "table": stored}
    except (OSError, ValueError, KeyError):
        raise HeatpriceError(f"{path}: is damaged, so its forecasts are not used. Move it away.") from None
    try:
        return _FORMAT.migrated(document)["table"]
    except HeatpriceError as error:
        raise HeatpriceError(f"{path}: {error}") from None
