"""The calendar, the user's own inputs, and the members of a blend."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from heatprice.core.clock import day_end
from heatprice.core.errors import InputError
from heatprice.forecast.dayahead import forecast_days
from heatprice.forecast.features.calendar import BRIDGE_DAY, DAY_OFF, WORKDAY, day_kinds
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.horizons import forecast_horizons
from heatprice.forecast.metrics import errors
from heatprice.forecast.models.baselines import Naive
from heatprice.forecast.models.member import MemberUnavailable
from heatprice.forecast.models.registry import chosen_model
from heatprice.forecast.spec import ForecastSpec
from tests.forecast.networks import TEST_DAYS, ZONE, backtest, changed, fit


@pytest.mark.parametrize(
    ("country", "day", "kind", "in_format_1"),
    [
        ("SE", "2025-06-20", DAY_OFF, WORKDAY),  # Midsummer Eve
        ("SE", "2025-12-24", DAY_OFF, WORKDAY),
        ("SE", "2025-12-31", DAY_OFF, WORKDAY),
        ("SE", "2025-04-17", WORKDAY, WORKDAY),  # Maundy Thursday is half a day
        ("SE", "2025-05-30", BRIDGE_DAY, BRIDGE_DAY),  # after Ascension Day
        ("DK", "2025-12-24", DAY_OFF, WORKDAY),
        ("DE", "2025-12-30", BRIDGE_DAY, WORKDAY),
        ("DE-BY", "2026-01-06", DAY_OFF, DAY_OFF),  # Epiphany
        ("DE", "2026-01-06", WORKDAY, WORKDAY),
    ],
)
def test_the_kind_of_a_day(country, day, kind, in_format_1):
    days = [date.fromisoformat(day)]
    assert (day_kinds(days, country)[0], day_kinds(days, country, customary=False)[0]) == (kind, in_format_1)


def test_a_users_own_day_off_makes_a_bridge_day_too():
    thursday, friday = date(2025, 9, 11), date(2025, 9, 12)
    assert list(day_kinds([thursday, friday], None, [thursday])) == [DAY_OFF, BRIDGE_DAY]
    with pytest.raises(InputError, match='no public holidays are known for "DE-XX"'):
        day_kinds([thursday], "DE-XX")


def with_own(history, **spec):
    """A factory takes 8 MW when its plan says so, and a sign on one day tells of 6 MW more on the next."""
    random, hours = np.random.default_rng(0), history.hours
    plan = random.integers(2, size=len(hours)).repeat(6)[: len(hours)].astype(float)
    day = pd.factorize(hours.index.tz_convert(ZONE).date)[0]
    sign = random.integers(2, size=day.max() + 2).astype(float)
    demand_mw = hours["demand_mw"] + 8 * plan + 6 * sign[day]
    made = changed(history, None, plan=plan, sign=sign[day + 1], demand_mw=demand_mw)
    return replace(made, spec=ForecastSpec(**spec))


def test_each_own_input_lowers_the_error(history):
    specs = [{}, {"future": ["plan"]}, {"future": ["plan"], "past": ["sign"]}]
    made = [with_own(history, **spec) for spec in specs]
    neither, future, both = (
        errors(backtest(fit(each, "ridge"), each, TEST_DAYS))["nmae_pct"] for each in made
    )
    assert future < 0.8 * neither
    assert both < 0.8 * future


def test_an_own_input_is_read_only_as_far_as_it_is_known(history):
    made, day = with_own(history, future=["plan"], past=["sign"], days=2), TEST_DAYS[4]
    model = Forecaster.from_files(fit(made, "blend").to_files())
    spoiled = changed(
        changed(made, made.spec.issued(day, ZONE), sign=9.0), day_end(TEST_DAYS[5], ZONE), plan=9.0
    )
    pd.testing.assert_frame_equal(*(forecast_horizons(model, each, [day]).hours for each in (made, spoiled)))
    with pytest.raises(InputError, match='needs the column "plan"'):
        forecast_days(model, history, [day])
    with pytest.raises(InputError, match='"sign" has no values in the training period'):
        fit(changed(made, None, sign=np.nan), "ridge")


@pytest.mark.parametrize("step", ["fit", "predict"])
def test_a_blend_goes_on_without_a_member_that_cannot_be_loaded(history, monkeypatch, step):
    def unavailable(*_):
        raise MemberUnavailable("Its file is gone.")

    three, two = (
        chosen_model({"name": "blend", "members": [*more, "ridge", "signature"]}) for more in (["naive"], [])
    )
    if step == "fit":
        monkeypatch.setattr(Naive, "fit", unavailable)
    model = Forecaster.from_files(fit(history, three).to_files())
    monkeypatch.setattr(Naive, "predict", unavailable)
    forecast = forecast_days(model, history, TEST_DAYS)
    pd.testing.assert_frame_equal(forecast.hours, forecast_days(fit(history, two), history, TEST_DAYS).hours)
    assert forecast.notes[-1] == "The blend goes on without naive. Its file is gone."
    with pytest.raises(MemberUnavailable):
        fit(history, "naive")


@pytest.mark.parametrize(
    ("members", "message"),
    [(["ridge", "ridge"], "there twice"), (["blend"], "a single model"), ([], "members")],
)
def test_wrong_members_are_told(members, message):
    with pytest.raises(InputError, match=message):
        chosen_model({"name": "blend", "members": members})
