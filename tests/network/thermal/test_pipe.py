"""One pair of lines against the closed form, and against water followed in small parcels."""

import numpy as np
import pytest

from heatprice.network.case import Pipe
from heatprice.network.thermal.pipe import PipePair
from tests.network.market.cases import MAIN


def pair(step_s, start_c, **keys):
    return PipePair(Pipe.model_validate({"from": "a", "to": "b", **MAIN, **keys}), step_s, start_c, 60, 10)


def run(pipe, kg, supply_in_c, return_in_c=60, ground_c=10):
    """One step's mean outlet temperatures."""
    pipe.follow_ground(ground_c)
    flow = pipe.passage(kg)
    pipe.advance(flow, supply_in_c, return_in_c)
    return flow.supply_base_c + flow.through * supply_in_c, flow.return_base_c + flow.through * return_in_c


@pytest.mark.parametrize("step_s", [60, 900, 3600, 86400])
@pytest.mark.parametrize("direction", [1, -1])
def test_delay_and_steady_drop_at_any_step_length(step_s, direction):
    pipe = pair(step_s, start_c=10)
    outlet_c = np.array([run(pipe, direction * 200 * step_s, 120)[0] for _ in range(3 + 10_000 // step_s)])
    drop_k = 120 - outlet_c[-1]
    assert drop_k == pytest.approx(0.6528, abs=5e-5)
    assert 200 * 4200 * drop_k / 1e6 == pytest.approx(0.5484, abs=5e-5)
    assert step_s * np.sum(1 - (outlet_c - 10) / (outlet_c[-1] - 10)) == pytest.approx(9425, abs=0.5)
    assert np.sum((outlet_c > 10.001) & (outlet_c < 119)) == 1  # the front stays sharp


def test_standing_water_cools_towards_the_ground():
    pipe = pair(86400, start_c=120)
    for _ in range(10):
        run(pipe, 0, 120)
    remains = np.exp(-0.5 * 864_000 / (960 * 4200 * np.pi / 16))
    assert (pipe.supply_end_c(at_child=True), pipe.return_end_c()) == pytest.approx(
        10 + np.array([110, 50]) * remains
    )


def test_flows_that_stop_and_reverse_match_a_line_of_parcels():
    """The parcels move a place at a time, and cool by Newton's law in small steps."""
    random, step_s, parcels = np.random.default_rng(1), 900, 40
    pipe = pair(step_s, start_c=100, length_km=0.4, diameter_m=0.15, loss_w_per_m_k=0.4)
    lines, lost_kg_k = np.array([[100.0] * parcels, [60.0] * parcels]), 0.0
    cooling_per_s = 0.4 / (960 * 4200 * np.pi * 0.15**2 / 4)

    def cool(seconds, ground_c):
        nonlocal lost_kg_k
        drop_k = (lines - ground_c) * cooling_per_s * seconds * (1 - cooling_per_s * seconds / 2)
        lines[:] -= drop_k
        lost_kg_k += drop_k.sum() * pipe.kg / parcels

    for step in range(120):
        moves, ground_c = random.choice([0, 0, 3, -5, 11, -17, 40, 70, -55]), 10 + 5 * np.sin(step / 20)
        inlets_c, outlets_c = random.uniform([90, 40], [130, 70]), []
        for _ in range(abs(moves)):
            cool(step_s / abs(moves) / 2, ground_c)
            for line, way, inlet_c in zip(lines, (np.sign(moves), -np.sign(moves)), inlets_c, strict=True):
                outlets_c.append(line[-1 if way > 0 else 0])
                line[:] = [inlet_c, *line[:-1]] if way > 0 else [*line[1:], inlet_c]
            cool(step_s / abs(moves) / 2, ground_c)
        found_c = run(pipe, moves * pipe.kg / parcels, *inlets_c, ground_c)
        if moves:
            assert found_c == pytest.approx(np.reshape(outlets_c, (-1, 2)).mean(axis=0), abs=0.02)
        else:
            cool(step_s, ground_c)
    assert sum(pipe.lost()) == pytest.approx(lost_kg_k, rel=1e-3)
    assert pipe.stored() == pytest.approx(lines.sum() * pipe.kg / parcels, rel=2e-4)
