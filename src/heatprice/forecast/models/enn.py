"""The Elman network of Li, Wallin and Song (2017, section 4.1), and the fusion of several (section 4.2).

Supervector k-1 holds each z-scored series over a window, and gives the demand of the next half window.
`enn` is one network on all the dataset's weather. `fusion` is one network for each weather factor, trained
apart and then weighted by least squares.
"""

from collections.abc import Mapping
from typing import Literal, Self

import numpy as np

from heatprice.forecast.features.timeline import Timeline
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.models.member import Count, Member, NetworkTraining, Training
from heatprice.forecast.storage import Arrays, prefixed, under

CONTEXT_HOURS = 24  # the network runs over this many hours of supervectors before it is read
_MAX_SEQUENCES = 8000
_BATCH = 32

WindowHours = Literal[2, 4, 8]


class Enn(NetworkTraining, Member):
    name: Literal["enn", "fusion"] = "enn"
    window_hours: WindowHours = 4
    layers: Count = 4
    hidden_units: Count = 24

    @property
    def supervector_hours(self) -> int:
        return self.window_hours

    def fit(self, training: Training) -> Self:
        from heatprice.forecast.models import loop
        from heatprice.forecast.models.networks import DeepElman

        data, factors = training.supervectors, training.spec.inputs
        groups = list(factors) if self.name == "fusion" else ["+".join(factors)]
        ends = _ends(training.sample(_MAX_SEQUENCES), self.window_hours)
        series = _z_scored(data.timeline, data.zscore)
        hours = ends[..., None] + np.arange(self.window_hours // 2)
        target = data.zscore.apply("demand_mw", data.timeline.actual_mw[hours])
        usable = np.isin(ends, data.origins)[..., None] & np.isfinite(target)
        weights: Arrays = {}
        outputs = []
        for place, group in enumerate(groups):
            inputs = _supervectors(series, group, ends, self.window_hours)

            def progress(done: float, place: int = place) -> None:
                training.progress((place + done) / len(groups))

            whole = usable & inputs.any(axis=-1, keepdims=True)
            with loop.seeded(training.seed):
                network = DeepElman(self, inputs, np.nan_to_num(target), whole, progress)
            if self._weights:
                network.start_from(under(group, self._weights))
            batches = np.random.default_rng(training.seed).integers(len(inputs), size=(self.steps, _BATCH))
            own, training.curves[group] = loop.run(network, batches, self.accelerator)
            weights |= prefixed(group, own)
            outputs.append(run_network(own, inputs)[0][usable])
        shares = _shares(np.column_stack(outputs), target[usable])
        return self.load(weights | prefixed("share", dict(zip(groups, shares[:, None], strict=True))))

    def predict(self, windows: Windows) -> np.ndarray:
        """The networks feed their own forecasts back, step by step, with the coming weather."""
        zscore, past, ahead = windows.zscore, windows.past, windows.spec.ahead_hours
        window_hours, step = self.window_hours, self.window_hours // 2
        series = {name: zscore.apply(name, values) for name, values in windows.weather.items()}
        demand = np.pad(zscore.apply("demand_mw", windows.demand_mw), [(0, 0), (0, ahead + step)])
        series["demand_mw"] = demand
        states: dict[str, np.ndarray] = {}
        for origin in range(past, past + ahead, step):
            ends = np.array([origin]) if states else _ends(np.array(origin), window_hours)
            for group, share in sorted(under("share", self._weights).items()):
                inputs = _supervectors(series, group, ends, window_hours)
                output, states[group] = run_network(under(group, self._weights), inputs, states.get(group))
                demand[:, origin : origin + step] += share * output[:, -1]
        return zscore.invert("demand_mw", demand[:, : past + ahead][:, windows.spec.horizon])


def predict_half_window(model: Enn, timeline: Timeline, zscore: ZScore, origins: np.ndarray) -> np.ndarray:
    """The paper's own forecast, in MW: the half window from each origin, given the measured hours before."""
    series, weights, window_hours = _z_scored(timeline, zscore), model.save(), model.window_hours
    ends = _ends(origins, window_hours)
    parts = [
        share * run_network(under(group, weights), _supervectors(series, group, ends, window_hours))[0][:, -1]
        for group, share in sorted(under("share", weights).items())
    ]
    return zscore.invert("demand_mw", np.sum(parts, axis=0))


def run_network(
    weights: Arrays, inputs: np.ndarray, state: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Eq. 4-1 to 4-4 on [batch, steps, inputs]. Returns each step's output, and the layers' last states."""
    layers = sum(name.startswith("rnn.weight_hh") for name in weights)
    shape = (layers, len(inputs), weights["output.weight"].shape[1])
    state, outputs = np.zeros(shape) if state is None else state.copy(), []
    for signal in inputs.swapaxes(0, 1):
        for layer in range(layers):
            drive = signal @ weights[f"rnn.weight_ih_l{layer}"].T + weights[f"rnn.bias_ih_l{layer}"]
            context = state[layer] @ weights[f"rnn.weight_hh_l{layer}"].T + weights[f"rnn.bias_hh_l{layer}"]
            signal = state[layer] = np.tanh(drive + context)
        outputs.append(signal @ weights["output.weight"].T + weights["output.bias"])
    return np.stack(outputs, axis=1), state


def _shares(outputs: np.ndarray, target: np.ndarray) -> np.ndarray:
    """Non-negative least-squares weights that add up to one."""
    from scipy.optimize import nnls

    shares = nnls(outputs, target)[0] + 1e-9
    return shares / shares.sum()


def _z_scored(timeline: Timeline, zscore: ZScore) -> Arrays:
    series = {"demand_mw": timeline.demand_mw, **timeline.weather}
    return {name: zscore.apply(name, values) for name, values in series.items() if name in zscore.mean}


def _ends(origins: np.ndarray, window_hours: int) -> np.ndarray:
    """Where the supervectors that lead up to each origin end."""
    step = window_hours // 2
    return origins[..., None] + np.arange(step - CONTEXT_HOURS, 1, step)


def _supervectors(
    series: Mapping[str, np.ndarray], group: str, ends: np.ndarray, window_hours: int
) -> np.ndarray:
    """The demand and a group's weather in the window before each end. One that spans a gap is all zero."""
    hours = ends[..., None] + np.arange(-window_hours, 0)
    vectors = np.concatenate([series[name][..., hours] for name in ["demand_mw", *group.split("+")]], axis=-1)
    return np.where(np.isfinite(vectors).all(axis=-1, keepdims=True), vectors, 0)
