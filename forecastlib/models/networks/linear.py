"""A network's plainest rival: a straight line on the same inputs."""

from __future__ import annotations

from forecastlib.errors import InputError
from forecastlib.models.arima.model import Arima
from forecastlib.models.networks.lagged import LagModel


def regression_like(network: object) -> Arima:
    """Least squares with a constant on the lags that `network` reads, after the same differencing.

    That is a subset autoregression, so it is an `Arima`, and like any other it is kept stationary.

    >>> fl.regression_like(fl.Backprop(lags=[1, 12, 13], difference=1)).notation
    'ARIMA([1,12,13],1,0)'
    """
    if not isinstance(network, LagModel):
        raise InputError(f"regression_like takes a network that is not yet fitted, such as fl.Rbf(), not {network!r}.")
    if network.difference > 1:
        return Arima((network.lags, 0, 0), (0, 1, 0, network.difference), constant=True, method="cls")
    return Arima((network.lags, network.difference, 0), constant=True, method="cls")
