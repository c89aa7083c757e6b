"""The searches for an ARIMA's order: `search_arima` and `auto_arima`."""

import warnings

import numpy as np
import pytest
from statsmodels.tsa.arima_process import arma_generate_sample
from statsmodels.tsa.stattools import kpss

import forecastlib as fl
from forecastlib.models.arima.order_search import kpss_statistic, stepwise_search

INFLATION = fl.load("indonesian_inflation")
RAIN = fl.load("banyuwangi_rainfall")


def simulate(ar, ma, n, seed):
    return arma_generate_sample(
        ar, ma, n, distrvs=np.random.default_rng(seed).standard_normal, burnin=300
    )


def test_the_search_finds_a_known_model():
    y = simulate([1], [1, -0.6], 600, seed=3).cumsum()
    assert fl.search_arima(y).order == (0, 1, 1)


def test_the_search_takes_a_seasonal_difference_for_a_strong_season():
    assert fl.search_arima(fl.load("indramayu_rainfall"), 12).seasonal[1] == 1


def test_auto_arima_hands_back_pmdarimas_choice():
    import pmdarima

    y = fl.load("global_temperature_2013")[:40]
    theirs = pmdarima.auto_arima(y.to_numpy())
    ours = fl.auto_arima(y)
    assert (ours.order, ours.constant) == (theirs.order, theirs.with_intercept)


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


@pytest.mark.parametrize("search", [fl.auto_arima, fl.search_arima])
def test_a_search_forecasts_a_constant_and_a_line_and_ignores_the_unit(search):
    for y, expected in (([3.5] * 18, 3.5), (np.arange(2.0, 38, 2), 38)):
        assert search(y).fit(y).forecast(1)["mean"].item() == pytest.approx(expected)
    y = INFLATION.to_numpy()[:30]
    assert search(y * 1e-6) == search(y) == search(y * 1e9)


@pytest.mark.parametrize("length", [12, 72])
def test_kpss_matches_statsmodels(length):
    values = RAIN.to_numpy()[:length]
    with warnings.catch_warnings():
        # About its p-value and its return type; neither is used.
        warnings.filterwarnings("ignore", module=".*")
        expected = kpss(values, nlags=int(3 * np.sqrt(length) / 13))[0]
    assert kpss_statistic(values) == pytest.approx(expected)


def test_the_search_keeps_the_least_aicc_of_what_it_tried():
    chosen, tried = stepwise_search(fl.load("global_temperature_2013"), 1)
    assert len(tried) > 5
    assert tried[chosen].aicc == min(
        fit.aicc for fit in tried.values() if not fit.edges(1.01)
    )
