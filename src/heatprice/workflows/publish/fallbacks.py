"""Why a day's price could not be made in the usual way, what stands in, and what that does to its bands."""

from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from heatprice.core.clock import HOUR, day_hours, wall_clock
from heatprice.core.errors import InputError
from heatprice.core.forecast import Forecast
from heatprice.core.notices import Notices
from heatprice.pricing.settings import PricingSettings
from heatprice.workflows.publish.checks.finding import Finding

# Assumed, since fallbacks are too rare to calibrate on. Both are for each reason, on either side.
_DEMAND_WIDENING = 0.25  # of the band
_PRICE_WIDENING = 0.01  # of the price, whose rates for fixed costs rest on the same inputs


class CannotPrice(InputError):
    """The settings are sound, but no fresh price can be had from the inputs."""


class SpotPricesLate(Exception):
    """The day's spot prices are not there, and there is still time to wait for them."""


@dataclass
class Fallbacks:
    """What a publication says in `fallback` and in `warnings`."""

    notices: Notices
    reasons: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, reason: str, cause: object = "") -> None:
        """The reason is published. The cause may name paths and servers, so only the operator sees it."""
        if reason not in self.reasons:
            self.reasons.append(reason)
            self.notices.warn(f"Fallback: {reason} {cause}".strip())

    def warn(self, warning: str, cause: object = "") -> None:
        """Of what is unusual, but is used."""
        if warning not in self.warnings:
            self.warnings.append(warning)
            self.notices.warn(f"{warning} {cause}".strip())

    def judge(self, findings: list[Finding]) -> None:
        """For results, which have no stand-in of their own."""
        for finding in findings:
            if finding.impossible.size:
                raise CannotPrice(f"{finding.text} Check the units of data.demand and of the plant.")
            self.warn(finding.text)

    @property
    def text(self) -> str | None:
        return " ".join(self.reasons) or None

    def widen_demand(self, forecast: Forecast) -> Forecast:
        return forecast.widened(1 + _DEMAND_WIDENING * len(self.reasons))

    def widen_price(self, prices: pd.DataFrame, limits: PricingSettings) -> pd.DataFrame:
        margin = _PRICE_WIDENING * len(self.reasons) * prices["price"].abs()
        return prices.assign(
            price_p10=(prices["price_p10"] - margin).clip(lower=limits.floor),
            price_p90=(prices["price_p90"] + margin).clip(upper=limits.cap),
        )


def at_these_hours(
    series: pd.Series, day: date, timezone: str, days: int = 1, level: float = 0.5
) -> pd.Series:
    """For each hour of a day, a quantile of the latest `days` values at that hour of the clock."""
    known, hours = series.dropna(), day_hours(day, timezone)
    recent = known.groupby(wall_clock(known.index, timezone).hour).tail(days)
    by_hour = recent.groupby(wall_clock(recent.index, timezone).hour).quantile(level)
    return by_hour.reindex(range(24)).ffill().bfill().iloc[wall_clock(hours, timezone).hour].set_axis(hours)


def naive_mw(demand_mw: pd.Series, day: date, timezone: str, issued: pd.Timestamp) -> pd.Series:
    """The latest demand at each hour of the clock that was known at the day's issue time."""
    return at_these_hours(demand_mw[demand_mw.index + HOUR <= issued], day, timezone)
