"""The network of Li, Wallin and Song (2017) in torch."""

import numpy as np
import torch

from heatprice.core.progress import Progress
from heatprice.forecast.models.enn import Enn
from heatprice.forecast.models.loop import NeuralNetwork


class DeepElman(NeuralNetwork):
    """Hidden layers that are each fed their own last state, and a linear output (eq. 4-1 to 4-4)."""

    def __init__(
        self,
        settings: Enn,
        inputs: np.ndarray,
        target: np.ndarray,
        weight: np.ndarray,
        progress: Progress,
    ) -> None:
        super().__init__(settings.learning_rate, progress)
        self.hold(inputs=inputs, target=target, weight=weight)
        self.rnn = torch.nn.RNN(inputs.shape[-1], settings.hidden_units, settings.layers, batch_first=True)
        self.output = torch.nn.Linear(settings.hidden_units, target.shape[-1])
        for layer in range(1, settings.layers):  # or the signal fades on its way through eight layers
            torch.nn.init.orthogonal_(getattr(self.rnn, f"weight_ih_l{layer}"))

    def forward(self, supervectors: torch.Tensor) -> torch.Tensor:
        """From [batch, steps, inputs] to the demand of each next half window."""
        return self.output(self.rnn(supervectors)[0])

    def loss(self, rows: torch.Tensor) -> torch.Tensor:
        return ((self(self.inputs[rows]) - self.target[rows]).abs() * self.weight[rows]).mean()
