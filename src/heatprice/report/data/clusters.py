"""A picture of each cluster of meters."""

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from heatprice.cleansing.clusters import UNCLUSTERED, Clusters
from heatprice.report.charts import PALETTE, new_figure
from heatprice.report.page import Block, Chart, PageTable, Section, Text

_WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
_EXAMPLES = 3


def clusters_section(clusters: Clusters) -> Section:
    blocks: list[Block] = []
    if unused := int((clusters.labels == UNCLUSTERED).sum()):
        blocks.append(Text(f"Meters that show no use, and are in no cluster: {unused:,}."))
    if len(clusters.mean_kw):
        basis = "weekly shape" + (
            "" if clusters.temperature_response is None else " and temperature response"
        )
        blocks += [
            PageTable(cluster_table(clusters), f"Meters are grouped by their {basis}, whatever their size."),
            Chart(_pictures(clusters), "Each cluster's use relative to its mean, which is 1."),
        ]
    return Section("Clusters of meters", blocks)


def cluster_table(clusters: Clusters) -> pd.DataFrame:
    members = [clusters.labels.index[clusters.labels == cluster] for cluster in clusters.mean_kw.index]
    return pd.DataFrame(
        {
            "Cluster": clusters.mean_kw.index,
            "Meters": [len(names) for names in members],
            "Mean use (kW)": clusters.mean_kw.to_numpy(),
            "Share of use (%)": 100 * clusters.mean_kw.to_numpy() / clusters.mean_kw.sum(),
            "For example": [", ".join(map(str, names[:_EXAMPLES])) for names in members],
        }
    )


def _pictures(clusters: Clusters) -> go.Figure:
    curves = [table for table in (clusters.weekly_shape, clusters.temperature_response) if table is not None]
    rows = len(clusters.mean_kw)
    grid = make_subplots(
        rows,
        len(curves),
        column_widths=[2, 1][: len(curves)],
        shared_xaxes=True,
        vertical_spacing=0.12 / rows,
        horizontal_spacing=0.06,
    )
    figure = new_figure(height=80 + 170 * rows, like=grid)
    for row, cluster in enumerate(clusters.mean_kw.index, start=1):
        name, line = f"Cluster {cluster}", {"color": PALETTE[row - 1], "width": 2}
        for column, table in enumerate(curves, start=1):
            curve = go.Scatter(x=table.index, y=table[cluster], name=name, mode="lines", line=line)
            figure.add_trace(curve, row=row, col=column)
            figure.update_yaxes(range=[0, 1.08 * table.max(axis=None)], row=row, col=column)
        figure.update_yaxes(title_text=name, row=row, col=1)
    figure.update_xaxes(tickvals=list(range(0, 168, 24)), ticktext=_WEEKDAYS, col=1)
    titles = ["Local time of the week", "Outdoor temperature (°C)"]
    for column, title in enumerate(titles[: len(curves)], start=1):
        figure.update_xaxes(title_text=title, row=rows, col=column)
    return figure.update_layout(showlegend=False)
