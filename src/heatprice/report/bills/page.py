"""The report of `heatprice bills`."""

import pandas as pd

from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.pricing.tariffs.charges import COMPONENTS
from heatprice.pricing.tariffs.comparison import winners_and_losers
from heatprice.pricing.tariffs.shifting import Shifted
from heatprice.pricing.tariffs.study import TariffStudy
from heatprice.report.bills import charts
from heatprice.report.bills.conclusion import conclusion
from heatprice.report.data.clusters import clusters_section
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_LISTED = 15


def bills_report(
    study: TariffStudy, source: str, suspects: pd.DataFrame, shifted: Shifted | None, notices: Notices
) -> str:
    sections = [
        Section("Income", [_headline(study), *_income(study)]),
        Section("Hourly prices", _prices(study, shifted)),
        Section("Winners and losers", _winners(study)),
        Section("Income at risk", _risk(study)),
        Section("One customer", _one_customer(study)),
        Section("Load shifting", _shifting(study, shifted) if shifted else []),
        clusters_section(study.clusters),
        Section("Marked bills", _marked(study, suspects)),
    ]
    subtitle, found = f"{source}, {study.year}", " ".join(conclusion(study, shifted))
    return render_page("Customers' bills", subtitle, sections, notices.notes, notices.warnings, found)


def _table(rows: pd.DataFrame, caption: str, **headings: str) -> PageTable:
    return PageTable(rows[list(headings)].rename(columns=headings), caption)


def _headline(study: TariffStudy) -> Figures:
    income = study.by_tariff.loc[study.baseline, "income"]
    figures = {
        "Customers": f"{len(study.bills.customers):,}",
        "Heat billed": f"{readable(study.bills.use_mw.sum())} MWh",
        f"Income under {study.baseline}": f"{readable(income)} {study.currency}",
    }
    return Figures(figures)


def _income(study: TariffStudy) -> list[Block]:
    """A table for each currency that no exchange rate joins to the others."""
    parts = study.bills.table.groupby("tariff")[list(COMPONENTS)].sum()
    money, tables = parts.join(study.by_tariff[["income", "mean_price"]]), list[Block]()
    for group in charts.comparable(study):
        worth, currency = pd.Series(group.worth), group.currency
        rows = money.loc[worth.index].mul(worth, axis="index").join(study.by_tariff["same_income_scale"])
        caption = f"What each tariff brings in as it is written, in {currency}."
        headings = {
            "tariff": "Tariff",
            "fixed": f"Fixed fees ({currency})",
            "capacity": f"Capacity charges ({currency})",
            "energy": f"Energy charges ({currency})",
            "flow": f"Flow charges ({currency})",
            "income": f"Income ({currency})",
            "mean_price": f"Mean price ({currency}/MWh)",
        }
        if currency == study.currency:
            caption += f" Its charges times its scale bring the same income as {study.baseline}."
            headings["same_income_scale"] = "Scale to the same income"
        tables.append(_table(rows.rename_axis("tariff").reset_index(), caption, **headings))
    return tables


def _prices(study: TariffStudy, shifted: Shifted | None) -> list[Block]:
    demand_mw, whose = (shifted.before_mw, "Network") if shifted else (study.bills.use_mw, "Customers'")
    caption = (
        "What a MWh costs at each level of demand. Yearly charges are spread evenly over the hours, which "
        "makes heat dear when little is used (compare figure 3-4 of Li, Wallin and Song, 2017)."
    )
    return [
        Chart(charts.price_by_demand(study, group, demand_mw, f"{whose} demand (MW)"), caption)
        for group in charts.comparable(study)
    ]


def _winners(study: TariffStudy) -> list[Block]:
    clusters = winners_and_losers(study.changes)
    if clusters.empty or len(study.bills.customers) == 1:  # at the same income, a lone bill cannot change
        return []
    clusters["cluster"] = clusters["cluster"].astype(str)
    caption = "The spread of bill changes. A box holds half of the customers, and its whiskers hold all."
    return [
        Text(f"Here each tariff is scaled to the income of {study.baseline}, so what one gains, others pay."),
        Chart(charts.spread_of_changes(study), caption),
        _table(
            clusters,
            f"A cluster holds customers with a like pattern of use. Changes are from {study.baseline}.",
            tariff="Tariff",
            cluster="Cluster",
            customers="Customers",
            winners="Who pay less",
            losers="Who pay more",
            change_pct="Change of their bills together (%)",
            lowest_change_pct="Lowest change of a bill (%)",
            highest_change_pct="Highest change of a bill (%)",
        ),
    ]


def _risk(study: TariffStudy) -> list[Block]:
    risk, baseline = study.by_tariff.dropna(subset="same_income_at_risk"), study.baseline
    if risk.empty:
        return []
    income = risk.loc[baseline, "income"]
    risk["at_risk_pct"], risk["lost_pct"] = (
        100 * risk[name] / income for name in ("same_income_at_risk", "income_lost_at_cheapest")
    )
    headings = {
        "tariff": "Tariff",
        "same_income_gain_by_leaving": "Customers who gain by leaving",
        "same_income_at_risk": f"Their bills ({study.currency})",
        "at_risk_pct": "Income at risk (%)",
    }
    partly = "A customer can also keep district heat for only its base or its peak."
    if study.settings.same_income:
        headings |= {"gain_by_any_change": "Customers who gain by any change", "lost_pct": "Income lost (%)"}
        partly += " The last column is what the utility loses if each takes its cheapest choice."
    else:
        partly += (
            f" If each took its cheapest choice under {baseline}, "
            f"{risk.loc[baseline, 'lost_pct']:.0f}% of the income would be lost. "
            "For that figure under every tariff, add bills.same_income=true."
        )
    caption = (
        f"Every tariff is scaled to the income of {baseline}, {readable(income)} {study.currency}. "
        "A customer gains by leaving if a heat pump with an electric peak costs less than its bill, which "
        "is then at risk."
    )
    return [_table(risk.reset_index(), caption, **headings), Text(partly)]


def _one_customer(study: TariffStudy) -> list[Block]:
    name = study.shown_customer
    facts, groups = study.bills.customers.loc[name], charts.comparable(study)
    blocks: list[Block] = [
        Text(
            f'"{name}" used {readable(facts["use_mwh"])} MWh and up to {readable(facts["peak_kw"])} kW. '
            "To see another, give bills.customer=NAME."
        ),
        Chart(charts.use_and_expenses(study, groups), "Its use and expenses, day by day (figure 5-1)."),
    ]
    options = study.alternatives[study.alternatives["customer"] == name]
    if not options.empty:
        tariff = study.baseline if study.own_heat(study.baseline) else options["tariff"].iloc[0]
        caption = f"Its hours from the highest use down, at the cheapest split under {tariff} (figure 5-2)."
        blocks.append(Chart(charts.splits(study, options[options["tariff"] == tariff]), caption))
    caption = (
        "Its yearly cost with each alternative, and the change from district heat (figures 5-3 and 5-4). "
        "DH is district heat, HP a heat pump, and el. direct electric heating."
        + ("" if study.settings.same_income else " Each tariff is as it is written, and not scaled.")
    )
    return blocks + [
        Chart(charts.alternative_costs(options, group), caption)
        for group in groups
        if options["tariff"].isin(group.worth).any()
    ]


def _shifting(study: TariffStudy, shifted: Shifted) -> list[Block]:
    shift, effects = study.settings.shift, shifted.effects
    before = effects.iloc[0]
    return [
        Text(
            f"Up to {100 * shift.share:g}% of each hour's load moves to cheaper hours, at most "
            f"{shift.hours} h away. Unshifted, the network peaks at {readable(before['peak_before_mw'])} "
            f"MW and running the plant costs {readable(before['cost_before'])} {before['currency']}."
        ),
        _table(
            effects.assign(
                peak_pct=100 * (effects["peak_after_mw"] / effects["peak_before_mw"] - 1),
                cost_change=effects["cost_after"] - effects["cost_before"],
            ),
            "The cost is that of running the plant, and the saving is at each tariff's own prices. "
            "Load that follows a price can also gather into a new peak.",
            tariff="Tariff",
            moved_mwh="Heat moved (MWh)",
            peak_after_mw="New peak (MW)",
            peak_pct="Peak change (%)",
            cost_change=f"Cost change ({before['currency']})",
            customers_saving=f"Customers save ({before['currency']})",
        ),
        Chart(charts.shifted_peak(study, shifted), "The days around the network's peak."),
    ]


def _marked(study: TariffStudy, suspects: pd.DataFrame) -> list[Block]:
    faults = suspects[suspects["flag"] != "gap"]
    described = faults["flag"] + ": " + faults["hours"].astype(str) + " h" if len(faults) else faults["flag"]
    customers = study.bills.customers.assign(faults=described.groupby(faults["customer"]).agg(", ".join))
    marked = customers[(customers["coverage"] != "complete") | customers["faults"].notna()]
    if marked.empty:
        return []
    return [
        _table(
            marked.nlargest(_LISTED, "missing_hours")
            .reset_index()
            .replace({"coverage": {"_": " "}}, regex=True),
            f"{min(len(marked), _LISTED)} of {len(marked):,} marked customers; bills.csv has them all. "
            "Coverage is how much of the year was read. Suspect hours look like a meter's fault, and are "
            "billed as metered.",
            customer="Customer",
            coverage="Coverage",
            missing_hours="Missing hours",
            faults="Suspect hours",
        )
    ]
