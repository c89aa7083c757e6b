"""The radial basis function network."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist, pdist
from scipy.special import xlogy

from forecastlib.argument_checks import lag_list, number, one_of, whole_number
from forecastlib.display.summary import Part
from forecastlib.errors import InputError
from forecastlib.models.base import Model
from forecastlib.models.networks.centres import cluster, select_forward
from forecastlib.models.networks.lagged import LagFit, LagModel, Scaling
from forecastlib.series import Array, SeriesLike, as_series


def _gaussian(squared: Array) -> Array:
    """MATLAB's bell, which gives a half at one spread from its centre."""
    return np.exp(-np.log(2) * squared)


def _multiquadric(squared: Array) -> Array:
    return np.sqrt(squared + 1)


def _inverse_multiquadric(squared: Array) -> Array:
    return 1 / np.sqrt(squared + 1)


def _thin_plate(squared: Array) -> Array:
    """r² ln r, which is r² ln(r²) / 2, and is 0 at r = 0."""
    return xlogy(squared, squared) / 2


# Each takes r², where r is the distance from the centre, measured in spreads.
BASES: dict[str, Callable[[Array], Array]] = {
    "gaussian": _gaussian,
    "multiquadric": _multiquadric,
    "inverse multiquadric": _inverse_multiquadric,
    "thin plate": _thin_plate,
}
PLACINGS = {
    "forward": "forward selection",
    "kmeans": "k-means",
    "som": "a self-organising map",
}


@dataclass(frozen=True)
class Rbf(LagModel):
    """A layer of radial units, and a linear output fitted by least squares.

    The output is an intercept + Σ weight × the unit's response to the inputs.

    Args:
        lags: The inputs: 4 means lags 1 to 4, and a list means those lags alone.
        neurons: How many radial units. Forward selection stops sooner if no further
            centre adds anything.
        spread: The units' width, on the scaled data. None takes the textbook's
            σ = d_max / sqrt(neurons), where d_max is the greatest distance between
            centres; it needs `centres="kmeans"` or `"som"`.
        centres: "forward" adds the training input that most reduces the error, one at a
            time, in the manner of MATLAB's `newrb`. "kmeans" and "som" (a
            self-organising chain) cluster the inputs.
        basis: "gaussian", "multiquadric", "inverse multiquadric" or "thin plate".
        seed: Fixes the clustering and the simulated intervals.
        scale: The range to scale the training data to, a transform such as `ZScore()`,
            or None.
        difference: If not 0, the network models the change over this many steps.

    >>> model = fl.Rbf(lags=[1, 2, 8, 13], neurons=7, spread=2)
    >>> model.fit(fl.load("indonesian_inflation")).centres.shape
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
        if self.spread is None:
            if self.centres == "forward" or self.neurons < 2:
                raise InputError(
                    'spread=None needs centres="kmeans" or "som" and at least 2 '
                    "neurons. Or give a spread."
                )
        elif not 1e-100 < number("spread", self.spread) < 1e100:
            raise InputError(
                f"spread must be above 0 (from 1e-100 to 1e100), not {self.spread}."
            )

    @property
    def label(self) -> str:
        return self._label_with(self.neurons)

    def _label_with(self, neurons: int) -> str:
        details = []
        if self.spread is not None:
            details.append(f"spread {self.spread:g}")
        if self.centres != "forward":
            details.append(f"{self.centres} centres")
        if self.basis != "gaussian":
            details.append(self.basis)
        input_count = len(lag_list("lags", self.lags))
        layers = f"{input_count}-{neurons}-1"
        return f"RBF {layers} ({', '.join(details)}) {self._inputs_label}"

    def fit(self, train: SeriesLike) -> "RbfFit":
        """Find the centres, and then the weights."""
        return self._fit(as_series(train))

    def _fit(self, train: pd.Series) -> "RbfFit":
        return RbfFit(self, train)

    def _reseeded(self, step: int) -> Model:
        if self.centres == "forward":  # it places its centres without chance
            return self
        return replace(self, seed=self.seed + step)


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
        self._basis = model.basis
        self._placing = model.centres
        if model.spread is not None:
            self.spread = model.spread

        if model.centres == "forward":
            self.centres = select_forward(
                inputs, targets, model.neurons, self._responses
            )
        else:
            self.centres = cluster(inputs, model.neurons, model.centres, model.seed)
        if model.spread is None:
            self.spread = self._textbook_spread()

        responses = self._responses(inputs, self.centres)
        design = np.column_stack([np.ones(len(inputs)), responses])
        # Wide bells are nearly alike. What tells them apart only in the last five
        # digits is left out.
        self.weights = np.linalg.lstsq(design, targets, rcond=1e-11)[0]
        self._check_alive(inputs, targets)

    @property
    def label(self) -> str:
        """The network's name, with the units that it has.

        Forward selection may stop short of `neurons`.
        """
        return self.model._label_with(len(self.centres))

    def _textbook_spread(self) -> float:
        """The spread for σ = the greatest distance between centres / sqrt(neurons)."""
        greatest_distance = pdist(self.centres).max()
        sigma = float(greatest_distance / np.sqrt(len(self.centres)))
        if self._basis == "gaussian":
            # exp(-d² / 2σ²) is the same bell as exp(-ln 2 d² / spread²).
            return sigma * np.sqrt(2 * np.log(2))
        return sigma

    def _responses(self, inputs: Array, centres: Array) -> Array:
        """What the units give, with a row per pattern and a column per centre."""
        basis = BASES[self._basis]
        squared_distances = cdist(inputs, centres, "sqeuclidean")
        return basis(squared_distances / self.spread**2)

    def _outputs(self, inputs: Array) -> Array:
        intercept = self.weights[0]
        responses = self._responses(inputs, self.centres)
        return intercept + responses @ self.weights[1:]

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
        names = [f"unit {unit + 1}" for unit in range(len(self.centres))]
        columns = [f"centre, lag {lag}" for lag in self.lags]
        units = pd.DataFrame(self.centres, index=names, columns=columns)
        placing = (
            f"Centres by {PLACINGS[self._placing]}, with spread {self.spread:.4g}; "
            "weights by least squares."
        )
        return [
            *self._scaling_details(),
            placing,
            units.assign(weight=self.weights[1:]),
            f"intercept {self.weights[0]:.5g}, RMSE in training {self.sigma:.5g}",
        ]
