"""ARIMA against statsmodels, full matrices and simulated series."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.arima_process import arma_acovf, arma_generate_sample
from statsmodels.tsa.statespace.sarimax import SARIMAX

import forecastlib as fl

METHODS = ["ml", "exact", "uls", "cls", "backcast"]
INFLATION = fl.load("indonesian_inflation")


def simulate(ar, ma, n, seed):
    return arma_generate_sample(ar, ma, n, distrvs=np.random.default_rng(seed).standard_normal, burnin=300)


@pytest.mark.parametrize("seed", range(4))
def test_every_estimator_recovers_known_parameters_and_they_agree(seed):
    random = np.random.default_rng(seed)
    phi, theta, seasonal = random.uniform(0.3, 0.8), random.uniform(-0.7, -0.2), random.uniform(-0.6, 0.6)
    y = 50 + simulate([1, -phi], np.convolve([1, -theta], [1, 0, 0, 0, -seasonal]), 3000, seed)
    tables = [fl.Arima((1, 0, 1), (0, 0, 1, 4), method=method).fit(y).coefficients for method in METHODS]
    for table in tables:
        assert ((table["estimate"] - [50, phi, theta, seasonal]).abs() < 4 * table["se"]).all()
        assert ((table["estimate"] - tables[0]["estimate"]).abs() < 0.5 * table["se"]).all()
        assert_allclose(table["se"], tables[0]["se"], rtol=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_a_differenced_seasonal_model_is_recovered(method):
    w = 0.2 + simulate(np.convolve([1, 0, -0.4], [1, 0, 0, 0, 0.5]), [1], 2000, seed=1)
    table = fl.Arima(([2], 1, 0), (1, 0, 0, 4), True, method).fit(w.cumsum()).coefficients
    assert table.index.tolist() == ["mean", "ar2", "sar4"]
    assert ((table["estimate"] - [0.2, 0.4, -0.5]).abs() < 4 * table["se"]).all()


def test_uls_residuals_are_the_cholesky_whitening():
    y = INFLATION.to_numpy()[:80]
    fit = fl.Arima(([1, 3], 0, 1), (0, 0, 1, 12), method="uls").with_coefficients(
        y, {"mean": 7, "ar1": 0.6, "ar3": 0.2, "ma1": -0.4, "sma12": 0.9}
    )
    ma = np.convolve([1, 0.4], np.r_[1, np.zeros(11), -0.9])
    factor = np.linalg.cholesky(toeplitz(arma_acovf([1, -0.6, 0, -0.2], ma, 80)))
    assert_allclose(fit.whitened, np.linalg.solve(factor, y - 7), atol=1e-9)
    assert_allclose(fit.residuals, fit.whitened * factor.diagonal(), atol=1e-9)


def test_cls_is_ordinary_least_squares_for_an_autoregression():
    ours, theirs = fl.Arima((3, 0, 0), method="cls").fit(INFLATION), AutoReg(INFLATION.to_numpy(), 3).fit()
    assert_allclose([ours.constant, *ours.coefficients["estimate"][1:]], theirs.params, atol=1e-5)
    assert_allclose(ours.forecast(6)["mean"], theirs.forecast(6), atol=1e-4)


def test_forecasts_intervals_and_aic_are_those_of_statsmodels():
    y = fl.load("indramayu_rainfall").to_numpy() / 100
    fit = fl.Arima((1, 1, 1), (1, 1, 0, 12)).fit(y)
    ar, sar, ma = fit.coefficients["estimate"]
    parameters = [ar, -ma, sar, fit.ss / len(fit.whitened)]
    theirs = SARIMAX(y, order=(1, 1, 1), seasonal_order=(1, 1, 0, 12)).smooth(parameters, cov_type="none")
    expected = theirs.get_forecast(15).summary_frame(alpha=0.2)
    assert_allclose(fit.forecast(15, level=80), expected[["mean", "mean_ci_lower", "mean_ci_upper"]], atol=0.01)
    assert fit.aic == pytest.approx(theirs.aic, abs=0.01)


def test_the_search_finds_a_known_model():
    y = simulate([1], [1, -0.6], 600, seed=3).cumsum()
    assert fl.search_arima(y).order == (0, 1, 1)


def test_the_search_takes_a_seasonal_difference_for_a_strong_season():
    assert fl.search_arima(fl.load("indramayu_rainfall"), 12).seasonal[1] == 1


def test_auto_arima_hands_back_pmdarimas_choice():
    import pmdarima

    y = fl.load("global_temperature_2013")[:40]
    theirs, ours = pmdarima.auto_arima(y.to_numpy()), fl.auto_arima(y)
    assert (ours.order, ours.constant) == (theirs.order, theirs.with_intercept)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"order": (1, 0)}, r"\(p, d, q\)"),
        ({"order": (-1, 0, 0)}, "whole number"),
        ({"order": ([1, 1], 0, 0)}, "each lag once"),
        ({"seasonal": (1, 0, 0, 1)}, "season length"),
        ({"method": "sas"}, "'uls'"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(fl.InputError, match=message):
        fl.Arima(**settings)


def test_bad_coefficients_are_named():
    with pytest.raises(fl.InputError, match="needs the coefficients"):
        fl.Arima((1, 0, 0)).with_coefficients(INFLATION, {"ar1": 0.5})
    with pytest.raises(fl.InputError, match="not stationary"):
        fl.Arima((1, 0, 0)).with_coefficients(INFLATION, {"mean": 0, "ar1": 1.2})
