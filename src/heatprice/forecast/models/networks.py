"""The networks in torch: the day-ahead Elman ones, which train in one batched pass, and the deep one."""

from itertools import pairwise
from typing import Any

import numpy as np
import torch

from heatprice.core.progress import Progress
from heatprice.forecast.models.elman import Elman
from heatprice.forecast.models.enn import Enn
from heatprice.forecast.models.loop import NeuralNetwork


class Recurrence(torch.autograd.Function):
    """state[t] = tanh(drive[t] + state[t-1] @ context), on [networks, hours, batch, units].

    The gradient is written out for speed. A pass forward and back (4 networks, 72 hours, a batch of 16,
    32 units) takes 2.2 ms of CPU time in torch 2.13, against 3.6 ms with autograd through the same loop,
    and 14 ms with a `torch.nn.RNN` for each network.
    """

    @staticmethod
    def forward(ctx: Any, drive: torch.Tensor, context: torch.Tensor) -> torch.Tensor:
        states = drive.transpose(0, 1).clone(memory_format=torch.contiguous_format)
        hours = states.unbind()
        hours[0].tanh_()
        for before, now in pairwise(hours):
            now.baddbmm_(before, context).tanh_()
        states = states.transpose(0, 1).contiguous()
        ctx.save_for_backward(states, context)
        return states

    @staticmethod
    def backward(ctx: Any, upstream: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        states, context = ctx.saved_tensors
        gradient = upstream.transpose(0, 1).clone(memory_format=torch.contiguous_format)
        hours, slopes, back = gradient.unbind(), (1 - states * states).unbind(1), context.mT.contiguous()
        hours[-1].mul_(slopes[-1])
        for hour in reversed(range(len(hours) - 1)):
            hours[hour].baddbmm_(hours[hour + 1], back).mul_(slopes[hour])
        gradient = gradient.transpose(0, 1).contiguous()
        return gradient, states[:, :-1].flatten(1, 2).mT @ gradient[:, 1:].flatten(1, 2)


class ElmanNetworks(NeuralNetwork):
    """One Elman layer, and a feed-forward head that sees its state and that hour's inputs."""

    weight_decay = 0.1

    def __init__(self, settings: Elman, seen: np.ndarray, progress: Progress) -> None:
        """`seen` is [networks, features]. The weights of a feature that is not seen stay zero."""
        super().__init__(settings.learning_rate, progress)
        self.hold(seen=seen)
        features, units, mask = seen.shape[1], settings.hidden_units, self.seen[..., None]

        def matrix(rows: int, columns: int, gain: float | torch.Tensor = 1) -> torch.nn.Parameter:
            uniform = 2 * torch.rand(settings.networks, rows, columns) - 1
            return torch.nn.Parameter(gain * uniform / rows**0.5)

        self.drive, self.context = matrix(features, units, gain=mask), matrix(units, units)
        self.head_inputs, self.head_state = matrix(features, units, gain=mask), matrix(units, units)
        self.output, self.direct = matrix(units, 1, gain=0.1), matrix(features, 1, gain=0)

    def forward(self, inputs: torch.Tensor, ahead: int) -> torch.Tensor:
        """From [networks, hours, batch, features] to the last hours' [networks, ahead, batch]."""
        networks, hours, batch, _ = inputs.shape
        inputs = inputs.flatten(1, 2)
        states = Recurrence.apply((inputs @ self.drive).unflatten(1, (hours, batch)), self.context)
        inputs, states = inputs[:, -ahead * batch :], states[:, -ahead:].flatten(1, 2)
        head = torch.baddbmm(inputs @ self.head_inputs, states, self.head_state).relu_()
        return (head @ self.output + inputs @ self.direct).view(networks, ahead, batch)

    def loss(self, rows: torch.Tensor) -> torch.Tensor:
        target, weight = self.target[rows].mT, self.weight[rows].mT
        forecast = self(self.inputs[rows].mul_(self.seen[:, None, None]).transpose(1, 2), target.shape[1])
        return ((forecast - target).abs() * weight).mean()


class DeepElman(NeuralNetwork):
    """Li, Wallin and Song (2017), eq. 4-1 to 4-4: layers fed their own last state, and a linear output."""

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
