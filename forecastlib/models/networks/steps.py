"""Backpropagation's steps, numbered as in the theses (after Fausett and Siang), compiled by numba.

weights[layer, 0, unit] is a unit's bias and weights[layer, i, unit] its weight from unit i below, counting from 1.
signals[0] holds the inputs and signals[layer + 1] a layer's outputs, each after a constant 1 that feeds the biases.
sizes counts the units from the inputs to the output, and kinds gives each layer's activation.
`load` and `store` read and write LANES neighbouring units at once; spare lanes hold weights of zero.
"""

import math

import numpy as np
from numpy.typing import NDArray

from forecastlib.models.arithmetic import exp
from forecastlib.models.compiling import compiled, step
from forecastlib.models.networks.lanes import LANES, load, store
from forecastlib.series import Array

Counts = NDArray[np.int64]

ACTIVATIONS = ("sigmoid", "bipolar", "tanh", "relu", "linear")
SIGMOID, BIPOLAR, TANH, RELU, LINEAR = range(len(ACTIVATIONS))


@step
def activate(net: float, kind: int) -> float:
    if kind == SIGMOID:
        return 1 / (1 + exp(-net))
    if kind == BIPOLAR:
        return 2 / (1 + exp(-net)) - 1
    if kind == TANH:
        return 2 / (1 + exp(-2 * net)) - 1
    return 0.0 if kind == RELU and net < 0 else net


@step
def slope(output: float, kind: int) -> float:
    """The activation's derivative, written in terms of its own output."""
    if kind == SIGMOID:
        return output * (1 - output)
    if kind == BIPOLAR:
        return (1 + output) * (1 - output) / 2
    if kind == TANH:
        return (1 + output) * (1 - output)
    return 0.0 if kind == RELU and output <= 0 else 1.0


@step
def feed_forward(
    inputs: Array,
    row: int,
    weights: Array,
    sizes: Counts,
    kinds: Counts,
    signals: Array,
) -> float:
    """Steps 3 to 5: each unit adds up its weighted inputs and applies its activation."""
    for i in range(sizes[0]):
        signals[0, i + 1] = inputs[row, i]
    for layer in range(len(kinds)):
        for unit in range(0, sizes[layer + 1], LANES):
            net = load(weights, (layer, 0, unit))
            for i in range(1, sizes[layer] + 1):
                net = net + load(weights, (layer, i, unit)) * signals[layer, i]
            store(signals, (layer + 1, unit + 1), net)
        for unit in range(1, sizes[layer + 1] + 1):
            signals[layer + 1, unit] = activate(signals[layer + 1, unit], kinds[layer])
    return signals[len(kinds), 1]


@step
def propagate_back(
    error: float,
    weights: Array,
    sizes: Counts,
    kinds: Counts,
    signals: Array,
    deltas: Array,
) -> None:
    """Steps 6 and 7: the output's δ, then each hidden unit's share of it."""
    last = len(kinds) - 1
    deltas[last, 0] = error * slope(signals[last + 1, 1], kinds[last])
    for layer in range(last - 1, -1, -1):
        for unit in range(sizes[layer + 1]):
            blame = 0.0
            for above in range(sizes[layer + 2]):
                blame += deltas[layer + 1, above] * weights[layer + 1, unit + 1, above]
            deltas[layer, unit] = blame * slope(
                signals[layer + 1, unit + 1], kinds[layer]
            )


@step
def update_weights(
    weights: Array,
    changes: Array,
    sizes: Counts,
    signals: Array,
    deltas: Array,
    rate: float,
    momentum: float,
) -> None:
    """Step 8: change = rate × δ × input + momentum × the previous change."""
    for layer in range(len(sizes) - 1):
        for unit in range(0, sizes[layer + 1], LANES):
            push = load(deltas, (layer, unit)) * rate
            for i in range(sizes[layer] + 1):
                change = (
                    push * signals[layer, i]
                    + load(changes, (layer, i, unit)) * momentum
                )
                store(changes, (layer, i, unit), change)
                store(
                    weights, (layer, i, unit), load(weights, (layer, i, unit)) + change
                )


@compiled
def train_by_pattern(
    inputs: Array,
    targets: Array,
    weights: Array,
    changes: Array,
    sizes: Counts,
    kinds: Counts,
    rate: float,
    momentum: float,
    goal: float,
    signals: Array,
    deltas: Array,
    losses: Array,
) -> int:
    """Train `weights` in place, put each epoch's MSE in `losses`, and return the number of epochs done."""
    for epoch in range(len(losses)):
        squares = 0.0
        for row in range(len(targets)):  # step 2: one pattern at a time, in order
            error = targets[row] - feed_forward(
                inputs, row, weights, sizes, kinds, signals
            )
            propagate_back(error, weights, sizes, kinds, signals, deltas)
            update_weights(weights, changes, sizes, signals, deltas, rate, momentum)
            squares += error * error
        losses[epoch] = squares / len(targets)
        if (
            not goal < losses[epoch] < math.inf
        ):  # step 1: stop at the goal, or if training has diverged
            return epoch + 1
    return len(losses)


@compiled
def outputs(
    inputs: Array,
    weights: Array,
    sizes: Counts,
    kinds: Counts,
    signals: Array,
    result: Array,
) -> None:
    for row in range(len(inputs)):
        result[row] = feed_forward(inputs, row, weights, sizes, kinds, signals)


@compiled
def jacobian(
    inputs: Array,
    weights: Array,
    sizes: Counts,
    kinds: Counts,
    signals: Array,
    deltas: Array,
    result: Array,
) -> None:
    """How each pattern's output moves with each weight: backpropagation of an error of 1."""
    for row in range(len(inputs)):
        feed_forward(inputs, row, weights, sizes, kinds, signals)
        propagate_back(1.0, weights, sizes, kinds, signals, deltas)
        column = 0
        for layer in range(len(kinds)):
            for i in range(sizes[layer] + 1):
                for unit in range(sizes[layer + 1]):
                    result[row, column] = deltas[layer, unit] * signals[layer, i]
                    column += 1
