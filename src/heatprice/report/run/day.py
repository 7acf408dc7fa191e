"""The priced day in words, and its demand and weather beside the last known day's."""

import pandas as pd
import plotly.graph_objects as go

from heatprice.core.forecast import HIGH, LOW, MEDIAN
from heatprice.core.numbers import readable
from heatprice.pricing.rules import price_summary
from heatprice.report.charts import BAND, BLUE, GREY, ORANGE, label, new_figure
from heatprice.report.page import Block, Chart, Section, Text
from heatprice.report.run.prices import hour_labels

_WEATHER = {"temperature": "Temperature, °C", "solar": "Sun, W/m²", "wind": "Wind, m/s"}
_CAUSES = {
    "temperature_mw": "the temperature",
    "sun_mw": "the sun",
    "wind_mw": "the wind",
    "calendar_mw": "the kind of day",
    "own_inputs_mw": "your own inputs",
    "recent_level_mw": "the recent level",
}
_HOURLY = {"hovermode": "x unified", "xaxis_dtick": 3}
_EARLIER = {"color": GREY, "dash": "dot"}


def day_conclusion(prices: pd.DataFrame, explanation: pd.DataFrame, currency: str, timezone: str) -> str:
    summary, hours = price_summary(prices), hour_labels(prices.index, timezone)
    low, mean, high = (readable(summary[f"{name}_price"]) for name in ("min", "mean", "max"))
    cheapest, dearest = hours[prices["price"].argmin()], hours[prices["price"].argmax()]
    spread = (
        "in every hour" if low == high else f"on average, from {low} at {cheapest} to {high} at {dearest}"
    )
    return f"Heat costs {mean} {currency} a MWh {spread}. {_change(explanation)}"


def demand_section(
    forecast: pd.DataFrame,
    explanation: pd.DataFrame,
    weather: pd.DataFrame,
    weather_before: pd.DataFrame,
    timezone: str,
) -> Section:
    """Each table has the day's hours. `weather_before` is that of the explanation's last known day."""
    hours, earlier = hour_labels(forecast.index, timezone), explanation["last_known_day"].iloc[0]
    blocks: list[Block] = [
        Text(_change(explanation)),
        Chart(
            _demand(forecast, explanation["last_known_mw"], hours, earlier),
            f"Eight hours in ten should fall inside the band. {earlier} is the last whole day that was "
            "metered when the forecast was made.",
        ),
        Chart(
            _causes(explanation),
            f"Why the two days differ: what each cause adds to the mean demand of {earlier}. The recent "
            "level is the change that would have come with the same weather and kind of day.",
        ),
    ]
    for name, expected in weather.items():
        figure = new_figure("", _WEATHER[str(name)], height=220).update_layout(_HOURLY)
        figure.add_scatter(x=hours, y=expected.round(1), name="Expected", mode="lines", line_color=ORANGE)
        figure.add_scatter(
            x=hours, y=weather_before[name].round(1), name=earlier, mode="lines", line=_EARLIER
        )
        blocks.append(Chart(figure))
    return Section("The day's demand and weather", blocks)


def _change(explanation: pd.DataFrame) -> str:
    mean_mw, earlier = explanation.filter(like="_mw").mean(), explanation["last_known_day"].iloc[0]
    expected, change_mw = (
        f"Demand is forecast at {readable(mean_mw[MEDIAN])} MW on average",
        mean_mw["change_mw"],
    )
    if abs(change_mw) <= 0.01 * mean_mw["last_known_mw"]:
        return f"{expected}, about as on {earlier}."
    cause = (mean_mw[list(_CAUSES)] * change_mw).idxmax()
    return (
        f"{expected}, {readable(abs(change_mw))} MW {'more' if change_mw > 0 else 'less'} than on {earlier}. "
        f"The main cause is {_CAUSES[cause]}."
    )


def _demand(forecast: pd.DataFrame, before_mw: pd.Series, hours: list[str], earlier: str) -> go.Figure:
    figure = new_figure("", "MW", height=320).update_layout(_HOURLY)
    figure.add_scatter(x=hours, y=forecast[LOW].round(3), name="P10", line_width=0, showlegend=False)
    figure.add_scatter(
        x=hours, y=forecast[HIGH].round(3), name="P10-P90", line_width=0, fill="tonexty", fillcolor=BAND
    )
    figure.add_scatter(x=hours, y=forecast[MEDIAN].round(3), name="Forecast", line_color=BLUE)
    figure.add_scatter(x=hours, y=before_mw.round(3), name=label(earlier), line=_EARLIER)
    return figure.update_traces(mode="lines")


def _causes(explanation: pd.DataFrame) -> go.Figure:
    mean_mw = explanation[list(_CAUSES)].mean().rename(_CAUSES).round(3)
    mean_mw = mean_mw[mean_mw != 0][::-1]
    figure = new_figure("MW", height=100 + 32 * len(mean_mw))
    return figure.add_bar(x=mean_mw, y=mean_mw.index, orientation="h")
