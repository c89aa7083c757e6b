"""Formulas and thresholds that a loose check would let slip, each against another library or a hand calculation."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.optimize import minimize
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

import forecastlib as fl
from forecastlib.models.arima.terms import Terms, is_invertible, is_stationary
from forecastlib.models.networks.training import (
    RULES,
    Network,
    Plan,
    adaptive,
    conjugate_gradient,
    levenberg_marquardt,
)

RAIN = fl.load("indramayu_rainfall")


@pytest.mark.parametrize("order", range(1, 7))
def test_stationarity_and_invertibility_agree_with_numpys_roots(order):
    lags, random = range(1, order + 1), np.random.default_rng(order)
    ar, ma = (
        Terms([lags, [], [], []], 1, False).layout,
        Terms([[], [], lags, []], 1, False).layout,
    )
    for values in random.uniform(-1, 1, (50, order)):
        nearest = np.abs(np.roots(np.r_[1, -values][::-1])).min()
        for test, layout in ((is_stationary, ar), (is_invertible, ma)):
            assert test(layout, values, 0.999 * nearest)
            assert not test(layout, values, 1.001 * nearest)


class OneWeight(Network):
    """The output is shape(w), whatever the input, so each rule's steps can be followed by hand."""

    def __init__(self, start, shape=lambda w: w, slope=lambda w: 1.0):
        self.weights, self.in_use = np.array([float(start)]), np.array([True])
        self.shape, self.slope = shape, slope

    def outputs(self, inputs):
        return self.shape(self.weights)

    def jacobian(self, inputs):
        return np.array([[self.slope(self.weights[0])]])

    def path(self, rule, target, plan):
        return [
            self.weights[0] for _ in rule(self, None, np.array([float(target)]), plan)
        ]


def test_the_adaptive_rule_undoes_a_bad_step_and_cuts_its_rate():
    # The error is 1 - w, so a step is 2 × rate × error. At rate 1.2 it overshoots to 2.4, and is undone.
    path = OneWeight(0).path(adaptive, 1, Plan(rate=1.2, momentum=0, epochs=3, goal=0))
    assert_allclose(path, [0, 2 * 0.84, 1.68 - 2 * 0.84 * 1.05 * 0.68])


def test_the_batch_rule_keeps_its_rate_and_every_step():
    # change = 0.5 × the last change + 0.5 × 2.4 × 2 × error. The first step overshoots, and stays.
    path = OneWeight(0).path(
        RULES["batch"], 1, Plan(rate=2.4, momentum=0.5, epochs=2, goal=0)
    )
    assert_allclose(path, [2.4, 2.4 + 1.2 - 2.4 * 1.4])


def test_levenberg_marquardt_divides_its_damping_by_ten_after_a_gain_and_multiplies_it_after_a_loss():
    plan = Plan(0, 0, epochs=2, goal=0)
    errors = 1 - np.array(OneWeight(0).path(levenberg_marquardt, 1, plan))
    assert_allclose(errors, np.cumprod([0.001 / 1.001, 0.0001 / 1.0001]), rtol=1e-6)
    # For w² = 1 from 0.1 the step is 0.2 × 0.99 / (0.04 + damping). Up to a damping of 0.1 it overshoots.
    path = OneWeight(0.1, np.square, lambda w: 2 * w).path(levenberg_marquardt, 1, plan)
    assert path[0] == pytest.approx(0.1 + 0.198 / 1.04)


@pytest.mark.parametrize("start", [0.05, 0.3, 0.58, 0.62, 0.7, 3])
def test_conjugate_gradient_takes_mollers_steps(start):
    # Møller (1993) in one dimension, with the exact derivatives of the loss (1 - w²)².
    w, damping, expected = start, 5e-7, []
    while len(expected) < 3:
        gradient, curvature = -4 * w * (1 - w**2), 12 * w**2 - 4
        if curvature + damping <= 0:
            damping = -2 * curvature
        step = -gradient / (curvature + damping)
        gain = (1 - w**2) ** 2 - (1 - (w + step) ** 2) ** 2
        share = max(gain, 0) / (-gradient * step / 2)
        if share >= 0.75:
            damping /= 4
        elif share < 0.25:
            damping += (curvature + damping) * (1 - share)
        if gain > 0:
            w += step
            expected.append(w)
    path = OneWeight(start, np.square, lambda w: 2 * w).path(
        conjugate_gradient, 1, Plan(0, 0, epochs=3, goal=0)
    )
    assert_allclose(path, expected, rtol=0.01)


def test_a_self_organising_map_ends_with_a_neighbourhood_of_half_a_unit():
    # Two heaps of equal size. Each pulls the other's centre with the weight exp(-(1 / 0.5)² / 2).
    centres = fl.Rbf(1, 2, centres="som").fit([0, 1] * 10 + [0]).centres
    pull = np.exp(-2) / (1 + np.exp(-2))
    assert_allclose(np.sort(centres.ravel()), [pull, 1 - pull])


def test_a_networks_interval_has_the_level_asked_for():
    fit = fl.regression_like(fl.Rbf(1)).fit(
        np.random.default_rng(0).uniform(-1, 1, 4000)
    )
    forecast = fit.forecast(40, level=[50, 90]).mean()
    assert_allclose(forecast, [0, -0.5, 0.5, -0.9, 0.9], atol=0.03)


def test_the_interval_of_a_changing_season_is_that_of_statsmodels():
    random = np.random.default_rng(0)
    y = pd.Series(
        random.normal(size=(20, 4)).cumsum(axis=0).ravel() + np.tile([9, 0, -9, 0], 20)
    )
    fit = fl.Ets(4).fit(y)
    assert fit.named["smoothing_seasonal"] > 0.3
    form = {
        "trend": None if fit.trend == "N" else "add",
        "damped_trend": fit.trend == "Ad",
    }
    smoothed = ETSModel(
        (y - y.mean()) / y.std(), seasonal="add", seasonal_periods=4, **form
    ).smooth(fit.parameters)
    theirs, ours = smoothed.get_prediction(80, 89).forecast_variance, fit.forecast(10)
    widths = (ours["upper"] - ours["lower"]).to_numpy()
    assert_allclose(widths / widths[0], np.sqrt(theirs / theirs[0]))
    assert fit.aicc == pytest.approx(smoothed.aicc)


@pytest.mark.parametrize("unit", [1e-3, 1e3])
@pytest.mark.parametrize(("least", "multiplies"), [(0.9, False), (1.1, True)])
def test_a_season_multiplies_only_if_every_value_is_over_a_tenth_of_the_mean(
    least, multiplies, unit
):
    y = unit * np.tile([least, 10, 20 - least, 10], 6)
    assert ("divided by" in repr(fl.Deseasonalised(fl.Naive(), 4).fit(y))) == multiplies


def test_an_average_keeps_each_side_of_a_lopsided_interval():
    models = [fl.Transformed(fl.Naive(), fl.Log()), fl.SeasonalMean(1)]
    first, second = (model.fit(RAIN).forecast(1).iloc[0] for model in models)
    mean, apart = (
        (first["mean"] + second["mean"]) / 2,
        stats.norm.ppf(0.975) * (first["mean"] - second["mean"]) / 2,
    )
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


def test_a_fit_with_no_arma_terms_keeps_every_degree_of_freedom():
    for model in (fl.Naive(), fl.Rbf()):
        assert model.fit(RAIN).check_residuals([12]).ljung_box["df"].tolist() == [12]
    assert fl.check_residuals(RAIN, [12]).ljung_box["df"].tolist() == [12]


def test_the_normality_statistics_are_scipys():
    y = RAIN.to_numpy()[:50]
    normal = stats.norm(y.mean(), y.std(ddof=1)).cdf
    expected = [
        stats.shapiro(y),
        stats.kstest(y, normal),
        stats.cramervonmises(y, normal),
    ]
    assert_allclose(
        fl.normality(y)["statistic"].iloc[:3], [test.statistic for test in expected]
    )


def test_values_lost_at_the_start_count_towards_first():
    table = fl.rolling(
        {"No change": fl.Naive()}, [np.nan, np.nan, 5, 6, 8, 9], first=4, workers=1
    )
    assert table[["date", "mean", "actual"]].to_numpy().tolist() == [
        [4, 6, 8],
        [5, 8, 9],
    ]


@pytest.mark.parametrize(("n", "horizon"), [(8, 1), (12, 4)])
def test_diebold_mariano_needs_eight_origins_and_three_horizons(n, horizon):
    assert fl.diebold_mariano(np.arange(n), np.zeros(n), horizon)["p"] > 0
    assert np.isnan(fl.diebold_mariano(np.arange(n - 1), np.zeros(n - 1), horizon)["p"])


@pytest.mark.parametrize(
    ("call", "least"),
    [
        (lambda y: fl.acf(y, 5), 6),
        (lambda y: fl.pacf(y, 5), 6),
        (lambda y: fl.ljung_box(y, 5), 6),
        (fl.normality, 8),
    ],
)
def test_a_statistic_works_on_the_shortest_series_that_it_asks_for(call, least):
    assert call(RAIN[:least]).notna().all(axis=None)
    with pytest.raises(fl.InputError, match=f"at least {least} values"):
        call(RAIN[: least - 1])


def test_the_rolling_table_has_the_documented_columns():
    columns = (
        "method, run, origin, step, date, actual, mean, lower, upper, status, error"
    )
    assert (
        ", ".join(fl.rolling({"No change": fl.Naive()}, RAIN, 238, workers=1))
        == columns
    )


def test_one_term_on_the_boundary_does_not_stop_the_search_for_the_others():
    y = np.random.default_rng(1).normal(size=60) + np.arange(
        60
    )  # differencing it puts the MA term at 1
    fit = fl.Arima((1, 1, 1), constant=True, method="uls").fit(y)
    found = fit.coefficients["estimate"]
    assert fit.status == "boundary"

    def sum_of_squares(others):
        return fit.model.with_coefficients(
            y, {"mean": others[0], "ar1": others[1], "ma1": found["ma1"]}
        ).ss

    assert fit.ss == pytest.approx(
        minimize(sum_of_squares, found.iloc[:2], method="Nelder-Mead").fun, rel=1e-6
    )


def test_predict_takes_rows_of_scaled_inputs():
    fit = fl.Backprop(2, 1, "relu", "linear").with_weights(
        RAIN, [[[1], [2], [3]], [[4], [5]]]
    )
    assert fit.predict([[1, 0], [0, 1]]).tolist() == [19, 24]


def test_summaries_and_labels_mention_the_least_cases_too():
    assert "best of 2 starts" in repr(fl.Backprop(2, 1, epochs=2, restarts=2).fit(RAIN))
    assert (
        fl.Deseasonalised(fl.Naive(), 2).fit([1, 9] * 10).label
        == "No change, seasonally adjusted"
    )
