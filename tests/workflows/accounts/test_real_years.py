"""A real year in which much goes wrong, against a cost that none of the product's code works out."""

import pytest

from benchmarks.true_up import YEARS, Events, revenue_pct


@pytest.mark.usefixtures("real_data")
@pytest.mark.parametrize("name", YEARS)
def test_revenue_at_the_issued_prices_ends_within_a_percent_of_the_allowed(heatprice, tmp_path, name):
    events = {
        "flensburg": Events(outage_from="02-08", outage_to="02-21", dear_gas="09-01", heat_pump="10-01"),
        "aalborg": Events(outage_from="11-21", outage_to="12-04", dear_gas="11-15", heat_pump="11-01"),
    }
    found = revenue_pct(name, events[name], tmp_path, heatprice)
    assert abs(found["with"] - 100) < 1 < abs(found["without"] - 100)
