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
        """From `time`, `demand_mw` and the weather, the forecast for the day after the last reading."""
        forecaster = self.model.forecaster
        by_time = hours.set_index("time") if "time" in hours else hours
        network = api.read(by_time, timezone=forecaster.timezone, country=self.model.card.country)
        return api.predict(forecaster, network).reset_index()


def _load_pyfunc(path: str) -> DayAhead:
    return DayAhead(RegisteredModel.from_files(files_in(Path(path))))
