"""What a reader of the bills has to know: what was assumed or left out, and what may be wrong."""

from collections.abc import Iterable, Iterator

import pandas as pd

from heatprice.pricing.tariffs.exchange import exchange_rate
from heatprice.pricing.tariffs.metered import some_names
from heatprice.pricing.tariffs.study import TariffStudy


def assumptions(study: TariffStudy) -> Iterator[str]:
    settings = study.settings
    if rates := [f"1 {pair.replace('_', f' = {rate:g} ')}" for pair, rate in settings.exchange_rates.items()]:
        yield f"Exchange rates: {', '.join(rates)}."
    if settings.same_income:
        yield f"Every tariff is scaled to bring the income of {study.baseline}, in {study.currency}."
    if foreign := [name for name in study.tariffs if study.worth(name) is None]:
        yield (
            f"Without an exchange rate, {', '.join(foreign)} can be compared with {study.baseline} only "
            f"at the same income. {_ask_for_rates(study, _currencies(study, foreign), [study.currency])}"
        )
    yield from _about_alternatives(study)


def cautions(study: TariffStudy, suspects: pd.DataFrame) -> Iterator[str]:
    """`suspects` has a row for each customer and kind of fault."""
    customers, table = study.bills.customers, study.bills.table
    if len(partial := customers.index[customers["coverage"] != "complete"]):
        yield (
            f"Gaps or only part of a year: {some_names(partial)}. They are billed for what is known, and "
            "marked under `coverage` in bills.csv."
        )
    if len(negative := study.use_kw.columns[study.use_kw.min() < 0]):
        yield f"Negative readings: {some_names(negative)}. Those hours count as missing, and lower no bill."
    if len(faulty := suspects.loc[suspects["flag"] != "gap", "customer"].unique()):
        yield f"Suspect hours: {some_names(faulty)}. See suspect_hours.csv; no reading was repaired."
    if len(estimated := table[table["estimated_price_hours"] > 0]):
        yield (
            f"Up to {estimated['estimated_price_hours'].max():,} hours have no price under "
            f"{', '.join(estimated['tariff'].unique())}. Their heat is billed at the tariff's mean price."
        )


def _about_alternatives(study: TariffStudy) -> Iterator[str]:
    electricity, pump = study.settings.electricity, study.settings.heat_pump
    unsized = [name for name in study.tariffs if study.own_heat(name) is None]
    ask = _ask_for_rates(study, [electricity.currency, pump.currency], _currencies(study, unsized))
    if electricity.price_per_mwh is None:
        yield (
            "The alternatives are skipped, since they need the customers' electricity price. "
            f"Give bills.electricity.price_per_mwh=PRICE in {electricity.currency}. {ask}"
        ).strip()
        return
    if unsized:
        yield f"The alternatives are skipped under {', '.join(unsized)}, for lack of an exchange rate. {ask}"
    if len(unsized) < len(study.tariffs):
        yield (
            f"Alternatives: electricity costs {electricity.price_per_mwh:g} {electricity.currency}/MWh, and "
            f"a heat pump with SCOP {pump.scop:g} costs {pump.cost_per_kw_year:,.0f} {pump.currency} "
            "per kW a year."
        )


def _currencies(study: TariffStudy, tariffs: Iterable[str]) -> list[str]:
    return [study.tariffs[name].currency for name in tariffs]


def _ask_for_rates(study: TariffStudy, sources: list[str], targets: list[str]) -> str:
    keys = {
        f"bills.exchange_rates.{source}_{target}=RATE": None
        for source in sources
        for target in targets
        if exchange_rate(study.settings.exchange_rates, source, target) is None
    }
    return f"Give {' and '.join(keys)}." if keys else ""
