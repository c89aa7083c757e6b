"""The feed-forward network trained by backpropagation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from forecastlib.argument_checks import as_list, lag_list, number, one_of, whole_number
from forecastlib.display.progress import working
from forecastlib.display.summary import Part
from forecastlib.errors import InputError
from forecastlib.models.base import Model
from forecastlib.models.networks.lagged import LagFit, LagModel, Scaling
from forecastlib.models.networks.training import RULES, Network, Plan, stop_early
from forecastlib.series import Array, SeriesLike, as_series, labelled
from forecastlib.series.alignment import paired

_RULE_NAMES = {
    "pattern": "backpropagation, one pattern at a time (rate {rate:g}, momentum {momentum:g})",
    "batch": "batch descent (rate {rate:g}, momentum {momentum:g})",
    "adaptive": "batch descent with an adaptive rate (from {rate:g}, momentum {momentum:g})",
    "lm": "Levenberg-Marquardt",
    "scg": "scaled conjugate gradient",
}


class _Run(NamedTuple):
    """A trained network, with each epoch's MSE in training and on any stopping sample."""

    network: Network
    losses: list[float]
    stopping_losses: list[float]

    def error(self) -> float:
        return min(self.stopping_losses) if self.stopping_losses else self.losses[-1]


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
        rule: "pattern" (the textbook's), "batch", "adaptive" (batch, adaptive rate), "lm" (Levenberg-Marquardt) or
            "scg" (scaled conjugate gradient). The last two use no rate or momentum.
        scale: The range to scale the training data to, a transform such as `ZScore()`, or None.
        difference: If not 0, the network models the change over this many steps.
        holdout: For early stopping: the share of the patterns, at the end, to stop on and not learn from. To name a
            sample of your own, see `fit`.
        patience: Early stopping ends after this many epochs without a gain, and keeps the best weights.
        restarts: Train from this many starts, and keep the best by the stopping sample, or else by the training error.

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
    holdout: float = 0.0
    patience: int = 6
    restarts: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("activation", self.activation, ("sigmoid", "bipolar", "tanh", "relu"))
        one_of("output", self.output, ("sigmoid", "linear"))
        one_of("rule", self.rule, RULES)
        whole_number("epochs", self.epochs)
        whole_number("patience", self.patience)
        whole_number("restarts", self.restarts, most=1000)
        for name in ("rate", "momentum", "holdout"):
            number(name, getattr(self, name))
        if not 0 <= self.holdout < 1:
            raise InputError(
                f"holdout is a share from 0 to below 1, such as 0.25, not {self.holdout}."
            )
        if len(self.sizes) < 3:
            raise InputError(
                "hidden must give at least one layer, such as 3 or [4, 2]."
            )
        if not (
            self.rate > 0 and 0 <= self.momentum < 1 and number("goal", self.goal) >= 0
        ):
            raise InputError(
                "rate must be above 0, momentum from 0 to below 1, and goal at least 0; "
                f"got {self.rate}, {self.momentum} and {self.goal}."
            )

    @property
    def sizes(self) -> list[int]:
        """Units in each layer, from the inputs to the output."""
        hidden = [
            whole_number("hidden", units, most=2000) for units in as_list(self.hidden)
        ]
        return [len(lag_list("lags", self.lags, 1)), *hidden, 1]

    @property
    def label(self) -> str:
        return f"Backprop {'-'.join(map(str, self.sizes))} ({self.activation}) {self._inputs_label}"

    @property
    def _rule_name(self) -> str:
        return _RULE_NAMES[self.rule].format(rate=self.rate, momentum=self.momentum)

    @property
    def description(self) -> str:
        stop = (
            f"stopped early on the last {self.holdout:.0%}"
            if self.holdout
            else f"for up to {self.epochs} epochs"
        )
        return f"{self.label}, {self.output} output, by {self._rule_name}, {stop}"

    def starting_weights(self) -> list[Array]:
        """The random weights that this seed begins with."""
        return self._starts()[0]

    def _starts(self) -> list[list[Array]]:
        random = np.random.default_rng(self.seed)
        return [
            [random.uniform(-0.5, 0.5, shape) for shape in self._shapes()]
            for _ in range(self.restarts)
        ]

    def _reseeded(self, step: int) -> Model:
        return replace(self, seed=self.seed + step)

    def with_weights(self, train: SeriesLike, weights: Sequence[Any]) -> "BackpropFit":
        """Use printed weights in place of training.

        `weights` has one table per layer, with a column per unit. Its first row holds the biases, and each further row
        the weights from one unit below; inputs come in the order of `lags`.

        >>> model = fl.Backprop(lags=1, hidden=1, output="linear", scale=None)
        >>> model.with_weights([1, 0], [[[0], [5]], [[1], [4]]]).forecast(1)["mean"].tolist()
        [3.0]
        """
        return BackpropFit(
            self, as_series(train), self._checked(weights), least_patterns=0
        )

    def fit(
        self,
        train: SeriesLike,
        start: Sequence[Any] | None = None,
        stop_on: SeriesLike | None = None,
    ) -> "BackpropFit":
        """Train from random weights, or from `start`, which is laid out as for `with_weights`.

        `stop_on` is a sample for early stopping, in place of `holdout`. It is either later values, given as for
        `one_step`, or some of the training data with their dates, which are then not learnt from. A score on the
        stopping sample is no longer a fair test.

        >>> rain = fl.load("indramayu_rainfall")
        >>> fit = fl.Backprop(rule="scg").fit(rain[:"2003"], stop_on=rain["2004":"2005"])
        >>> len(fit.loss) - fit.best_epoch
        6
        """
        return self._fit(as_series(train), start, stop_on)

    @working("Training the network")
    def _fit(
        self,
        train: pd.Series,
        start: Sequence[Any] | None = None,
        stop_on: SeriesLike | None = None,
    ) -> "BackpropFit":
        starts = self._starts() if start is None else [self._checked(start)]
        fit = BackpropFit(self, train, starts[0], least_patterns=2)
        fit._start_was_given = start is not None
        inputs, targets, stops = self._samples(fit, stop_on)
        learning, stopping = (
            (inputs[~stops], targets[~stops]),
            (inputs[stops], targets[stops]),
        )
        if self.output == "sigmoid" and (
            learning[1].min() < 0 or learning[1].max() > 1
        ):
            raise InputError(
                "A sigmoid output cannot reach targets outside 0 to 1. "
                'Use scale=(0.1, 0.9), or output="linear" with a small rate.'
            )
        runs = [self._train(layers, learning, stopping) for layers in starts]
        fit.network, losses, stopping_losses = min(runs, key=_Run.error)
        epochs = pd.RangeIndex(1, len(losses) + 1, name="epoch")
        fit.loss, fit.best_epoch = pd.Series(losses, epochs, name="MSE"), len(losses)
        if stopping_losses:
            fit.stopping_loss = pd.Series(stopping_losses, epochs, name="MSE")
            fit.best_epoch = int(fit.stopping_loss.idxmin())
        fit._check_alive(*learning)
        return fit

    def _samples(
        self, fit: "BackpropFit", stop_on: SeriesLike | None
    ) -> tuple[Array, Array, Any]:
        """Every pattern's inputs and target, and whether it belongs to the stopping sample."""
        series, stops = fit.train, np.zeros(len(fit.train), dtype=bool)
        if stop_on is not None:
            sample = labelled(stop_on, like=series.index)
            if (
                sample.index.dtype == series.index.dtype
                and sample.index.max() <= series.index[-1]
            ):
                stops = series.index.isin(paired(series, stop_on)[0].index)
            else:
                series = fit._from_start(as_series(sample))
                stops = np.arange(len(series)) >= len(fit.train)
        inputs, targets = fit._training_patterns(series)
        stops = stops[-len(targets) :]
        if stop_on is None and self.holdout:
            stops[-max(round(self.holdout * len(targets)), 1) :] = True
        if (~stops).sum() < 2 or (stop_on is not None and not stops.any()):
            advice = "Give another sample as stop_on."
            if stop_on is None:
                advice = "Give a smaller holdout, or more data."
            raise InputError(
                f"That leaves {(~stops).sum()} patterns to learn from and {stops.sum()} to stop on. "
                f"Early stopping needs at least 2 and 1. {advice}"
            )
        return inputs, targets, stops

    def _train(
        self,
        layers: list[Array],
        learning: tuple[Array, Array],
        stopping: tuple[Array, Array],
    ) -> _Run:
        network, stops_early = (
            Network(layers, self.activation, self.output),
            len(stopping[1]) > 0,
        )
        plan = Plan(
            float(self.rate),
            float(self.momentum),
            int(self.epochs),
            float(self.goal),
            stops_early,
        )
        epochs = RULES[self.rule](network, *learning, plan)
        with np.errstate(
            over="ignore", invalid="ignore"
        ):  # divergence is reported below
            if stops_early:
                losses, stopping_losses = stop_early(
                    epochs, network, *stopping, self.patience
                )
            else:
                losses, stopping_losses = list(epochs), []
        if not losses[-1] < 1e6 * np.mean(learning[1] ** 2):
            advice = f"Lower the rate from {self.rate}."
            if self.rule in ("lm", "scg"):  # these use no rate
                advice = "Use scale=(0.1, 0.9), and random starting weights."
            elif self.scale is None:
                advice = f"Lower the rate from {self.rate}, or use scale=(0.1, 0.9)."
            raise InputError(
                f"Training {self.label} diverged by epoch {len(losses)}. {advice}"
            )
        return _Run(network, losses, stopping_losses)

    def _shapes(self) -> list[tuple[int, int]]:
        return [(below + 1, units) for below, units in pairwise(self.sizes)]

    def _checked(self, weights: Sequence[Any]) -> list[Array]:
        try:
            layers = [
                np.asarray(layer, dtype=float).reshape(len(layer), -1)
                for layer in weights
            ]
        except (TypeError, ValueError) as error:
            raise InputError(
                f"Weights are one table per layer, of shapes {self._shapes()}. "
                "To train from random weights, use fit(y) with the series alone."
            ) from error
        shapes = [layer.shape for layer in layers]
        if shapes != self._shapes() or not all(
            np.isfinite(layer).all() for layer in layers
        ):
            raise InputError(
                f"{self.label} needs full tables of shapes {self._shapes()}, biases first; got {shapes}."
            )
        return layers


class BackpropFit(LagFit):
    """What `Backprop.fit` returns.

    Attributes:
        loss: The MSE on the scaled patterns in each epoch.
        stopping_loss: The same on the stopping sample, if there was one.
        best_epoch: The epoch whose weights were kept: the last, unless training stopped early.
        scaler: The scaling that was learnt.
    """

    _start_was_given = False

    def __init__(
        self,
        model: Backprop,
        train: pd.Series,
        layers: list[Array],
        least_patterns: int,
    ) -> None:
        super().__init__(model, train, least_patterns)
        self.network = Network(layers, model.activation, model.output)
        self.loss = self.stopping_loss = pd.Series(dtype=float)
        self.best_epoch, self._settings = 0, model

    @property
    def weights(self) -> list[Array]:
        """One table per layer, as `Backprop.with_weights` takes them."""
        return self.network.layers()

    def _outputs(self, inputs: Array) -> Array:
        return self.network.outputs(inputs)

    def _better_setting(self, is_flat: bool) -> str:
        if (
            self._settings.scale is None
            and np.abs(self._learnt_from[0]).max(initial=0) > 1
        ):
            return "scale=(0.1, 0.9), since large inputs leave the units stuck"
        if is_flat and self._settings.activation == "relu":
            return 'activation="tanh", since ReLU units can switch off for good'
        return ""

    def _details(self) -> list[Part]:
        parts, sources = (
            [*self._scaling_details(), *self._training_details()],
            [f"lag {lag}" for lag in self.lags],
        )
        for layer, weights in enumerate(self.weights, 1):
            units = [f"unit {layer}.{unit}" for unit in range(1, weights.shape[1] + 1)]
            if layer == len(self.weights):
                units = [f"{self._settings.output} output"]
            parts.append(pd.DataFrame(weights, ["bias", *sources], units).round(4))
            sources = units
        return parts

    def _training_details(self) -> list[Part]:
        model = self._settings
        if not self.best_epoch:
            return ["The weights were given, not trained."]
        start = f"seed {model.seed}"
        if self._start_was_given:
            start = "the given weights"
        parts: list[Part] = [
            f"Trained by {model._rule_name}, from {start}, for {len(self.loss)} epochs."
        ]
        if len(self.stopping_loss):
            parts.append(f"Early stopping kept the weights of epoch {self.best_epoch}.")
        if model.restarts > 1 and not self._start_was_given:
            parts.append(f"This was the best of {model.restarts} starts.")
        if self.status == "dead":
            advice = self._better_setting(is_flat=True) or self._simpler_model()
            parts.append(
                f"The output is almost the same whatever the inputs. Try {advice}."
            )
        return [
            *parts,
            f"Scaled MSE {self.loss[self.best_epoch]:.4g}, RMSE in training {self.sigma:.5g}",
        ]
