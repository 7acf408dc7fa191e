"""The customers to bill: from the user's file, or else synthetic ones."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from heatprice.cleansing.meters import suspect_hours
from heatprice.config.settings import NetworkSettings
from heatprice.core.errors import InputError, suggest
from heatprice.core.notices import Notices
from heatprice.inputs.network import Inputs, read_measured_weather, read_network, required_timezone, told
from heatprice.pricing.tariffs.year import BillingYear
from heatprice.reading.series import read_customers
from heatprice.synthetic.customers import synthetic_customers

_MANY_METERS, _BATCH = 2000, 250


@dataclass(frozen=True, eq=False)
class Customers:
    source: str
    use_kw: pd.DataFrame  # as metered, for the hours of `year`
    year: BillingYear
    network: Inputs | None
    temperature: pd.Series | None

    def require(self, names: Iterable[str], where: str) -> None:
        for name in names:
            if name not in self.use_kw.columns:
                cure = suggest(name, self.use_kw.columns, cutoff=0)
                raise InputError(f'{where}: no customer is called "{name}". {cure}')


def load_customers(
    settings: NetworkSettings, year_number: int | None, seed: int, notices: Notices
) -> Customers:
    files = settings.data.customers
    if not files:
        return _synthetic(settings, year_number, seed, notices)
    timezone = required_timezone(settings)
    use_kw = told(read_customers(files, settings.read.customers, timezone), notices)
    network = read_network(settings, notices) if settings.data.demand else None
    weather = network.weather if network else read_measured_weather(settings, notices)
    year = BillingYear.within(use_kw.index, timezone, year_number)
    if len(year.hours) < len(use_kw) and year_number is None:
        notices.warn(
            f"The readings run from {BillingYear(use_kw.index, timezone)}, and only the year from {year} is "
            "billed. Choose another with bills.year=YYYY."
        )
    source, billed_kw = ", ".join(file.name for file in files), use_kw.loc[year.hours[0] : year.hours[-1]]
    return Customers(source, billed_kw, year, network, None if weather is None else weather["temperature"])


def search_for_faults(customers: Customers) -> Iterable[pd.DataFrame]:
    """Tables of suspect hours. Many meters are searched by other processes, while this one bills."""
    use_kw, known = customers.use_kw, (customers.temperature, customers.year.timezone)
    if use_kw.shape[1] < _MANY_METERS:
        return [suspect_hours(use_kw, *known)]
    from joblib import Parallel, delayed

    batches = (use_kw.iloc[:, first : first + _BATCH] for first in range(0, use_kw.shape[1], _BATCH))
    workers = Parallel(n_jobs=2, return_as="generator", max_nbytes=None)
    return workers(delayed(suspect_hours)(batch, *known) for batch in batches)


def _synthetic(settings: NetworkSettings, year_number: int | None, seed: int, notices: Notices) -> Customers:
    network = read_network(settings, notices)
    demand_mw = network.cleansed["demand_mw"]
    year = BillingYear.within(demand_mw.index, network.timezone, year_number)
    if not demand_mw[year.hours].max() > 0:
        raise InputError(f"data.demand: has no heat from {year}. Choose another year with bills.year=YYYY.")
    tell = notices.warn if settings.data.demand else notices.note
    tell("The customers are synthetic. For your own, give data.customers=FILE.")
    use_kw = synthetic_customers(demand_mw[year.hours], network.timezone, seed=seed)
    return Customers("Synthetic customers", use_kw, year, network, network.temperature)
