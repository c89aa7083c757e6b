"""A network's weights, and three rules for training them. Each rule yields the MSE of every epoch."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from forecastlib.models.networks import steps
from forecastlib.models.networks.lanes import LANES
from forecastlib.series import Array


class Network:
    """Layers of weights, padded into the one array that the compiled steps use."""

    def __init__(self, layers: Sequence[Array], activation: str, output: str) -> None:
        self.sizes = np.array([len(layers[0]) - 1] + [layer.shape[1] for layer in layers], dtype=np.int64)
        names = [activation] * (len(layers) - 1) + [output]
        self.kinds = np.array([steps.ACTIVATIONS.index(name) for name in names], dtype=np.int64)
        width = LANES * math.ceil(self.sizes[1:].max() / LANES)
        self.weights = np.zeros((len(layers), self.sizes.max() + 1, width))
        self.in_use = np.zeros(self.weights.shape, dtype=bool)
        for number, layer in enumerate(layers):
            self.weights[number, : len(layer), : layer.shape[1]] = layer
            self.in_use[number, : len(layer), : layer.shape[1]] = True

    def layers(self) -> list[Array]:
        shapes = enumerate(zip(self.sizes[:-1], self.sizes[1:], strict=True))
        return [self.weights[number, : below + 1, :units].copy() for number, (below, units) in shapes]

    def outputs(self, inputs: Array) -> Array:
        return steps.outputs(np.ascontiguousarray(inputs), self.weights, self.sizes, self.kinds)

    def jacobian(self, inputs: Array) -> Array:
        return steps.jacobian(np.ascontiguousarray(inputs), self.weights, self.sizes, self.kinds)

    def try_change(self, change: Array, inputs: Array, targets: Array, limit: float) -> Array | None:
        """Keep the change and return the new errors if their MSE is below `limit`; otherwise undo it."""
        before = self.weights.copy()
        self.weights[self.in_use] += change
        errors = targets - self.outputs(inputs)
        if _mse(errors) < limit:
            return errors
        self.weights = before
        return None


def _mse(errors: Array) -> float:
    return float(errors @ errors) / len(errors)


def by_pattern(
    network: Network, inputs: Array, targets: Array, rate: float, momentum: float, epochs: int, goal: float
) -> Iterator[float]:
    """The textbook rule: an update after every pattern."""
    changes = np.zeros_like(network.weights)
    # Compiled code cannot hear Ctrl-C, so it hands back control every few hundredths of a second.
    stretch = max(1, 50_000_000 // (len(targets) * int(network.in_use.sum())))
    while epochs:
        losses = steps.train_by_pattern(
            inputs,
            targets,
            network.weights,
            changes,
            network.sizes,
            network.kinds,
            rate,
            momentum,
            min(stretch, epochs),
            goal,
        )
        epochs -= len(losses)
        if losses[-1] <= goal or not epochs:
            # The weights moved during the epoch, so judge the goal, and the last epoch, by where they ended.
            losses[-1] = _mse(targets - network.outputs(inputs))
        yield from losses.tolist()
        if not goal < losses[-1] < np.inf:
            return


def adaptive(
    network: Network, inputs: Array, targets: Array, rate: float, momentum: float, epochs: int, goal: float
) -> Iterator[float]:
    """Batch descent with momentum and an adaptive rate, by the documented rules of MATLAB's `traingdx`."""
    errors, change = targets - network.outputs(inputs), np.zeros(network.in_use.sum())
    for _ in range(epochs):
        loss, downhill = _mse(errors), 2 * errors @ network.jacobian(inputs) / len(errors)
        change = momentum * change + (1 - momentum) * rate * downhill
        new_errors = network.try_change(change, inputs, targets, limit=1.04 * loss)
        if new_errors is None:
            rate, change = 0.7 * rate, np.zeros_like(change)
        else:
            errors = new_errors
            rate *= 1.05 if _mse(errors) < loss else 1
        yield _mse(errors)
        if _mse(errors) <= goal:
            return


def levenberg_marquardt(
    network: Network, inputs: Array, targets: Array, rate: float, momentum: float, epochs: int, goal: float
) -> Iterator[float]:
    """Damped Gauss-Newton steps, with the damping schedule of MATLAB's `trainlm`. It needs no rate or momentum."""
    errors, damping = targets - network.outputs(inputs), 1e-3
    for _ in range(epochs):
        jacobian = network.jacobian(inputs)
        curvature, downhill, new_errors = jacobian.T @ jacobian, errors @ jacobian, None
        while new_errors is None and damping <= 1e10:
            change = np.linalg.solve(curvature + damping * np.eye(len(downhill)), downhill).astype(float)
            new_errors = network.try_change(change, inputs, targets, limit=_mse(errors))
            # The floor keeps the matrix invertible when there are more weights than patterns.
            damping = 10 * damping if new_errors is None else max(damping / 10, 1e-12 * np.trace(curvature), 1e-20)
        errors = errors if new_errors is None else new_errors
        yield _mse(errors)
        if new_errors is None or _mse(errors) <= goal:
            return


RULES = {"pattern": by_pattern, "adaptive": adaptive, "lm": levenberg_marquardt}
