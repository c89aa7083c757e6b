"""A network's weights, and five rules for training them. Each rule yields the MSE after every epoch."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from forecastlib.models.arithmetic import cross_products, dot, solve, weighted_sum
from forecastlib.models.networks import steps
from forecastlib.models.networks.lanes import LANES
from forecastlib.series import Array


class Plan(NamedTuple):
    """The settings that a rule may use."""

    rate: float
    momentum: float
    epochs: int
    goal: float
    watched: bool = False  # whether someone looks at the weights after every epoch


class Network:
    """Layers of weights, padded into the one array that the compiled steps use."""

    def __init__(self, layers: Sequence[Array], activation: str, output: str) -> None:
        self.sizes = np.array(
            [len(layers[0]) - 1] + [layer.shape[1] for layer in layers], dtype=np.int64
        )
        names = [activation] * (len(layers) - 1) + [output]
        self.kinds = np.array(
            [steps.ACTIVATIONS.index(name) for name in names], dtype=np.int64
        )
        width = LANES * math.ceil(self.sizes[1:].max() / LANES)
        self.weights = np.zeros((len(layers), self.sizes.max() + 1, width))
        self.in_use = np.zeros(self.weights.shape, dtype=bool)
        for number, layer in enumerate(layers):
            self.weights[number, : len(layer), : layer.shape[1]] = layer
            self.in_use[number, : len(layer), : layer.shape[1]] = True

    @cached_property
    def workspace(self) -> tuple[Array, Array]:
        layers, inputs, units = self.weights.shape
        return np.ones((layers + 1, max(inputs, units + 1))), np.zeros((layers, units))

    def layers(self) -> list[Array]:
        shapes = enumerate(zip(self.sizes[:-1], self.sizes[1:], strict=True))
        return [
            self.weights[number, : below + 1, :units].copy()
            for number, (below, units) in shapes
        ]

    def outputs(self, inputs: Array) -> Array:
        result, signals = np.empty(len(inputs)), self.workspace[0]
        steps.outputs(
            np.ascontiguousarray(inputs),
            self.weights,
            self.sizes,
            self.kinds,
            signals,
            result,
        )
        return result

    def jacobian(self, inputs: Array) -> Array:
        result = np.empty((len(inputs), np.count_nonzero(self.in_use)))
        steps.jacobian(
            np.ascontiguousarray(inputs),
            self.weights,
            self.sizes,
            self.kinds,
            *self.workspace,
            result,
        )
        return result

    def downhill(self, inputs: Array, errors: Array) -> Array:
        """Minus the gradient of the MSE."""
        return 2 * weighted_sum(errors, self.jacobian(inputs)) / len(errors)

    def try_change(
        self, change: Array, inputs: Array, targets: Array, limit: float
    ) -> Array | None:
        """Keep the change and return the new errors if their MSE is below `limit`; otherwise undo it."""
        before = self.weights.copy()
        self.weights[self.in_use] += change
        errors = targets - self.outputs(inputs)
        if _mse(errors) < limit:
            return errors
        self.weights = before
        return None


def _mse(errors: Array) -> float:
    return dot(errors, errors) / len(errors)


def by_pattern(
    network: Network, inputs: Array, targets: Array, plan: Plan
) -> Iterator[float]:
    """The textbook rule: an update after every pattern."""
    rate, momentum, epochs, goal, watched = plan
    arrays = (
        inputs,
        targets,
        network.weights,
        np.zeros_like(network.weights),
        network.sizes,
        network.kinds,
    )
    # Compiled code cannot hear Ctrl-C, so it hands back control every few hundredths of a second.
    stretch = (
        1
        if watched
        else max(1, 50_000_000 // (len(targets) * int(network.in_use.sum())))
    )
    while epochs:
        losses = np.zeros(min(stretch, epochs))
        losses = losses[
            : steps.train_by_pattern(
                *arrays, rate, momentum, goal, *network.workspace, losses
            )
        ]
        epochs -= len(losses)
        if losses[-1] <= goal or not epochs:
            # The weights moved during the epoch, so judge the goal, and the last epoch, by where they ended.
            losses[-1] = _mse(targets - network.outputs(inputs))
        yield from losses.tolist()
        if not goal < losses[-1] < np.inf:
            return


def adaptive(
    network: Network, inputs: Array, targets: Array, plan: Plan, adapts: bool = True
) -> Iterator[float]:
    """Batch descent with momentum, by the documented rules of MATLAB's `traingdx` or, at a fixed rate, `traingdm`."""
    rate, momentum, epochs, goal, _ = plan
    errors, change = targets - network.outputs(inputs), np.zeros(network.in_use.sum())
    for _ in range(epochs):
        loss, downhill = _mse(errors), network.downhill(inputs, errors)
        change = momentum * change + (1 - momentum) * rate * downhill
        new_errors = network.try_change(
            change, inputs, targets, limit=1.04 * loss if adapts else np.inf
        )
        if new_errors is None:
            rate, change = 0.7 * rate, np.zeros_like(change)
        else:
            errors = new_errors
            rate *= 1.05 if adapts and _mse(errors) < loss else 1
        yield _mse(errors)
        if _mse(errors) <= goal:
            return


def levenberg_marquardt(
    network: Network, inputs: Array, targets: Array, plan: Plan
) -> Iterator[float]:
    """Damped Gauss-Newton steps, with the damping schedule of MATLAB's `trainlm`. It needs no rate or momentum."""
    errors, damping = targets - network.outputs(inputs), 1e-3
    for _ in range(plan.epochs):
        jacobian = network.jacobian(inputs)
        curvature, downhill, new_errors = (
            cross_products(jacobian),
            weighted_sum(errors, jacobian),
            None,
        )
        while new_errors is None and damping <= 1e10:
            change = solve(curvature + damping * np.eye(len(downhill)), downhill)
            new_errors = network.try_change(change, inputs, targets, limit=_mse(errors))
            # The floor keeps the matrix invertible when there are more weights than patterns.
            damping = (
                10 * damping
                if new_errors is None
                else max(damping / 10, 1e-12 * np.trace(curvature), 1e-20)
            )
        errors = errors if new_errors is None else new_errors
        yield _mse(errors)
        if new_errors is None or _mse(errors) <= plan.goal:
            return


def conjugate_gradient(
    network: Network, inputs: Array, targets: Array, plan: Plan
) -> Iterator[float]:
    """Møller's (1993) scaled conjugate gradient, with SPSS's default λ and σ. It needs no rate or momentum."""
    errors, damping = targets - network.outputs(inputs), 5e-7
    direction = downhill = network.downhill(inputs, errors)
    for epoch in range(1, plan.epochs + 1):
        length, slope = dot(direction, direction), dot(direction, downhill)
        loss, new_errors = _mse(errors), None
        if abs(slope) > 1e-30:
            curvature = _curvature_along(direction, network, inputs, targets, downhill)
            if (
                curvature + damping * length <= 0
            ):  # a hilltop has no least point to step to
                damping = -2 * curvature / length
            while new_errors is None and damping < 1e15:
                step = slope / (curvature + damping * length)
                new_errors = network.try_change(
                    step * direction, inputs, targets, limit=loss
                )
                # Damp less if the gain was about what a parabola promised, and more if it fell well short.
                share = (
                    0.0
                    if new_errors is None
                    else (loss - _mse(new_errors)) / (step * slope / 2)
                )
                if share >= 0.75:
                    damping = max(damping / 4, 1e-15)
                elif share < 0.25:
                    damping += (curvature / length + damping) * (1 - share)
        if new_errors is None:  # no step gains anything
            yield loss
            return
        errors, previous, downhill = (
            new_errors,
            downhill,
            network.downhill(inputs, new_errors),
        )
        starts_afresh = epoch % len(direction) == 0
        direction = (
            downhill
            if starts_afresh
            else downhill + direction * dot(downhill, downhill - previous) / slope
        )
        yield _mse(errors)
        if _mse(errors) <= plan.goal:
            return


def _curvature_along(
    direction: Array, network: Network, inputs: Array, targets: Array, downhill: Array
) -> float:
    """The MSE's second derivative along `direction`, from how the gradient changes over a tiny step."""
    nudge, before = 5e-5 / math.sqrt(dot(direction, direction)), network.weights.copy()
    network.weights[network.in_use] += nudge * direction
    nearby = network.downhill(inputs, targets - network.outputs(inputs))
    network.weights = before
    return dot(direction, downhill - nearby) / nudge


def stop_early(
    epochs: Iterator[float],
    network: Network,
    inputs: Array,
    targets: Array,
    patience: int,
) -> tuple[list[float], list[float]]:
    """Follow a rule until the MSE on a stopping sample has not fallen for `patience` epochs, and go back to its best.

    Returns each epoch's MSE in training, and on the stopping sample.
    """
    losses, stopping_losses, best_epoch, best_weights = [], [], 0, network.weights
    for epoch, loss in enumerate(epochs):
        losses.append(loss)
        stopping_losses.append(_mse(targets - network.outputs(inputs)))
        if epoch == 0 or stopping_losses[epoch] < stopping_losses[best_epoch]:
            best_epoch, best_weights = epoch, network.weights.copy()
        elif epoch - best_epoch >= patience:
            break
    network.weights = best_weights
    return losses, stopping_losses


RULES: dict[str, Any] = {
    "pattern": by_pattern,
    "batch": partial(adaptive, adapts=False),
    "adaptive": adaptive,
}
RULES |= {"lm": levenberg_marquardt, "scg": conjugate_gradient}
