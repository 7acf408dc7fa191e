"""The report of `heatprice bills`."""

import pandas as pd

from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.pricing.tariffs.comparison import winners_and_losers
from heatprice.pricing.tariffs.shifting import Shifted
from heatprice.pricing.tariffs.study import TariffStudy
from heatprice.report.bills import charts
from heatprice.report.clusters import clusters_section
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_LISTED = 15


def bills_report(
    study: TariffStudy, source: str, suspects: pd.DataFrame, shifted: Shifted | None, notices: Notices
) -> str:
    sections = [
        Section("Income", _income(study)),
        Section("Hourly prices", _prices(study, shifted)),
        Section("Winners and losers", _winners(study)),
        Section("Income at risk", _risk(study)),
        Section("One customer", _one_customer(study)),
        Section("Load shifting", _shifting(study, shifted) if shifted else []),
        clusters_section(study.clusters),
        Section("Marked bills", _marked(study, suspects)),
    ]
    subtitle = f"{source}, {study.year}"
    return render_page("Customers' bills", subtitle, sections, notices.notes, notices.warnings)


def _table(rows: pd.DataFrame, caption: str, **headings: str) -> PageTable:
    return PageTable(rows[list(headings)].rename(columns=headings), caption)


def _income(study: TariffStudy) -> list[Block]:
    income = study.by_tariff.loc[study.baseline, "income"]
    figures = {
        "Customers": f"{len(study.bills.customers):,}",
        "Heat billed": f"{readable(study.bills.use_mw.sum())} MWh",
        f"Income under {study.baseline}": f"{readable(income)} {study.currency}",
    }
    parts = study.bills.table.groupby("tariff")[["fixed", "capacity", "energy", "flow"]].sum()
    return [
        Figures(figures),
        _table(
            study.by_tariff.join(parts).reset_index(),
            f"Each tariff in its own currency. Times its scale, it brings the income of {study.baseline}.",
            tariff="Tariff",
            currency="Currency",
            fixed="Fixed",
            capacity="Capacity",
            energy="Energy",
            flow="Flow",
            income="Income",
            mean_price="Per MWh",
            same_income_scale="Scale",
        ),
    ]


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
            "By cluster of customers. A winner pays less than today.",
            tariff="Tariff",
            cluster="Cluster",
            customers="Customers",
            winners="Winners",
            losers="Losers",
            change_pct="Together (%)",
            lowest_change_pct="Lowest (%)",
            highest_change_pct="Highest (%)",
        ),
    ]


def _risk(study: TariffStudy) -> list[Block]:
    if study.alternatives.empty:
        return []
    risk = study.by_tariff.dropna(subset="income_at_risk")
    income = risk["income"].where(risk["income"] > 0)
    return [
        _table(
            risk.assign(
                at_risk_pct=100 * risk["income_at_risk"] / income,
                lost_pct=100 * risk["income_lost_at_cheapest"] / income,
            ).reset_index(),
            "A customer gains by leaving if a heat pump with an electric peak costs less than its bill, "
            "which is then at risk. The last column is the income lost if each took its cheapest choice.",
            tariff="Tariff",
            gain_by_leaving="Gain by leaving",
            income_at_risk="At risk",
            currency="Currency",
            at_risk_pct="At risk (%)",
            gain_by_any_change="Gain by any change",
            lost_pct="Lost (%)",
        )
    ]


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
        "Its yearly cost with each alternative, and the change from district heat (figures 5-3 and 5-4)."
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
            "Load that follows a price can also gather into a new peak.",
            tariff="Tariff",
            moved_mwh="Moved (MWh)",
            peak_after_mw="Peak (MW)",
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
            marked.nlargest(_LISTED, "missing_hours").reset_index(),
            f"{min(len(marked), _LISTED)} of {len(marked):,} marked customers. bills.csv has them all.",
            customer="Customer",
            coverage="Coverage",
            missing_hours="Missing hours",
            faults="Suspect hours",
        )
    ]
