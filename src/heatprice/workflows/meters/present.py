"""The meters' results as files, tables and metrics."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from heatprice.core.notices import Notices
from heatprice.inputs.meters import WHOLE
from heatprice.report.meters import meters_report, visit_table
from heatprice.workflows.meters.rows import parquet_bytes
from heatprice.workflows.meters.study import MetersResult
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.shared import result_files
from heatprice.workspace.mlflow.meter_models import TRAINED

_SUMS = ["hours", "actual_kwh", "error_kwh", "excess_kwh", "naive_error_kwh", "covered_hours"]
_SHOWN_VISITS = 10


def present(result: MetersResult, inputs: Sequence[Path], notices: Notices) -> Outcome:
    totals, schedule, model = result.totals, result.schedule, result.model
    meters = pd.concat([result.clusters.labels, _errors(totals), totals.drop(columns=_SUMS)], axis=1)
    meters = meters.round(4).rename_axis("customer").reset_index()
    areas, whole = _area_totals(result), _errors(totals[_SUMS].sum().to_frame().T).iloc[0]
    metrics = {
        **whole[["nmae_pct", "naive_nmae_pct", "bias_pct", "coverage_80_pct"]],
        **areas.loc[WHOLE, ["nmae_pct", "coverage_80_pct"]].add_prefix("sum_"),
        "meters": len(meters),
        "visits": len(result.visits),
        "forecast_kwh": totals["forecast_kwh"].sum(),
        **({TRAINED: model.card.hours} if result.trained else {}),
    }
    tested: list[str | None] = [str(day) for day in schedule.tested] or [None]
    summary = metrics | {"day": str(schedule.day), "test_start": tested[0], "test_end": tested[-1]}
    visits = result.visits[["customer", "kind", "since", "kwh_per_day", "evidence"]]
    tables = {
        "meters.csv": meters,
        "visits.csv": visits.astype({"kwh_per_day": float}).round({"kwh_per_day": 2}),
    }
    forecast = result.area_forecast.to_pandas()
    page = meters_report(
        result.name,
        summary,
        meters,
        areas,
        forecast[forecast["area"] == WHOLE],
        result.visits,
        result.clusters,
        notices,
    )
    shown = {f"Areas: the test days, and {schedule.day}": areas[: 1 + _SHOWN_VISITS].reset_index()}
    if len(visits):
        shown["Who needs a visit most"] = visit_table(visits[:_SHOWN_VISITS])
    return Outcome(
        files={
            **result_files(tables, summary, notices),
            "areas_backtest.parquet": parquet_bytes(result.area_backtest),
            "areas_forecast.parquet": parquet_bytes(result.area_forecast),
            **{f"model/{name}": content for name, content in model.to_files().items()},
            "report.html": page,
        },
        tables={"All meters": whole.drop("mae_kw").to_frame().T, **shown},
        metrics=metrics,
        inputs=inputs,
    )


def _errors(totals: pd.DataFrame) -> pd.DataFrame:
    """Percentages are of the heat used, and empty where there was none."""
    used_kwh, hours = totals["actual_kwh"].replace(0, np.nan), totals["hours"].replace(0, np.nan)
    return pd.DataFrame(
        {
            "nmae_pct": 100 * totals["error_kwh"] / used_kwh,
            "naive_nmae_pct": 100 * totals["naive_error_kwh"] / used_kwh,
            "bias_pct": 100 * totals["excess_kwh"] / used_kwh,
            "mae_kw": totals["error_kwh"] / hours,
            "coverage_80_pct": 100 * totals["covered_hours"] / hours,
        }
    )


def _area_totals(result: MetersResult) -> pd.DataFrame:
    hours = result.area_backtest.to_pandas().dropna()
    hours["error_kw"] = (hours["forecast_kw"] - hours["actual_kw"]).abs()
    hours["covered"] = hours["actual_kw"].between(hours["p10_kw"], hours["p90_kw"])
    tested, coming = hours.groupby("area"), result.area_forecast.to_pandas().groupby("area", sort=False)
    return (
        coming["forecast_kw"]
        .sum()
        .to_frame("forecast_kwh")
        .assign(
            nmae_pct=100 * tested["error_kw"].sum() / tested["actual_kw"].sum().replace(0, np.nan),
            coverage_80_pct=100 * tested["covered"].mean(),
        )
    )
