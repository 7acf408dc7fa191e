"""A run's main figures as small images, which MLflow's pages show and can set side by side."""

from collections.abc import Mapping
from io import BytesIO, StringIO

import pandas as pd
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure

_AROUND_PEAK_HOURS = 7 * 24


def previews(files: Mapping[str, str | bytes]) -> dict[str, bytes]:
    """From the result files of a backtest or a run."""
    hours = _table(files["backtest.csv"])
    first = max(0, int(hours["forecast_mw"].argmax()) - _AROUND_PEAK_HOURS)
    weeks = hours[first : first + 2 * _AROUND_PEAK_HOURS]
    lines = {"forecast_mw": "Forecast", "actual_mw": "Actual"}
    title = f"Day-ahead forecast around the test's peak, from {weeks.index[0]:%Y-%m-%d}"
    images = {"figures/forecast.png": _png(weeks, lines, ("p10_mw", "p90_mw"), title, "MW")}
    if "prices.csv" in files:
        day = _table(files["prices.csv"])
        title, band = f"Price for {day.index[0]:%Y-%m-%d}", ("price_p10", "price_p90")
        images["figures/price.png"] = _png(day, {"price": "Price"}, band, title, "per MWh")
    return images


def _table(content: str | bytes) -> pd.DataFrame:
    table = pd.read_csv(StringIO(content) if isinstance(content, str) else BytesIO(content))
    return table.set_index(pd.to_datetime(table["time"].str[:16]))  # on the local clock


def _png(hours: pd.DataFrame, lines: dict[str, str], band: tuple[str, str], title: str, unit: str) -> bytes:
    figure = Figure(figsize=(10, 4))
    axes = figure.add_axes((0.08, 0.12, 0.9, 0.78), title=title, ylabel=unit)
    axes.fill_between(hours.index, hours[band[0]], hours[band[1]], alpha=0.2, label="P10-P90")
    for (column, label), colour in zip(lines.items(), ("C0", "black"), strict=False):
        axes.plot(hours.index, hours[column], color=colour, linewidth=1.2, label=label)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(axes.xaxis.get_major_locator(), show_offset=False))
    axes.legend(loc="upper left", frameon=False, ncols=3)
    figure.savefig(image := BytesIO(), format="png")
    return image.getvalue()
