"""Bids, the auction and the hours loop."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from heatprice.network.market import findings
from heatprice.network.market.clearing import bids, clear, settle_hours
from heatprice.network.market.trade import clear_case
from tests.network.market.cases import SMALL, case_of, one_node, source, study_of

ROUNDS = [  # hours assumed, bids in the third hour, prices
    ([7665, 7665, 7665, 7665], [10, 37, 36, 74], [10, 10, 36, 64]),
    ([7665, 2190, 3285, 0], [10, 67, 68, 150], [10, 10, 67, 96]),
    ([7665, 3285, 2190, 0], [10, 53, 96, 150], [10, 10, 53, 100]),
]


def test_the_small_case_round_by_round():
    trade = clear_case(case_of(SMALL))
    assert trade.rounds.converged
    for assumed, (hours, third_bids, prices) in zip(trade.rounds.assumed, ROUNDS, strict=True):
        bid = bids(trade.offers.lcoh(assumed), *trade.limits.by_step(trade.conditions))
        assert_allclose(assumed, hours)
        assert bid[2].tolist() == third_bids
        assert clear(bid, trade.offers.offer_mw, trade.demand_mw).price.tolist() == prices
    assert trade.prices()["marginal_unit"].tolist() == ["mill", "mill", "wood", "chp"]


def test_running_costs_of_every_kind():
    burns = {"capacity_mw": 1, "fuel": "gas", "efficiency": 0.5}
    document = one_node(
        1,
        boiler={"kind": "boiler", **burns, "variable_om_per_mwh": 3},
        chp={"kind": "chp", **burns, "electric_efficiency": 0.4},
        pump={"kind": "heat_pump", "capacity_mw": 1, "cop": 4},
        rod={"kind": "electric_boiler", "capacity_mw": 1, "efficiency": 0.8},
        mill=source(7),
        sun={"kind": "solar", "capacity_mw": 1},
    )
    gas = {"price_per_mwh": 20, "tax_per_mwh": 4, "co2_t_per_mwh": 0.2}  # 34 with its CO2
    trade = clear_case(case_of(document, fuels={"gas": gas}, co2_price=50, electricity_price=100))
    assert_allclose(trade.bids[0], [71, -12, 25, 125, 7, 0])
    assert trade.average_price == -12


def by_hand(offers, demand_mw):
    """The auction as it would be done on paper, one price level after another."""
    price, sold = np.nan, [0.0] * len(offers)
    for level in sorted({bid for bid, mw in offers if mw}):
        if demand_mw - sum(sold) < 1e-9:
            break
        price, share = level, min(1, (demand_mw - sum(sold)) / sum(mw for bid, mw in offers if bid == level))
        sold = [mw * share if bid == level else had for (bid, mw), had in zip(offers, sold, strict=True)]
    return price, sold


@given(st.integers(0, 10**6), st.integers(1, 8))
def test_the_auction_agrees_with_one_done_by_hand(seed, bidders):
    random = np.random.default_rng(seed)
    bid, offer_mw = random.integers(-2, 3, (30, bidders)) * 1.0, random.integers(0, 4, (30, bidders)) / 10
    demand_mw = random.integers(0, 2 * bidders + 1, 30) / 10  # often exactly at the end of an offer
    cleared = clear(bid, offer_mw, demand_mw)
    for step in range(30):
        offers = list(zip(bid[step], offer_mw[step], strict=True))
        price, sold = by_hand(offers, demand_mw[step])
        assert_allclose(cleared.price[step], price)
        assert_allclose(cleared.output_mw[step], sold, atol=1e-12)
        assert cleared.marginal[step] == next(
            (i for i, (b, mw) in enumerate(offers) if b == price and mw), -1
        )


def test_costs_that_differ_only_by_rounding_tie():
    study = study_of(one_node(8, first=source(0.1 + 0.2, 30), second=source(0.3, 10)))
    assert_allclose(study.output().iloc[0], [6, 2])
    assert study.trade.prices()["marginal_unit"].iloc[0] == "first"


def test_without_demand_or_offer_there_is_no_price():
    study = study_of(one_node([0, 4, 4], mill=source(9, availability=[1, 0, 1])))
    assert study.trade.prices()["marginal_unit"].isna().tolist() == [True, True, False]
    assert_allclose(study.trade.prices()["clearing_price"], [np.nan, np.nan, 9])
    assert (study.trade.average_price, study.summary()["unserved_mwh"]) == (9, 4)


def test_a_shortage_runs_everything_and_names_its_first_step():
    document = one_node([5, 30], cheap=source(1), dear=source(8), backup=source(50, 4))
    study = study_of(document, step_minutes=15, market={"system_unit": "backup"})
    assert study.output().to_numpy().tolist() == [[5, 0, 0], [10, 10, 4]]
    assert study.trade.clearing.price.tolist() == [1, 8]
    assert study.operation_cost_per_mwh == pytest.approx(4 * 50 / 29)
    assert list(findings.warnings(study)) == [
        "The offers fall short: 1.50 MWh are unserved in 1 step(s), first at 2025-01-01 00:15."
    ]


def test_the_step_length_changes_no_yearly_figure():
    hourly, short = (study_of(SMALL, step_minutes=minutes).summary() for minutes in (60, 15))
    assert short == hourly


def test_a_long_case_clears_like_its_pattern():
    south = {"south": {"demand_mw": [5, 15, 25, 55] * 150}}
    trade = clear_case(case_of(SMALL, nodes=south, electricity_price=[50, 50, 60, 25] * 150))
    assert trade.clearing.price.tolist() == [10, 10, 53, 100] * 150


def test_a_cycle_ends_with_the_mean_of_its_own_rounds():
    following = {100: 10, 10: 20, 20: 60, 60: 10.005}
    rounds = settle_hours(np.array([100.0]), lambda hours: np.array([following[hours[0]]]))
    assert (np.ravel(rounds.assumed).tolist(), rounds.converged) == ([100, 10, 20, 60, 30], False)


def test_a_loop_that_never_repeats_ends_after_200_rounds():
    rounds = settle_hours(np.array([1.0]), lambda hours: hours + 1)
    assert (len(rounds.assumed), rounds.assumed[-1][0], rounds.converged) == (201, 195.5, False)


def test_no_convergence_is_a_result_with_a_warning(monkeypatch):
    monkeypatch.setattr("heatprice.network.market.clearing.MAX_ROUNDS", 2)
    study = study_of(SMALL)
    assert study.summary()["converged"] is False
    assert "did not converge in 2 rounds" in next(findings.warnings(study))
