"""How a fit prints, summarises and plots itself."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

import forecastlib as fl

RAIN = fl.load("indramayu_rainfall")[:72]
AIRLINE = fl.Arima((0, 1, 1), (0, 1, 1, 12))
# Each model, and something learnt that its summary must show.
SHOWN = [
    (AIRLINE, lambda fit: f"{fit.coefficients.loc['ma1', 'estimate']:.5g}"),
    (
        fl.Transformed(AIRLINE, fl.Log()),
        lambda fit: f"{fit.inner.coefficients.loc['ma1', 'se']:.5g}",
    ),
    (fl.Deseasonalised(fl.Arima((1, 0, 0))), lambda fit: f"{fit.offsets[1]:.5g}"),
    (fl.Hybrid(AIRLINE, fl.Rbf(2, 2)), lambda fit: f"{fit.network.weights[1]:.5g}"),
    (fl.Backprop(2, [2, 2], epochs=37), lambda fit: "37 epochs"),
    (
        fl.Backprop(2, 2, rule="scg", holdout=0.2),
        lambda fit: f"{fit.weights[0][1, 1].round(4):.5g}",
    ),
    (fl.Rbf(2, 2), lambda fit: f"{fit.centres[0, 0]:.5g}"),
    (fl.Ets(12), lambda fit: f"{fit.named['smoothing_level']:.5g}"),
    (fl.Theta(12), lambda fit: f"{fit.inner.alpha:.5g}"),
    (fl.Drift(), lambda fit: f"{abs(RAIN.iloc[-1] - RAIN.iloc[0]) / 71:.5g}"),
    (fl.Naive(12), lambda fit: "y(t-12)"),
    (fl.SeasonalMean(12), lambda fit: f"{RAIN[::12].mean():.5g}"),
    (fl.Average([fl.Naive(), fl.Drift()]), lambda fit: f"{fit.members[1].sigma:.5g}"),
]
every_model = pytest.mark.parametrize(
    ("model", "learnt"), SHOWN, ids=[model.label for model, _ in SHOWN]
)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


ALL_RAIN = fl.load("indramayu_rainfall")


@every_model
def test_a_summary_shows_what_was_learnt(model, learnt):
    fit = pickle.loads(pickle.dumps(model.fit(RAIN)))
    assert str(fit) == str(fit.summary())
    assert learnt(fit) in str(fit)
    assert learnt(fit) in fit.summary()._repr_html_()


def test_a_summary_is_a_table_in_jupyter():
    assert (
        "<th>sma12</th>"
        in fl.Transformed(AIRLINE, fl.Log()).fit(RAIN).summary()._repr_html_()
    )


@every_model
def test_a_plot_has_the_data_the_fit_the_forecast_and_its_interval(model, learnt):
    fit = model.fit(RAIN)
    axes = fit.plot()
    forecast = fit.forecast(12)
    for line, expected in zip(
        axes.lines, (RAIN, fit.fitted, forecast["mean"]), strict=True
    ):
        assert_allclose(line.get_ydata(), expected)
    heights = axes.collections[0].get_paths()[0].vertices[:, 1]
    assert_allclose(
        [heights.min(), heights.max()],
        [forecast["lower"].min(), forecast["upper"].max()],
    )
    through_time, acf, _ = fit.plot_diagnostics([12])
    residuals = fit.check_residuals([12]).residuals
    assert_allclose(through_time.lines[0].get_ydata(), residuals)
    assert_allclose(
        [bar.get_height() for bar in acf.containers[0]], fl.acf(residuals, 12)["acf"]
    )


def test_a_plot_goes_on_the_axes_given():
    _, (left, right) = plt.subplots(1, 2)
    assert (
        AIRLINE.fit(RAIN[:60]).plot(3, [80, 95], after=RAIN, last=10, ax=right) is right
    )
    assert (len(left.lines), len(right.collections)) == (0, 2)
    assert_allclose(right.lines[0].get_ydata(), RAIN[-10:])


def test_several_levels_are_the_single_levels_side_by_side():
    fit = AIRLINE.fit(RAIN)
    assert_allclose(
        fit.forecast(3, [80, 95]),
        np.c_[fit.forecast(3, 80), fit.forecast(3).iloc[:, 1:]],
    )
    assert fl.mae(fit.forecast(3)["mean"], fit.forecast(3, [80, 95])) == 0


def test_a_plot_adds_what_happened_after_the_data():
    y = fl.load("indonesian_inflation")
    fit = fl.Naive().fit(y[:"2016-09"])
    for actual in (y["2016-10":"2017-03"], y[:"2017-03"]):
        line = fit.plot(6, actual=actual).lines[-1]
        assert line.get_label() == "What happened"
        assert list(line.get_ydata()) == y["2016-10":"2017-03"].tolist()
    with pytest.raises(fl.InputError, match="between 2016-09 and 2017-01"):
        fit.plot(6, actual=y["2017":])


def test_a_plot_may_pass_the_year_2262():
    axes = fl.Naive().fit(fl.load("global_temperature_2013")).plot(300)
    axes.figure.canvas.draw()
    assert str(axes.lines[-1].get_xdata()[-1]) == "2312-01-01"
    plt.close(axes.figure)


def test_summaries_and_labels_mention_the_least_cases_too():
    assert "best of 2 starts" in repr(
        fl.Backprop(2, 1, epochs=2, restarts=2).fit(ALL_RAIN)
    )
    assert (
        fl.Deseasonalised(fl.Naive(), 2).fit([1, 9] * 10).label
        == "No change, seasonally adjusted"
    )
