"""A price that points the right way, and the scores that tell."""

import numpy as np
import pytest

from benchmarks import tank
from heatprice.pricing.scores import daily_change_pct, daily_correlations, rule_scores, shift_saving_ratio
from tests.pricing.pricers import ZONE, hourly, pricer
from tests.town import TWO_BOILERS

# The tank moves 10 MWh into each day's dear hours, so that it sets no marginal cost.
TANK_PLANT = {
    "currency": "EUR",
    "units": {
        "boiler": {"kind": "electric_boiler", "capacity_mw": 50, "efficiency": 1},
        "tank": {"kind": "storage", "capacity_mwh": 10, "initial_mwh": 0, "fixed_om_per_year": 8760 * 5},
    },
}
LEAKY_TANK = {"kind": "storage", "capacity_mwh": 50, "initial_mwh": 0, "loss_per_hour": 0.01}


def test_a_planned_day_has_the_shape_of_its_marginal_cost_and_pays_its_own():
    spot = hourly(([20] * 12 + [80] * 12) * 370, "2025-01-01")
    demand = spot * 0 + 10
    table = pricer(TANK_PLANT, spot).price_days(demand[-24:], demand).table
    saved_per_mwh = 10 * (80 - 20) / 240
    assert table["fuel"].tolist() == pytest.approx((spot[-24:] - saved_per_mwh).tolist())
    assert table["om"].tolist() == pytest.approx([5 / 10] * 24)


def test_heat_that_is_stored_overnight_is_paid_by_the_day_that_uses_it():
    priced = pricer(TANK_PLANT, hourly([20] * 24 + [80] * 24)).price_series(hourly([10] * 48))
    assert priced.table["fuel"].tolist() == pytest.approx([20] * 24 + [(230 * 80 + 10 * 20) / 240] * 24)


def test_heat_that_waits_in_a_tank_gets_dearer_by_its_standing_loss():
    plant = TANK_PLANT | {"units": TANK_PLANT["units"] | {"tank": LEAKY_TANK}}
    price = pricer(plant, hourly([20] + [80] * 23)).price_series(hourly([1] * 24), True).table["price"]
    assert price.tolist() == pytest.approx(20 / 0.99 ** np.arange(24))


def test_an_idle_hour_beside_a_store_gets_the_cost_of_its_first_heat():
    price = pricer(TANK_PLANT, hourly([50, 40, 30])).price_series(hourly([10, 0, 10])).table["price"]
    assert np.diff(price).tolist() == pytest.approx([-10, -10])


def test_marginal_plus_adds_one_amount_that_recovers_the_rest():
    table = pricer(TWO_BOILERS, rule="marginal_plus").price_series(hourly([10, 30])).table
    cost, at_margin = 25 * 25 + 15 * 100 + 2 * 10, 10 * 25 + 30 * 100
    assert table["price"].tolist() == pytest.approx(1.1 * (np.array([25, 100]) + (cost - at_margin) / 40))


def test_a_flat_price_signals_nothing_and_a_flat_cost_has_nothing_to_signal():
    wave = [1, 2] * 12
    price, cost = hourly(wave + wave[::-1] + [5] * 24 + wave), hourly(wave * 3 + [7] * 24)
    assert daily_correlations(price, cost, ZONE).tolist() == pytest.approx([1, -1, 0])


def test_the_saving_ratio_is_the_utilitys_over_the_customers():
    """1 MWh moves from oil at 100 to wood at 25, and its customers save 30."""
    assert shift_saving_ratio(pricer(TWO_BOILERS), hourly([30, 60]), hourly([10, 30])) == pytest.approx(
        75 / 30
    )


def test_the_daily_change_follows_the_clock():
    price = hourly([*range(24), 0, 1, *range(3, 24)], "2026-03-28") + 100
    assert daily_change_pct(price, ZONE) == 0
    assert daily_change_pct(hourly([90] * 24 + [110] * 24), ZONE) == pytest.approx(20)


@pytest.mark.parametrize(("rule", "correlation", "ratio"), [("marginal", 1, 1), ("cost_plus", 0, np.nan)])
def test_the_scores_tell_the_rules_apart(rule, correlation, ratio):
    plant, demand = pricer(TWO_BOILERS, rule=rule), hourly([10, 30] * 24)
    priced = plant.price_series(demand)
    scores = rule_scores(plant, priced.table["price"], priced, demand)
    assert scores["signal_correlation"] == pytest.approx(correlation)
    assert scores["shift_saving_ratio"] == pytest.approx(ratio, nan_ok=True)


@pytest.mark.parametrize("day_by_day", [True, False])
def test_billunds_price_follows_its_marginal_cost(real_data, day_by_day):
    price, marginal = (
        tank.priced(f"pricing.rule={rule}", day_by_day=day_by_day).table["price"].tz_convert(ZONE)
        for rule in ("lcoh", "marginal")
    )
    by_day = [
        hours.corr(marginal[hours.index])
        for _, hours in price.groupby(price.index.date)
        if marginal[hours.index].std() > 1e-6
    ]
    assert len(by_day) > 250
    assert np.median(by_day) > 0.95
    assert min(by_day) >= 0
