"""The linear regression that has a network's inputs."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.api import OLS, add_constant
from statsmodels.tsa.ar_model import AutoReg

import forecastlib as fl

RAIN = fl.load("indramayu_rainfall")[:48]


@pytest.mark.parametrize(
    ("y", "lags", "difference"),
    [
        (RAIN, [12, 1, 3], 0),
        (RAIN, 2, 1),
        (RAIN, [1, 12], 12),
        (RAIN[:24], [1, 12], 0),
        (
            fl.load("global_temperature_2013"),
            4,
            0,
        ),  # the best line on these two is not stationary
        (fl.load("gold_price")[:"2020-07"], 3, 0),
    ],
)
@pytest.mark.parametrize("network", [fl.Backprop(), fl.Rbf(scale=None)])
def test_the_regression_like_a_network_is_ordinary_least_squares(
    network, y, lags, difference
):
    fit = fl.regression_like(replace(network, lags=lags, difference=difference)).fit(y)
    table = fl.patterns(y.diff(difference) if difference else y, lags)
    theirs = OLS(table["target"], add_constant(table.drop(columns="target"))).fit()
    assert_allclose(fit.residuals.dropna(), theirs.resid, atol=1e-6)
    assert_allclose(fit.weights[1:], theirs.params.iloc[1:], atol=1e-7)
    assert f"{fit.weights[1]:.5g}" in repr(fit)


def test_the_regression_forecasts_on_the_networks_own_scale():
    y = fl.load("global_temperature_2013").to_numpy() + 5
    ours = fl.regression_like(fl.Rbf(4, scale=fl.Log())).fit(y).forecast(10)
    assert_allclose(
        ours["mean"], np.exp(AutoReg(np.log(y), 4).fit().forecast(10)), rtol=1e-6
    )


def test_a_regression_needs_a_network_and_more_patterns_than_weights():
    for other, message in (
        (fl.Naive(), "takes a network"),
        (fl.Rbf().fit(RAIN), r"fit\.model"),
    ):
        with pytest.raises(fl.InputError, match=message):
            fl.regression_like(other)
    with pytest.raises(fl.InputError, match="at least 8 values"):
        fl.regression_like(fl.Rbf(3)).fit(RAIN[:7])
