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
    """Least squares with a constant, on the lags that `network` reads, after the same differencing and scaling.

    Unlike an `Arima` on those lags it need not be stationary, so it can follow a trend. Its intervals are simulated, as
    the network's are.

    >>> fl.regression_like(fl.Backprop(lags=[1, 12, 13])).label
    'Regression on lags 1, 12, 13'
    """
    require_model("regression_like", network)
    if not isinstance(network, LagModel):
        raise InputError(
            f"regression_like takes a network, such as fl.Rbf() or fl.Backprop(), not {network.label}."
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
    def __init__(self, model: _Regression, train: pd.Series) -> None:
        super().__init__(
            model, train, least_patterns=len(lag_list("lags", model.lags)) + 2
        )
        inputs, targets = self._training_patterns(train)
        # Centring keeps the digits of an unscaled series that lies far from zero.
        slopes = np.linalg.lstsq(
            inputs - inputs.mean(axis=0), targets - targets.mean()
        )[0]
        self.weights = np.r_[targets.mean() - inputs.mean(axis=0) @ slopes, slopes]

    def _outputs(self, inputs: Array) -> Array:
        return self.weights[0] + inputs @ self.weights[1:]

    def _simpler_model(self) -> str:
        return "a shorter horizon, or other lags"

    def _details(self) -> list[Part]:
        table = pd.DataFrame(
            {"weight": self.weights},
            ["intercept", *(f"lag {lag}" for lag in self.lags)],
        )
        return [*self._scaling_details(), table, f"RMSE in training {self.sigma:.5g}"]
