"""The checks of `publish` on each of Billund's 174 days of 2026: as they were, and with an accident laid in.

It runs on values, with a ridge regression that is trained every four weeks, and Billund's plant.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date

import pandas as pd

from benchmarks.measure import real_data, show
from benchmarks.networks import billund_with_plant
from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import Settings
from heatprice.core.clock import DAY, HOUR, day_hours, days_between
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.forecast.models.ridge import Ridge
from heatprice.inputs.network import read_network
from heatprice.inputs.plant import load_pricer
from heatprice.inputs.series import Inputs
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.checks.demand import check_demand
from heatprice.workflows.publish.demand import expected_weather
from heatprice.workflows.publish.fallbacks import Fallbacks
from heatprice.workflows.publish.screening import Screening, check_day
from heatprice.workflows.training import train_for

DAYS = days_between(date(2026, 1, 1), date(2026, 6, 23))
DKK_PER_EUR = 7.46

Change = Callable[[pd.Series], pd.Series | float]
SPOT_ACCIDENTS: dict[str, Change] = {
    "spot is -999": lambda price: -999.0,
    "spot is -999 for two hours": lambda price: price.mask(price.index.isin(price.index[17:19]), -999),
    "spot is 0": lambda price: 0.0,
    "spot is by the kWh": lambda price: price / 1000,
    "spot is in EUR": lambda price: price / DKK_PER_EUR,
}
WEATHER_ACCIDENTS: dict[str, Change] = {
    "temperature forecast is in °F": lambda degrees: 32 + 1.8 * degrees,
    "temperature forecast is stuck at 0": lambda degrees: 0.0,
}


def main() -> None:
    forecasts = real_data() / "billund" / "weather_forecast_synthetic.csv.xz"
    words = [*billund_with_plant(), f"data.weather_forecast={forecasts}", "out=."]
    settings, quiet = validate(Settings, compose_values(parse_request(words)), ""), Notices(quiet=True)
    network = read_network(settings, quiet, need_weather=True)
    pricer, zone = load_pricer(settings, network, quiet), network.timezone
    assert pricer.site.spot_price is not None
    spot = pricer.site.spot_price.to_frame()

    found, issues, outcomes = {day: Fallbacks(quiet) for day in DAYS}, {}, Counter[tuple[str, str]]()
    for place, day in enumerate(DAYS):
        issue = Issue.of(network, settings.issue, [day])
        if place % 28 == 0:
            model = train_for(issue, Ridge(), "D", seed=0)
        issues[day] = issue, model, issue.forecast(model).median_mw
        known, yesterday = network.as_of(issue.first_issued), network.as_of(issue.first_issued - DAY)
        assert known.weather is not None
        assert known.weather_forecast is not None
        screening = Screening(day, zone, issue.first_issued, model, found[day], accepted=False)
        screening.demand(known.readings, yesterday.readings)
        screening.weather_forecast(
            known.weather_forecast, screening.weather(known.weather, yesterday.weather)
        )
        screening.spot_prices(spot, spot)
        found[day].judge(check_demand(_sound_mw(issue), known.temperature, zone))
        outcomes.update(_accidents(issue, known, spot))

    forecast_mw = pd.concat([each[2] for each in issues.values()])
    priced, prices = pricer.price_days(forecast_mw, network.cleansed["demand_mw"]), list[float]()
    for day, (issue, model, _) in issues.items():
        hours, mean_c = priced.table.loc[day_hours(day, zone)], expected_weather(issue, "temperature").mean()
        found[day].judge(check_day(pricer.site, hours, issue.known_mw, mean_c, model, prices[-28:]))
        prices.append(hours["price"].mean())
        for line in found[day].reasons + found[day].warnings:
            print(day, line)
    print(*priced.warnings)
    show("Days with a sound input replaced", sum(bool(each.reasons) for each in found.values()), at_most=0)
    show("Days with a warning", sum(bool(each.warnings) for each in found.values()), at_most=5)
    for (accident, outcome), count in sorted(outcomes.items()):
        show(f"{accident}: days {outcome}", count)


def _accidents(issue: Issue, known: Inputs, spot: pd.DataFrame) -> Iterator[tuple[str, str]]:
    day, zone, issued = issue.days[0], known.timezone, issue.first_issued

    def outcome(check: Callable[[Screening], object]) -> str:
        check(Screening(day, zone, issued, None, found := Fallbacks(Notices(quiet=True)), accepted=False))
        return "replaced" if found.reasons else "warned" if found.warnings else "missed"

    for name, change in SPOT_ACCIDENTS.items():
        wrong, hours = spot.copy(), day_hours(day, zone)
        wrong.loc[hours, wrong.columns[0]] = change(spot.iloc[:, 0][hours])
        yield name, outcome(lambda screening: screening.spot_prices(wrong, None))  # noqa: B023
    assert known.weather_forecast is not None
    for name, change in WEATHER_ACCIDENTS.items():
        wrong = known.weather_forecast.copy()
        latest = wrong["issued"] == wrong["issued"].max()
        wrong.loc[latest, "temperature"] = change(wrong.loc[latest, "temperature"])
        yield name, outcome(lambda screening: screening.weather_forecast(wrong, known.weather))  # noqa: B023
    for lost_pct in (50, 33):
        sound_mw = _sound_mw(issue)
        short_mw = sound_mw.mask(sound_mw.index >= issued - 12 * HOUR, sound_mw * (1 - lost_pct / 100))
        is_found = check_demand(short_mw, known.temperature, zone)
        yield f"{lost_pct}% of the demand is lost for 12 hours", "warned" if is_found else "missed"


def _sound_mw(issue: Issue) -> pd.Series:
    return issue.history.actual_mw[: issue.history.actual_mw.last_valid_index()]


if __name__ == "__main__":
    main()
