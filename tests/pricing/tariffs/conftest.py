import numpy as np
import pandas as pd
import pytest

from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.pricing.tariffs.billing import bill_customers
from heatprice.pricing.tariffs.rates import lay_out
from heatprice.pricing.tariffs.tariff import Tariff
from heatprice.pricing.tariffs.year import BillingYear
from heatprice.reading.formats.documents import read_document

ZONE = "Europe/Stockholm"


@pytest.fixture(scope="session")
def hours():
    """The local hours from one day up to another; 2025 by default."""
    return lambda start="2025", end="2026": pd.date_range(
        start, end, freq="h", tz=ZONE, inclusive="left", name="time"
    )


@pytest.fixture(scope="session")
def rates():
    """A shipped tariff by its name, or one in EUR from its keys, laid over some local hours."""

    def make(tariff, hours, **series):
        shipped = isinstance(tariff, str)
        keys = read_document(SHIPPED_CONF / "tariff" / f"{tariff}.yaml") if shipped else tariff
        checked = validate(Tariff, {"currency": "EUR", **keys}, "test")
        return lay_out(checked, checked.currency, BillingYear(hours.tz_convert("UTC"), ZONE), **series)

    return make


@pytest.fixture(scope="session")
def bill(rates):
    def make(use_kw, tariff, **series):
        year = BillingYear(use_kw.index.tz_convert("UTC"), ZONE)
        return bill_customers(pd.DataFrame(use_kw), year, {"tariff": rates(tariff, use_kw.index, **series)})

    return make


@pytest.fixture
def house(hours):
    """10 kW all of 2025, but 40 kW in the first six hours of 15 January."""
    use_kw = pd.Series(np.full(8760, 10.0), hours(), name="house")
    use_kw["2025-01-15 00:00":"2025-01-15 05:00"] = 40
    return use_kw
