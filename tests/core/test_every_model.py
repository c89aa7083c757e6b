"""What every model must do alike. Add a new model to MODELS."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import forecastlib as fl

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


@every_model
def test_a_constant_series_is_forecast_or_refused(model):
    if isinstance(model, fl.Naive | fl.Drift | fl.SeasonalMean):
        assert_allclose(model.fit([5] * 30).forecast(3), 5)
    else:
        with pytest.raises(fl.InputError, match="every value is"):
            model.fit([5] * 30)


@every_model
@pytest.mark.parametrize("factor", [1e-6, 1e9])
def test_the_unit_does_not_matter(model, factor):
    plain = model.fit(RAIN)
    scaled = model.fit(RAIN * factor)
    assert_allclose(
        scaled.forecast(12) / factor, plain.forecast(12), rtol=1e-5, atol=1e-3
    )
    if isinstance(model, fl.Arima):
        assert_allclose(
            scaled.coefficients["estimate"][1:],
            plain.coefficients["estimate"][1:],
            atol=1e-7,
        )


@every_model
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_bad_value_is_named_by_date(model, bad):
    with pytest.raises(fl.InputError, match="1997-03"):
        model.fit(RAIN.mask(RAIN.index == "1997-03", bad))


@every_model
@pytest.mark.filterwarnings("ignore:.* The series has left the range")
def test_later_values_change_no_earlier_one_step_forecast(model):
    fit = model.fit(RAIN[:72])
    changed = RAIN.mask(RAIN.index >= RAIN.index[80], 1000.0)
    assert_allclose(fit.one_step(changed)[:81], fit.one_step(RAIN)[:81], rtol=1e-12)


@every_model
def test_the_verbs_agree_with_each_other(model):
    fit = model.fit(RAIN[:72])
    along = fit.one_step(RAIN)
    forecast = fit.forecast(12)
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
