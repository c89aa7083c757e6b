"""Benchmarks, smoothing and combinations, against statsmodels and hand calculations."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pmdarima.datasets import load_airpassengers
from statsmodels.api import OLS
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.forecasting.theta import ThetaModel
from statsmodels.tsa.seasonal import seasonal_decompose

import forecastlib as fl

Z95 = 1.959964


def half_widths(forecast):
    return (forecast["upper"] - forecast["lower"]) / 2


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


@pytest.mark.parametrize(
    ("name", "period"), [("global_temperature_2013", 1), ("indramayu_rainfall", 12)]
)
def test_theta_is_that_of_statsmodels(name, period):
    y = fl.load(name).to_numpy() + 100
    theirs = ThetaModel(y, period=period, deseasonalize=period > 1).fit().forecast(12)
    assert_allclose(fl.Theta(period).fit(y).forecast(12)["mean"], theirs, rtol=1e-3)


@pytest.mark.parametrize(
    ("name", "period"), [("indonesian_inflation", 1), ("indramayu_rainfall", 12)]
)
def test_ets_intervals_are_those_of_statsmodels(name, period):
    y = fl.load(name).reset_index(drop=True)
    fit = fl.Ets(period).fit(y)
    form = {
        "trend": None if fit.trend == "N" else "add",
        "damped_trend": fit.trend == "Ad",
    }
    form |= {"seasonal": "add", "seasonal_periods": 12} if period > 1 else {}
    smoothed = ETSModel((y - y.mean()) / y.std(), **form).smooth(fit.parameters)
    theirs = (
        smoothed.get_prediction(len(y), len(y) + 29).summary_frame() * y.std()
        + y.mean()
    )
    ours = fit.forecast(30)
    assert_allclose(ours["mean"], theirs["mean"])
    # We divide by the degrees of freedom, and statsmodels by n.
    assert_allclose(
        half_widths(ours) * np.sqrt(1 - len(fit.parameters) / len(y)),
        theirs["pi_upper"] - theirs["mean"],
    )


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


def test_drifts_interval_counts_the_error_of_its_slope():
    # Hyndman and Athanasopoulos (2021), table 5.2: σ √(h (1 + h / (T - 1))). The changes are 1 and 3, so σ is 1.
    steps = np.arange(1, 5)
    assert_allclose(
        half_widths(fl.Drift().fit([0, 1, 4]).forecast(4)),
        Z95 * np.sqrt(steps * (1 + steps / 2)),
    )


def test_the_seasonal_means_interval_is_that_of_a_regression_on_seasons():
    y, seasons = (
        fl.load("indramayu_rainfall").to_numpy()[:48],
        np.tile(np.eye(12), (4, 1)),
    )
    theirs = OLS(y, seasons).fit().get_prediction(np.eye(12))
    ours = fl.SeasonalMean(12).fit(y).forecast(12)
    assert_allclose(
        [ours["mean"], half_widths(ours)], [theirs.predicted_mean, Z95 * theirs.se_obs]
    )


def test_thetas_interval_is_that_of_simple_exponential_smoothing():
    y = fl.load("global_temperature_2013").reset_index(drop=True)
    fit = fl.Theta().fit(y)
    theirs = (
        ETSModel(y)
        .smooth([fit.alpha, y[0]])
        .get_prediction(len(y), len(y) + 9)
        .forecast_variance
    )
    assert_allclose(
        half_widths(fit.forecast(10)), Z95 * fit.sigma * np.sqrt(theirs / theirs[0])
    )


def test_a_hybrids_interval_shrinks_by_the_ratio_of_the_training_errors():
    # The changes are 2, -1, 2, -1, 2. The network learns all but the first, which it cannot see.
    fit = fl.Hybrid(fl.Naive(), fl.Rbf(1, 1)).fit([10, 12, 11, 13, 12, 14])
    assert_allclose(fit.forecast(1), [[13, 13, 13]])
    y = fl.load("indramayu_rainfall")
    fit = fl.Hybrid(fl.Transformed(fl.Naive(), fl.Log()), fl.Rbf(12, 5)).fit(y)
    ratio, ours, linear = (
        fl.rmse(y, fit.fitted) / fl.rmse(y, y.shift()),
        fit.forecast(3),
        fit.linear.forecast(3),
    )
    assert_allclose(
        ours.sub(ours["mean"], axis=0), ratio * linear.sub(linear["mean"], axis=0)
    )


@pytest.mark.parametrize(("lift", "kind"), [(0, "additive"), (500, "multiplicative")])
def test_seasonal_adjustment_is_classical_decomposition(lift, kind):
    y = fl.load("indramayu_rainfall").to_numpy()[:66] + lift
    pattern = seasonal_decompose(y, kind, period=12).seasonal
    expected = (
        y[-1] * pattern[6:18] / pattern[-1]
        if lift
        else y[-1] + pattern[6:18] - pattern[-1]
    )
    assert_allclose(fl.Deseasonalised(fl.Naive()).fit(y).forecast(12)["mean"], expected)


def test_ets_keeps_the_form_with_the_least_aicc():
    y = fl.load("global_temperature_2013").to_numpy().cumsum()
    assert fl.Ets().fit(y).label in ("ETS(A,A,N)", "ETS(A,Ad,N)")
    fit, standard = fl.Ets().fit(y), pd.Series((y - y.mean()) / y.std(ddof=1))
    smoothed = ETSModel(standard, trend="add", damped_trend=fit.trend == "Ad").smooth(
        fit.parameters
    )
    theirs = smoothed.get_prediction(len(y), len(y) + 9).forecast_variance
    assert_allclose(
        half_widths(fit.forecast(10)) / half_widths(fit.forecast(1)).iloc[0],
        np.sqrt(theirs / theirs[0]),
        1e-6,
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
    y, airline = load_airpassengers(), fl.Arima((0, 1, 1), (0, 1, 1, 12))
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


def test_a_series_too_short_for_a_season_is_told_so():
    y = np.tile(np.arange(4.0), 4) + np.random.default_rng(0).normal(0, 0.1, 16)
    assert "No season was tried: that takes 14 values" in repr(fl.Ets(4).fit(y[:13]))
    assert fl.Ets(4).fit(y[:14]).label == "ETS(A,N,A)"
    assert "takes three seasons" in repr(fl.Theta(4).fit(y[:11]))
    assert fl.Theta(4).fit(y[:12]).label == "Theta, seasonally adjusted"


def test_variants_are_every_combination_and_keep_the_other_settings():
    assert fl.Backprop(epochs=7).variants(lags=[2, [1, 12]], hidden=range(1, 3)) == [
        fl.Backprop(lags, hidden, epochs=7)
        for lags in (2, [1, 12])
        for hidden in (1, 2)
    ]
    orders = [(1, 0, 0), (0, 1, 1)]
    assert fl.Arima(method="uls").variants(order=orders) == [
        fl.Arima(order, method="uls") for order in orders
    ]
    logged = fl.Transformed(fl.Naive(), fl.Log())
    assert logged.variants(model=[fl.Naive(), fl.Drift()]) == [
        logged,
        fl.Transformed(fl.Drift(), fl.Log()),
    ]
    assert fl.Drift().variants() == [fl.Drift()]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"neuron": [1]}, "no setting 'neuron'. It has: lags, neurons"),
        ({"neurons": 3}, "list of one or more"),
        ({"neurons": []}, "list of one or more"),
        ({"basis": "gaussian"}, "list of one or more"),
        ({"neurons": [2, 0]}, "at least 1"),
    ],
)
def test_variants_refuse_what_the_model_would(choices, message):
    with pytest.raises(fl.InputError, match=message):
        fl.Rbf().variants(**choices)
