"""Pipes, losses, staff and fees, by hand. The boiler's heat costs 25 in fuel, and 10 an hour in capital."""

import pytest

from heatprice.pricing.recovery import recovery
from heatprice.pricing.rules import parts_in, price_summary
from tests.files import PLANT
from tests.pricing.pricers import hourly, pricer
from tests.town import table as published_table

# 20 an hour in capital, 12 in fixed O&M, and 8 in fees.
PIPES = {
    "loss_share": 0.2,
    "investment": 50 * 8760 * 20,
    "lifetime_years": 50,
    "fixed_om_per_year": 8760 * 12,
    "variable_om_per_mwh": 4,
    "fees_per_year": 8760 * 8,
}
TOWN = PLANT | {"distribution": PIPES}
DEMAND = hourly([10, 30])
COST = 40 * 25 + 2 * 10 + 32 * 4 + 2 * 32


def test_the_price_is_per_mwh_sold():
    table = pricer(TOWN).price_series(DEMAND).table
    c = 25 + 20 / 40
    d = c * 0.2 / 0.8 + 4 + 64 / 32
    assert table["sold_mw"].tolist() == pytest.approx([8, 24])
    assert table["distribution"].tolist() == pytest.approx([d - 16 / 32] * 2)
    assert table["price"].tolist() == pytest.approx([1.1 * (c + d) - 16 / 32] * 2)
    assert price_summary(table)["revenue"] == pytest.approx(1.1 * COST - 16)


@pytest.mark.parametrize("rule", ["lcoh", "cost_plus", "marginal_plus"])
def test_revenue_and_fees_meet_cost_and_profit(rule):
    plant = pricer(TOWN, rule=rule)
    priced = plant.price_series(DEMAND)
    assert [priced.cost.sum(), plant.cost(DEMAND).sum()] == pytest.approx([COST] * 2)
    assert recovery(plant, priced.table["price"], priced, DEMAND)["revenue_to_cost_pct"] == pytest.approx(110)


def test_the_marginal_price_has_losses_and_variable_costs_alone():
    table = pricer(TOWN, rule="marginal").price_series(DEMAND).table
    assert table["price"].tolist() == pytest.approx([25 / 0.8 + 4] * 2)


@pytest.mark.parametrize("rule", ["lcoh", "cost_plus", "marginal", "marginal_plus"])
def test_the_parts_add_up_under_a_cap(rule):
    table = pricer(TOWN, rule=rule, cap=30).price_series(hourly([0, 10, 30])).table
    assert table[parts_in(table)].sum(axis=1).tolist() == pytest.approx([30] * 3)


def test_a_day_to_come_divides_by_the_heat_sold_in_its_reference_year():
    table = pricer(TOWN).price_days(hourly([40] * 24), hourly([20] * 9000, "2025-01-01")).table
    assert table["distribution"].tolist() == pytest.approx([25.5 / 4 + 4 + (32 - 8) / 16] * 24)


def test_a_plant_without_the_block_gains_no_column():
    columns = ["demand_mw", "price", "fuel", "capital", "om", "profit"]
    assert list(pricer(PLANT).price_series(DEMAND).table) == columns


def test_a_published_day_carries_the_part_and_the_heat_sold(new_town):
    hours = published_table(new_town.write(plant=TOWN).publish())
    assert hours["sold_mw"].tolist() == pytest.approx((0.8 * hours["demand_mw"]).tolist())
    assert parts_in(hours) == ["fuel", "capital", "om", "distribution", "profit"]
    assert hours[parts_in(hours)].sum(axis=1).tolist() == pytest.approx(hours["price"].tolist())
