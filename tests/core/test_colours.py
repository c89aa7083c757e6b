"""A method has one colour, whether it goes by its short name or by its label."""

import matplotlib.pyplot as plt
import pytest

import forecastlib as fl
from forecastlib.display.style import INK, colour

ARIMA = fl.Arima((1, 1, 0))


@pytest.mark.parametrize(
    ("model", "name"),
    [
        (fl.Hybrid(ARIMA, fl.Rbf()), "Hybrid"),
        (fl.Hybrid(fl.Naive(), fl.Backprop()), "Hybrid"),
        (fl.Hybrid(ARIMA, fl.Average(fl.Backprop().with_seeds(3))), "Hybrid"),
        (fl.Transformed(fl.Hybrid(ARIMA, fl.Rbf()), fl.Log()), "Hybrid"),
        (fl.Average([ARIMA, fl.Rbf()]), "Combination"),
        (fl.Average(fl.Backprop().with_seeds(3)), "Backprop"),
        (fl.Average([fl.Ets()]), "Fair ETS"),
        (fl.Transformed(fl.SeasonalMean(12), fl.Log()), "No change"),
        (fl.SeasonalCurve(12), "Seasonal curve"),
        (ARIMA, "auto_arima"),
    ],
)
def test_a_label_has_the_colour_of_its_method(model, name):
    assert colour(model.label) == colour(name) != INK


@pytest.mark.parametrize(
    "name", ["Global mean temperature (°C)", "Detrended", "Karimata", "Trade + tourism"]
)
def test_the_name_of_a_series_is_no_method(name):
    assert colour(name) == INK


def test_a_hybrid_is_drawn_in_its_own_colour():
    axes = fl.Hybrid(ARIMA, fl.Rbf(2, 1)).fit(fl.load("indonesian_inflation")).plot()
    plt.close(axes.figure)
    assert axes.lines[-1].get_color() == colour("Hybrid") != colour("RBF")
