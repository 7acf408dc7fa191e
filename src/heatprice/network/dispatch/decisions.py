"""The on/off decisions of a programme. Once they are fixed it is linear, and its duals are prices."""

from collections.abc import Iterable
from dataclasses import dataclass

from heatprice.network.dispatch.commitment import Commitment
from heatprice.network.dispatch.programme import Programme
from heatprice.network.dispatch.solver import search

GAP = 0.001


@dataclass(frozen=True)
class Decided:
    programme: Programme  # linear, with every decision fixed
    bound: float  # no plan has a lower objective
    timed_out: bool


def decide(
    programme: Programme,
    commitments: Iterable[Commitment],
    step_hours: float,
    time_limit_s: float,
    gap: float = GAP,
) -> Decided:
    """The best decisions found in the time. There are always some, unless no plan keeps every limit."""
    found = search(programme, gap, time_limit_s)
    return Decided(programme.with_decisions(found.values), found.bound, found.timed_out)
