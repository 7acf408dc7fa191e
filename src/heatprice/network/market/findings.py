"""What a user must be told about a result, since the market itself goes on regardless."""

from collections.abc import Iterator

import numpy as np

from heatprice.core.numbers import readable
from heatprice.network.market.case import MarketCase
from heatprice.network.market.investment import beyond_curve
from heatprice.network.market.past_prices import known_prices, needed_prices
from heatprice.network.market.pipes import ASSUMED_LENGTH_KM
from heatprice.network.market.study import MarketStudy
from heatprice.network.market.trade import Trade
from heatprice.network.thermal.result import ThermalFlow
from heatprice.network.thermal.tree import loop_pipes

_CURTAILED_SHARE_TO_TELL = 0.01


def assumptions(case: MarketCase) -> Iterator[str]:
    """What was assumed or left empty, for want of a key."""
    if loop_pipes(case) and (unknown := [name for name, p in case.pipes.items() if p.length_km is None]):
        yield f"In a loop, pipes without length_km count as {ASSUMED_LENGTH_KM:g} km: {', '.join(unknown)}."
    network = case.market.network
    if (network or case.market.household) and not (network and network.connected_load_mw):
        yield "Without market.network.connected_load_mw there is no standing cost, and so no household cost."
    if lasting := [name for name, unit in case.bidders.items() if unit.lifetime_years is None]:
        yield f"Without lifetime_years there is no net present value for: {', '.join(lasting)}."
    if beyond := beyond_curve(case):
        yield f"These lie beyond their investment curve, and take its nearest end: {', '.join(beyond)}."
    if (known := known_prices(case)) and case.market.limits != "rules":
        yield "market.last_year and market.futures are not used, since market.limits is not rules."
    elif known and (own := [key for key in needed_prices(case) if key not in known]):
        yield f"Without last year's prices or futures, the limits take the case's own {', '.join(own)}."


def comparison_notes(study: MarketStudy) -> Iterator[str]:
    if study.comparison is None:
        return
    towns = study.comparison.towns
    if short := list(towns["town"][towns["saving_per_year"].isna()]):
        yield (
            f"These cannot meet their demand alone, so their cost is not compared: {', '.join(short)}. "
            "Give market.alone.backup_cost_per_mwh, or their price_per_mwh under market.alone.towns."
        )
    if swinging := list(towns["town"][~towns["alone_converged"]]):
        yield f"Alone, the full-load hours oscillate in: {', '.join(swinging)}. Their mean is taken."
    if study.trade.case.market.network is None:
        yield "Without market.network the pipes cost nothing, which favours joining."


def warnings(study: MarketStudy) -> Iterator[str]:
    trade, rounds = study.trade, study.trade.rounds
    if not rounds.converged:
        gap = np.abs(study.returns["full_load_hours"] - rounds.assumed[-1]).max()
        yield (
            f"The full-load hours oscillate, and did not converge in {len(rounds.assumed) - 1} rounds. The "
            f"result bids with the last rounds' mean, up to {readable(gap)} h from the hours achieved."
        )
    yield from shortages(trade)
    faults = {"above its capacity_mw": study.flows.above_capacity, "the wrong way": study.flows.wrong_way}
    for fault, steps in faults.items():
        counts = zip(trade.case.pipes, steps.sum(axis=0), strict=True)
        if pipes := [f"{name} in {count:,} step(s)" for name, count in counts if count]:
            yield (
                f"A pipe carries heat {fault}: {', '.join(pipes)}. "
                "The market ignores this; `heatprice dispatch` obeys it."
            )
    if study.thermal:
        yield from thermal_warnings(study.thermal, trade.mwh(trade.unserved_mw))
        sold_mwh = trade.mwh(trade.sold_mw)
        if (left_mwh := sold_mwh - trade.mwh(study.thermal.bidders_mw)) > _CURTAILED_SHARE_TO_TELL * sold_mwh:
            yield f"The network cannot take {readable(left_mwh)} MWh that bidders sold and are paid for."
    elif uncovered_mwh := trade.mwh(study.flows.uncovered_loss_mw):
        yield (
            f"No unit covers {readable(uncovered_mwh)} MWh of the pipes' losses, so no cost includes them. "
            "Name a market.system_unit that is large enough."
        )


def shortages(trade: Trade) -> Iterator[str]:
    if (short := trade.unserved_mw > 0).any():
        first = trade.conditions.times[short][0].tz_convert(trade.case.timezone)
        yield (
            f"The offers fall short: {readable(trade.mwh(trade.unserved_mw))} MWh are unserved in "
            f"{short.sum():,} step(s), first at {first:%Y-%m-%d %H:%M}."
        )


def thermal_warnings(thermal: ThermalFlow, unserved_mwh: float | None = None) -> Iterator[str]:
    """`unserved_mwh` is what a market left uncovered, if there is one."""
    figures = thermal.summary()
    if steps := figures["steps_below_limit"]:
        coldest = thermal.substations[thermal.feed_c.min(axis=0).argmin()]
        yield (
            f"A feed is below min_feed_c in {steps:,} of {thermal.conditions.steps:,} steps. "
            f"The lowest is {figures['min_feed_c']:.1f} °C, at {coldest}."
        )
    if shortfall_mwh := figures["thermal_shortfall_mwh"]:
        if unserved_mwh is None:
            cause = "the water arrives too cold, a pipe is too narrow or the units are too small"
        elif unserved_mwh:
            cause = (
                f"the offers fall short by {readable(unserved_mwh)} MWh, or the water cannot bring the heat"
            )
        else:
            cause = "offers cover all demand, but the water arrives too cold or a pipe is too narrow"
        yield f"Substations lack {readable(shortfall_mwh)} MWh: {cause}. thermal.csv says when."
