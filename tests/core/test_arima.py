"""ARIMA against statsmodels, full matrices and simulated series."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.linalg import toeplitz
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.arima_process import arma_acovf, arma_generate_sample
from statsmodels.tsa.statespace.sarimax import SARIMAX

import forecastlib as fl

METHODS = ["ml", "sas-cls", "uls", "cls", "backcast"]
INFLATION = fl.load("indonesian_inflation")


def simulate(ar, ma, n, seed):
    return arma_generate_sample(
        ar, ma, n, distrvs=np.random.default_rng(seed).standard_normal, burnin=300
    )


@pytest.mark.parametrize("seed", range(4))
def test_every_estimator_recovers_known_parameters_and_they_agree(seed):
    random = np.random.default_rng(seed)
    phi, theta, seasonal = (
        random.uniform(0.3, 0.8),
        random.uniform(-0.7, -0.2),
        random.uniform(-0.6, 0.6),
    )
    y = 50 + simulate(
        [1, -phi], np.convolve([1, -theta], [1, 0, 0, 0, -seasonal]), 3000, seed
    )
    tables = [
        fl.Arima((1, 0, 1), (0, 0, 1, 4), method=method).fit(y).coefficients
        for method in METHODS
    ]
    for table in tables:
        assert (
            (table["estimate"] - [50, phi, theta, seasonal]).abs() < 4 * table["se"]
        ).all()
        assert (
            (table["estimate"] - tables[0]["estimate"]).abs() < 0.5 * table["se"]
        ).all()
        assert_allclose(table["se"], tables[0]["se"], rtol=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_a_differenced_seasonal_model_is_recovered(method):
    w = 0.2 + simulate(np.convolve([1, 0, -0.4], [1, 0, 0, 0, 0.5]), [1], 2000, seed=1)
    table = (
        fl.Arima(([2], 1, 0), (1, 0, 0, 4), True, method).fit(w.cumsum()).coefficients
    )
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
    ours, theirs = (
        fl.Arima((3, 0, 0), method="cls").fit(INFLATION),
        AutoReg(INFLATION.to_numpy(), 3).fit(),
    )
    assert_allclose(
        [ours.constant, *ours.coefficients["estimate"][1:]], theirs.params, atol=1e-5
    )
    assert_allclose(ours.forecast(6)["mean"], theirs.forecast(6), atol=1e-4)


def test_forecasts_intervals_and_aic_are_those_of_statsmodels():
    y = fl.load("indramayu_rainfall").to_numpy() / 100
    fit = fl.Arima((1, 1, 1), (1, 1, 0, 12)).fit(y)
    ar, sar, ma = fit.coefficients["estimate"]
    parameters = [ar, -ma, sar, fit.ss / len(fit.whitened)]
    theirs = SARIMAX(y, order=(1, 1, 1), seasonal_order=(1, 1, 0, 12)).smooth(
        parameters, cov_type="none"
    )
    expected = theirs.get_forecast(15).summary_frame(alpha=0.2)
    assert_allclose(
        fit.forecast(15, level=80),
        expected[["mean", "mean_ci_lower", "mean_ci_upper"]],
        atol=0.01,
    )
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


def statsmodels_at(fit, y, order, seasonal):
    """SARIMAX at our estimates, which it names, orders and signs in its own way."""
    ours = fit.coefficients["estimate"]
    names = sorted(
        ours.index,
        key=lambda name: ["mean", "ar", "ma", "sar", "sma"].index(
            name.rstrip("0123456789")
        ),
    )
    values = [-ours[name] if "ma" in name else ours[name] for name in names]
    constant = np.ones(len(y)) if "mean" in names else None
    model = SARIMAX(y, constant, order, seasonal)
    return names, model.smooth([*values, fit.ss / len(fit.whitened)], cov_type="approx")


@pytest.mark.parametrize(
    ("y", "order", "seasonal"),
    [
        (np.diff(fl.load("global_temperature_2013")) * 10, (1, 0, 3), (0, 0, 0, 0)),
        (fl.load("gold_price").to_numpy() / 100, (1, 0, 0), (0, 0, 0, 0)),
        (INFLATION.to_numpy(), (2, 0, 1), (0, 0, 1, 12)),
        (
            np.log(fl.load("banyuwangi_rainfall").to_numpy() + 7.5),
            ([1, 3], 0, 0),
            (1, 0, 0, 12),
        ),
    ],
)
def test_standard_errors_and_criteria_are_those_of_statsmodels(y, order, seasonal):
    fit = fl.Arima(order, seasonal).fit(y)
    names, theirs = statsmodels_at(fit, y, order, seasonal)
    assert_allclose(fit.coefficients["se"][names], theirs.bse[:-1], rtol=0.01)
    assert_allclose(
        [fit.aic, fit.aicc, fit.bic], [theirs.aic, theirs.aicc, theirs.bic], atol=1e-4
    )
    assert_allclose(
        fit.coefficients["p"][names],
        2 * stats.t.sf(abs(theirs.zvalues[:-1]), fit.df),
        atol=1e-3,
    )
    assert fit.significant == (theirs.pvalues[1:-1] < 0.05).all()
    assert (
        fl.Arima(order, seasonal, method="exact")
        .fit(y)
        .coefficients.equals(fit.coefficients)
    )


def test_a_mean_alone_has_the_standard_error_of_a_mean():
    assert_allclose(
        fl.Arima().fit(INFLATION).coefficients.iloc[0, :2],
        [INFLATION.mean(), INFLATION.sem()],
    )


@pytest.mark.parametrize("after", [None, 60])
def test_intervals_count_the_uncertainty_of_a_short_past(after):
    y = np.log(fl.load("indramayu_rainfall").to_numpy())
    fit = fl.Arima((0, 1, 1), (0, 1, 1, 12)).with_coefficients(
        y[:48], {"ma1": 0.6, "sma12": 0.99}
    )
    _, theirs = statsmodels_at(fit, y[: after or 48], (0, 1, 1), (0, 1, 1, 12))
    expected = theirs.get_forecast(40).summary_frame()[
        ["mean", "mean_ci_lower", "mean_ci_upper"]
    ]
    assert_allclose(fit.forecast(40, after=after and y[:after]), expected, atol=1e-3)


def test_a_long_forecast_keeps_growing_as_its_model_says():
    fit = fl.Arima((0, 1, 0)).fit(INFLATION)
    assert_allclose(
        (fit.forecast(900)["upper"] - INFLATION.iloc[-1]) / 1.959964,
        fit.sigma * np.arange(1, 901) ** 0.5,
        1e-6,
    )


def test_a_lag_may_be_both_plain_and_seasonal():
    fit = fl.Arima((12, 1, 0), (1, 0, 0, 12)).fit(INFLATION)
    ar12, sar12 = fit.coefficients.loc[["ar12", "sar12"], "estimate"]
    assert fit.expanded["y(t-25)"] == pytest.approx(ar12 * sar12)
    assert fit.loglikelihood > fl.Arima((12, 1, 0)).fit(INFLATION).loglikelihood


def test_the_search_charges_a_short_series_by_aicc():
    misled = 0
    for seed in range(40):
        y = simulate([1, -0.3], [1], 9, seed)
        chosen = fl.search_arima(y)
        (p, d, q), ours = chosen.order, chosen.fit(y)
        larger = [
            fl.Arima(order, constant=chosen.constant).fit(y)
            for order in ((p + 1, d, q), (p, d, q + 1))
        ]
        rivals = [fit for fit in larger if not fit.edges(1.01)]
        assert all(ours.aicc <= fit.aicc for fit in rivals)
        misled += any(fit.aic < ours.aic for fit in rivals)
    assert misled  # AIC would have chosen otherwise


@pytest.mark.parametrize(("sums", "expected"), [(0, 0), (1, 1), (2, 2), (3, 2)])
def test_the_search_differences_as_often_as_pmdarimas_kpss_rule(sums, expected):
    from pmdarima.arima import ndiffs

    y = np.random.default_rng(0).normal(size=200)
    for _ in range(sums):
        y = y.cumsum()
    assert fl.search_arima(y).order[1] == ndiffs(y, test="kpss") == expected


def test_the_equation_is_multiplied_out_by_hand():
    model = fl.Arima((1, 1, 1), (0, 0, 1, 4), constant=True)
    fit = model.with_coefficients(
        INFLATION, {"mean": -2, "ar1": 0.5, "ma1": 0.2, "sma4": -0.5}
    )
    assert (
        fit.equation
        == "y(t) = -1 + 1.5 y(t-1) - 0.5 y(t-2) + e(t) - 0.2 e(t-1) + 0.5 e(t-4) - 0.1 e(t-5)"
    )
