"""Each party's cash flows at one level. Money that a party gets is positive."""

import numpy as np

from heatprice.planning.temperature.accounts import Account, Accounts, Asset
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.plant.series import Array

PARTIES = ("company", "consumers", "community", "society")
CAPITAL = ["units", "network", "substations"]
ITEMS = ["heat bill", *CAPITAL, "O&M", "fuel", "electricity sold", "taxes", "subsidies", "emissions"]
IS_CAPITAL = np.isin(ITEMS, CAPITAL)


def cash_flows(case: TemperatureCase, booked: Accounts, heat_bill: Array) -> dict[str, Array]:
    """For each party, a row for each year from 0 to `years`, and a column for each of ITEMS."""
    units, network, substations = (_costs(case, item, account) for item, account in booked._asdict().items())
    bill = _yearly(case, {"heat bill": heat_bill})  # the price holds VAT

    paid = _by_item(-(1 + case.vat), {"emissions": 0.0})
    company, consumers = (units + network) * paid + bill, substations * paid - bill
    # To society a tax is a transfer, which spares it the distortion of raising that money elsewhere.
    transfers = dict.fromkeys(("taxes", "subsidies"), case.distortion_loss)  # a subsidy is a negative tax
    borne = _by_item(-case.net_tax_factor, {"emissions": -1.0} | transfers)
    flows = company, consumers, company + consumers, (units + network + substations) * borne
    return dict(zip(PARTIES, flows, strict=True))


def purchases(asset: Asset, years: int, residual_year: int) -> Array:
    """What an asset costs in each year: renewed when worn out, less the unused part of the last one.

    >>> purchases(Asset(investment=90, lifetime_years=3), years=4, residual_year=4).tolist()
    [90.0, 0.0, 0.0, 90.0, -60.0]
    """
    costs = np.zeros(years + 1)
    costs[: years : asset.lifetime_years] = asset.investment
    unused_years = -years % asset.lifetime_years
    costs[residual_year] -= asset.investment * unused_years / asset.lifetime_years
    return costs


def _costs(case: TemperatureCase, capital_item: str, account: Account) -> Array:
    costs = _yearly(case, account.running_costs(case.years))
    residual_year = case.years if case.residual_value == "end" else 0
    for asset in account.assets:
        costs[:, ITEMS.index(capital_item)] += purchases(asset, case.years, residual_year)
    return costs


def _yearly(case: TemperatureCase, amounts: dict[str, Array]) -> Array:
    """These amounts at the start of their years, so that the first is not discounted."""
    flows = np.zeros((case.years + 1, len(ITEMS)))
    for item, amount in amounts.items():
        flows[:-1, ITEMS.index(item)] = amount
    return flows


def _by_item(usual: float, exceptions: dict[str, float]) -> Array:
    return np.array([exceptions.get(item, usual) for item in ITEMS])
