"""The networks' training loop: PyTorch Lightning, silent and with little overhead a step."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pytorch_lightning as lightning
import torch
from lightning_fabric.plugins.environments import LightningEnvironment
from lightning_fabric.utilities.exceptions import MisconfigurationException

from heatprice.core.errors import InputError
from heatprice.core.progress import Progress
from heatprice.forecast.storage import Arrays

_CURVE_POINTS = 25


class NeuralNetwork(lightning.LightningModule):
    """A network that holds its examples as buffers, so that a batch is only their row numbers."""

    weight_decay = 0.01

    def __init__(self, learning_rate: float, progress: Progress) -> None:
        super().__init__()
        self.learning_rate, self.progress = learning_rate, progress
        self.losses: list[torch.Tensor] = []

    def hold(self, **examples: np.ndarray) -> None:
        """Keep arrays on the network's device, outside its weights."""
        for name, array in examples.items():
            tensor = torch.from_numpy(np.ascontiguousarray(array, dtype=np.float32))
            self.register_buffer(name, tensor, persistent=False)

    def loss(self, rows: torch.Tensor) -> torch.Tensor:
        """The loss on some of the examples."""
        raise NotImplementedError

    def training_step(self, rows: torch.Tensor) -> torch.Tensor:
        loss = self.loss(rows)
        self.losses.append(loss.detach())
        self.progress(len(self.losses) / self.trainer.max_steps)
        return loss

    def configure_optimizers(self) -> dict[str, Any]:
        optimizer = torch.optim.AdamW(self.parameters(), weight_decay=self.weight_decay, fused=True)
        steps = max(self.trainer.max_steps, 10)  # a shorter cycle has no room to warm up
        cycle = torch.optim.lr_scheduler.OneCycleLR(optimizer, self.learning_rate, steps, pct_start=0.15)
        return {"optimizer": optimizer, "lr_scheduler": {"scheduler": cycle, "interval": "step"}}

    def on_before_optimizer_step(self, optimizer: torch.optim.Optimizer) -> None:
        torch.nn.utils.clip_grad_norm_(self.parameters(), 1.0, foreach=self.device.type != "mps")

    def start_from(self, weights: Arrays) -> None:
        """Take over the weights of an earlier fit."""
        self.load_state_dict({name: torch.tensor(weights[name]) for name in self.state_dict()})


def run(network: NeuralNetwork, batches: np.ndarray, accelerator: str) -> tuple[Arrays, list[float]]:
    """One step on each batch of row numbers. Returns the weights and the curve of the loss."""
    with _quiet_and_single_threaded():
        _trainer(accelerator, len(batches)).fit(network, iter(torch.from_numpy(batches)))
    losses = torch.stack(network.losses).cpu().numpy()
    weights = {name: tensor.cpu().numpy() for name, tensor in network.state_dict().items()}
    if not all(np.isfinite(array).all() for array in [losses, *weights.values()]):
        raise InputError(f"model.learning_rate: training diverged at {network.learning_rate:g}. Lower it.")
    return weights, [float(part.mean()) for part in np.array_split(losses, min(_CURVE_POINTS, len(losses)))]


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed the weights that are drawn in this block, and leave the caller's generator as it was."""
    with torch.random.fork_rng(devices=[]):
        torch.default_generator.manual_seed(seed)
        yield


def _trainer(accelerator: str, steps: int) -> lightning.Trainer:
    try:
        return lightning.Trainer(
            accelerator=accelerator,
            devices=1,
            max_steps=steps,
            max_epochs=1,
            barebones=True,
            plugins=[LightningEnvironment()],  # one process, even inside a SLURM or MPI job
        )
    except MisconfigurationException:
        raise InputError(
            f"model.accelerator: torch finds no {accelerator} here. Use model.accelerator=cpu."
        ) from None


@contextmanager
def _quiet_and_single_threaded() -> Iterator[None]:
    """These matrices are too small to share out, and one thread gives the same sums on any core count."""
    loggers = [logging.getLogger(name) for name in ("pytorch_lightning", "lightning_fabric")]
    levels, threads = [logger.level for logger in loggers], torch.get_num_threads()
    for logger in loggers:
        logger.setLevel(logging.ERROR)
    torch.set_num_threads(1)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except SystemExit as stop:  # Lightning turns Ctrl-C into an exit
        if isinstance(stop.__context__, KeyboardInterrupt):
            raise stop.__context__ from None
        raise
    finally:
        torch.set_num_threads(threads)
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
