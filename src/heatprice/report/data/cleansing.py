"""What cleansing found: counts by kind, and each fault on the series before and after."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from heatprice.cleansing.flags import MEANINGS, NAMES, codes_of, list_faults
from heatprice.cleansing.windows import Runs
from heatprice.core.clock import wall_clock
from heatprice.report.charts import BLUE, GREY, INK, PALETTE, RED, new_figure, time_axis
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text

_COLOURS = dict(zip(NAMES[1:], [INK, *PALETTE[1:-1]], strict=True))
_MOST_CLOSE_UPS = 12
_MARGIN_HOURS = 24
_WORST_METERS = 10
_METER_HEADINGS = {
    "meter": "Meter",
    "energy_mwh": "Energy (MWh)",
    "peak_kw": "Peak (kW)",
    "flagged_hours": "Flagged hours",
    "empty_hours": "Left empty",
}


def cleansing_section(raw_mw: pd.Series, cleansed: pd.DataFrame, timezone: str) -> Section:
    """`cleansed` has `demand_mw` and `flag`; `raw_mw` is the demand as it was read."""
    hours = cleansed.assign(raw_mw=raw_mw)
    faulty, empty = hours["flag"] != "ok", hours["demand_mw"].isna()
    counts = {"Hours": len(hours), "Flagged": faulty.sum(), "Repaired": (faulty & ~empty).sum()}
    blocks: list[Block] = [_counts(counts | {"Left empty": empty.sum()})]
    if not faulty.any():
        overview = Chart(_overview(hours, timezone), "The demand as it was read.")
        return Section("Cleansing", [*blocks, Text("No fault was found, and no hour was changed."), overview])
    faults = list_faults(codes_of(cleansed))
    faults["empty"] = empty.to_numpy()[faults["start"]]
    faults["rank"] = (
        faults.sort_values(["empty", "hours"], ascending=[True, False]).groupby("flag").cumcount()
    )
    shown = faults.sort_values(["rank", "hours"], ascending=[True, False]).head(_MOST_CLOSE_UPS).sort_index()
    some = f"The longest repairs of each kind among {len(faults):,} faults"
    which = "Every fault" if len(shown) == len(faults) else some
    blocks += [
        PageTable(fault_counts(cleansed), "Flagged hours are never training targets, and are never scored."),
        Chart(
            _overview(hours, timezone),
            "Every fault, marked at the value that was read. Values that are missing or off the scale "
            "sit at the chart's edge. Drag to zoom.",
        ),
        Chart(_close_ups(hours, shown, timezone), f"{which}, before and after, in MW."),
    ]
    return Section("Cleansing", blocks)


def meters_section(
    summary: pd.DataFrame, faults: pd.DataFrame, total: pd.DataFrame, timezone: str
) -> Section:
    """The tables are those of `meter_summary`, `meter_faults` and `network_demand`."""
    faulty = summary[summary["flagged_hours"] > 0]
    counts = {
        "Meters": len(summary),
        "With faults": len(faulty),
        "Flagged hours": summary["flagged_hours"].sum(),
        "Left empty": summary["empty_hours"].sum(),
    }
    figure = new_figure(y_title="Demand (MW)")
    times = time_axis(pd.DatetimeIndex(total.index), timezone)
    figure.add_scatter(x=times, y=total["demand_mw"].to_numpy(np.float32), line_width=1)
    caption = "The sum of the cleansed meters. An empty meter counts with its usual share of the sum."
    blocks: list[Block] = [_counts(counts), Chart(figure, caption)]
    if len(faulty):
        worst = faulty.nlargest(_WORST_METERS, "flagged_hours").rename(columns=_METER_HEADINGS)
        blocks += [
            PageTable(_kinds(faults), "Faults in all meters."),
            PageTable(worst, "The meters with most faulty hours."),
        ]
    return Section("Meters", blocks)


def fault_counts(cleansed: pd.DataFrame) -> pd.DataFrame:
    """A row for each kind of fault that occurs."""
    rows = []
    for kind, meaning in MEANINGS.items():
        if (flagged := (cleansed["flag"] == kind).to_numpy(bool)).any():
            empty = int(cleansed["demand_mw"][flagged].isna().sum())
            rows.append((kind, meaning, len(Runs.of(flagged)), flagged.sum(), flagged.sum() - empty, empty))
    return pd.DataFrame(rows, columns=["Flag", "Meaning", "Faults", "Hours", "Repaired", "Left empty"])


def _counts(counts: dict[str, int]) -> Figures:
    return Figures({name: f"{count:,}" for name, count in counts.items()})


def _kinds(faults: pd.DataFrame) -> pd.DataFrame:
    rows = [
        (kind, meaning, found["meter"].nunique(), len(found), found["hours"].sum())
        for kind, meaning in MEANINGS.items()
        if len(found := faults[faults["flag"] == kind])
    ]
    return pd.DataFrame(rows, columns=["Flag", "Meaning", "Meters", "Faults", "Hours"])


def _overview(hours: pd.DataFrame, timezone: str) -> go.Figure:
    figure = new_figure(y_title="Demand (MW)", height=420)
    times = np.array(time_axis(pd.DatetimeIndex(hours.index), timezone))
    demand_mw = hours["demand_mw"].to_numpy(np.float32)
    figure.add_scatter(x=times.tolist(), y=demand_mw, name="cleansed", line={"color": BLUE, "width": 1})
    edge_mw = _edge_mw(hours)
    for kind, colour in _COLOURS.items():
        if (flagged := (hours["flag"] == kind).to_numpy(bool)).any():
            marker = {"color": colour, "size": 6}
            figure.add_trace(
                _readings(hours[flagged], times[flagged].tolist(), edge_mw, name=kind, marker=marker)
            )
    return figure


def _close_ups(hours: pd.DataFrame, faults: pd.DataFrame, timezone: str) -> go.Figure:
    clock = wall_clock(pd.DatetimeIndex(hours.index), timezone)
    places = list(zip(faults["flag"], faults["start"], faults["hours"], strict=True))
    columns = min(3, len(places))
    rows = -(-len(places) // columns)
    titles = [f"{kind}, {length:,} h from {clock[start]:%Y-%m-%d %H:%M}" for kind, start, length in places]
    grid = make_subplots(
        rows, columns, subplot_titles=titles, vertical_spacing=0.34 / rows, horizontal_spacing=0.05
    )
    figure = new_figure(height=60 + 220 * rows, like=grid).update_annotations(font_size=13)
    for number, (_, start, length) in enumerate(places):
        margin = max(_MARGIN_HOURS, length // 4)
        part = hours.iloc[max(start - margin, 0) : start + length + margin]
        for trace in _before_and_after(part, time_axis(pd.DatetimeIndex(part.index), timezone)):
            trace.update(legendgroup=trace.name, showlegend=number == 0)
            figure.add_trace(trace, row=number // columns + 1, col=number % columns + 1)
    figure.update_xaxes(nticks=4, tickformat="%d %b", tickangle=0, hoverformat="%Y-%m-%d %H:%M")
    return figure.update_layout(legend_y=1 + 0.16 / rows)


def _before_and_after(part: pd.DataFrame, times: list[str]) -> list[go.Scatter]:
    faulty = (part["flag"] != "ok").to_numpy(bool)
    was_read = faulty & part["raw_mw"].notna().to_numpy()
    after = part["demand_mw"].to_numpy(np.float32)
    read_times = np.array(times)[was_read].tolist()
    before, repaired = {"color": RED, "size": 6}, np.where(faulty, after, np.nan)
    return [
        go.Scatter(x=times, y=after, name="cleansed", mode="lines", line={"color": GREY, "width": 1.5}),
        _readings(part[was_read], read_times, _edge_mw(part), name="before", marker=before),
        go.Scatter(x=times, y=repaired, name="after", mode="markers", marker={"color": BLUE, "size": 5}),
    ]


def _edge_mw(hours: pd.DataFrame) -> float:
    return 1.3 * float(np.nan_to_num(hours["demand_mw"].max())) or 1.0


def _readings(hours: pd.DataFrame, times: list[str], edge_mw: float, name: str, marker: dict) -> go.Scatter:
    """Faulty readings, pulled in to the chart's edge, where one of 65,535 would flatten the rest."""
    raw = hours["raw_mw"]
    symbols = np.select(
        [raw.isna(), raw > edge_mw, raw < 0], ["line-ns-open", "triangle-up", "triangle-down"], "circle"
    )
    return go.Scatter(
        x=times,
        y=raw.fillna(0).clip(0, edge_mw).to_numpy(np.float32),
        text=["missing" if np.isnan(value) else f"read as {value:.6g}" for value in raw],
        hovertemplate="%{x|%Y-%m-%d %H:%M}: %{text}",
        name=name,
        mode="markers",
        marker=marker | {"symbol": symbols.tolist()},
    )
