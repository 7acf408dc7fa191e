"""The report on every meter's forecast, and on who needs a visit."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from heatprice.cleansing.clusters import Clusters
from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.report.charts import BAND, BLUE, INK, ORANGE, new_figure
from heatprice.report.data.clusters import clusters_section
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_MOST_PICTURES, _MOST_ROWS = 100, 20
_HEADS = {
    "customer": "Customer",
    "area": "Area",
    "kind": "Kind",
    "since": "Since",
    "kwh_per_day": "At stake (kWh a day)",
    "evidence": "Evidence",
    "forecast_kwh": "Forecast (kWh)",
    "nmae_pct": "nMAE (%)",
    "mae_kw": "MAE (kW)",
    "coverage_80_pct": "Within P10-P90 (%)",
    "expected_cost": "Expected cost",
    "shift_saving": "Saving",
    "shifted_kwh": "Moved (kWh)",
}


def meters_report(
    name: str,
    summary: Mapping[str, Any],
    meters: pd.DataFrame,
    areas: pd.DataFrame,
    whole: pd.DataFrame,
    visits: pd.DataFrame,
    clusters: Clusters,
    notices: Notices,
) -> str:
    """`whole` has the hours of the forecast day, summed over all meters."""
    figure = _banded(whole.set_index(whole["time"].dt.tz_localize(None)), 320)
    figure.add_scatter(x=figure.data[0].x, y=whole["forecast_kw"], name="Forecast", line={"color": BLUE})
    coming: list[Block] = [Chart(figure, "All meters together.")]
    if len(areas) > 1:
        coming.append(PageTable(_headed(areas.reset_index()), "The areas add up to the total."))
    sections = [
        _visits(visits),
        Section(f"The forecast for {summary['day']}", coming),
        _costs(meters),
        _accuracy(summary, meters),
        clusters_section(clusters),
    ]
    needing = visits["customer"].nunique()
    conclusion = (
        f"The {len(meters):,} meters are expected to take {readable(summary['forecast_kwh'] / 1000)} MWh on "
        f"{summary['day']}. {needing or 'None'} of them {'needs' if needing <= 1 else 'need'} a visit"
        + (f", first {visits['customer'][0]} ({visits['kind'][0]})." if needing else ".")
    )
    return render_page("Every meter's forecast", name, sections, notices.notes, notices.warnings, conclusion)


def visit_table(visits: pd.DataFrame) -> pd.DataFrame:
    rows = visits[["customer", "kind", "since", "kwh_per_day", "evidence"]]
    return _headed(rows.astype({"since": str, "kwh_per_day": float}))


def _visits(visits: pd.DataFrame) -> Section:
    if visits.empty:
        return Section("Who needs a visit", [Text("No meter has left its band and stayed away.")])
    blocks: list[Block] = [PageTable(visit_table(visits), "Ranked by the heat at stake.")]
    for visit in visits[:_MOST_PICTURES].itertuples():
        hours, figure = visit.picture.astype(float).round(2), _banded(visit.picture, 230)
        for column, name, colour in (
            ("expected_kw", "Its earlier pattern", ORANGE),
            ("actual_kw", "Metered", INK),
        ):
            figure.add_scatter(
                x=figure.data[0].x, y=hours[column], name=name, line={"color": colour, "width": 1.3}
            )
        blocks += [
            Text(f"{visit.customer}: {visit.kind} since {visit.since}; {visit.evidence}."),
            Chart(figure),
        ]
    if len(visits) > _MOST_PICTURES:
        blocks.append(Text(f"Only the first {_MOST_PICTURES} have a chart."))
    return Section("Who needs a visit", blocks)


def _costs(meters: pd.DataFrame) -> Section | None:
    if "expected_cost" not in meters:
        return None
    currency, columns = meters["currency"][0], ["customer", "forecast_kwh", "expected_cost", "shifted_kwh"]
    figures = {
        f"Expected cost ({currency})": readable(meters["expected_cost"].sum()),
        f"Saving from moving load ({currency})": readable(meters["shift_saving"].sum()),
    }
    best = meters.nlargest(_MOST_ROWS, "shift_saving")[[*columns, "shift_saving"]]
    caption = f"Those who would save most, in {currency} without VAT. meters.csv has everyone."
    return Section("Who could move load", [Figures(figures), PageTable(_headed(best), caption)])


def _accuracy(summary: Mapping[str, Any], meters: pd.DataFrame) -> Section | None:
    if pd.isna(summary["nmae_pct"]):
        return None
    figures = {
        "nMAE over all meters": "nmae_pct",
        "With the latest value at that hour": "naive_nmae_pct",
        "nMAE of their sum": "sum_nmae_pct",
        "Hours within P10-P90": "coverage_80_pct",
    }
    worst = meters.nlargest(_MOST_ROWS, "mae_kw")[["customer", "mae_kw", "nmae_pct", "coverage_80_pct"]]
    caption = (
        f"The {len(worst)} largest errors; meters.csv has all {len(meters):,} meters. MAE is an hour's mean "
        "error, and nMAE that as a share of the mean use. The band from P10 to P90 aims at 80% of the hours."
    )
    blocks: list[Block] = [
        Figures({title: f"{summary[key]:.1f}%" for title, key in figures.items() if pd.notna(summary[key])}),
        PageTable(_headed(worst), caption),
    ]
    return Section(f"The test, from {summary['test_start']} to {summary['test_end']}", blocks)


def _banded(hours: pd.DataFrame, height: int) -> go.Figure:
    """On the local clock."""
    figure, clock = new_figure(y_title="kW", height=height), hours.index.strftime("%Y-%m-%dT%H:%M").tolist()
    edge = {"x": clock, "mode": "lines", "line": {"width": 0}}
    figure.add_scatter(y=hours["p10_kw"].round(2), name="P10", showlegend=False, **edge)
    figure.add_scatter(y=hours["p90_kw"].round(2), name="P10-P90", fill="tonexty", fillcolor=BAND, **edge)
    return figure.update_yaxes(rangemode="tozero")


def _headed(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.rename(columns=_HEADS)
