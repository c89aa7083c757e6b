"""What `compare` does for a short series: a fixed season, and wider intervals."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose

import forecastlib as fl
from forecastlib.tools.compare.backtest import widening
from forecastlib.tools.compare.short_series import FixedSeason, Widened
from forecastlib.tools.compare.traits import has_clear_season

RAIN = fl.load("banyuwangi_rainfall")


def test_the_test_for_a_season_is_statsmodels_f_test():
    noise = np.random.default_rng(0).normal(size=30)
    time = np.arange(30)
    verdicts = set()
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
    outer = fit.forecast(1).iloc[0]
    inner = fit.inner.forecast(1).iloc[0]
    assert outer["upper"] - outer["lower"] == pytest.approx(
        np.sqrt(48 / 24) * (inner["upper"] - inner["lower"])
    )


def test_widening():
    assert [widening(20, 1), widening(60, 4), widening(60, 12)] == [1.3, 1.1, 1]
    forecast = Widened(fl.Naive(), 1.5).fit([0, 2, 4, 6]).forecast(1).iloc[0]
    assert_allclose(forecast, [6, 6 - 3 * 1.959964, 6 + 3 * 1.959964], rtol=1e-5)
