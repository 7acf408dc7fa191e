"""The page of `heatprice experiment`: Tables 4-2 to 4-4 and the histograms of Li, Wallin and Song."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from heatprice.forecast.experiment.grid import Tables, weather_gains
from heatprice.forecast.experiment.splits import Period
from heatprice.forecast.spec import DATASETS
from heatprice.report.charts import PALETTE, label, new_figure
from heatprice.report.page import Block, Chart, PageTable, Section, Text, render_page

_HEADINGS = {
    "window_hours": "window, h",
    "band_mw": "demand, MW",
    "mape_pct": "MAPE %",
    "mad_pct": "MAD %",
    "mad_mw": "MAD MW",
    "repeated_mape_pct": "last value repeated",
    "change_from_a_pct": "change from A, points",
    "wins_over_a": "better than A in",
    "networks": "of networks",
}
_EXAMPLE_WINDOW_HOURS = 4  # the one that the paper explains
_ERROR_AXIS = "Forecast minus actual, % of actual"


def experiment_page(
    name: str, periods: Sequence[Period], tables: Tables, notes: Sequence[str], warnings: Sequence[str]
) -> str:
    method = Text(
        "The Elman network of Li, Wallin and Song, “A dynamic pricing mechanism for district heating”, on "
        "working days. Dataset A has demand and temperature, B adds sun, C adds wind and D both. Each "
        "network looks 1 to 4 hours ahead, so these errors cannot be set beside day-ahead ones."
    )
    caption = "Means over the windows and depths. Trust a change only if nearly all networks agree on it."
    gains = Section("Do sun and wind help?", [method, _table(weather_gains(tables.overall), caption)])
    splits = [_split_section(period, tables) for period in periods]
    return render_page("Sun and wind as inputs", name, [gains, *splits], notes, warnings)


def _split_section(period: Period, tables: Tables) -> Section:
    grid = tables.overall[tables.overall["split"] == period.split]
    example = grid.loc[(grid["window_hours"] - _EXAMPLE_WINDOW_HOURS).abs().idxmin()]
    window_hours, layers = example["window_hours"], example["layers"]
    overall, by_band, histograms = (
        rows[
            rows["split"].eq(period.split) & rows["window_hours"].eq(window_hours) & rows["layers"].eq(layers)
        ]
        for rows in (tables.overall, tables.by_band, tables.histograms)
    )
    every = histograms["band_mw"] == "all"
    blocks: list[Block] = [
        Text(f"The networks were {period}."),
        _table(_by_dataset(grid, ["window_hours", "layers", "repeated_mape_pct"], "mape_pct"), "MAPE, %."),
        Text(f"The rest of this section is for the window of {window_hours} hours and {layers} layers."),
        _table(
            overall[["dataset", "mape_pct", "mad_pct", "mad_mw", "hours"]],
            "Table 4-2. MAD is the largest error of any hour.",
        ),
        _table(_by_dataset(by_band, ["band_mw"], "mape_pct"), "Table 4-3. MAPE by demand band, %."),
        _table(_by_dataset(by_band, ["band_mw"], "mad_mw"), "Table 4-4. MAD by demand band, MW."),
        Chart(_histograms(histograms[every]), "Fig. 4-3. The outer bars hold all larger errors too."),
        Chart(_histograms(histograms[~every]), "Fig. 4-4. The same in each demand band."),
    ]
    return Section(f"Split {period.split}", blocks)


def _table(rows: pd.DataFrame, caption: str) -> PageTable:
    return PageTable(rows.rename(columns=_HEADINGS), caption)


def _by_dataset(rows: pd.DataFrame, keys: list[str], value: str) -> pd.DataFrame:
    wide = rows.pivot(index=keys, columns="dataset", values=value).add_prefix("ENN-")
    return rows[keys].drop_duplicates().join(wide, on=keys)


def _histograms(rows: pd.DataFrame) -> go.Figure:
    bands = list(rows["band_mw"].unique())
    titles = ["" if band == "all" else label(f"{band} MW") for band in bands]
    panels = make_subplots(cols=len(bands), shared_yaxes=True, subplot_titles=titles, x_title=_ERROR_AXIS)
    figure = new_figure("", "Share of hours, %", height=340, like=panels)
    for (band, dataset), bars in rows.groupby(["band_mw", "dataset"], sort=False):
        figure.add_bar(
            x=(bars["from_pct"] + bars["to_pct"]) / 2,
            y=bars["share_pct"],
            name=f"ENN-{dataset}",
            marker_color=PALETTE[list(DATASETS).index(dataset)],
            legendgroup=dataset,
            showlegend=band == bands[0],
            row=1,
            col=bands.index(band) + 1,
        )
    return figure.update_layout(legend_y=1.12, margin_b=60)
