"""The models' arithmetic, against hand calculations and the libraries that train them."""

from math import tanh

import lightgbm
import numpy as np
import pytest
import torch

from heatprice.core.errors import InputError
from heatprice.core.progress import no_progress
from heatprice.forecast.importance import input_importance
from heatprice.forecast.models import elman, enn, trees
from heatprice.forecast.models.networks import DeepElman, ElmanNetworks, Recurrence
from tests.forecast.networks import MODELS, TEST_DAYS, fit


def weights_of(network):
    return {name: tensor.numpy() for name, tensor in network.state_dict().items()}


def test_the_papers_network_follows_its_equations_by_hand():
    settings = MODELS["enn"].model_copy(update={"hidden_units": 1})
    network = DeepElman(settings, *np.zeros((3, 1, 2, 1)), no_progress)
    chosen = {"ih_l0": 0.5, "hh_l0": -0.3, "ih_l1": 0.8, "hh_l1": 0.6}
    values = {f"rnn.weight_{name}": value for name, value in chosen.items()}
    values |= {"output.weight": 2.0, "output.bias": 0.1}
    network.start_from(
        {name: np.full_like(array, values.get(name, 0)) for name, array in weights_of(network).items()}
    )
    lower, upper = tanh(0.5 * 1), tanh(0.8 * tanh(0.5 * 1))
    upper_next = tanh(0.8 * tanh(0.5 * 2 - 0.3 * lower) + 0.6 * upper)
    by_hand = pytest.approx([2 * upper + 0.1, 2 * upper_next + 0.1], rel=1e-5)
    inputs = np.array([[[1], [2]]], dtype=np.float32)
    assert network(torch.from_numpy(inputs)).detach().numpy().ravel() == by_hand
    assert enn.run_network(weights_of(network), inputs)[0].ravel() == by_hand


def test_the_day_ahead_elman_step_by_hand():
    states = Recurrence.apply(torch.tensor([0.5, -1.0]).view(1, 2, 1, 1), torch.tensor([[[0.7]]]))
    assert states.ravel().tolist() == pytest.approx([tanh(0.5), tanh(-1 + 0.7 * tanh(0.5))])


def test_the_written_gradient_matches_finite_differences():
    random = np.random.default_rng(0)
    inputs = [
        torch.tensor(random.normal(size=size), requires_grad=True) for size in [(2, 5, 2, 3), (2, 3, 3)]
    ]
    assert torch.autograd.gradcheck(Recurrence.apply, inputs)


def test_the_day_ahead_networks_give_the_same_in_numpy_as_in_torch():
    random = np.random.default_rng(0)
    inputs = random.normal(size=(5, 12, 4)).astype(np.float32)
    network = ElmanNetworks(MODELS["elman"], np.ones((2, 4)), no_progress)
    network.start_from(
        {name: random.normal(0, 0.3, array.shape) for name, array in weights_of(network).items()}
    )
    in_torch = network(torch.from_numpy(inputs).transpose(0, 1).expand(2, -1, -1, -1), ahead=3).mT.detach()
    np.testing.assert_allclose(elman.run_networks(weights_of(network), inputs, 3), in_torch, atol=1e-5)


@pytest.mark.parametrize("slope", [1, 0])  # with no slope, the only tree is a bare leaf
def test_stored_trees_give_what_lightgbm_gives(slope):
    inputs = np.random.default_rng(0).normal(size=(500, 3)).astype(np.float32)
    examples = lightgbm.Dataset(inputs, 2 + slope * inputs[:, 0] * inputs[:, 1])
    booster = lightgbm.train({"verbosity": -1, "num_threads": 1}, examples, 10)
    walked = trees.walk(trees.flatten(booster.model_to_string()), inputs)
    np.testing.assert_allclose(walked, booster.predict(inputs, num_threads=1))


def test_another_seed_gives_another_model(history, trained):
    assert fit(history, "elman", seed=1).to_files() != trained("elman").to_files()


def test_fusion_weighs_one_network_for_each_weather_factor(trained):
    weights = trained("fusion").members[0].save()
    assert sum(weights[f"share/{name}"] for name in ("temperature", "solar", "wind")) == pytest.approx(1)
    assert weights["solar/rnn.weight_ih_l0"].shape[1] == 2 * 8  # demand and sun over the window


def test_importance_finds_the_inputs_that_made_the_demand(history, trained):
    rise_pct = input_importance(trained("ridge"), history, TEST_DAYS, seed=0)
    assert rise_pct["temperature"] > rise_pct["solar"] > 3 * abs(rise_pct["wind"])


@pytest.mark.skipif(torch.cuda.is_available(), reason="this machine has the accelerator")
def test_a_missing_accelerator_is_told_in_one_line(history):
    with pytest.raises(InputError, match="torch finds no cuda here"):
        fit(history, MODELS["elman"].model_copy(update={"accelerator": "cuda"}))
