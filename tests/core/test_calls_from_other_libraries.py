"""A call in the manner of statsmodels or R gets a message that names ours."""

import subprocess
import sys
from importlib.util import find_spec

import numpy as np
import pytest

import forecastlib as fl

RAIN = fl.load("indramayu_rainfall")[:72]
AIRLINE = fl.Arima((0, 1, 1), (0, 1, 1, 12))
RAIN_2010_TO_2015 = fl.load("indramayu_rainfall")["2010":"2015"]


@pytest.mark.parametrize(
    ("habit", "ours"),
    [
        (lambda: AIRLINE.fit(RAIN).predict(3), r"fit\.forecast\(3\)"),
        (lambda: fl.Rbf().fit(RAIN).predict(3), r"fit\.forecast\(3\)"),
        (lambda: fl.Backprop(epochs=1).fit(RAIN).predict(3), r"fit\.forecast\(3\)"),
        (lambda: AIRLINE.fit(RAIN).params, r"fit\.coefficients"),
        (lambda: AIRLINE.fit(RAIN).resid, r"fit\.residuals"),
        (lambda: fl.Transformed(AIRLINE, fl.Log()).fit(RAIN).aic, r"fit\.inner\.aic"),
        (
            lambda: fl.Arima(RAIN, order=(1, 0, 0)),
            r"fl\.Arima\(order=\.\.\.\)\.fit\(y\)",
        ),
        (lambda: fl.Arima(seasonal_order=(0, 1, 1, 12)), r"seasonal=\(0, 1, 1, 12\)"),
        (lambda: AIRLINE.fit(RAIN).forecast(steps=3), r"fit\.forecast\(3\)"),
        (lambda: AIRLINE.fit(RAIN).forecast(3, alpha=0.05), "level=95"),
        (lambda: AIRLINE.forecast(3), r"model\.fit\(y\), then use fit\.forecast"),
        (lambda: AIRLINE.predict(3), r"model\.fit\(y\), then use fit\.forecast\(3\)"),
        (lambda: fl.Transformed(AIRLINE, "log"), r"fl\.Log\(\)"),
        (lambda: fl.Transformed(AIRLINE, fl.Log), r"fl\.Log\(\)"),
        (lambda: fl.Transformed(AIRLINE, np.log), r"fl\.Log\(\)"),
        (lambda: fl.Transformed(AIRLINE, fl.Difference()), "ARIMA's d"),
        (lambda: fl.MinMax().apply(RAIN), r"fl\.MinMax\(.*\)\.fit\(y\)"),
        (lambda: fl.ZScore().fit_transform(RAIN), r"scaler\.apply"),
        (lambda: fl.Backprop().fit(RAIN, RAIN), "the series alone"),
        (lambda: fl.Hybrid(AIRLINE.fit(RAIN), fl.Rbf()), r"fit\.model"),
    ],
)
def test_a_habit_gets_a_message_that_names_our_call(habit, ours):
    with pytest.raises(fl.InputError, match=ours):
        habit()


def test_a_name_that_is_not_ours_is_still_absent():
    assert not any(
        hasattr(thing, name)
        for thing in (AIRLINE, AIRLINE.fit(RAIN))
        for name in ("predict", "colour")
    )


@pytest.mark.skipif(not find_spec("mypy"), reason="mypy is not installed")
@pytest.mark.slow
def test_a_type_checker_sees_the_signatures(tmp_path):
    code = (
        "import forecastlib as fl\nreveal_type(fl.Arima().fit([1]).bic)\n"
        "fl.Backprop(hiden=3)\nfl.Arima().predict"
    )
    command = [
        sys.executable,
        "-m",
        "mypy",
        "--cache-dir",
        tmp_path,
        "--config-file=",
        "--follow-imports=silent",
        "-c",
        code,
    ]
    report = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    assert 'float"' in report
    assert 'Unexpected keyword argument "hiden"' in report
    assert 'has no attribute "predict"' in report


FIT = fl.Naive().fit(RAIN_2010_TO_2015)


@pytest.mark.parametrize(
    ("habit", "ours"),
    [
        (lambda: fl.ARIMA, "fl.Arima("),
        (lambda: fl.HoltWinters, "fl.Ets("),
        (lambda: fl.Arima(p=1, d=1), "order=(p, d, q)"),
        (lambda: fl.auto_arima(RAIN_2010_TO_2015, m=12), "period=12"),
        (lambda: fl.compare(RAIN_2010_TO_2015, h=12), "horizon"),
        (lambda: fl.pacf(RAIN_2010_TO_2015, nlags=12), "lags=12"),
        (lambda: fl.Backprop(learning_rate=0.1), "rate=0.1"),
        (lambda: fl.Ets(seasonal_periods=12), "period=12"),
        (lambda: fl.Log(RAIN_2010_TO_2015), "fl.Log().apply(y)"),
        (lambda: fl.ZScore(RAIN_2010_TO_2015.to_numpy()), "fl.ZScore(...).fit(y)"),
        (lambda: fl.Ets(RAIN_2010_TO_2015.tolist()), "fl.Ets(...).fit(y)"),
        (lambda: FIT.forecast(RAIN_2010_TO_2015), "fit.forecast(len(test))"),
        (lambda: fl.compare(RAIN_2010_TO_2015, RAIN_2010_TO_2015), "not a series"),
        (lambda: fl.check_residuals(FIT), "fit.check_residuals()"),
        (lambda: fl.accuracy(RAIN_2010_TO_2015, FIT), "fit.one_step(y)"),
    ],
)
def test_a_habit_gets_one_line_with_our_call(habit, ours):
    with pytest.raises(fl.InputError) as refusal:
        habit()
    assert ours in str(refusal.value)
    assert len(str(refusal.value)) < 160
