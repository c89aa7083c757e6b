"""A default season or number of lags follows the series, or a message names it."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import forecastlib as fl
from forecastlib.errors import Caution

RAIN = fl.load("indramayu_rainfall")["2010":"2015"]


@pytest.mark.parametrize("make", [fl.Ets, fl.Theta, lambda: fl.search_arima(RAIN)])
def test_a_default_season_follows_the_dates(make):
    assert make().fit(RAIN).forecast(12).loc["2016-08", "mean"] < 80


@pytest.mark.parametrize(
    "model", [fl.SeasonalMean(), fl.SeasonalCurve(), fl.Deseasonalised(fl.Naive())]
)
def test_a_default_of_twelve_gives_way_to_the_dates(model):
    week = [9.0, 1, 1, 1, 1, 1, 1]
    days = pd.Series(week * 9, pd.period_range("2020-01-01", periods=63))
    assert_allclose(model.fit(days).forecast(7)["mean"], week, atol=1e-6)


@pytest.mark.parametrize(
    "call", [fl.Ets().fit, fl.Theta().fit, fl.search_arima, fl.auto_arima]
)
def test_a_season_that_may_be_missed_is_mentioned(call):
    with pytest.warns(Caution, match="period="):
        call(RAIN[:20])


def test_a_default_adapts_to_a_short_series_or_is_named():
    assert len(fl.acf(RAIN[:10])) == len(fl.pacf(RAIN[:10])) == 9
    calls = {
        "lags=": [fl.ljung_box, fl.check_residuals, fl.Backprop().fit],
        "neurons=": [fl.Rbf().fit],
    }
    for setting, functions in (
        calls | {"period=": [fl.SeasonalMean().fit, fl.SeasonalCurve().fit]}
    ).items():
        for function in functions:
            with pytest.raises(fl.InputError, match=setting):
                function(RAIN[:10])
