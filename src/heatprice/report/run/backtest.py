"""How well the forecasts did, beside what, and where they are weak."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from heatprice.core.clock import wall_clock
from heatprice.core.numbers import readable
from heatprice.forecast.metrics import by_demand_band, by_hour, by_season, percentage_errors
from heatprice.report.charts import BAND, BLUE, INK, new_figure, time_axis
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text

_COLUMNS = {
    "validation_nmae_pct": "validation nMAE %",
    "nmae_pct": "nMAE %",
    "mape_pct": "MAPE %",
    "mad_pct": "MAD %",
    "mad_mw": "MAD MW",
    "peak_mape_pct": "peak MAPE %",
    "pinball_mw": "pinball MW",
    "coverage_80_pct": "P10-P90 %",
    "hours": "hours",
}
_MEANINGS = {
    "validation_nmae_pct": "The validation days lie before the test.",
    "nmae_pct": "nMAE is the mean error as a share of the mean demand.",
    "mape_pct": "MAPE is the mean of each hour's error as a share of that hour's demand.",
    "mad_mw": "MAD is the largest error of any hour.",
    "peak_mape_pct": "Peak MAPE is for each day's hour of highest demand.",
    "pinball_mw": "The pinball loss scores forecast and band together; less is better.",
    "coverage_80_pct": "P10-P90 is the share of hours inside the band, which aims at 80%.",
}
_TERMINAL_COLUMNS = ["validation_nmae_pct", "nmae_pct", "mape_pct", "mad_mw", "coverage_80_pct"]
_FIRST_VIEW_HOURS = 14 * 24
_HISTOGRAM_EDGE_PCT = 40


def comparison(metrics: pd.DataFrame) -> pd.DataFrame:
    """The few metrics that fit a terminal."""
    return _rows(metrics.filter(_TERMINAL_COLUMNS))


def backtest_conclusion(models: pd.DataFrame) -> str:
    """`models` has the chosen one first."""
    own = models.iloc[0]
    if pd.isna(own["nmae_pct"]):
        return "The forecast could not be scored, as the test days have no sound reading above zero."
    naive = models["nmae_pct"].iloc[1:].get("naive")
    beside = "" if naive is None else f" Repeating the latest day would have been {naive:.1f}% off."
    return (
        f"On the test days, the day-ahead forecast was {own['nmae_pct']:.1f}% off on average, and its "
        f"band held {own['coverage_80_pct']:.0f}% of the hours.{beside}"
    )


def forecast_section(frame: pd.DataFrame, metrics: Mapping[str, float], timezone: str) -> Section:
    figures = {
        "nMAE, %": readable(metrics["nmae_pct"]),
        "MAPE, %": readable(metrics["mape_pct"]),
        "Error at the daily peak, %": readable(metrics["peak_mape_pct"]),
        "Hours inside P10-P90, %": readable(metrics["coverage_80_pct"]),
    }
    caption = "Each day as it was forecast on the day before. Drag the strip below to see other weeks."
    return Section(
        "Forecast against actual",
        [
            Figures(figures),
            Text(_explained(["nmae_pct", "mape_pct", "coverage_80_pct"])),
            Chart(_series(frame, timezone), caption),
        ],
    )


def models_section(models: pd.DataFrame, datasets: pd.DataFrame, importance: pd.Series) -> Section:
    inputs = new_figure("Rise in nMAE, percentage points", height=90 + 32 * len(importance))
    inputs.add_bar(x=importance.to_numpy()[::-1], y=importance.index[::-1], orientation="h")
    chart = Chart(inputs, "Which inputs matter: how the error rises when one is taken from another day.")
    return Section(
        "Models and datasets",
        [
            _table(models, "The models on the test days."),
            _table(
                datasets,
                "The datasets: A has temperature, B adds sun, C adds wind and D both. The validation days "
                "choose among them.",
            ),
            *([] if importance.empty else [chart]),
        ],
    )


def weakness_section(frame: pd.DataFrame, timezone: str) -> Section:
    bands, seasons, hours = by_demand_band(frame), by_season(frame, timezone), by_hour(frame, timezone)
    by_clock = new_figure("Local hour", "nMAE, %", height=280).add_bar(x=hours.index, y=hours["nmae_pct"])
    blocks: list[Block] = [
        _table(bands.rename_axis("demand, MW"), "Error by demand band."),
        Chart(
            _histogram(frame), f"Hourly errors. Those beyond {_HISTOGRAM_EDGE_PCT}% are counted at the edge."
        ),
        _table(seasons, "Error by season."),
        Chart(by_clock, "Error by hour of day."),
    ]
    if frame["actual_mw"].max() > 0:
        season, band, hour = (table["nmae_pct"].idxmax() for table in (seasons, bands, hours))
        worst = f"Relative to demand, the error is largest in {season}, at {band} MW, and at {hour:02}:00."
        blocks.insert(0, Text(worst))
    return Section("Where the forecast is weak", blocks)


def horizons_section(metrics: pd.DataFrame) -> Section:
    caption = "The same forecasts, by how far ahead they reach. Day 0 is the rest of the day of issue."
    return Section("Error by day ahead", [_table(metrics.rename_axis("days ahead"), caption)])


def by_day(hours: pd.DataFrame, timezone: str) -> pd.DataFrame:
    """A forecast in a row a day."""
    days = hours.groupby(wall_clock(hours.index, timezone).strftime("%a %Y-%m-%d").rename("day"), sort=False)
    table = days["forecast_mw"].agg(**{"hours": "size", "MWh": "sum", "peak MW": "max"})
    table["peak P90 MW"] = days["p90_mw"].max()
    if "what_if_mw" in hours:
        table["what-if, MWh"] = days["what_if_mw"].sum()
    return table.reset_index()


def causes(explanation: pd.DataFrame) -> pd.DataFrame:
    """An explanation's means."""
    mean_mw = explanation.filter(like="_mw").mean().rename(lambda name: name[:-3].replace("_", " "))
    return mean_mw.rename("MW").rename_axis("").reset_index()


def _table(metrics: pd.DataFrame, caption: str) -> PageTable:
    return PageTable(_rows(metrics), f"{caption} {_explained(list(metrics))}")


def _explained(names: list[str]) -> str:
    return " ".join(meaning for name, meaning in _MEANINGS.items() if name in names)


def _rows(metrics: pd.DataFrame) -> pd.DataFrame:
    return metrics[[name for name in _COLUMNS if name in metrics]].rename(columns=_COLUMNS).reset_index()


def _series(frame: pd.DataFrame, timezone: str) -> go.Figure:
    times, figure = time_axis(frame.index, timezone), new_figure("", "MW", height=440)
    lines: dict[str, dict[str, object]] = {
        "p10_mw": {"name": "P10", "line_width": 0, "showlegend": False},
        "p90_mw": {"name": "P10-P90", "line_width": 0, "fill": "tonexty", "fillcolor": BAND},
        "actual_mw": {"name": "Actual", "line": {"color": INK, "width": 1.2}},
        "forecast_mw": {"name": "Forecast", "line": {"color": BLUE, "width": 1.5}},
    }
    for column, style in lines.items():
        figure.add_scatter(x=times, y=frame[column].to_numpy("float32"), mode="lines", **style)
    peak = int(frame["forecast_mw"].argmax())
    around_peak = times[max(0, peak - _FIRST_VIEW_HOURS // 2) :][:_FIRST_VIEW_HOURS]
    first_view = [around_peak[0], around_peak[-1]]
    return figure.update_layout(
        hovermode="x unified",
        xaxis={"range": first_view, "rangeslider": {"visible": True, "thickness": 0.12}},
    )


def _histogram(frame: pd.DataFrame) -> go.Figure:
    errors_pct = percentage_errors(frame).clip(-_HISTOGRAM_EDGE_PCT, _HISTOGRAM_EDGE_PCT)
    counts = errors_pct.round().value_counts().sort_index()
    figure = new_figure("Forecast minus actual, % of actual", "Hours", height=280)
    return figure.add_bar(x=counts.index, y=counts)
