"""What the coming months' heat will cost, how sure that is, and the simpler prices that earn the same."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.forecast import BAND
from heatprice.plant.dated import DatedColumn
from heatprice.plant.series import Figure
from heatprice.pricing.outlook.weather_years import WeatherYear
from heatprice.pricing.priced import Priced
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.site import Site

MOVE = 0.2  # of a fuel's price or the spot price
SEASONS = {"October to April": (10, 11, 12, 1, 2, 3, 4), "May to September": (5, 6, 7, 8, 9)}


@dataclass(frozen=True, eq=False)
class YearAhead:
    """Prices are per MWh sold and weighted by it."""

    currency: str
    months: pd.DataFrame  # month, sold_mwh, price, price_p10, price_p90
    years: pd.DataFrame  # weather_year, temperature_c, sold_mwh, price
    moves: pd.DataFrame  # input, and what its fall and its rise add to the flat price: lower, higher
    fees_per_year: float
    allowed: float  # cost plus profit, in the mean of the years
    warnings: list[str]

    @property
    def sold_mwh(self) -> float:
        return float(self.months["sold_mwh"].sum())

    @property
    def flat_price(self) -> float:
        return _mean_price(self.months)

    @property
    def flat_price_at_cost(self) -> float:
        """What a true-up would bring the flat price to. A new unit, an outage or a cap sets them apart."""
        return (self.allowed - self.fees_per_year) / self.sold_mwh

    @property
    def flat_band(self) -> tuple[float, float]:
        low, high = self.years["price"].quantile(list(BAND))
        return min(low, self.flat_price), max(high, self.flat_price)

    @property
    def seasons(self) -> pd.DataFrame:
        """Each season's `sold_mwh`, and the one `price` that earns what its hourly prices do."""
        number = self.months["month"].str[-2:].astype(int)
        parts = {name: self.months[number.isin(months)] for name, months in SEASONS.items()}
        rows = [(name, part["sold_mwh"].sum(), _mean_price(part)) for name, part in parts.items()]
        return pd.DataFrame(rows, columns=["season", "sold_mwh", "price"])

    def house_bill(self, house_mwh: float, vat: float) -> dict[str, float]:
        """For a house whose use follows the network's. It bears the fees by its share of the heat."""
        energy, fees = house_mwh * self.flat_price, house_mwh * self.fees_per_year / self.sold_mwh
        return {
            "energy": energy,
            "fees": fees,
            "vat": vat * (energy + fees),
            "total": (1 + vat) * (energy + fees),
        }


def year_ahead(pricer: Pricer, years: list[WeatherYear]) -> YearAhead:
    """Each year is its own reference year."""
    runs = {year.name: _priced(pricer, year) for year in years}
    by_year = pd.concat({name: _by_month(pricer, priced) for name, priced in runs.items()}, names=["year"])
    mean, each = by_year.groupby("month").mean(), by_year["price"].groupby("month")
    price = (mean["revenue"] / mean["sold_mwh"]).fillna(mean["price"])
    months = pd.DataFrame(
        {
            "sold_mwh": mean["sold_mwh"],
            "price": price,
            "price_p10": each.quantile(BAND[0]).clip(upper=price),
            "price_p90": each.quantile(BAND[1]).clip(lower=price),
        }
    )
    totals = by_year.groupby("year", sort=False).sum()
    table = pd.DataFrame(
        {
            "weather_year": list(runs),
            "temperature_c": [year.outdoor_c.mean() for year in years],
            "sold_mwh": totals["sold_mwh"].to_numpy(),
            "price": (totals["revenue"] / totals["sold_mwh"]).to_numpy(),
        }
    )
    middle = int((table["sold_mwh"] - table["sold_mwh"].mean()).abs().argmin())
    worst = max(runs.values(), key=lambda run: run.shortfall_mw.sum())
    allowed = (1 + pricer.site.plant.profit) * sum(run.cost.sum() for run in runs.values()) / len(runs)
    moves = _moves(pricer, years[middle], table["price"][middle])
    return YearAhead(
        pricer.currency, months.reset_index(), table, moves, pricer.fees_per_year, allowed, worst.warnings
    )


def _priced(pricer: Pricer, year: WeatherYear) -> Priced:
    site = pricer.site if pricer.site.outdoor_c is None else replace(pricer.site, outdoor_c=year.outdoor_c)
    site.require(year.demand_mw.index)
    return replace(pricer, site=site).price_series(year.demand_mw, day_by_day=True)


def _by_month(pricer: Pricer, priced: Priced) -> pd.DataFrame:
    """A month without heat gets the plain mean of its prices."""
    price, sold_mwh = priced.table["price"], priced.table["demand_mw"] * pricer.sold_share
    hours = pd.DataFrame({"sold_mwh": sold_mwh, "revenue": price * sold_mwh, "price": price})
    by_month = hours.groupby(wall_clock(hours.index, pricer.site.timezone).to_period("M").rename("month"))
    months = by_month.agg({"sold_mwh": "sum", "revenue": "sum", "price": "mean"}).rename(index=str)
    return months.assign(price=(months["revenue"] / months["sold_mwh"]).fillna(months["price"]))


def _mean_price(months: pd.DataFrame) -> float:
    sold_mwh = months["sold_mwh"].sum()
    return float(months["price"] @ months["sold_mwh"] / sold_mwh if sold_mwh else months["price"].mean())


def _moves(pricer: Pricer, year: WeatherYear, flat_price: float) -> pd.DataFrame:
    """The plant is planned anew for each, so a unit that gets dearer may run less."""
    changes: dict[str, dict[str, float]] = {}
    for column, factor in {"lower": 1 - MOVE, "higher": 1 + MOVE}.items():
        for name, site in _moved(pricer.site, year.demand_mw.index, factor):
            moved = _by_month(pricer, _priced(replace(pricer, site=site), year))
            changes.setdefault(name, {})[column] = _mean_price(moved) - flat_price
    rows = [{"input": name, **change} for name, change in changes.items()]
    return pd.DataFrame(rows, columns=["input", "lower", "higher"])


def _moved(site: Site, hours: pd.DatetimeIndex, factor: float) -> Iterator[tuple[str, Site]]:
    """The site with one price at a time multiplied. Taxes, tariffs and CO2 stay."""
    plant, (hourly, conditions) = site.plant, site.at(hours)
    stamps_s = tuple(hours.as_unit("s").asi8.tolist())

    def moved(figure: Figure) -> DatedColumn:
        values = tuple(conditions.along(figure).tolist())
        return DatedColumn(file="", column="", scale=factor, stamps_s=stamps_s, values=values)

    def with_keys(**keys: object) -> Site:
        return replace(site, plant=plant.model_copy(update=keys))

    has_spot = site.spot_price is not None or plant.electricity_price is not None
    used = {unit.fuel for unit in plant.units.values()}
    for name, fuel in plant.fuels.items():
        if name in used or (name == "electricity" and plant.trades_electricity and not has_spot):
            dearer = fuel.model_copy(update={"price_per_mwh": moved(hourly.fuels[name].price_per_mwh)})
            yield name, with_keys(fuels=plant.fuels | {name: dearer})
    if plant.trades_electricity and site.spot_price is not None:
        yield "spot price", replace(site, spot_price=site.spot_price * factor)
    elif plant.trades_electricity and hourly.electricity_price is not None:
        yield "spot price", with_keys(electricity_price=moved(hourly.electricity_price))
