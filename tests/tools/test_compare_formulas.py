"""The formulas behind `compare`, each against a hand calculation or another library."""

import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from scipy import optimize, stats
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.stattools import kpss

import forecastlib as fl
from forecastlib.models import smoothing_estimation
from forecastlib.models.arima.order_search import kpss_statistic, stepwise_search
from forecastlib.models.smoothing import _EtsFit
from forecastlib.tools.compare.backtest import plan_origins, widening
from forecastlib.tools.compare.short_series import FixedSeason, Widened
from forecastlib.tools.compare.traits import has_clear_season

RAIN = fl.load("banyuwangi_rainfall")


def test_square_roots_there_and_back():
    assert fl.SquareRoot().apply([0, 9, -4]).tolist() == [0, 3, -2]
    assert fl.SquareRoot().invert([0, 3, -2]).tolist() == [0, 9, -4]
    assert fl.Transformed(fl.Drift(), fl.SquareRoot()).fit([1, 4, 9]).forecast(1)[
        "mean"
    ].item() == pytest.approx(16)


def test_the_curve_keeps_a_known_share_of_each_wave():
    # Over n years, a wave of k cycles a year keeps n / (n + (2 - 2 cos(2 pi k / 12))^2) of its height.
    angle = 2 * np.pi * np.arange(48) / 12
    wet_and_dry_years = np.repeat([2, -2, 2, -2], 12)
    roots = (
        10
        + 3 * np.cos(angle)
        + 2 * np.cos(2 * angle)
        + np.cos(6 * angle)
        + wet_and_dry_years
    )
    kept = 4 / (4 + (2 - np.sqrt(3)) ** 2), 4 / 5, 4 / 20
    curve = (
        10
        + 3 * kept[0] * np.cos(angle)
        + 2 * kept[1] * np.cos(2 * angle)
        + kept[2] * np.cos(6 * angle)
    )
    fit = fl.SeasonalCurve(12).fit(roots**2)
    assert_allclose(fit.fitted, curve**2)
    assert_allclose(fit.forecast(14)["mean"], curve[:14] ** 2)


@pytest.mark.parametrize(("period", "stiffness"), [(12, 1), (24, 8)])
def test_the_curve_is_scipys_least_squares_on_unfinished_years(period, stiffness):
    roots = np.sqrt(RAIN.to_numpy()[:65])

    def errors_and_bends(curve):
        bends = np.diff(np.r_[curve[-1], curve, curve[0]], 2)
        return np.r_[roots - np.resize(curve, 65), np.sqrt(stiffness) * bends]

    curve = optimize.least_squares(errors_and_bends, np.ones(period)).x
    assert_allclose(
        fl.SeasonalCurve(period).fit(RAIN[:65]).forecast(2)["mean"],
        curve[[65 % period, 66 % period]] ** 2,
    )


def test_the_curves_interval_comes_from_years_left_out():
    # Roots of 4, 6, 4 and 6 for a year each: the other three years miss each one by 4/3.
    fit = fl.SeasonalCurve(12).fit(np.repeat([16, 36, 16, 36], 12))
    half_width = 4 / 3 * stats.t.ppf(0.95, 47)
    assert_allclose(
        fit.forecast(1, level=90).iloc[0],
        [25, (5 - half_width) ** 2, (5 + half_width) ** 2],
    )
    assert fit.forecast(1, level=99.99)["lower"].item() == 0


def test_a_sharp_and_regular_pattern_is_not_smoothed():
    week = [1.0, 1, 1, 1, 1, 100, 1]
    assert_allclose(
        fl.SeasonalCurve(7).fit(week * 6).forecast(7)["mean"], week, rtol=1e-6
    )


def test_the_curve_names_a_negative_value():
    with pytest.raises(fl.InputError, match="2011-08 has -1"):
        fl.SeasonalCurve(12).fit(RAIN - 1)


@pytest.mark.parametrize("length", [12, 72])
def test_kpss_matches_statsmodels(length):
    values = RAIN.to_numpy()[:length]
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", module=".*"
        )  # about its p-value and its return type; neither is used
        expected = kpss(values, nlags=int(3 * np.sqrt(length) / 13))[0]
    assert kpss_statistic(values) == pytest.approx(expected)


def test_the_test_for_a_season_is_statsmodels_f_test():
    noise, time, verdicts = (
        np.random.default_rng(0).normal(size=30),
        np.arange(30),
        set(),
    )
    for height in np.linspace(0.5, 3, 26):
        data = pd.DataFrame(
            {
                "y": noise + time + height * np.cos(2 * np.pi * time / 12),
                "t": time,
                "month": time % 12,
            }
        )
        p = (
            smf.ols("y ~ t + C(month)", data)
            .fit()
            .compare_f_test(smf.ols("y ~ t", data).fit())[1]
        )
        assert has_clear_season(data["y"].to_numpy(), 12) == (p < 0.001)
        verdicts.add(p < 0.001)
    assert verdicts == {True, False}


def test_a_fixed_season_adds_near_zero_and_multiplies_above_it():
    time = np.arange(10)
    adding = FixedSeason(fl.Drift(), 4).fit(time + np.resize([0, 8, 2, -2], 10))
    assert_allclose(adding.forecast(3)["mean"], [12, 9, 12])
    multiplying = FixedSeason(fl.Naive(), 4).fit(np.resize([50, 200, 100, 100], 10))
    assert_allclose(multiplying.factors, [0.5, 2, 1, 1])


def test_a_fixed_seasons_interval_allows_for_the_estimated_pattern():
    fit = FixedSeason(fl.Naive(), 12).fit(RAIN[:36])
    outer, inner = fit.forecast(1).iloc[0], fit.inner.forecast(1).iloc[0]
    assert outer["upper"] - outer["lower"] == pytest.approx(
        np.sqrt(48 / 24) * (inner["upper"] - inner["lower"])
    )


def test_widening():
    assert [widening(20, 1), widening(60, 4), widening(60, 12)] == [1.3, 1.1, 1]
    forecast = Widened(fl.Naive(), 1.5).fit([0, 2, 4, 6]).forecast(1).iloc[0]
    assert_allclose(forecast, [6, 6 - 3 * 1.959964, 6 + 3 * 1.959964], rtol=1e-5)


@pytest.mark.parametrize(
    ("length", "horizon", "expected"),
    [(100, 1, range(80, 100)), (300, 1, range(240, 300, 3))],
)
def test_origins_without_a_season(length, horizon, expected):
    assert plan_origins(length, horizon, 1) == expected


@pytest.mark.parametrize("period", [4, 7, 12, 52])
def test_origins_cover_the_season_evenly_at_every_length(period):
    for length in range(max(3 * period, 42), 1500, 13):
        for horizon in (1, 12):
            origins = plan_origins(length, horizon, period)
            counts = np.bincount(np.array(origins) % period, minlength=period)
            assert counts.min() == counts.max() > 0
            assert origins.start >= 0.6 * length


def test_the_search_keeps_the_least_aicc_of_what_it_tried():
    chosen, tried = stepwise_search(fl.load("global_temperature_2013"), 1)
    assert len(tried) > 5
    assert tried[chosen].aicc == min(
        fit.aicc for fit in tried.values() if not fit.edges(1.01)
    )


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
    monkeypatch.setattr(smoothing_estimation, "ROUGH_ROUNDS", 15)
    assert_allclose(fl.Ets(12).fit(y).forecast(12)["mean"], usual["mean"], rtol=1e-5)


def test_ets_takes_the_simplest_of_the_forms_that_fit_exactly():
    assert fl.Ets(4).fit(np.resize([0.1, 0.7, 1.3, 2.9], 40)).label == "ETS(A,N,A)"
    assert fl.Ets(4).fit(0.1 * np.arange(40)).label == "ETS(A,A,N)"


@pytest.mark.parametrize(
    "model", [fl.Ets(12), fl.Theta(1), fl.Theta(12), FixedSeason(fl.Ets(1), 12)]
)
def test_one_pass_over_many_origins_gives_each_origins_own_forecast(model):
    y = fl.load("indramayu_rainfall")[:120]
    fit, origins = model.fit(y[:90]), [90, 91, 98, 120]
    for seen, band in zip(
        origins, fit._forecasts(y.to_numpy(), origins, 14, 95), strict=True
    ):
        assert_allclose(np.transpose(band), fit.forecast(14, after=y[:seen]))
