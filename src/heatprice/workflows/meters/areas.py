"""Areas and the whole network. Their forecast is the sum of their meters', and their band is their own."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa

from heatprice.cleansing.windows import ratio
from heatprice.forecast.meters.bands import quantiles_kw
from heatprice.inputs.meters import WHOLE
from heatprice.workflows.meters.rows import RealHours
from heatprice.workflows.meters.schedule import IssueDays

_TOLERATED_MISSING_SHARE = 0.05  # of the forecast; among many meters, hardly an hour has them all

Sums = dict[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class AreaSums:
    by_area: dict[str, Sums]

    @classmethod
    def of(
        cls,
        areas: pd.Series | None,
        forecast_kw: np.ndarray,
        actual_kw: np.ndarray,
        mean_kw: np.ndarray,
        staleness: np.ndarray,
        backtest: Sums,
    ) -> Self:
        """From the meters' replayed days, and from their test hours."""
        by_meter = {
            "forecast_kw": forecast_kw,
            "read_kw": actual_kw,
            "unread_kw": forecast_kw * np.isnan(actual_kw),
            "mean_kw": mean_kw,
            "stale_kw": mean_kw * staleness,
            "test_read_kw": backtest["actual_kw"],
            "test_unread_kw": backtest["forecast_kw"] * np.isnan(backtest["actual_kw"]),
        }
        members = {} if areas is None else areas.groupby(areas).indices
        return cls(
            {
                area: {
                    name: np.nansum(values[rows], axis=0, dtype=float) for name, values in by_meter.items()
                }
                for area, rows in {WHOLE: slice(None), **members}.items()
            }
        )

    def add(self, other: Self) -> None:
        for area, sums in other.by_area.items():
            own = self.by_area.get(area, {})
            self.by_area[area] = {name: own.get(name, 0) + values for name, values in sums.items()}

    def tables(self, schedule: IssueDays) -> tuple[pa.Table, pa.Table]:
        """The backtest and the forecast, with the whole first."""
        names = [WHOLE, *sorted(self.by_area.keys() - {WHOLE})]
        sums = {
            key: np.array([self.by_area[name][key] for name in names]).round(4) for key in self.by_area[WHOLE]
        }
        forecast_kw, mean_kw = sums["forecast_kw"], sums["mean_kw"]
        actual_kw = _completed(sums["read_kw"], sums["unread_kw"], forecast_kw)
        staleness = np.nan_to_num(ratio(sums["stale_kw"], mean_kw))
        columns = quantiles_kw(forecast_kw, actual_kw, mean_kw, staleness, schedule.days.spec.quantiles)
        tested, coming = RealHours.of(schedule, schedule.tested), RealHours.of(schedule, [schedule.day])
        backtest = {name: tested.take(values) for name, values in columns.items()}
        backtest["actual_kw"] = _completed(
            sums["test_read_kw"], sums["test_unread_kw"], backtest["forecast_kw"]
        )
        forecast = {name: coming.take(values) for name, values in columns.items()}
        return tested.table("area", names, backtest), coming.table("area", names, forecast)


def _completed(read_kw: np.ndarray, unread_kw: np.ndarray, forecast_kw: np.ndarray) -> np.ndarray:
    """A few unread meters count with their forecast."""
    return np.where(unread_kw <= _TOLERATED_MISSING_SHARE * forecast_kw, read_kw + unread_kw, np.nan)
