"""What a user must be told about a result, since the market itself goes on regardless."""

from collections.abc import Iterator

import numpy as np

from heatprice.core.numbers import readable
from heatprice.network.market.case import MarketCase
from heatprice.network.market.study import ASSUMED_LENGTH_KM, MarketStudy
from heatprice.network.market.trade import Trade
from heatprice.network.thermal.flow import ThermalFlow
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
        yield from _thermal_warnings(study.thermal, trade.mwh(trade.sold_mw))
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


def _thermal_warnings(thermal: ThermalFlow, sold_mwh: float) -> Iterator[str]:
    figures = thermal.summary()
    if steps := figures["steps_below_limit"]:
        coldest = thermal.substations[thermal.feed_c.min(axis=0).argmin()]
        yield (
            f"A feed is below min_feed_c in {steps:,} of {thermal.conditions.steps:,} steps. "
            f"The lowest is {figures['min_feed_c']:.1f} °C, at {coldest}."
        )
    if shortfall_mwh := figures["thermal_shortfall_mwh"]:
        yield (
            f"Substations lack {readable(shortfall_mwh)} MWh, because the water is too cold or a pipe too "
            "narrow. thermal.csv says when."
        )
    if (curtailed_mwh := sold_mwh - figures["bidders_mwh"]) > _CURTAILED_SHARE_TO_TELL * sold_mwh:
        yield f"The network cannot take {readable(curtailed_mwh)} MWh that bidders sold and are paid for."
