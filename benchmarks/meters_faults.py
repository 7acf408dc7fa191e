"""Faults planted in Cambridge's meters: the share found within three days, and the alarms without them.

The list of visits is made at the end of every day of a year: 2021, or the one given as an argument.
"""

import sys
from datetime import date

import numpy as np
import pandas as pd

from benchmarks.measure import show
from benchmarks.meters import COUNTRY, TIMEZONE, cambridge
from heatprice.cleansing.weather import cleanse_weather
from heatprice.core.clock import local_day
from heatprice.forecast.history import History
from heatprice.forecast.meters.bands import quantiles_kw
from heatprice.forecast.meters.days import Days
from heatprice.forecast.meters.model import SAMPLE_HOURS, MeterModel, draw_examples, grow_trees
from heatprice.forecast.meters.visits import AT_NIGHT, STEPPED_DOWN, STEPPED_UP, STOPPED, Watched
from heatprice.forecast.spec import ForecastSpec
from heatprice.workflows.meters.training import laid_out

FACTORS = {STOPPED: 0, STEPPED_DOWN: 0.5, STEPPED_UP: 1.5}
KINDS = [*FACTORS, AT_NIGHT]
LASTS_HOURS, APART_HOURS = 7 * 24, 45 * 24


def plant(use_kw: pd.DataFrame, year: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Faults of a week, from any hour, in meters that are running. At night, a setback is lost."""
    random, values, faults = np.random.default_rng(0), use_kw.to_numpy(copy=True), []
    hour, first = use_kw.index.tz_convert(TIMEZONE).hour, (use_kw.index.year < year).sum()
    for meter, use in enumerate(values.T):
        mean_kw = use[first:].mean()
        for start in range(first + random.integers(APART_HOURS), len(use) - LASTS_HOURS, APART_HOURS):
            during, kind = slice(start, start + LASTS_HOURS), random.choice(KINDS)
            week, night = use[during], (hour[during] >= 22) | (hour[during] < 6)
            if min(use[start - 72 : start].mean(), week[:72].mean()) < 0.3 * mean_kw:
                continue
            if kind in FACTORS:
                week *= FACTORS[kind]
            elif week[night].mean() < 0.5 * week[~night].mean():
                week[night] = np.maximum(week[night], week[~night].mean())
            else:
                continue
            faults.append((meter, kind, local_day(use_kw.index[start], TIMEZONE)))
    planted = pd.DataFrame(values, use_kw.index, use_kw.columns)
    return planted, pd.DataFrame(faults, columns=["meter", "kind", "day"])


def watch(
    use_kw: pd.DataFrame, days: Days, model: MeterModel, first: int
) -> tuple[Watched, list[np.ndarray]]:
    meters, actual_kw = laid_out(use_kw, days)
    run = np.arange(first - 14, len(days.dates))
    known = actual_kw[:, run], meters.long_run_kw[:, run], meters.staleness[:, run]
    band = quantiles_kw(model.predict_kw(meters, run), *known, days.spec.quantiles)
    before = ((0, 0), (run[0], 0), (0, 0))
    return Watched(meters, actual_kw), [
        np.pad(band[name], before, constant_values=np.nan) for name in ("p10_kw", "p90_kw")
    ]


def listed(watched: Watched, band: list[np.ndarray], first: int) -> np.ndarray:
    """The kind of each meter's visit at the end of each day from `first` on, or nothing."""
    kinds = np.full((len(watched.actual_kw), watched.actual_kw.shape[1] - first), "", object)
    for place in range(kinds.shape[1]):
        visits = watched.visits(*band, first + place, watched.common(first + place))
        kinds[visits.index.astype(int), place] = visits["kind"]
    return kinds


def report(faults: pd.DataFrame, planted: np.ndarray, untouched: np.ndarray, year: int) -> None:
    places = [(day - date(year, 1, 1)).days for day in faults["day"]]
    seen = [planted[meter, at : at + 3] for meter, at in zip(faults["meter"], places, strict=True)]
    faults["found"] = [(kinds != "").any() for kinds in seen]
    faults["named"] = [kind in kinds for kind, kinds in zip(faults["kind"], seen, strict=True)]
    for kind, rows in [*faults.groupby("kind"), ("all", faults)]:
        show(f"{kind}, {len(rows)} planted: found within three days (%)", 100 * rows["found"].mean())
        show("  and named rightly (%)", 100 * rows["named"].mean())
    on_list = untouched != ""
    show(
        "Alarms a meter a year, with nothing planted",
        (np.diff(on_list.astype(int), prepend=0) > 0).sum(1).mean(),
    )
    show("Meters on the list on an average day, with nothing planted (%)", 100 * on_list.mean())


def prepare(year: int) -> tuple[pd.DataFrame, Days, MeterModel, int]:
    use_kw, weather = (
        pd.read_csv(path, index_col="time", parse_dates=True).loc[: str(year)] for path in cambridge()
    )
    hours = cleanse_weather(weather, TIMEZONE).assign(demand_mw=np.nan, sound=False)
    spec = ForecastSpec(inputs=("temperature", "solar"))
    days = Days.of(History(hours, TIMEZONE, COUNTRY, spec=spec), date(year, 12, 31))
    first = days.place(date(year, 1, 1))
    examples = draw_examples(*laid_out(use_kw[use_kw.index < days.issued[first]], days), SAMPLE_HOURS, 0)
    return use_kw, days, MeterModel(None, grow_trees([examples], 0)[0]), first


def main(year: int) -> None:
    use_kw, days, model, first = prepare(year)
    planted_kw, faults = plant(use_kw, year)
    report(faults, *(listed(*watch(each, days, model, first), first) for each in (planted_kw, use_kw)), year)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2021)
