"""Transforms, identification and measures, against hand calculations and other libraries."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from sklearn import metrics
from statsmodels.api import OLS
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa import stattools

import forecastlib as fl
from forecastlib.models.smoothing import is_seasonal
from forecastlib.stats.identify import as_tuple

RAIN = fl.load("indramayu_rainfall")
TRANSFORMS = [
    fl.MinMax(-1, 3),
    fl.ZScore(),
    fl.DecimalScaling(),
    fl.Log(2),
    fl.BoxCox(),
    fl.BoxCox(-0.5),
    fl.BoxCox(0),
]


@pytest.mark.parametrize("transform", TRANSFORMS, ids=repr)
@pytest.mark.parametrize("seed", range(5))
def test_transforms_invert(transform, seed):
    random = np.random.default_rng(seed)
    y = pd.Series(
        random.gamma(2, 10 ** random.uniform(-3, 6), 50),
        pd.period_range("2000-01", periods=50, freq="M"),
    )
    fitted = transform.fit(y[:30])
    assert not np.allclose(fitted.apply(y), y)
    pd.testing.assert_series_equal(fitted.invert(fitted.apply(y)), y, rtol=1e-8, atol=0)


@pytest.mark.parametrize("lag", [1, 4, 12])
def test_differences_invert(lag):
    changes = fl.Difference(lag).apply(RAIN)
    pd.testing.assert_series_equal(
        fl.Difference(lag).invert(changes, before=RAIN[:lag]), RAIN[lag:]
    )


def test_box_cox_interval_is_scipys():
    _, power, interval = stats.boxcox(RAIN.to_numpy(), alpha=0.05)
    assert_allclose(fl.BoxCox().interval(RAIN), [power, *interval], atol=1e-5)


def test_describe_corrects_skewness_and_kurtosis():
    expected = [
        stats.skew(RAIN, bias=False),
        stats.kurtosis(RAIN, bias=False),
        np.std(RAIN, ddof=1),
    ]
    assert_allclose(fl.describe(RAIN)[["skewness", "kurtosis", "sd"]], expected)


def test_correlograms_are_those_of_statsmodels():
    acf, limits = as_tuple(stattools.acf, RAIN, nlags=24, alpha=2 * stats.norm.sf(2))[
        :2
    ]
    assert_allclose(
        fl.acf(RAIN)[["acf", "band"]].T, [acf[1:], (limits[:, 1] - acf)[1:]]
    )
    assert_allclose(
        fl.pacf(RAIN)["pacf"], stattools.pacf_yw(RAIN, 24, "mle")[1:], atol=1e-12
    )


def test_ljung_box_is_that_of_statsmodels():
    changes = RAIN.diff(12)
    assert_allclose(
        fl.ljung_box(changes, [6, 12], 2)[["Q", "p"]],
        acorr_ljungbox(changes.dropna(), [6, 12], model_df=2),
    )


def test_the_tests_tell_known_processes_apart():
    noise = np.random.default_rng(0).normal(size=400)
    assert fl.adf(noise)["p"] < 0.01 < 0.1 < fl.adf(noise.cumsum())["p"]
    good, correlated, skewed = (
        fl.check_residuals(x) for x in (noise, noise[1:] + noise[:-1], np.exp(noise))
    )
    assert (good.white_noise, good.normal, correlated.white_noise, skewed.normal) == (
        True,
        True,
        False,
        False,
    )
    curved = np.zeros(400)
    for t in range(2, 400):
        curved[t] = 2 * np.cos(curved[t - 2]) + 0.5 * noise[t]
    assert (
        fl.terasvirta(curved, lags=2)["p"]
        < 1e-6
        < 0.05
        < fl.terasvirta(noise, lags=2)["p"]
    )
    assert fl.terasvirta(noise, lags=2)["df"] == 7


def test_measures_are_those_of_scikit_learn():
    actual, forecast = RAIN[12:], RAIN.shift(12)[12:]
    theirs = [
        metrics.mean_squared_error,
        metrics.root_mean_squared_error,
        metrics.mean_absolute_error,
    ]
    expected = [
        100 * metrics.mean_absolute_percentage_error(actual, forecast),
        *(f(actual, forecast) for f in theirs),
        1,
    ]
    assert_allclose(fl.accuracy(RAIN, RAIN.shift(12), train=RAIN, period=12), expected)


@pytest.mark.parametrize(
    ("actual", "forecast", "message"),
    [
        ([1, 2, 3], [1, 2], "one for each"),
        ([1, 2, 3], [1, np.nan, 3], "at 1 is missing"),
        (RAIN[:12], RAIN[6:18], "different dates"),
    ],
)
def test_measures_refuse_what_does_not_pair_up(actual, forecast, message):
    with pytest.raises(fl.InputError, match=message):
        fl.rmse(actual, forecast)


def test_scalings_by_hand():
    three = [-1200, 1500, 1800]
    assert_allclose(fl.MinMax(-1, 3).fit(three).apply(three), [-1, 2.6, 3])
    assert_allclose(fl.ZScore().fit(three).apply(three), stats.zscore(three, ddof=1))
    assert_allclose(
        fl.DecimalScaling().fit([-1200, 5]).apply(three), [-0.12, 0.15, 0.18]
    )
    assert_allclose(
        fl.BoxCox(shift=2).fit(RAIN).apply(RAIN),
        stats.boxcox(RAIN.to_numpy() + 2)[0],
        rtol=1e-5,
    )


def test_the_moving_range_deviance_by_hand():
    # The geometric mean is 2, so at power 1 the values are 0.5, 2 and 1, whose moving ranges average 1.25.
    assert fl.BoxCox().deviance([1, 4, 2], "moving range")(1) == pytest.approx(
        6 * np.log(1.25)
    )


def test_adf_is_that_of_statsmodels():
    assert_allclose(fl.adf(RAIN), as_tuple(stattools.adfuller, RAIN)[:3])


def test_the_pacf_band_and_ljung_boxs_short_series():
    table = fl.pacf(RAIN[:100])
    assert_allclose(table["band"], 0.2)
    assert fl.significant_lags(table) == table.index[table["pacf"].abs() > 0.2].tolist()
    assert fl.ljung_box(RAIN[:24]).index.tolist() == [12]


def test_terasvirtas_two_forms_come_from_two_regressions():
    y = RAIN.to_numpy() / 100
    powers = np.vander(y[:-1], 4, increasing=True)
    line, cubic = OLS(y[1:], powers[:, :2]).fit(), OLS(y[1:], powers).fit()
    # R's tseries counts the whole series as n, and takes off the lags and the added terms.
    f = cubic.compare_f_test(line)[0] * (240 - 3) / cubic.df_resid
    assert_allclose(fl.terasvirta(y, form="F"), [f, 2, stats.f.sf(f, 2, 237)])
    assert fl.terasvirta(y)["statistic"] == pytest.approx(
        240 * np.log(line.ssr / cubic.ssr)
    )


@pytest.mark.parametrize("seed", range(8))
def test_cramer_von_mises_p_is_that_of_a_simulation(seed):
    y = np.random.default_rng(seed).standard_t(10, 60)
    theirs = stats.monte_carlo_test(
        y,
        np.random.default_rng(0).standard_normal,
        lambda x, axis: (
            stats.cramervonmises(
                stats.zscore(x, axis, ddof=1), stats.norm.cdf, axis=axis
            ).statistic
        ),
        n_resamples=4000,
        alternative="greater",
    )
    assert fl.normality(y).loc["Cramer-von Mises", "p"] == pytest.approx(
        theirs.pvalue, abs=0.03
    )


@pytest.mark.parametrize("strength", [0.2, 0.4, 0.6, 0.8, 1, 1.5])
def test_the_seasonality_test_uses_bartletts_90_per_cent_limit(strength):
    y = np.random.default_rng(0).normal(size=60) + strength * np.tile([1, 0, -1, 0], 15)
    limits = as_tuple(stattools.acf, y, nlags=4, alpha=0.1)[1]
    assert is_seasonal(y, 4) == (limits[4, 0] > 0 or limits[4, 1] < 0)


def test_mase_by_hand_and_when_it_is_undefined():
    assert fl.mase([10, 20], [11, 18], train=[1, 9, 4, 6], period=2) == 0.5
    assert "MASE is undefined" in fl.accuracy([1, 2], [2, 3], train=[5, 5, 5])["note"]


@pytest.mark.parametrize("y", [range(40), [0, 1] * 20])
def test_terasvirta_does_not_test_rounding_errors(y):
    with pytest.raises(fl.InputError, match="needs noise"):
        fl.terasvirta(y)
