"""The example against the figures that Steinegger, Stering and Kienberger publish."""

import pandas as pd
import pytest

from heatprice.network.market import costs
from heatprice.network.market.offers import Offers
from heatprice.synthetic.styria import styria_case
from tests.network.market.cases import case_of


@pytest.fixture(scope="module")
def case():
    return case_of(styria_case(step_minutes=24 * 60 // 4))


def test_the_totals(case):
    units = case.units.values()
    assert (len(units), len(case.nodes), sum(pipe.length_km for pipe in case.pipes.values())) == (65, 25, 266)
    assert sum(unit.capacity_mw for unit in units) == pytest.approx(877.599)
    assert sum(unit.investment for unit in units) + case.market.network.investment == 1390.247e6
    assert "synthetic" in case.note


def test_the_fixed_cost_of_each_type_at_8760_hours(case):
    offers = Offers.of(case, case.conditions())
    table = pd.DataFrame({"cost": offers.fixed_cost_per_year, "mwh": offers.capacity_mw * 8760}, offers.names)
    totals = table.groupby(case.type_of, sort=False).sum()
    assert (totals["cost"] / totals["mwh"]).round(2).tolist() == [
        4.25,
        9.48,
        6.56,
        10.22,
        3.93,
        18.77,
        7.86,
        17.88,
    ]


def test_the_networks_money(case):
    standing_cost = costs.standing_cost_per_mw_year(case) * case.market.network.connected_load_mw
    assert (round(standing_cost / 1e6, 2), round(costs.network_npv(case) / 1e6, 1)) == (34.0, -348.9)
