"""The radial basis function network."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.linalg.blas import dger
from scipy.spatial.distance import cdist, pdist
from scipy.special import xlogy
from threadpoolctl import threadpool_limits

from forecastlib.argument_checks import lag_list, number, one_of, whole_number
from forecastlib.display.summary import Part
from forecastlib.errors import InputError
from forecastlib.models.base import Model
from forecastlib.models.networks.lagged import LagFit, LagModel, Scaling, rounded
from forecastlib.series import Array, SeriesLike, as_series

# Each takes the squared distance in spreads. The Gaussian is MATLAB's: one spread from its centre it gives a half.
BASES: dict[str, Callable[[Array], Array]] = {
    "gaussian": lambda squared: np.exp(-np.log(2) * squared),
    "multiquadric": lambda squared: np.sqrt(squared + 1),
    "inverse multiquadric": lambda squared: 1 / np.sqrt(squared + 1),
    "thin plate": lambda squared: xlogy(squared, squared) / 2,
}
PLACINGS = {
    "forward": "forward selection",
    "kmeans": "k-means",
    "som": "a self-organising map",
}
# Trying every pattern as a centre needs an n × n table, so a long series offers this many, evenly spaced.
MOST_CANDIDATES = 500
# Processors differ in the last digit of a sum. These two shares keep that digit from deciding anything.
NOISE = 1e-8  # a part this small, beside the whole, may be nothing but rounding
TIE = 1e-6  # scores this close are equal, and the first one wins


@dataclass(frozen=True)
class Rbf(LagModel):
    """A layer of radial units, and a linear output fitted by least squares with an intercept.

    Args:
        lags: The inputs: 4 means lags 1 to 4, and a list means those lags alone.
        neurons: How many radial units. Forward selection stops sooner if no further centre adds anything.
        spread: The units' width, on the scaled data. None takes the textbook's σ = d_max / sqrt(neurons), where d_max
            is the greatest distance between centres; it needs `centres="kmeans"` or `"som"`.
        centres: "forward" adds the training input that most reduces the error, one at a time, in the manner of
            MATLAB's `newrb`. "kmeans" and "som" (a self-organising chain) cluster the inputs.
        basis: "gaussian", "multiquadric", "inverse multiquadric" or "thin plate".
        seed: Fixes the clustering and the simulated intervals.
        scale: The range to scale the training data to, a transform such as `ZScore()`, or None.
        difference: If not 0, the network models the change over this many steps.

    >>> fl.Rbf(lags=[1, 2, 8, 13], neurons=7, spread=2).fit(fl.load("indonesian_inflation")).centres.shape
    (7, 4)
    """

    lags: int | Sequence[int] = 4
    neurons: int = 5
    spread: float | None = 1.0
    centres: str = "forward"
    basis: str = "gaussian"
    seed: int = 0
    scale: Scaling = (0.0, 1.0)
    difference: int = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        whole_number("neurons", self.neurons)
        one_of("centres", self.centres, PLACINGS)
        one_of("basis", self.basis, BASES)
        if self.spread is None and (self.centres == "forward" or self.neurons < 2):
            raise InputError(
                'spread=None needs centres="kmeans" or "som" and at least 2 neurons. Or give a spread.'
            )
        if (
            self.spread is not None
            and not 1e-100 < number("spread", self.spread) < 1e100
        ):
            raise InputError(
                f"spread must be above 0 (from 1e-100 to 1e100), not {self.spread}."
            )

    @property
    def label(self) -> str:
        return self._label_with(self.neurons)

    def _label_with(self, neurons: int) -> str:
        details = [] if self.spread is None else [f"spread {self.spread:g}"]
        details += [] if self.centres == "forward" else [f"{self.centres} centres"]
        details += [] if self.basis == "gaussian" else [self.basis]
        return f"RBF {len(lag_list('lags', self.lags))}-{neurons}-1 ({', '.join(details)}) {self._inputs_label}"

    def fit(self, train: SeriesLike) -> "RbfFit":
        """Find the centres, and then the weights."""
        return self._fit(as_series(train))

    def _fit(self, train: pd.Series) -> "RbfFit":
        return RbfFit(self, train)

    def _reseeded(self, step: int) -> Model:
        return (
            self if self.centres == "forward" else replace(self, seed=self.seed + step)
        )


class RbfFit(LagFit):
    """What `Rbf.fit` returns.

    Attributes:
        centres: One row per unit, on the scaled data.
        spread: The width in use.
        weights: The intercept, then one weight per unit.
    """

    model: Rbf
    _sized_by = "lags= or neurons"

    def __init__(self, model: Rbf, train: pd.Series) -> None:
        super().__init__(model, train, least_patterns=model.neurons + 2)
        inputs, targets = self._training_patterns(train)
        self._basis, self._placing, self.spread = (
            model.basis,
            model.centres,
            model.spread or 1.0,
        )
        if model.centres == "forward":
            self.centres = self._select_forward(inputs, targets, model.neurons)
        else:
            distinct = len(np.unique(inputs, axis=0))
            if distinct < model.neurons:
                raise InputError(
                    f"There are only {distinct} different patterns to cluster. "
                    'Use no more neurons than that, or centres="forward" with a spread.'
                )
            self.centres = (_k_means if model.centres == "kmeans" else _chain)(
                inputs, model.neurons, model.seed
            )
        if model.spread is None:
            sigma = float(pdist(self.centres).max() / np.sqrt(model.neurons))
            # exp(-d² / 2σ²) is the same bell as exp(-ln 2 d² / spread²).
            self.spread = (
                sigma * np.sqrt(2 * np.log(2)) if model.basis == "gaussian" else sigma
            )
        design = np.column_stack(
            [np.ones(len(inputs)), self._responses(inputs, self.centres)]
        )
        # Wide bells are nearly alike. What tells them apart only in the last five digits is left out.
        self.weights = np.linalg.lstsq(design, targets, rcond=1e-11)[0]
        self._check_alive(inputs, targets)

    @property
    def label(self) -> str:
        """The network's name, with the units that it has. Forward selection may stop short of `neurons`."""
        return self.model._label_with(len(self.centres))

    def _responses(self, inputs: Array, centres: Array) -> Array:
        return BASES[self._basis](
            cdist(inputs, centres, "sqeuclidean") / self.spread**2
        )

    def _select_forward(self, inputs: Array, targets: Array, neurons: int) -> Array:
        """Orthogonal least squares (Chen, Cowan and Grant, 1991)."""
        candidates = inputs[
            np.linspace(0, len(inputs) - 1, min(len(inputs), MOST_CANDIDATES))
            .round()
            .astype(int)
        ]
        # Each row is what a candidate could still add. Going row by row avoids copies of this large table.
        rows = np.empty((len(candidates), len(inputs)))
        for row, candidate in zip(rows, candidates, strict=True):
            row[:] = self._responses(candidate[None], inputs)[0]
        negligible = NOISE**2 * np.einsum("ij,ij->i", rows, rows)
        errors = targets - targets.mean()
        least_gain = NOISE**2 * (errors @ errors)
        direction = np.full(
            len(inputs), len(inputs) ** -0.5
        )  # the intercept comes first
        chosen: list[int] = []
        for _ in range(neurons):
            # Take out what the latest unit explains, from every candidate and from the errors.
            rows = dger(-1.0, direction, rows @ direction, a=rows.T, overwrite_a=True).T
            errors = errors - (errors @ direction) * direction
            sizes = np.einsum("ij,ij->i", rows, rows)
            gains = (rows @ errors) ** 2 / np.where(sizes > negligible, sizes, np.inf)
            if gains.max() <= least_gain:
                break
            is_best = gains >= (1 - TIE) * gains.max()
            best = int(is_best.argmax())
            chosen.append(best)
            direction = rows[best] / np.sqrt(sizes[best])
        return candidates[chosen]

    def _outputs(self, inputs: Array) -> Array:
        return (
            self.weights[0] + self._responses(inputs, self.centres) @ self.weights[1:]
        )

    def _better_setting(self, is_flat: bool) -> str:
        width = np.ptp(self._scaled(self.train.to_numpy()))
        is_dead = self.status == "dead"
        if self.spread < width / 10 or (is_flat and self.spread < width / 2):
            return f"a larger spread, such as {width:.2g}"
        if is_dead and self.spread > 10 * width:
            return f"a smaller spread, such as {width:.2g}"
        if is_dead:
            return "more lags"
        return ""

    def _simpler_model(self) -> str:
        if len(self.centres) > 1:
            return f"fewer neurons than {len(self.centres)}"
        return super()._simpler_model()

    def _details(self) -> list[Part]:
        names = [f"unit {unit}" for unit in range(1, len(self.centres) + 1)]
        units = pd.DataFrame(
            self.centres, names, [f"centre, lag {lag}" for lag in self.lags]
        )
        return [
            *self._scaling_details(),
            f"Centres by {PLACINGS[self._placing]}, with spread {self.spread:.4g}; weights by least squares.",
            units.assign(weight=self.weights[1:]),
            f"intercept {self.weights[0]:.5g}, RMSE in training {self.sigma:.5g}",
        ]


def _untied(inputs: Array) -> Array:
    """Move each input by a hair, the same everywhere, so that none lies just halfway between two centres."""
    hairs = np.random.default_rng(0).uniform(-4e-12, 4e-12, inputs.shape)
    return inputs + hairs * np.ptp(inputs)


def _k_means(inputs: Array, count: int, seed: int) -> Array:
    from sklearn.cluster import KMeans

    with threadpool_limits(1):  # its threads add up in no fixed order
        clusters = KMeans(count, n_init=3, random_state=seed % 2**32).fit(
            _untied(inputs)
        )
    return rounded(clusters.cluster_centers_)


def _chain(inputs: Array, count: int, seed: int, rounds: int = 30) -> Array:
    """Kohonen's batch map on a chain: like k-means, but each input also pulls on its centre's neighbours."""
    centres = np.random.default_rng(seed).choice(
        np.unique(inputs, axis=0), count, replace=False
    )
    untied = _untied(inputs)
    for reach in np.geomspace(max(count / 2, 0.5), 0.5, rounds):
        nearest = cdist(untied, centres).argmin(axis=1)
        pull = (
            np.exp(-(((np.arange(count)[:, None] - nearest) / reach) ** 2) / 2) + 1e-12
        )
        centres = pull @ inputs / pull.sum(axis=1, keepdims=True)
    return centres
