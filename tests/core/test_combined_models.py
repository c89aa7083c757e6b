"""Hybrids, averages, and models of a transformed series."""

import numpy as np
import pandas as pd
import pytest
from model_helpers import Z95, half_widths
from numpy.testing import assert_allclose
from pmdarima.datasets import load_airpassengers
from scipy import stats

import forecastlib as fl

RAIN = fl.load("indramayu_rainfall")


def test_a_hybrid_is_the_sum_of_its_parts():
    y = fl.load("indonesian_inflation")
    linear = fl.Arima((2, 1, 0)).fit(y)
    network = fl.Rbf(2, 3).fit(linear.residuals.dropna())
    hybrid = fl.Hybrid(linear.model, network.model).fit(y)
    assert_allclose(
        hybrid.forecast(6)["mean"],
        linear.forecast(6)["mean"] + network.forecast(6)["mean"],
    )
    pd.testing.assert_series_equal(hybrid.fitted, linear.fitted + network.fitted)


def test_an_averages_interval_widens_when_its_members_disagree():
    y = [0, 2, 4, 6]  # no change says 6 ± 2σ; drift says exactly 8
    forecast = fl.Average([fl.Naive(), fl.Drift()]).fit(y).forecast(1)
    assert_allclose(half_widths(forecast), Z95 * np.sqrt((4 + 0) / 2 + 1))


def test_a_hybrids_interval_shrinks_by_the_ratio_of_the_training_errors():
    # The changes are 2, -1, 2, -1, 2.
    # The network learns all but the first, which it cannot see.
    fit = fl.Hybrid(fl.Naive(), fl.Rbf(1, 1)).fit([10, 12, 11, 13, 12, 14])
    assert_allclose(fit.forecast(1), [[13, 13, 13]])
    y = fl.load("indramayu_rainfall")
    fit = fl.Hybrid(fl.Transformed(fl.Naive(), fl.Log()), fl.Rbf(12, 5)).fit(y)
    ratio = fl.rmse(y, fit.fitted) / fl.rmse(y, y.shift())
    ours = fit.forecast(3)
    linear = fit.linear.forecast(3)
    assert_allclose(
        ours.sub(ours["mean"], axis=0), ratio * linear.sub(linear["mean"], axis=0)
    )


@pytest.mark.parametrize("power", [None, -5])
def test_a_strong_power_on_large_values_keeps_its_digits(power):
    gold = fl.load("gold_price")["2021":"2021"]
    forecast = (
        fl.Transformed(fl.Arima((0, 1, 1)), fl.BoxCox(power)).fit(gold).forecast(1)
    )
    in_thousands = (
        fl.Transformed(fl.Arima((0, 1, 1)), fl.BoxCox(power))
        .fit(gold / 1000)
        .forecast(1)
    )
    assert_allclose(forecast, 1000 * in_thousands, rtol=1e-6)
    assert_allclose(forecast, fl.Arima((0, 1, 1)).fit(gold).forecast(1), rtol=0.005)
    with pytest.raises(fl.InputError, match="no digits"):
        fl.BoxCox(-5).apply(gold)


def test_beyond_a_transforms_range_there_is_no_forecast():
    fit = fl.Transformed(fl.Drift(), fl.BoxCox(-1)).fit([10, 12, 15, 20])
    assert_allclose(fit.forecast(2)["mean"], [30, 60])
    with pytest.raises(fl.InputError, match="no forecast at step 3"):
        fit.forecast(3)
    assert (
        fl.Transformed(fl.Naive(), fl.BoxCox(-1))
        .fit([1, 9, 1, 9])
        .forecast(1)["upper"]
        .iloc[0]
        == np.inf
    )
    assert (
        fl.Transformed(fl.Naive(), fl.BoxCox(0.5))
        .fit([9, 1, 9, 1])
        .forecast(1)["lower"]
        .iloc[0]
        == 0
    )
    falling = fl.Transformed(fl.Drift(), fl.BoxCox(0.5)).fit([16, 9, 4, 1.5])
    assert falling.forecast(1)["mean"].iloc[0] == pytest.approx(
        (1.5**0.5 + (1.5**0.5 - 4) / 3) ** 2
    )
    with pytest.raises(fl.InputError, match="no forecast at step 2"):
        falling.forecast(2)


def test_a_wrapped_fit_checks_the_residuals_that_its_model_made():
    y = load_airpassengers()
    airline = fl.Arima((0, 1, 1), (0, 1, 1, 12))
    check = fl.Transformed(airline, fl.Log()).fit(y).check_residuals()
    assert repr(check) == repr(airline.fit(np.log(y)).check_residuals())
    assert check.ljung_box.loc[12, "df"] == 10
    for model in (fl.Deseasonalised(airline), fl.Hybrid(airline, fl.Rbf(1, 1))):
        assert model.fit(y).check_residuals().ljung_box.loc[12, "df"] == 10


def test_a_hybrid_forecasts_a_series_that_its_linear_part_fits_exactly():
    assert_allclose(
        fl.Hybrid(fl.Drift(), fl.Naive()).fit(range(10)).forecast(1), [[10, 10, 10]]
    )


def test_a_hybrid_has_no_forecast_of_values_lost_to_its_linear_part():
    y = fl.load("indramayu_rainfall")
    assert fl.Hybrid(fl.Naive(12), fl.Theta()).fit(y).one_step(y[:12]).isna().all()


def test_an_average_keeps_each_side_of_a_lopsided_interval():
    models = [fl.Transformed(fl.Naive(), fl.Log()), fl.SeasonalMean(1)]
    first, second = (model.fit(RAIN).forecast(1).iloc[0] for model in models)
    mean = (first["mean"] + second["mean"]) / 2
    apart = stats.norm.ppf(0.975) * (first["mean"] - second["mean"]) / 2
    below, above = (
        np.sqrt(
            ((first[end] - first["mean"]) ** 2 + (second[end] - second["mean"]) ** 2)
            / 2
            + apart**2
        )
        for end in ("lower", "upper")
    )
    assert_allclose(
        fl.Average(models).fit(RAIN).forecast(1), [[mean, mean - below, mean + above]]
    )
