"""The feed-forward network trained by backpropagation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.models.networks.lagged import LagFit, LagModel, Scaling
from forecastlib.models.networks.training import RULES, Network
from forecastlib.series import Array, SeriesLike, as_series, lag_list, one_of, whole_number


@dataclass(frozen=True)
class Backprop(LagModel):
    """A feed-forward network with one output.

    Args:
        lags: The inputs: 12 means lags 1 to 12, and a list means those lags alone.
        hidden: Units in the hidden layer, or a list of them for several layers.
        activation: "sigmoid", "bipolar", "tanh" or "relu", for the hidden layers.
        output: "sigmoid" or "linear". A sigmoid output cannot leave (0, 1), so it cannot follow a trend far.
        rate: The learning rate.
        momentum: The share of the previous change that is added to each change.
        epochs: The most passes through the patterns.
        goal: Training stops once the MSE on the scaled patterns is this small.
        seed: Fixes the starting weights, which are drawn between -0.5 and 0.5.
        rule: "pattern" (the textbook's), "adaptive" (batch, adaptive rate) or "lm" (Levenberg-Marquardt).
        scale: The range to scale the training data to, a transform such as `ZScore()`, or None.
        difference: If not 0, the network models the change over this many steps.

    >>> fit = fl.Backprop(lags=12, hidden=3, epochs=200).fit(fl.load("indramayu_rainfall"))
    >>> fit.label, len(fit.loss)
    ('Backprop 12-3-1 (sigmoid) on lags 1-12', 200)
    """

    lags: int | Sequence[int] = 12
    hidden: int | Sequence[int] = 3
    activation: str = "sigmoid"
    output: str = "sigmoid"
    rate: float = 0.9
    momentum: float = 0.1
    epochs: int = 5000
    goal: float = 1e-4
    seed: int = 0
    rule: str = "pattern"
    scale: Scaling = (0.1, 0.9)
    difference: int = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("activation", self.activation, ("sigmoid", "bipolar", "tanh", "relu"))
        one_of("output", self.output, ("sigmoid", "linear"))
        one_of("rule", self.rule, RULES)
        whole_number("epochs", self.epochs)
        if len(self.sizes) < 3:
            raise InputError("hidden must give at least one layer, such as 3 or [4, 2].")
        if not (0 < self.rate < np.inf and 0 <= self.momentum < 1 and self.goal >= 0):
            raise InputError(
                "rate must be above 0, momentum from 0 to below 1, and goal at least 0; "
                f"got {self.rate}, {self.momentum} and {self.goal}."
            )

    @property
    def sizes(self) -> list[int]:
        """Units in each layer, from the inputs to the output."""
        hidden = self.hidden if isinstance(self.hidden, Sequence) else [self.hidden]
        return [len(lag_list("lags", self.lags, 1)), *(whole_number("hidden", units) for units in hidden), 1]

    @property
    def label(self) -> str:
        return f"Backprop {'-'.join(map(str, self.sizes))} ({self.activation}) {self._inputs_label}"

    def starting_weights(self) -> list[Array]:
        """The random weights that this seed begins with."""
        random = np.random.default_rng(self.seed)
        return [random.uniform(-0.5, 0.5, shape) for shape in self._shapes()]

    def with_weights(self, train: SeriesLike, weights: Sequence[Any]) -> BackpropFit:
        """Use printed weights in place of training.

        `weights` has one table per layer, with a column per unit. Its first row holds the biases, and each further row
        the weights from one unit below; inputs come in the order of `lags`.

        >>> model = fl.Backprop(lags=1, hidden=1, output="linear", scale=None)
        >>> model.with_weights([1, 0], [[[0], [5]], [[1], [4]]]).forecast(1)["mean"].tolist()
        [3.0]
        """
        return BackpropFit(self, as_series(train), self._checked(weights), least_patterns=0)

    def fit(self, train: SeriesLike, start: Sequence[Any] | None = None) -> BackpropFit:
        """Train from random weights, or from `start`, which is laid out as for `with_weights`."""
        return self._fit(as_series(train), start)

    def _fit(self, train: pd.Series, start: Sequence[Any] | None = None) -> BackpropFit:
        layers = self.starting_weights() if start is None else self._checked(start)
        fit = BackpropFit(self, train, layers, least_patterns=2)
        inputs, targets = fit._training_patterns()
        if self.output == "sigmoid" and (targets.min() < 0 or targets.max() > 1):
            raise InputError(
                'A sigmoid output cannot reach targets outside 0 to 1. Scale to that, or use output="linear".'
            )
        settings = float(self.rate), float(self.momentum), int(self.epochs), float(self.goal)
        with np.errstate(over="ignore", invalid="ignore"):  # divergence is reported below
            losses = np.fromiter(RULES[self.rule](fit.network, inputs, targets, *settings), float)
        if not losses[-1] < 1e6 * np.mean(targets**2):
            raise InputError(f"Training {self.label} diverged by epoch {len(losses)}. Lower the rate from {self.rate}.")
        fit.loss = pd.Series(losses, pd.RangeIndex(1, len(losses) + 1, name="epoch"), name="MSE")
        return fit

    def _shapes(self) -> list[tuple[int, int]]:
        return [(below + 1, units) for below, units in pairwise(self.sizes)]

    def _checked(self, weights: Sequence[Any]) -> list[Array]:
        layers = [np.asarray(layer, dtype=float).reshape(len(layer), -1) for layer in weights]
        shapes = [layer.shape for layer in layers]
        if shapes != self._shapes() or not all(np.isfinite(layer).all() for layer in layers):
            raise InputError(f"{self.label} needs full tables of shapes {self._shapes()}, biases first; got {shapes}.")
        return layers


class BackpropFit(LagFit):
    """What `Backprop.fit` returns.

    Attributes:
        loss: The MSE on the scaled patterns in each epoch. The last is that of the final weights.
        scaler: The scaling that was learnt.
    """

    def __init__(self, model: Backprop, train: pd.Series, layers: list[Array], least_patterns: int) -> None:
        super().__init__(model, train, least_patterns)
        self.network = Network(layers, model.activation, model.output)
        self.loss = pd.Series(dtype=float)

    @property
    def weights(self) -> list[Array]:
        """One table per layer, as `Backprop.with_weights` takes them."""
        return self.network.layers()

    def predict(self, inputs: Array) -> Array:
        inputs = np.asarray(inputs, dtype=float)
        if inputs.shape[1:] != (len(self.lags),):
            raise InputError(f"predict takes rows of {len(self.lags)} inputs, not an array of shape {inputs.shape}.")
        return self.network.outputs(inputs)
