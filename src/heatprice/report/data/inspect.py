"""Each file as it was read: its course, and its mean day, in which a wrong clock shows."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from plotly.subplots import make_subplots

from heatprice.core.clock import wall_clock
from heatprice.core.numbers import counted
from heatprice.report.charts import BLUE, ORANGE, label, new_figure, time_axis
from heatprice.report.page import Block, Chart, PageTable, Section, Text

_MOST_CHARTS = 6
_MOST_ROWS = 20
_SUMMER = range(4, 10)


def overview(series: Mapping[str, pd.Series], timezone: str) -> pd.DataFrame:
    """A row for each series, which is named with its unit."""
    rows = [
        (
            name,
            *wall_clock(values.index[[0, -1]], timezone).strftime("%Y-%m-%d %H:%M"),
            values.isna().sum(),
            *values.agg(["min", "mean", "max"]),
        )
        for name, values in series.items()
    ]
    return pd.DataFrame(
        rows, columns=["Series", "First hour", "Last hour", "Empty", "Lowest", "Mean", "Highest"]
    )


def conclusion(files: int, warnings: int) -> str:
    """
    >>> conclusion(1, 0).split(".")[0], conclusion(3, 1).split(".")[0]
    ('Read 1 file, with no warning', 'Read 3 files, with 1 warning')
    """
    return (
        f"Read {counted(files, 'file')}, with {counted(warnings, 'warning') if warnings else 'no warning'}. "
        "A wrong unit shows in the lowest and highest values, and a wrong clock in the mean day."
    )


def reading_section(
    title: str, summaries: Sequence[str], series: Mapping[str, pd.Series], timezone: str
) -> Section:
    blocks: list[Block] = [*map(Text, summaries)]
    if series:
        rows = overview(dict(list(series.items())[:_MOST_ROWS]), timezone)
        more = f"The first {_MOST_ROWS} of {len(series):,} series." * (len(series) > _MOST_ROWS)
        blocks += [PageTable(rows, more), _chart(dict(list(series.items())[:_MOST_CHARTS]), timezone)]
    return Section(title, blocks)


def _chart(series: Mapping[str, pd.Series], timezone: str) -> Chart:
    grid = make_subplots(len(series), 2, column_widths=[0.75, 0.25], horizontal_spacing=0.05)
    figure = new_figure(height=70 + 200 * len(series), like=grid)
    for row, (name, values) in enumerate(series.items(), start=1):
        times = pd.DatetimeIndex(values.index)
        line = {
            "name": label(name),
            "line": {"color": BLUE, "width": 1},
            "showlegend": False,
            "mode": "lines",
        }
        figure.add_scatter(
            x=time_axis(times, timezone), y=values.to_numpy(np.float32), row=row, col=1, **line
        )
        clock = wall_clock(times, timezone)
        summer = clock.month.isin(_SUMMER)
        for season, hours, colour in [
            ("October to March", ~summer, BLUE),
            ("April to September", summer, ORANGE),
        ]:
            day = values[hours].groupby(clock.hour[hours]).mean()
            figure.add_scatter(
                x=day.index + 0.5,
                y=day,
                name=season,
                legendgroup=season,
                showlegend=row == 1,
                mode="lines",
                line_color=colour,
                row=row,
                col=2,
            )
        figure.update_yaxes(title_text=label(name), row=row, col=1)
    figure.update_xaxes(range=[0, 24], dtick=6, col=2)
    figure.update_xaxes(title_text="Hour of the day", row=len(series), col=2)
    figure.update_layout(legend={"x": 1, "xanchor": "right"})
    return Chart(
        figure, f"Every hour (left) and the mean day (right), on the clock of {timezone}. Drag to zoom."
    )
