"""What the checks on a file's assumptions catch, and what they wrongly flag, in pieces of real data.

python -m benchmarks.reading_checks
"""

from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.measure import real_data
from heatprice.cleansing.demand import cleanse
from heatprice.core.errors import InputError
from heatprice.reading.hints import DemandHints, ElectricityHints, WeatherHints
from heatprice.reading.series import Reading, read_demand, read_electricity, read_weather

ZONE = "Europe/Copenhagen"
TOWNS = ("aalborg", "billund", "sonderborg")
PIECE_HOURS, PIECES = 14 * 24, 8
Change = Callable[[pd.Series], pd.Series]


def pieces(series: pd.Series) -> Iterator[pd.Series]:
    """Fortnights from a local midnight, spread over the series, on the local clock."""
    local = series.tz_convert(ZONE)
    midnights = np.flatnonzero(local.index.hour == 0)[: -PIECE_HOURS // 24]
    for start in midnights[np.linspace(0, len(midnights) - 1, PIECES).astype(int)]:
        if (piece := local.iloc[start : start + PIECE_HOURS]).notna().mean() > 0.95:
            yield piece.interpolate().bfill()


def objects(piece: pd.Series, name: str, read: Callable[[Path], Reading], sign: str) -> bool:
    """Whether a warning or a refusal holds `sign`, once the piece is saved without its zone."""
    with TemporaryDirectory() as folder:
        beside = {"temp": 5.0} if name == "solar" else {}
        table = pd.DataFrame({name: piece.round(4), **beside}).tz_localize(None)
        table.to_csv(path := Path(folder, "piece.csv"), index_label="time")
        try:
            return sign in " ".join(read(path).warnings)
        except InputError as refusal:
            return sign in str(refusal)


def day_total(heat: pd.Series) -> pd.Series:
    return heat.groupby(heat.index.date).transform("sum")


def counter(heat: pd.Series) -> pd.Series:
    return 5000 * heat.mean() + heat.cumsum()


def main() -> None:
    data = real_data()
    weathers = [read_weather(data / town / "weather.csv", WeatherHints(), ZONE).table for town in TOWNS]
    heats = [read_demand(data / town / "heat.csv", DemandHints(), ZONE).table["demand_mw"] for town in TOWNS]
    spots = [
        read_electricity(data / f"billund/spot_{year}.csv", ElectricityHints(), ZONE, "DKK").table["price"]
        for year in (2025, 2026)
    ]
    readers: dict[str, Callable[[Path], Reading]] = {
        "solar": lambda path: read_weather(path, WeatherHints(), ZONE),
        "temperature": lambda path: read_weather(path, WeatherHints(), ZONE),
        "price": lambda path: read_electricity(path, ElectricityHints(), ZONE, "DKK"),
        "heat_mwh": lambda path: read_demand(path, DemandHints(), ZONE),
        "counter_mwh": lambda path: read_demand(path, DemandHints(), ZONE),
    }
    series = {name: [weather[name] for weather in weathers] for name in ("solar", "temperature")}
    series |= {"price": spots, "heat_mwh": heats, "counter_mwh": list(map(counter, heats))}
    faults: dict[str, tuple[str, str, Change]] = {
        "UTC as local time": ("solar", "sun", lambda sun: sun.tz_convert("UTC")),
        "kW/m² as W/m²": ("solar", "solar_unit", lambda sun: sun / 1000),
        "°F as °C": ("temperature", "°F", lambda celsius: celsius * 1.8 + 32),
        "EUR as DKK": ("price", "very low for DKK", lambda dkk: dkk / 7.46),
        "a day's total in each hour": ("heat_mwh", "total", day_total),
        "a day's total at midnight": ("heat_mwh", "total", lambda h: h.mask(h.index.hour == 0, day_total(h))),
        "a counter renewed daily": (
            "counter_mwh",
            "moves only",
            lambda c: c.where(c.index.hour == 0).ffill(),
        ),
        "a counter from MWh to GJ": (
            "counter_mwh",
            "unit",
            lambda c: c * np.where(c.index < c.index[200], 1, 3.6),
        ),
    }
    for fault, (name, sign, spoil) in faults.items():
        sound = [piece for each in series[name] for piece in pieces(each)]
        caught = sum(objects(spoil(piece), name, readers[name], sign) for piece in sound)
        wrong = sum(objects(piece, name, readers[name], sign) for piece in sound)
        print(f"{fault}: caught in {caught} of {len(sound)}, wrongly flagged in {wrong}")
    for hours in (12, 72, 240, 500):
        found = [summer_outage(h, w["temperature"], hours) for h, w in zip(heats, weathers, strict=True)]
        print(f"dead for {hours} hours from 5 July: {100 * np.mean(found):.0f}% of the hours found")


def summer_outage(heat: pd.Series, temperature: pd.Series, hours: int) -> float:
    year = heat[:8760].copy()
    start = int(np.argmax((year.index.month == 7) & (year.index.day == 5)))
    year.iloc[start : start + hours] = 0
    return cleanse(year.to_frame(), temperature, ZONE)["flag"][start : start + hours].ne("ok").mean()


if __name__ == "__main__":
    main()
