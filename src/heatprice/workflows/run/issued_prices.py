"""The prices that a backtest's days would have been given, and how well they served."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from heatprice.config.settings import DataSettings
from heatprice.core.clock import DAY, local_day, wall_clock
from heatprice.core.files import csv_text
from heatprice.core.notices import Notices
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.recovery import recovery
from heatprice.report.page import Section
from heatprice.report.prices import cost_of_error_section
from heatprice.workflows.run.backtest import Prepared


@dataclass(frozen=True, eq=False)
class IssuedPrices:
    currency: str
    table: pd.DataFrame  # the columns of prices.csv, for every test day that can be priced
    figures: pd.Series  # by name; empty if no priced hour has a sound reading

    @property
    def scores(self) -> dict[str, float]:
        return self.figures.to_dict()

    def files(self, timezone: str) -> dict[str, str]:
        return {"issued_prices.csv": csv_text(self.table, timezone)}

    def sections(self) -> list[Section]:
        return [cost_of_error_section(self.scores, self.currency)] if self.scores else []


def issued_prices(
    pricer: Pricer, prepared: Prepared, backtest: pd.DataFrame, data: DataSettings, notices: Notices
) -> IssuedPrices:
    """Price the test days twice: from the forecast, as they would be issued, and from the actual demand."""
    test, history, known_mw = prepared.test, prepared.test.history, prepared.test.known_mw
    usable = pricer.site.runnable(known_mw[known_mw > 0]).index
    # A day needs a reference period, with some heat from before the day of its issue.
    too_early = local_day(usable[0], history.timezone) + DAY if len(usable) else date.max
    days = [day for day in pricer.site.whole_days(backtest.index) if day > too_early]
    if left_out := len(test.days) - len(days):
        notices.note(f"{left_out} test days lack an input of the plant, and have no price error.")
    hours = backtest[pd.Index(wall_clock(backtest.index, history.timezone).date).isin(days)]
    if hours.empty:
        return IssuedPrices(
            pricer.currency,
            pd.DataFrame(columns=["price"], index=hours.index),
            pd.Series(name="value", dtype=float),
        )
    table = test.pricer_for(pricer, hours.index).price_days(hours["forecast_mw"], known_mw).table
    if hours["actual_mw"].isna().all():
        return IssuedPrices(pricer.currency, table, pd.Series(name="value", dtype=float))
    hindsight = pricer.price_days(hours["actual_mw"].fillna(hours["forecast_mw"]), known_mw)
    return IssuedPrices(
        pricer.currency,
        table,
        pd.Series(recovery(pricer, table["price"], hindsight, hours["actual_mw"]), name="value"),
    )
