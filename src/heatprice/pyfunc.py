"""What `mlflow.pyfunc.load_model` loads. Every registered model names this module, so it must not move."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from heatprice import api
from heatprice.workspace.models import RegisteredModel, files_in


@dataclass(frozen=True)
class DayAhead:
    model: RegisteredModel

    def predict(self, hours: pd.DataFrame) -> pd.DataFrame:
        """From `time`, `demand_mw`, the weather and the model's own inputs: the day after the last reading.

        Rows that have an `issued` time are a weather forecast.
        """
        forecaster, by_time, coming = (
            self.model.forecaster,
            hours.set_index("time") if "time" in hours else hours,
            None,
        )
        if "issued" in by_time:
            is_forecast = by_time["issued"].notna()
            coming = by_time[is_forecast].dropna(axis="columns", how="all") if is_forecast.any() else None
            by_time = by_time[~is_forecast].drop(columns="issued")
        spec, card = forecaster.spec, self.model.card
        own = by_time.filter([*spec.future, *spec.past])
        network = api.read(
            by_time.drop(columns=own.columns),
            weather_forecast=coming,
            timezone=forecaster.timezone,
            country=card.country,
            holidays=card.holidays,
            inputs=None if own.empty else own,
            future=spec.future,
            past=spec.past,
        )
        return api.predict(forecaster, network).reset_index()


def _load_pyfunc(path: str) -> DayAhead:
    return DayAhead(RegisteredModel.from_files(files_in(Path(path))))
