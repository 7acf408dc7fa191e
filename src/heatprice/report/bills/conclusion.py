"""What the comparison of tariffs comes to, in words."""

from collections.abc import Iterator

import pandas as pd

from heatprice.core.numbers import readable
from heatprice.pricing.tariffs.shifting import Shifted
from heatprice.pricing.tariffs.study import TariffStudy

_NOTICEABLE_PCT = 0.05


def conclusion(study: TariffStudy, shifted: Shifted | None) -> Iterator[str]:
    """A sentence or two each on income, bills, risk and the peak, as far as they are known."""
    yield _income(study)
    changes = study.changes.dropna(subset="same_income_change_pct")
    if len(changes) and len(study.bills.customers) > 1:
        yield _bills(changes)
    if len(at_risk := study.by_tariff["same_income_at_risk"].dropna()):
        risk = _risk(100 * at_risk / study.by_tariff.loc[study.baseline, "income"], study.baseline)
        power = study.settings.electricity
        yield f"{risk} This assumes electricity at {power.price_per_mwh:g} {power.currency}/MWh."
    if shifted:
        yield _peak(shifted.effects.set_index("tariff"), study.settings.shift.share)


def _income(study: TariffStudy) -> str:
    income = readable(study.by_tariff.loc[study.baseline, "income"])
    said = f"Today's tariff, {study.baseline}, brings in {income} {study.currency}."
    others_pct = 100 / study.by_tariff["same_income_scale"].drop(study.baseline).dropna()
    if study.settings.same_income or others_pct.empty:
        return said
    span = " to ".join(dict.fromkeys(f"{pct:.0f}%" for pct in (others_pct.min(), others_pct.max())))
    who = f"{others_pct.index[0]} brings" if len(others_pct) == 1 else "the others bring"
    return f"{said} As written, {who} {span} of that, so tariffs are compared here at the same income."


def _bills(changes: pd.DataFrame) -> str:
    change_pct = changes.groupby("tariff", sort=False)["same_income_change_pct"]
    lowest, highest = change_pct.min(), change_pct.max()
    spread = highest - lowest

    def span(tariff: str) -> str:
        return f"under {tariff} (from {lowest[tariff]:+z.1f}% to {highest[tariff]:+z.1f}%)"

    if spread.idxmin() == spread.idxmax():
        return f"At the same income, customers' bills change {span(spread.idxmin())}."
    least, most = span(spread.idxmin()), span(spread.idxmax())
    return f"At the same income, customers' bills change least {least}, and most {most}."


def _risk(at_risk_pct: pd.Series, baseline: str) -> str:
    if not at_risk_pct.any():
        return "At that income, no customer would gain by leaving for a heat pump under any of the tariffs."
    today_pct = at_risk_pct[baseline]
    said = f"Customers who would gain by leaving for a heat pump pay {today_pct:.0f}% of today's income."
    if at_risk_pct.round().nunique() == 1:
        return said + (" No other tariff changes that." if len(at_risk_pct) > 1 else "")
    least, most = at_risk_pct.idxmin(), at_risk_pct.idxmax()
    return (
        f"{said} At the same income, that share is lowest under {least} ({at_risk_pct[least]:.0f}%), "
        f"and highest under {most} ({at_risk_pct[most]:.0f}%)."
    )


def _peak(effects: pd.DataFrame, share: float) -> str:
    cut_pct = 100 * (1 - effects["peak_after_mw"] / effects["peak_before_mw"])
    premise = f"If {100 * share:g}% of the load follows the hourly price"
    if not cut_pct.max() > _NOTICEABLE_PCT:
        return f"{premise}, no tariff lowers the network's peak."
    return f"{premise}, {cut_pct.idxmax()} lowers the network's peak most, by {cut_pct.max():.1f}%."
