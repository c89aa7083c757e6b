"""No change, drift and the seasonal mean, against hand calculations."""

import numpy as np
from model_helpers import Z95, half_widths
from numpy.testing import assert_allclose
from statsmodels.api import OLS

import forecastlib as fl


def test_benchmark_intervals_by_hand():
    assert_allclose(
        half_widths(fl.Naive().fit([0, 2, 0, 2]).forecast(4)),
        Z95 * 2 * np.sqrt([1, 2, 3, 4]),
    )
    seasonal = fl.Naive(2).fit([0, 5, 1, 6]).forecast(3)
    assert seasonal["mean"].tolist() == [1, 6, 1]
    assert_allclose(half_widths(seasonal), Z95 * np.sqrt([1, 1, 2]))


def test_the_seasonal_mean_keeps_its_phase():
    assert fl.SeasonalMean(3).fit([1, 10, 100, 3, 20]).forecast(3)["mean"].tolist() == [
        100,
        2,
        15,
    ]


def test_drifts_interval_counts_the_error_of_its_slope():
    # Hyndman and Athanasopoulos (2021), table 5.2: σ √(h (1 + h / (T - 1))).
    # The changes are 1 and 3, so σ is 1.
    steps = np.arange(1, 5)
    assert_allclose(
        half_widths(fl.Drift().fit([0, 1, 4]).forecast(4)),
        Z95 * np.sqrt(steps * (1 + steps / 2)),
    )


def test_the_seasonal_means_interval_is_that_of_a_regression_on_seasons():
    y = fl.load("indramayu_rainfall").to_numpy()[:48]
    seasons = np.tile(np.eye(12), (4, 1))
    theirs = OLS(y, seasons).fit().get_prediction(np.eye(12))
    ours = fl.SeasonalMean(12).fit(y).forecast(12)
    assert_allclose(
        [ours["mean"], half_widths(ours)], [theirs.predicted_mean, Z95 * theirs.se_obs]
    )
