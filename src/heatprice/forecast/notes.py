"""What a forecast lacked, in words that go with every result."""

from dataclasses import replace
from datetime import date

import numpy as np

from heatprice.forecast.features.timeline import lay_out, rows_around
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History
from heatprice.forecast.weather.coming import reach
from heatprice.forecast.weather.runs import forecast_weather


def input_notes(forecaster: Forecaster, history: History, wanted: list[date], days: int = 1) -> list[str]:
    """For the forecasts that begin with the `wanted` days, and go on for `days`."""
    spec = forecaster.spec.reaching(days)
    history = replace(history, spec=spec)
    timeline, names = lay_out(history, wanted), [*spec.inputs, *spec.future]
    origins = timeline.issue_slots(wanted)
    runs = forecast_weather(history, wanted, names)
    measured = {
        name: np.isfinite(rows_around(timeline.weather[name], origins, 0, spec.ahead_hours)) for name in names
    }
    forecast = {name: np.isfinite(runs[name]) if runs else np.zeros_like(measured[name]) for name in names}
    _, end = reach(forecast["temperature"], measured["temperature"], spec)
    reached = (np.arange(spec.ahead_hours) < end[:, None])[:, spec.horizon]
    notes = [] if runs else ["Measured weather stands in for a weather forecast."]
    for name in names:
        lacking = ~forecast[name][:, spec.horizon] & (reached | (name in spec.future))
        at_hand = measured[name][:, spec.horizon]
        if runs and name in spec.inputs and (hours := (lacking & at_hand).sum()):
            notes.append(
                f"The weather forecast has no {name} by the issue time for {hours} of {at_hand.size} hours: "
                "measured weather stands in there."
            )
        if hours := (lacking & ~at_hand).sum():
            notes.append(f"There is no {name} for {hours} of {at_hand.size} hours: earlier values stand in.")
    if hours := (~reached).sum():
        notes.append(
            f"{hours} of {reached.size} hours lie past the end of the weather: it fades to the season's "
            "normal there, and the band widens."
        )
    for name, series in {"demand": timeline.demand_mw, **{n: timeline.weather[n] for n in spec.past}}.items():
        if stale := np.isnan(rows_around(series, origins, 24, 0)).all(axis=1).sum():
            cure = "they rest on the weather, and their bands are wider"
            notes.append(
                f"{stale} of {len(wanted)} forecasts had no {name} from the 24 hours before their issue: "
                f"{'earlier values stand in' if name in spec.past else cure}."
            )
    return notes + [f"The blend goes on without {name}. {why}" for name, why in forecaster.left_out.items()]
