"""Towns and producers alone and joined, against a hand calculation.

Alone, the north's mill runs 2190 hours and bids 28. In the south the chp runs 6570 hours and bids 48, 48, 40
and 68; oil runs 2737.5 hours and bids 81.2; and 15 of 100 MWh are lacking.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from heatprice.core.errors import InputError
from heatprice.network.market import findings
from tests.network.market.cases import SMALL, source, study_of


def comparison(**alone):
    return study_of(SMALL, market={"alone": alone}).comparison


def test_each_town_alone_and_joined():
    found = comparison(backup_cost_per_mwh=100)
    towns, heat_mwh, alone = found.towns, np.array([43_800, 219_000]), np.array([28, 77.38])
    assert_allclose(found.prices.T, [[28] * 4, [48, 48, 81.2, 81.2]])
    assert_allclose(towns["alone_price"], alone)
    running = 1.1 * np.array([43.25, 70.25]) + 1.2  # the joined prices are 10, 10, 53 and 100
    joined = running + 1.7e6 * np.array([5, 55]) / 60 / heat_mwh
    assert_allclose(towns["joined_cost_per_mwh"], joined)
    assert_allclose(towns["saving_per_year"], (alone - joined) * heat_mwh)
    assert_allclose(towns["alone_household_per_year"], 11.7 * alone + 200)
    assert_allclose(towns["joined_household_per_year"], 11.7 * running + 300)


def test_each_producer_alone_and_joined():
    found = comparison()
    assert_allclose(found.producers["alone_full_load_hours"], [2190, 0, 6570, 2737.5])
    assert_allclose(found.producers["alone_npv"] / 1e6, [0, -36.792, 47.6544, 0], atol=1e-6)
    assert_allclose(found.types()["npv_gain"] / 1e6, [61.32, 77.964, -68.6784, -12.264])
    assert found.summary()["producers_better_joined"] == 2


def test_a_town_that_falls_short_is_not_compared():
    study = study_of(SMALL)
    assert_allclose(study.comparison.towns["alone_lacking_mwh_per_year"], [0, 15 * 2190])
    assert (study.summary()["alone"]["towns_compared"], study.summary()["alone"]["alone_price"]) == (1, 28)
    assert "not compared: south." in next(findings.comparison_notes(study))


def test_todays_prices_and_hours_go_before_the_auction():
    found = comparison(towns={"north": {"price_per_mwh": 90}}, full_load_hours={"boiler_wood": 1000})
    assert (found.towns["alone_price"][0], found.summary()["towns_better_joined"]) == (90, 1)
    expected = [10 * 43_800 * 90 - 12.264e6, 20 * (20_000 * 65 - 87_600) - 35.04e6]
    assert_allclose(found.producers["alone_npv"][:2], expected)


def test_a_town_of_all_nodes_clears_as_the_region_does():
    found = comparison(towns={"both": {"nodes": ["north", "south"]}})
    assert found.prices["both"].tolist() == [10, 10, 53, 100]
    assert_allclose(found.producers["npv_gain"], 0, atol=1e-3)


def test_a_unit_without_customers_sells_nothing_alone():
    works = {
        "nodes": {"works": {}},
        "pipes": {"spur": {"from": "works", "to": "north", "capacity_mw": 9}},
        "units": {"kiln": source(1, node="works", investment=100, lifetime_years=5)},
    }
    found = study_of(SMALL, **works).comparison
    assert (found.towns["town"].tolist(), found.producers["alone_npv"].iloc[-1]) == (["north", "south"], -100)
    with pytest.raises(InputError, match="works has no price alone"):
        study_of(SMALL, **works, market={"alone": {"full_load_hours": {"kiln": 10}}}).summary()


def test_the_comparison_can_be_turned_off():
    assert study_of(SMALL, market={"alone": False}).comparison is None
