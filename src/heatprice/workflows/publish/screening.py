"""Which checks each input and result goes through, and what becomes of their findings."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from heatprice.core.clock import DAY, day_end, day_start
from heatprice.forecast.forecaster import Forecaster
from heatprice.plant.capacity import rated_mw
from heatprice.pricing.site import Site
from heatprice.workflows.publish.checks.finding import Finding, without_impossible
from heatprice.workflows.publish.checks.past import check_past
from heatprice.workflows.publish.checks.results import (
    check_forecast,
    check_price,
    check_spot_level,
    check_training_range,
)
from heatprice.workflows.publish.checks.spot import check_spot
from heatprice.workflows.publish.checks.weather import check_temperature, check_weather_forecast
from heatprice.workflows.publish.fallbacks import Fallbacks

_LAST_READ = "when they were last read"


@dataclass(frozen=True)
class Screening:
    """Each method takes an input and its spare copy, and gives the input without what is impossible."""

    day: date
    timezone: str
    issued: pd.Timestamp
    champion: Forecaster | None
    fallbacks: Fallbacks
    accepted: bool  # the user vouches for the inputs
    days: int = 1  # with those of the preview

    @property
    def _end(self) -> pd.Timestamp:
        return day_end(self.day + (self.days - 1) * DAY, self.timezone)

    def demand(self, table: pd.DataFrame, spare: pd.DataFrame | None) -> pd.DataFrame:
        """The champion decides on the unit, since it forecasts in the one that it has learnt."""
        learnt_mw = self.champion.validation["actual_mw"].dropna() if self.champion else None
        if learnt_mw is not None and learnt_mw.index.isin(table.index).sum() >= 24:
            cure = "Correct the file or, if it is right, run `heatprice retrain`."
            return self._as_seen(table, learnt_mw, "demand", "when the champion was trained", cure)
        return table if spare is None else self._as_seen(table, spare["demand_mw"], "demand", _LAST_READ)

    def weather(self, table: pd.DataFrame, spare: pd.DataFrame | None) -> pd.DataFrame:
        if spare is not None:
            table = self._as_seen(table, spare["temperature"], "temperature", _LAST_READ)
        known_c = table.loc[table.index < self._end, "temperature"]
        findings = self._told(check_temperature(known_c, self.issued), self.issued - DAY)
        return table.assign(temperature=without_impossible(table["temperature"], findings))

    def weather_forecast(self, table: pd.DataFrame, measured: pd.DataFrame | None) -> pd.DataFrame:
        is_due = table.index < self._end
        measured_c = None if measured is None else measured["temperature"]
        sound, findings = check_weather_forecast(table[is_due], measured_c, self.issued)
        return pd.concat([sound, table[~is_due]]) if self._told(findings, self.issued) else table

    def spot_prices(self, table: pd.DataFrame, spare: pd.DataFrame | None) -> pd.DataFrame:
        if spare is not None:
            table = self._as_seen(table, spare.iloc[:, 0], "spot price", _LAST_READ)
        price = table.iloc[:, 0]
        findings = self._told(check_spot(price, self.day, self.timezone), day_start(self.day, self.timezone))
        return without_impossible(price, findings).to_frame()

    def _as_seen(
        self, table: pd.DataFrame, seen: pd.Series, name: str, when: str, cure: str = ""
    ) -> pd.DataFrame:
        column = "demand_mw" if "demand_mw" in table else str(seen.name)
        restored, findings = check_past(table[column], seen[seen.index < self.issued], name, when)
        impossible = self._told(findings, table.index[0], "They are converted back.", cure)
        return table.assign(**{column: restored}) if impossible else table

    def _told(
        self,
        findings: list[Finding],
        matters_from: pd.Timestamp,
        remedy: str = "That is taken as missing.",
        cure: str = "",
    ) -> list[Finding]:
        """Report them, and return those that call for a stand-in. An old fault was reported on its day."""
        for finding in findings:
            if finding.impossible.size and finding.impossible.max() < matters_from:
                self.fallbacks.notices.note(finding.text + ("" if self.accepted else f" {remedy}"))
            elif finding.impossible.size and not self.accepted:
                self.fallbacks.add(
                    f"{finding.text} {remedy}", cure or "If the file is right, add accept=inputs."
                )
            else:
                self.fallbacks.warn(finding.text)
        return [] if self.accepted else [finding for finding in findings if finding.impossible.size]


def check_day(
    site: Site,
    hours: pd.DataFrame,
    known_mw: pd.Series,
    temperature_c: float,
    champion: Forecaster | None,
    earlier_prices: list[float],
) -> list[Finding]:
    """The day's forecast and price, which `hours` holds. The earlier prices are days' means."""
    forecast_mw, price = hours["demand_mw"], hours["price"].mean()
    capacity_mw = sum(rated_mw(unit) for unit in site.plant.producers.values())
    return [
        *check_forecast(forecast_mw, known_mw, capacity_mw),
        *(check_training_range(forecast_mw, temperature_c, champion.zscore) if champion else []),
        *check_price(price, earlier_prices),
        *([] if site.spot_price is None else check_spot_level(site.spot_price, price)),
    ]
