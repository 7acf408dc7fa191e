"""The ledger, and its balance against the path that a normal year would take."""

import pandas as pd
import plotly.graph_objects as go

from heatprice.core.notices import Notices
from heatprice.pricing.ledger.settlement import Settlement
from heatprice.report.charts import BLUE, GREY, ORANGE, new_figure
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_TITLES = {"sold_mwh": "Sold, MWh", "brought_forward": "Opening balance", "booked": "As of"}


def ledger_page(settled: Settlement, notices: Notices) -> str:
    ledger, money = settled.ledger, f"In {settled.ledger.currency}, without VAT."
    state = ["closed" if month <= ledger.last_closed else "open" for month in settled.months["month"]]
    months = _table(settled.months.assign(state=state), f"{money} Revenue includes the fees.")
    corrections = _table(settled.corrections, f"{money} Each is included in the month that it is booked in.")
    gaps = _table(settled.gaps, "An hour that is not counted has neither income nor cost.")
    sections = [
        _balance_section(settled),
        Section("Months", [months]),
        Section("Corrections", [corrections] * (not settled.corrections.empty)),
        Section("Days without a price or a reading", [gaps] * (not settled.gaps.empty)),
    ]
    conclusion = f"If the rest of the year is normal, {settled.expected.described(ledger.currency)}"
    subtitle = f"{settled.network} · {ledger.first_day} to {settled.through}"
    return render_page(
        "Income against cost", subtitle, sections, notices.notes, notices.warnings, conclusion=conclusion
    )


def _balance_section(settled: Settlement) -> Section:
    currency, expected, assumed = settled.ledger.currency, settled.expected, settled.ledger.assumed_opening
    figures = {
        f"Balance on {settled.through}, {currency}": f"{settled.summary['balance']:+z,.0f}",
        "In a normal year": f"{settled.normal_path[str(settled.through)]:+z,.0f}",
        f"Expected on {expected.year_end}": f"{expected.balance:+z,.0f}",
        "Expected, % of a year's cost": f"{expected.pct_of_cost:+z.1f}",
    }
    blocks: list[Block] = [
        Figures(figures),
        Text(
            "The balance is positive when customers have paid too much. Fixed costs accrue evenly but are "
            "earned in winter, so a normal year has a surplus in spring and a deficit in autumn. What "
            "matters is the distance from that path. The expected balance counts on no further true-up."
        ),
        Chart(_path(settled), "The balance at the end of each month."),
    ]
    if settled.ledger.opening_balance is None and assumed and round(assumed.surplus):
        blocks.append(
            Text(
                f"The budget year's days before {assumed.first_day} are not in the ledger. The expected "
                f"balance takes them as in the reference year, at {assumed.surplus:+,.0f} {currency}. If you "
                "know the figure, give pricing.opening_balance."
            )
        )
    return Section("The balance", blocks)


def _path(settled: Settlement) -> go.Figure:
    figure, path, ledger = new_figure("", settled.ledger.currency), settled.normal_path, settled.ledger
    figure.add_scatter(
        x=path.index, y=path.round(), name="A normal year", line={"color": GREY, "dash": "dash"}
    )
    ends = [min(pd.Period(month).end_time.date(), settled.through) for month in settled.months["month"]]
    days, balance = [ledger.first_day, *ends], [ledger.opening_balance or 0.0, *settled.months["balance"]]
    figure.add_scatter(x=days, y=balance, name="Balance", mode="lines+markers", line_color=BLUE)
    ahead = path[str(settled.through) :]
    if len(ahead) > 1:
        figure.add_scatter(
            x=ahead.index,
            y=(ahead - ahead.iloc[0] + balance[-1]).round(),
            name="If the rest is normal",
            line={"color": ORANGE, "dash": "dot"},
        )
    return figure.update_layout(hovermode="x unified")


def _table(rows: pd.DataFrame, caption: str) -> PageTable:
    return PageTable(rows.rename(columns=lambda name: _TITLES.get(name, name.capitalize())), caption)
