"""The shipped example against the figures that Marguerite et al. give for their network."""

import numpy as np
import pandas as pd
import pytest

from heatprice.network.dispatch.accounts import summarise
from heatprice.synthetic.nantes import nantes_like_case
from heatprice.workflows.studies import dispatch
from tests.network.dispatch.cases import plan_of


@pytest.fixture(scope="module")
def example():
    return nantes_like_case()


def test_it_has_the_size_and_the_losses_of_the_papers_network(example):
    plan = plan_of(example)
    summary, pipes = summarise(plan), plan.case.pipes.values()
    assert (len(plan.case.nodes), len(pipes), len(plan.prices)) == (23, 22, 8760)
    assert sum(pipe.length_km for pipe in pipes) == pytest.approx(22)
    assert (min(p.capacity_mw for p in pipes), max(p.capacity_mw for p in pipes)) == (1.8, 61)
    assert summary["demand_mwh"] == pytest.approx(118_000, abs=1)
    assert summary["loss_mwh"] / summary["produced_mwh"] == pytest.approx(0.11, abs=0.005)
    assert summary["unserved_mwh"] == 0
    waste = plan.case.units["incinerator"]
    assert np.mean(np.multiply(waste.lhv_gj_per_t, waste.feed_t_per_h)) * 0.75 / 3.6 == pytest.approx(
        28, abs=0.5
    )


def test_it_is_the_default_and_can_be_passed_back(example, heatprice, monkeypatch, tmp_path):
    def first_week(node):
        if isinstance(node, dict):
            return {key: first_week(child) for key, child in node.items()}
        return node[:168] if isinstance(node, list) else node

    monkeypatch.setattr(dispatch, "nantes_like_case", lambda seed: first_week(example))
    assert "synthetic" in heatprice("dispatch", "out=first").stdout
    assert heatprice("dispatch", "case=first/example/case.yaml", "out=again").code == 0
    costs = pd.read_csv("first/scenarios.csv", index_col="scenario")["total_cost"]
    assert costs["store"] <= costs["base"] < costs["solar"]
    assert (tmp_path / "again/scenarios.csv").read_text() == (tmp_path / "first/scenarios.csv").read_text()
    assert "seven-day moving mean</figcaption>" in (tmp_path / "first/report.html").read_text(
        encoding="utf-8"
    )
