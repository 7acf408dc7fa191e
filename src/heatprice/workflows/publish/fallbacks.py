"""Why a day's price could not be made in the usual way, and what that does to its bands."""

from dataclasses import dataclass, field

import pandas as pd

from heatprice.core.errors import InputError
from heatprice.core.forecast import Forecast
from heatprice.core.notices import Notices
from heatprice.pricing.settings import PricingSettings

# Assumed, since fallbacks are too rare to calibrate on. Both are for each reason, on either side.
_DEMAND_WIDENING = 0.25  # of the band
_PRICE_WIDENING = 0.01  # of the price, whose rates for fixed costs rest on the same inputs


class CannotPrice(InputError):
    """The settings are sound, but no fresh price can be had from the inputs."""


@dataclass
class Fallbacks:
    notices: Notices
    reasons: list[str] = field(default_factory=list)

    def add(self, reason: str, cause: object = "") -> None:
        """The reason is published. The cause may name paths and servers, so only the operator sees it."""
        self.reasons.append(reason)
        self.notices.warn(f"Fallback: {reason} {cause}".strip())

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
