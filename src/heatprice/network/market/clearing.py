"""One uniform-price auction a step (Steinegger et al., 2.2.4). Tables are by step, then by bidder."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from heatprice.plant.series import Array

TOLERANCE_MW = 1e-9
_BID_DECIMALS = 6
MAX_ROUNDS = 200
_ROUNDS_IN_LAST_MEAN = 10
_TOLERANCE_HOURS = 0.01


@dataclass(frozen=True)
class Clearing:
    """Where no heat is sold, the price is NaN and the marginal bidder is -1."""

    price: Array
    marginal: NDArray[np.intp]
    output_mw: Array


def bids(lcoh: Array, floor: Array, cap: Array) -> Array:
    """Levelised costs within their limits, rounded so that equal costs tie."""
    bid = np.maximum(lcoh, floor)
    return np.minimum(bid, cap, out=bid).round(_BID_DECIMALS, out=bid)


def clear(bid: Array, offer_mw: Array, demand_mw: Array) -> Clearing:
    """Take offers from the lowest bid up. Bids at the price share what is left, by the size of their offers.

    >>> cleared = clear(np.array([[30.0, 10.0, 30.0]]), np.array([[2.0, 5.0, 6.0]]), np.array([9.0]))
    >>> cleared.price.tolist(), cleared.marginal.tolist(), cleared.output_mw.tolist()
    ([30.0], [0], [[1.0, 5.0, 3.0]])
    """
    bid = np.where(offer_mw > 0, bid, np.inf)  # an empty offer never sets the price
    steps = np.arange(len(bid))
    order = np.argsort(bid, axis=1) + (steps * bid.shape[1])[:, None]  # places in the flattened table
    stacked_mw = offer_mw.take(order).cumsum(axis=1)
    needed_mw = np.minimum(demand_mw - TOLERANCE_MW, stacked_mw[:, -1])
    last = np.argmax(stacked_mw >= needed_mw[:, None], axis=1)
    trades = (demand_mw > 0) & (stacked_mw[:, -1] > 0)
    price = np.where(trades, bid.take(order[steps, last]), np.nan)

    at_price = bid == price[:, None]
    below_mw, tied_mw = offer_mw * (bid < price[:, None]), offer_mw * at_price
    share = np.clip((demand_mw - below_mw.sum(axis=1)) / np.where(trades, tied_mw.sum(axis=1), 1), 0, 1)
    return Clearing(price, np.where(trades, at_price.argmax(axis=1), -1), below_mw + share[:, None] * tied_mw)


@dataclass(frozen=True)
class Rounds:
    assumed: list[Array]  # the hours that each round bids with; the last round is the result
    converged: bool


def settle_hours(first_hours: Array, achieve: Callable[[Array], Array]) -> Rounds:
    """Assume the hours that the round before achieved, until they repeat. A cycle ends with its mean.

    Bids and full-load hours depend on each other, and this loop settles both (Steinegger et al., 2.2.5).

    >>> settle_hours(np.array([6.0]), lambda hours: np.maximum(hours - 2, 3))
    Rounds(assumed=[array([6.]), array([4.]), array([3.])], converged=True)
    >>> settle_hours(np.array([6.0]), lambda hours: 10 - hours)
    Rounds(assumed=[array([6.]), array([4.]), array([5.])], converged=False)
    """
    assumed = [first_hours]
    while True:
        achieved = achieve(assumed[-1])
        repeats = np.abs(np.array(assumed) - achieved).max(axis=1) <= _TOLERANCE_HOURS
        if repeats[-1]:
            return Rounds(assumed, converged=True)
        if repeats.any() or len(assumed) == MAX_ROUNDS:
            since = int(repeats.argmax()) if repeats.any() else -_ROUNDS_IN_LAST_MEAN
            return Rounds([*assumed, np.mean(assumed[since:], axis=0)], converged=False)
        assumed.append(achieved)
