"""Small cases that forecasting tools get wrong, and what every model must do alike."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import forecastlib as fl
from forecastlib.errors import UndefinedMeasureWarning

RAIN = fl.load("indramayu_rainfall")[:96]
METHODS = ["ml", "sas-cls", "uls", "cls", "backcast"]
MODELS = [
    *(fl.Arima((1, 0, 1), (0, 1, 1, 12), True, method) for method in METHODS),
    fl.Backprop(12, 11, epochs=500),
    fl.Backprop(2, 2, rule="lm", epochs=20, difference=12),
    fl.Backprop(
        2, [2, 2], "tanh", "linear", 0.05, epochs=50, rule="adaptive", scale=fl.ZScore()
    ),
    fl.Rbf([1, 2, 12], 7, spread=2),
    fl.Rbf(2, 3, None, "kmeans", "thin plate"),
    fl.Hybrid(fl.Arima((2, 1, 0)), fl.Rbf(2, 1, 2)),
    fl.Hybrid(fl.SeasonalMean(12), fl.Backprop(2, 2, epochs=50)),
    fl.Naive(),
    fl.Naive(12),
    fl.Drift(),
    fl.SeasonalMean(12),
    fl.Ets(12),
    fl.Theta(12),
    fl.Average([fl.Drift(), fl.Rbf()]),
    fl.Transformed(fl.Arima((1, 0, 0)), fl.Log()),
    fl.candidates(RAIN, 12)["ARIMA, airline"],
]
every_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: model.label)


def monthly(values, start="2018-01"):
    return pd.Series(
        values, pd.period_range(start, periods=len(values), freq="M"), dtype=float
    )


@pytest.mark.parametrize(
    ("method", "expected", "name"),
    [("cls", 3 / 11, "by conditional"), ("uls", 0.3, "by uncond")],
)
def test_the_estimator_is_chosen_and_printed(method, expected, name):
    fit = fl.Arima((1, 0, 0), constant=False, method=method).fit([1, 2, 1, -1, -2, 1])
    assert fit.coefficients.loc["ar1", "estimate"] == pytest.approx(expected, abs=1e-6)
    assert name in repr(fit)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("constant", "expected", "label"),
    [(True, 20, "with constant"), (False, 18, "without")],
)
def test_a_constant_is_a_drift(method, constant, expected, label):
    fit = fl.Arima((0, 1, 0), constant=constant, method=method).fit(range(2, 19, 2))
    assert fit.forecast(1)["mean"].iloc[0] == expected
    assert label in repr(fit)


def test_mean_and_constant_are_both_shown():
    fit = fl.Arima((1, 0, 0)).with_coefficients(
        [90, 104, 97, 110], {"mean": 100, "ar1": 0.5}
    )
    assert "mean 100, constant 50" in repr(fit)
    assert fit.forecast(1)["mean"].iloc[0] == pytest.approx(105)


def test_ma_terms_have_the_box_jenkins_sign():
    fit = fl.Arima((0, 0, 1), method="cls").with_coefficients(
        [10, 10, 10, 12], {"mean": 10, "ma1": 0.5}
    )
    assert (fit.residuals.iloc[-1], fit.forecast(1)["mean"].iloc[0]) == (2, 9)
    assert fit.equation == "y(t) = 10 + e(t) - 0.5 e(t-1)"


def test_mape_is_undefined_at_zero_and_other_measures_stand():
    with pytest.warns(UndefinedMeasureWarning, match="which is 0 at 2018-01"):
        assert np.isnan(fl.mape(monthly([0, 10, 20]), [1, 11, 18]))
    scores = fl.accuracy([0, 10, 20], [1, 11, 18])
    assert np.isnan(scores["MAPE"])
    assert "undefined" in scores["note"]
    assert scores["MAE"] == pytest.approx(4 / 3)


@pytest.mark.parametrize("method", METHODS)
def test_values_lost_to_differencing_enter_no_test_or_score(method):
    fit = fl.Arima((0, 1, 0), method=method).fit([100, 101, 103, 102])
    assert_allclose(fit.residuals, [np.nan, 1, 2, -1])
    assert fl.mse(fit.train, fit.fitted) == 2
    assert fit.ljung_box([1]).equals(
        fl.ljung_box([1, 2, -1], [1], centre=method not in ("uls", "sas-cls"))
    )


@pytest.mark.parametrize("frequency", ["MS", "ME"])
def test_the_first_forecast_after_march_is_april(frequency):
    y = pd.Series([1.0, 2, 3], pd.date_range("2020-01-01", periods=3, freq=frequency))
    assert fl.Naive().fit(y).forecast(2).index.tolist() == [
        pd.Period("2020-04"),
        pd.Period("2020-05"),
    ]


def test_trading_days_skip_the_weekend():
    forecast = fl.Naive().fit(fl.load("gold_price")).forecast(2)
    assert forecast.index.astype(str).tolist() == ["2022-07-01", "2022-07-04"]


@every_model
def test_a_constant_series_is_forecast_or_refused(model):
    if isinstance(model, fl.Naive | fl.Drift | fl.SeasonalMean):
        assert_allclose(model.fit([5] * 30).forecast(3), 5)
    else:
        with pytest.raises(fl.InputError, match="every value is"):
            model.fit([5] * 30)


def test_too_short_says_what_remains_and_what_is_needed():
    with pytest.raises(
        fl.InputError,
        match=r"needs at least 14 values after differencing, but 0 of 13 remain",
    ):
        fl.Arima((0, 1, 1), (0, 1, 1, 12)).fit(RAIN[:13])


@every_model
@pytest.mark.parametrize("factor", [1e-6, 1e9])
def test_the_unit_does_not_matter(model, factor):
    plain, scaled = model.fit(RAIN), model.fit(RAIN * factor)
    assert_allclose(
        scaled.forecast(12) / factor, plain.forecast(12), rtol=1e-5, atol=1e-3
    )
    if isinstance(model, fl.Arima):
        assert_allclose(
            scaled.coefficients["estimate"][1:],
            plain.coefficients["estimate"][1:],
            atol=1e-7,
        )


def test_a_log_names_the_first_bad_date_and_the_way_out():
    with pytest.raises(fl.InputError, match=r"at 2018-02 is 0\. Use a shift above 3"):
        fl.Log().apply(monthly([4, 0, -3]))
    with pytest.raises(fl.InputError, match="at 2018-04 is -1"):
        fl.Transformed(fl.Naive(), fl.Log()).fit(monthly([1, 2])).one_step(
            monthly([1, 2, 3, -1])
        )


@every_model
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_bad_value_is_named_by_date(model, bad):
    with pytest.raises(fl.InputError, match="1997-03"):
        model.fit(RAIN.mask(RAIN.index == "1997-03", bad))


@pytest.mark.parametrize(
    ("y", "message"),
    [
        (RAIN.drop(RAIN.index[14]), "no value for 1997-03"),
        (RAIN.drop(RAIN.index[14]).to_timestamp(), "no value for 1997-03"),
        (pd.Series([1, np.nan, 3, 4]).dropna(), "no value for 1"),
        (
            pd.Series(1.0, pd.period_range("2020-01-01", periods=30).delete(8)),
            "no value for 2020-01-09",
        ),
        (RAIN[::-1], "out of order"),
        ([], "empty"),
        (["a", "b"], "one row of numbers"),
    ],
)
def test_a_gap_is_never_closed_silently(y, message):
    with pytest.raises(fl.InputError, match=message):
        fl.Naive().fit(y)


def test_test_data_cannot_change_the_scaling():
    fit = fl.Backprop(1, 1, epochs=5).fit([1, 2, 3])
    before = fit.forecast(1)
    assert fit.one_step([1, 2, 3, 100]).iloc[-1] == before["mean"].iloc[0]
    assert fit.scaler.apply(3) == pytest.approx(0.9)
    assert fit.forecast(1).equals(before)


@every_model
@pytest.mark.filterwarnings("ignore:.* The series has left the range")
def test_later_values_change_no_earlier_one_step_forecast(model):
    fit, changed = model.fit(RAIN[:72]), RAIN.mask(RAIN.index >= RAIN.index[80], 1000.0)
    assert_allclose(fit.one_step(changed)[:81], fit.one_step(RAIN)[:81], rtol=1e-12)


@every_model
def test_the_verbs_agree_with_each_other(model):
    fit = model.fit(RAIN[:72])
    along, forecast = fit.one_step(RAIN), fit.forecast(12)
    assert_allclose(along[:72], fit.fitted)
    assert_allclose(fit.one_step(RAIN[72:]), along[72:])
    assert_allclose(
        [forecast["mean"].iloc[0], fit.forecast(1, after=RAIN[:90])["mean"].iloc[0]],
        along.iloc[[72, 90]],
    )
    assert forecast.index.equals(RAIN.index[72:84])
    assert (
        (forecast["lower"] < forecast["mean"]) & (forecast["mean"] < forecast["upper"])
    ).all()
    assert (fit.forecast(12, level=50)["upper"] < forecast["upper"]).all()
    assert_allclose(model.fit(RAIN[:72].tolist()).forecast(12), forecast)


@every_model
def test_fitting_twice_gives_the_same_numbers_and_leaves_global_randomness_alone(model):
    state = repr(np.random.get_state())  # noqa: NPY002
    assert model.fit(RAIN).forecast(6).equals(model.fit(RAIN).forecast(6))
    assert repr(np.random.get_state()) == state  # noqa: NPY002


def test_on_a_random_walk_the_network_stands_beside_no_change():
    accuracy = fl.compare(
        100 + np.random.default_rng(0).normal(size=300).cumsum(), 1
    ).accuracy["MASE, 1 step"]
    assert accuracy["Backprop"] == pytest.approx(accuracy["No change"], rel=0.15)


def test_one_step_and_multi_step_are_kept_apart():
    fit = fl.Naive().fit([9, 10])
    assert fit.one_step([9, 10, 11, 12, 13])[2:].tolist() == [10, 11, 12]
    assert fit.forecast(3)["mean"].tolist() == [10, 10, 10]
    retest = fl.Retest(
        fl.rolling({"No change": fl.Naive()}, [9, 10, 11, 12, 13], 2, 3, workers=1),
        "MAE",
    )
    assert retest.scores.iloc[0, :2].to_dict() == {
        "MAE, 1 step": 1,
        "MAE, 2-3 steps": pytest.approx(7 / 3),
    }


def test_a_sweep_counts_failed_diverged_and_boundary_fits(capsys):
    z = fl.Log(7.5).apply(fl.load("banyuwangi_rainfall")[:60])
    models = [
        fl.Arima((1, 0, 0), method="uls"),
        fl.Arima((0, 0, [1, 17]), (0, 0, 1, 12), method="uls"),
        fl.Backprop(3, 8, output="linear", rate=5),
        fl.Rbf(lags=70),
    ]
    table = fl.sweep(
        lambda model: {"status": model.fit(z).status}, {"model": models}, workers=1
    )
    assert table["status"].tolist() == ["ok", "boundary", "failed", "failed"]
    assert "diverged" in table["error"][2]
    assert capsys.readouterr().out == "Of 4 runs: 1 boundary, 2 failed.\n"
