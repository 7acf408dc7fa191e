"""The prices that a backtest's days would have been given, and how well they served."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from heatprice.config.settings import DataSettings
from heatprice.core.clock import DAY, local_day, wall_clock
from heatprice.core.files import csv_text
from heatprice.core.forecast import Forecast
from heatprice.core.notices import Notices
from heatprice.inputs.costs import read_costs
from heatprice.pricing.ledger.replay import true_up_days
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.scores import rule_scores
from heatprice.report.page import Section
from heatprice.report.run.prices import cost_of_error_section
from heatprice.workflows.issue import Issue
from heatprice.workflows.run.backtest import Prepared
from heatprice.workflows.spot import ESTIMATE_NOTE


@dataclass(frozen=True, eq=False)
class IssuedPrices:
    currency: str
    table: pd.DataFrame  # the columns of prices.csv but its band, for every test day that can be priced
    figures: pd.Series  # by name; empty if no priced hour has a sound reading

    @property
    def scores(self) -> dict[str, float]:
        return self.figures.to_dict()

    def files(self, timezone: str) -> dict[str, str]:
        return {"issued_prices.csv": csv_text(self.table, timezone)}

    def sections(self) -> list[Section]:
        return [cost_of_error_section(self.scores, self.currency)] if self.scores else []


def issued_prices(
    pricer: Pricer,
    prepared: Prepared,
    backtest: pd.DataFrame,
    data: DataSettings,
    notices: Notices,
    horizons: pd.DataFrame | None = None,
) -> IssuedPrices:
    """Price the test days twice: from the forecast, as they would be issued, and from the actual demand.

    A plan of several days takes the later ones from `horizons`.
    """
    test, known_mw = prepared.test, prepared.test.known_mw
    hours = _priceable(pricer, test, backtest, notices)
    expected = test.expectation(pricer, None if horizons is None else Forecast(horizons))
    table, scores = pd.DataFrame(index=hours.index, columns=["demand_mw", "price"], dtype=float), {}
    if len(hours):
        if pricer.site.spot_price is not None and not test.spot_is_out:
            notices.note(ESTIMATE_NOTE)
        as_known = test.pricer_for(pricer, hours.index)
        planned = as_known.replayed(hours["forecast_mw"], expected)
        issued = as_known.price_days(hours["forecast_mw"], known_mw, planned)
        notices.note(*(f"On the test days: {note}" for note in issued.notes))
        notices.warn(*(f"On the test days: {warning}" for warning in issued.warnings))
        table = issued.table
        if pricer.settings.true_up:
            books = read_costs(data.costs, pricer.currency, pricer.site.timezone, notices)
            table = true_up_days(pricer, table, known_mw, books)
    if hours["actual_mw"].notna().any():
        actual_mw = hours["actual_mw"].fillna(hours["forecast_mw"])
        hindsight = pricer.price_days(actual_mw, known_mw, pricer.replayed(actual_mw, expected))
        scores = rule_scores(pricer, table["price"], hindsight, hours["actual_mw"])
    return IssuedPrices(pricer.currency, table, pd.Series(scores, name="value", dtype=float))


def _priceable(pricer: Pricer, test: Issue, backtest: pd.DataFrame, notices: Notices) -> pd.DataFrame:
    """The days on which the plant lacked nothing, at the issue time or after."""
    zone, hours = pricer.site.timezone, backtest.index
    as_known, days = test.pricer_for(pricer, hours).site, list[date]()
    for site, own in pricer.site.stretches(hours):
        usable = site.runnable(test.known_mw[test.known_mw > 0]).index
        # A day needs a reference period, with some heat from before the day of its issue.
        too_early = local_day(usable[0], zone) + DAY if len(usable) else date.max
        whole = {*site.whole_days(hours[own])} & {*as_known.whole_days(hours[own])}
        days += [day for day in whole if day > too_early]
    if left_out := len(test.days) - len(days):
        notices.note(f"{left_out} test days lack an input of the plant, and have no price.")
    return backtest[pd.Index(wall_clock(hours, zone).date).isin(days)]
