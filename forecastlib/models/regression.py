"""A network's plainest rival: a straight line on the same inputs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecastlib.argument_checks import lag_list
from forecastlib.display.summary import Part
from forecastlib.errors import InputError
from forecastlib.models.base import Fit, Model, require_model
from forecastlib.models.networks.lagged import LagFit, LagModel, Scaling
from forecastlib.series import Array


def regression_like(network: Model) -> Model:
    """Least squares with a constant, on the lags that `network` reads.

    The differencing and scaling are the network's too. Unlike an `Arima` on those lags
    it need not be stationary, so it can follow a trend. Its intervals are simulated, as
    the network's are.

    >>> fl.regression_like(fl.Backprop(lags=[1, 12, 13])).label
    'Regression on lags 1, 12, 13'
    """
    require_model("regression_like", network)
    if not isinstance(network, LagModel):
        raise InputError(
            "regression_like takes a network, such as fl.Rbf() or fl.Backprop(), "
            f"not {network.label}."
        )
    return _Regression(network.lags, network.scale, network.difference)


@dataclass(frozen=True)
class _Regression(LagModel):
    lags: int | Sequence[int]
    scale: Scaling
    difference: int
    seed: int = 0

    @property
    def label(self) -> str:
        return f"Regression {self._inputs_label}"

    def _fit(self, train: pd.Series) -> Fit:
        return _RegressionFit(self, train)


class _RegressionFit(LagFit):
    """y(t) = weights[0] + weights[1] × the first lag + weights[2] × the second + ..."""

    def __init__(self, model: _Regression, train: pd.Series) -> None:
        lag_count = len(lag_list("lags", model.lags))
        super().__init__(model, train, least_patterns=lag_count + 2)
        inputs, targets = self._training_patterns(train)

        # Centring keeps the digits of an unscaled series that lies far from zero.
        input_means = inputs.mean(axis=0)
        target_mean = targets.mean()
        slopes = np.linalg.lstsq(inputs - input_means, targets - target_mean)[0]
        intercept = target_mean - input_means @ slopes
        self.weights = np.append(intercept, slopes)

    def _outputs(self, inputs: Array) -> Array:
        return self.weights[0] + inputs @ self.weights[1:]

    def _simpler_model(self) -> str:
        return "a shorter horizon, or other lags"

    def _details(self) -> list[Part]:
        names = ["intercept"] + [f"lag {lag}" for lag in self.lags]
        table = pd.DataFrame({"weight": self.weights}, names)
        return [*self._scaling_details(), table, f"RMSE in training {self.sigma:.5g}"]
