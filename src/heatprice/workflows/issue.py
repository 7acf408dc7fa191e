"""The only way from inputs to a day's forecast and price. Commands, Python API and pyfunc all take it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Self

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, local_day, wall_clock
from heatprice.core.errors import HeatpriceError
from heatprice.core.forecast import MEDIAN, Forecast
from heatprice.forecast.dayahead import forecast_days
from heatprice.forecast.features.windows import forecast_weather_at
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History
from heatprice.forecast.horizons import forecast_horizons
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.series import Inputs
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.rolling import Expectation
from heatprice.pricing.plans.state import PlantState
from heatprice.pricing.pricer import Priced, Pricer
from heatprice.pricing.true_up import with_true_up
from heatprice.workflows.spot import price_on_estimate, spot_is_out, with_estimated_spot

_MOST_TIMES_THE_PEAK = 10


@dataclass(frozen=True, eq=False)
class Issue:
    """Some local days, in order, and what was known at the issue time of each."""

    days: list[date]
    history: History
    known_mw: pd.Series  # the reference year of a price, which must not depend on when a model was trained

    @classmethod
    def of(
        cls,
        inputs: Inputs,
        spec: ForecastSpec,
        days: Iterable[date],
        trained_until: pd.Timestamp | None = None,
    ) -> Self:
        """For a model that was trained until then, or else one that is trained at the first issue time.

        It gets the history that it learnt from, and every day since as it would have met it in operation.
        """
        days = sorted(days)
        first = min(days[0], local_day(trained_until, inputs.timezone) + DAY) if trained_until else days[0]
        known = inputs.history(spec, days[0], days[-1])
        history = known if first == days[0] else inputs.history(spec, first, days[-1])
        return cls(days, history, known.hours["demand_mw"])

    @property
    def first_issued(self) -> pd.Timestamp:
        return self.history.spec.issued(self.days[0], self.history.timezone)

    @property
    def spot_is_out(self) -> bool:
        return spot_is_out(self.history.spec, self.days[0], self.history.timezone)

    def forecast(self, model: Forecaster, warn: Callable[[str], None] | None = None) -> Forecast:
        return self.checked(forecast_days(model, self.history, self.days), model, warn)

    def forecast_ahead(self, model: Forecaster) -> Forecast | None:
        """With `days_ahead`, for all the days that an issue covers. None if that is the next day alone."""
        if self.history.spec.days == 1:
            return None
        return self.checked(forecast_horizons(model, self.history, self.days), model)

    def checked(
        self, forecast: Forecast, model: Forecaster, warn: Callable[[str], None] | None = None
    ) -> Forecast:
        """An absurd forecast is an error, unless the caller only scores it and would rather be warned."""
        peak_mw = self.known_mw.ffill().cummax().reindex(forecast.hours["issued"], method="ffill").to_numpy()
        faults = {
            "is not a number": ~np.isfinite(forecast.quantiles_mw).all(axis=1),
            f"is over {_MOST_TIMES_THE_PEAK} times the highest demand so far": (
                forecast.median_mw > _MOST_TIMES_THE_PEAK * peak_mw
            ),
        }
        for fault, hours in faults.items():
            if hours.any():
                day = local_day(hours.idxmax(), self.history.timezone)
                message = f"The forecast of {model.name} for {day} {fault}. Check the units, or train again."
                if warn is None:
                    raise HeatpriceError(message)
                warn(message)
        return forecast

    def price(
        self, pricer: Pricer, forecast: Forecast, true_up: float | None = None, plan: Plan | None = None
    ) -> Priced:
        """One day's prices, with their band. `true_up` is per MWh sold, and is yet to be bounded.

        Without a `plan`, the day is priced alone.
        """
        hours, zone = forecast.hours.index, self.history.timezone
        price = Pricer.price_forecast if self.spot_is_out else price_on_estimate
        priced = self.as_planned(pricer, price(self.pricer_for(pricer, hours), forecast, self.known_mw), plan)
        if true_up is None:
            return priced
        amounts = {local_day(hours[0], zone): true_up}
        return replace(priced, table=with_true_up(priced.table, amounts, pricer.settings, zone))

    def as_planned(self, pricer: Pricer, alone: Priced, plan: Plan | None) -> Priced:
        if plan is None:
            return alone
        return self.pricer_for(pricer, alone.table.index).as_planned(alone, plan.costs, self.known_mw)

    def plan(self, pricer: Pricer, forecast: Forecast, ahead: Forecast | None, opening: PlantState) -> Plan:
        """The production plan that begins with the forecast's day."""
        demand_mw = forecast.median_mw
        return self.pricer_for(pricer, demand_mw.index).plan(
            demand_mw, self.expectation(pricer, ahead), opening
        )

    def expectation(self, pricer: Pricer, ahead: Forecast | None) -> Expectation | None:
        """The later days' demand and temperature, as they were forecast at each day's issue time."""
        if ahead is None:
            return None
        later, measured_c = ahead.hours[ahead.hours["days_ahead"] > 1], pricer.site.outdoor_c
        runs, zone = self.history.weather_forecast, self.history.timezone
        issued_on = wall_clock(pd.DatetimeIndex(later["issued"]), zone).normalize()

        def expected(day: date) -> pd.DataFrame:
            table = later.loc[issued_on == pd.Timestamp(day - DAY), [MEDIAN]].set_axis(["demand_mw"], axis=1)
            if runs is None:  # the measured weather stands in, as it does for the demand's forecast
                return (
                    table if measured_c is None else table.assign(outdoor_c=measured_c.reindex(table.index))
                )
            known = runs[runs.index.isin(table.index)]
            if "issued" in known:
                known = known[known["issued"] <= self.history.spec.issued(day, zone)]
                known = known.sort_values("issued", kind="stable")
            return table.assign(outdoor_c=known["temperature"].groupby(level=0).last().reindex(table.index))

        return expected

    def pricer_for(self, pricer: Pricer, hours: pd.DatetimeIndex) -> Pricer:
        """The pricer with the temperatures and spot prices that these hours were expected to have."""
        pricer = pricer if self.spot_is_out else with_estimated_spot(pricer, hours)
        if (measured_c := pricer.site.outdoor_c) is None or self.history.weather_forecast is None:
            return pricer
        days = wall_clock(hours, self.history.timezone).date
        forecast_c = forecast_weather_at(self.history, hours, "temperature").groupby(days).ffill()
        site = replace(pricer.site, outdoor_c=forecast_c.combine_first(measured_c))
        return replace(pricer, site=site, measured_c=measured_c)
