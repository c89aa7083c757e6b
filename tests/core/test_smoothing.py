"""ETS, Theta and seasonal adjustment, against statsmodels and hand calculations."""

import numpy as np
import pandas as pd
import pytest
from model_helpers import Z95, half_widths
from numpy.testing import assert_allclose
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.forecasting.theta import ThetaModel
from statsmodels.tsa.seasonal import seasonal_decompose

import forecastlib as fl
from forecastlib.models.smoothing import _EtsFit, estimation
from forecastlib.tools.compare.short_series import FixedSeason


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
    fit = fl.Ets().fit(y)
    standard = pd.Series((y - y.mean()) / y.std(ddof=1))
    smoothed = ETSModel(standard, trend="add", damped_trend=fit.trend == "Ad").smooth(
        fit.parameters
    )
    theirs = smoothed.get_prediction(len(y), len(y) + 9).forecast_variance
    assert_allclose(
        half_widths(fit.forecast(10)) / half_widths(fit.forecast(1)).iloc[0],
        np.sqrt(theirs / theirs[0]),
        1e-6,
    )


def test_a_series_too_short_for_a_season_is_told_so():
    y = np.tile(np.arange(4.0), 4) + np.random.default_rng(0).normal(0, 0.1, 16)
    assert "No season was tried: that takes 14 values" in repr(fl.Ets(4).fit(y[:13]))
    assert fl.Ets(4).fit(y[:14]).label == "ETS(A,N,A)"
    assert "takes three seasons" in repr(fl.Theta(4).fit(y[:11]))
    assert fl.Theta(4).fit(y[:12]).label == "Theta, seasonally adjusted"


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
    theirs = smoothed.get_prediction(80, 89).forecast_variance
    ours = fit.forecast(10)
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


@pytest.mark.parametrize("period", [1, 12])
@pytest.mark.parametrize("trend", ["N", "Ad", "A"])
def test_an_ets_forecast_by_our_recursion_is_statsmodels_own(trend, period):
    y = fl.load("indonesian_inflation")[:50] + 3 * np.sin(np.arange(50) * np.pi / 6)
    fit = _EtsFit(fl.Ets(period), y, trend, period)
    form = {
        "N": {},
        "A": {"trend": "add"},
        "Ad": {"trend": "add", "damped_trend": True},
    }[trend]
    if period > 1:
        form = form | {"seasonal": "add", "seasonal_periods": period}
    model = ETSModel((y.to_numpy() - fit.centre) / fit.unit, **form)
    assert list(fit.named) == model.param_names
    theirs = model.smooth(fit.parameters)
    assert fit.aicc == pytest.approx(theirs.aicc)
    assert_allclose(
        np.r_[fit.fitted, fit.forecast(30)["mean"]],
        theirs.predict(0, 79) * fit.unit + fit.centre,
    )


def test_ets_climbs_at_least_as_high_as_statsmodels():
    y = fl.load("indramayu_rainfall")[:96]
    model = ETSModel(
        ((y - y.mean()) / y.std()).to_numpy(), seasonal="add", seasonal_periods=12
    )
    ours = _EtsFit(fl.Ets(12), y, "N", 12)
    assert model.loglike(ours.parameters) > model.fit(disp=False).llf - 1e-6


@pytest.mark.parametrize("name", ["indramayu_rainfall", "indonesian_inflation"])
def test_an_ets_forecast_does_not_depend_on_where_the_rough_search_stops(
    name, monkeypatch
):
    y = fl.load(name)[:200]
    usual = fl.Ets(12).fit(y).forecast(12)
    monkeypatch.setattr(estimation, "ROUGH_ROUNDS", 15)
    assert_allclose(fl.Ets(12).fit(y).forecast(12)["mean"], usual["mean"], rtol=1e-5)


def test_ets_takes_the_simplest_of_the_forms_that_fit_exactly():
    assert fl.Ets(4).fit(np.resize([0.1, 0.7, 1.3, 2.9], 40)).label == "ETS(A,N,A)"
    assert fl.Ets(4).fit(0.1 * np.arange(40)).label == "ETS(A,A,N)"


@pytest.mark.parametrize(
    "model", [fl.Ets(12), fl.Theta(1), fl.Theta(12), FixedSeason(fl.Ets(1), 12)]
)
def test_one_pass_over_many_origins_gives_each_origins_own_forecast(model):
    y = fl.load("indramayu_rainfall")[:120]
    fit = model.fit(y[:90])
    origins = [90, 91, 98, 120]
    for seen, band in zip(
        origins, fit._forecasts(y.to_numpy(), origins, 14, 95), strict=True
    ):
        assert_allclose(np.transpose(band), fit.forecast(14, after=y[:seen]))


@pytest.mark.parametrize(
    ("period", "reason"),
    [
        (1, "no season was assumed"),
        (12, "takes three seasons"),
        (5, "did not test as seasonal"),
    ],
)
def test_a_series_that_is_not_adjusted_gets_the_true_reason(period, reason):
    assert reason in repr(fl.Deseasonalised(fl.Naive(), period).fit([1, 0, -1, 0] * 6))
