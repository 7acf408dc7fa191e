"""Each party's cash flows at one level. Money that a party gets is positive."""

import numpy as np

from heatprice.planning.temperature.accounts import Account, Asset, accounts
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.parts import Level
from heatprice.planning.temperature.year import Year
from heatprice.plant.series import Array

PARTIES = ("company", "consumers", "community", "society")
CAPITAL = ["units", "network", "substations"]
ITEMS = ["heat bill", *CAPITAL, "O&M", "fuel", "electricity sold", "taxes", "emissions"]


def cash_flows(case: TemperatureCase, level: Level, year: Year) -> dict[str, Array]:
    """For each party, a row for each year from 0 to `years`, and a column for each of ITEMS."""
    booked = accounts(case, level, year)
    units, network, substations = (_costs(case, item, account) for item, account in booked._asdict().items())
    bill = _yearly(case, {"heat bill": year.sold_mwh * case.price_at(level)})  # the price holds VAT

    paid = _by_item(-(1 + case.vat), {"emissions": 0.0})
    company, consumers = (units + network) * paid + bill, substations * paid - bill
    # To society a tax is a transfer, which spares it the distortion of raising that money elsewhere.
    borne = _by_item(-case.net_tax_factor, {"emissions": -1.0, "taxes": case.distortion_loss})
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
    amounts = {
        "O&M": account.om,
        "fuel": account.fuel_cost,
        "electricity sold": -account.electricity_sold,
        "taxes": account.taxes,
        "emissions": sum(account.emitted_kg(gas) * cost for gas, cost in case.emission_costs_per_kg.items()),
    }
    costs = _yearly(case, amounts)
    residual_year = case.years if case.residual_value == "end" else 0
    for asset in account.assets:
        costs[:, ITEMS.index(capital_item)] += purchases(asset, case.years, residual_year)
    return costs


def _yearly(case: TemperatureCase, amounts: dict[str, float]) -> Array:
    """These amounts at the start of every year, so that the first is not discounted."""
    return np.outer(np.arange(case.years + 1) < case.years, _by_item(0.0, amounts))


def _by_item(usual: float, exceptions: dict[str, float]) -> Array:
    return np.array([exceptions.get(item, usual) for item in ITEMS])
