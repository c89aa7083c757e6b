"""Benchmarks, smoothing and combinations, against statsmodels and hand calculations."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.forecasting.theta import ThetaModel

import forecastlib as fl

Z95 = 1.959964


def half_widths(forecast):
    return (forecast["upper"] - forecast["lower"]) / 2


def test_benchmark_intervals_by_hand():
    assert_allclose(half_widths(fl.Naive().fit([0, 2, 0, 2]).forecast(4)), Z95 * 2 * np.sqrt([1, 2, 3, 4]))
    seasonal = fl.Naive(2).fit([0, 5, 1, 6]).forecast(3)
    assert seasonal["mean"].tolist() == [1, 6, 1]
    assert_allclose(half_widths(seasonal), Z95 * np.sqrt([1, 1, 2]))


def test_the_seasonal_mean_keeps_its_phase():
    assert fl.SeasonalMean(3).fit([1, 10, 100, 3, 20]).forecast(3)["mean"].tolist() == [100, 2, 15]


@pytest.mark.parametrize(("name", "period"), [("global_temperature_2013", 1), ("indramayu_rainfall", 12)])
def test_theta_is_that_of_statsmodels(name, period):
    y = fl.load(name).to_numpy() + 100
    theirs = ThetaModel(y, period=period, deseasonalize=period > 1).fit().forecast(12)
    assert_allclose(fl.Theta(period).fit(y).forecast(12)["mean"], theirs, rtol=1e-3)


@pytest.mark.parametrize(("name", "period"), [("indonesian_inflation", 1), ("indramayu_rainfall", 12)])
def test_ets_intervals_are_those_of_statsmodels(name, period):
    y = fl.load(name).reset_index(drop=True)
    fit = fl.Ets(period).fit(y)
    form = {"trend": None if fit.trend == "N" else "add", "damped_trend": fit.trend == "Ad"}
    form |= {"seasonal": "add", "seasonal_periods": 12} if period > 1 else {}
    smoothed = ETSModel((y - y.mean()) / y.std(), **form).smooth(fit.parameters)
    theirs = smoothed.get_prediction(len(y), len(y) + 29).summary_frame() * y.std() + y.mean()
    ours = fit.forecast(30)
    assert_allclose(ours["mean"], theirs["mean"])
    # We divide by the degrees of freedom, and statsmodels by n.
    assert_allclose(half_widths(ours) * np.sqrt(1 - len(fit.parameters) / len(y)), theirs["pi_upper"] - theirs["mean"])


def test_a_hybrid_is_the_sum_of_its_parts():
    y = fl.load("indonesian_inflation")
    linear = fl.Arima((2, 1, 0)).fit(y)
    network = fl.Rbf(2, 3).fit(linear.residuals.dropna())
    hybrid = fl.Hybrid(linear.model, network.model).fit(y)
    assert_allclose(hybrid.forecast(6)["mean"], linear.forecast(6)["mean"] + network.forecast(6)["mean"])
    pd.testing.assert_series_equal(hybrid.fitted, linear.fitted + network.fitted)


def test_an_averages_interval_widens_when_its_members_disagree():
    y = [0, 2, 4, 6]  # no change says 6 ± 2σ; drift says exactly 8
    forecast = fl.Average([fl.Naive(), fl.Drift()]).fit(y).forecast(1)
    assert_allclose(half_widths(forecast), Z95 * np.sqrt((4 + 0) / 2 + 1))
