"""The control panel's logic. test_browser.py drives the real widgets."""

from __future__ import annotations

import base64
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import forecastlib as fl
from forecastlib.course.figures import WIDGET
from forecastlib.errors import collecting_cautions
from forecastlib.tools.explorer import METHODS, Explorer

INPUTS = Path(__file__).parents[1] / "inputs"
INFLATION = fl.load("indonesian_inflation").iloc[:165]


@pytest.fixture
def explorer() -> Explorer:
    return Explorer(INFLATION)


def upload(explorer: Explorer, name: str, content: bytes) -> None:
    """Send what the browser sends, which differs in ipywidgets 7 (Colab's) and 8."""
    file = {"name": name, "type": "", "size": len(content)}
    if explorer.upload.has_trait("_counter"):
        state = {
            "metadata": [file],
            "data": [memoryview(content)],
            "_counter": explorer.upload._counter + 1,
        }
    else:
        state = {"value": [file | {"content": memoryview(content), "last_modified": 0}]}
    explorer.upload.set_state(state)


def shows_picture(explorer: Explorer) -> bool:
    return explorer.picture.layout.display != "none"


@collecting_cautions()
def scores(model, y: pd.Series, cut: int) -> str:
    fit = model.fit(y.iloc[:cut])
    test = y.iloc[cut:]
    learnt = fl.mape(fit.train, fit.fitted)
    tested = fl.mape(test, fit.one_step(test))
    naive = fl.mape(test, y.shift().iloc[cut:])
    return (
        f"MAPE: {learnt:.4g}% in training, {tested:.4g}% in the test (no change: "
        f"{naive:.4g}%)"
    )


def test_the_first_state_has_a_picture_for_readers_without_widgets(explorer):
    bundle = explorer._repr_mimebundle_()
    assert base64.b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert "application/vnd.jupyter.widget-view+json" in bundle
    assert scores(fl.Rbf(4, 7, 2), INFLATION, 82) in explorer.message.value


def test_a_headless_run_shows_one_picture_and_a_live_one_keeps_it_apart_from_the_widget(
    explorer, monkeypatch
):
    shown = []
    monkeypatch.setattr(
        "forecastlib.tools.explorer.display", lambda bundle, raw: shown.append(bundle)
    )
    monkeypatch.setenv("FORECASTLIB_HEADLESS", "1")
    explorer._ipython_display_()
    monkeypatch.delenv("FORECASTLIB_HEADLESS")
    explorer._ipython_display_()
    kinds = [(WIDGET in bundle, "image/png" in bundle) for bundle in shown]
    assert kinds == [(True, True), (True, False), (False, True)]


def test_a_caution_names_a_control_that_cures_it():
    trend = Explorer(np.arange(100) + np.random.default_rng(0).normal(size=100))
    trend.method.value = "Backpropagation"
    assert (
        trend.message.value.endswith("Choose AR as the Method.")
        and "=" not in trend.message.value
    )
    trend.method.value = "AR"
    assert "Choose" not in trend.message.value

    narrow = Explorer(fl.load("indramayu_rainfall"))
    narrow.lags.value = 24
    narrow.spread.value = 0.1
    assert narrow.message.value.endswith("Raise Spread.")
    narrow.spread.value = 1
    assert "Raise" not in narrow.message.value


def test_a_headless_run_draws_the_same_picture(explorer, monkeypatch):
    monkeypatch.setenv("FORECASTLIB_HEADLESS", "1")
    assert Explorer(INFLATION).picture.value == explorer.picture.value


@pytest.mark.parametrize(
    ("method", "model"),
    [
        ("AR", fl.Arima((3, 0, 0), method="cls")),
        ("RBF", fl.Rbf(3, 2, 0.5)),
        ("Backpropagation", fl.Backprop(3, 2, epochs=1000)),
        (
            "Hybrid AR-RBF",
            fl.Hybrid(fl.Arima((3, 0, 0), method="cls"), fl.Rbf(3, 2, 0.5)),
        ),
        (
            "Hybrid AR-backpropagation",
            fl.Hybrid(
                fl.Arima((3, 0, 0), method="cls"), fl.Backprop(3, 2, epochs=1000)
            ),
        ),
    ],
)
def test_each_method_scores_as_the_library_does(explorer, method, model):
    explorer.series.value = "indramayu_rainfall"
    explorer.method.value = method
    explorer.lags.value = 3
    explorer.neurons.value = 2
    explorer.spread.value = 0.5
    explorer.split.value = 75
    assert scores(model, fl.load("indramayu_rainfall"), 180) in explorer.message.value
    assert ("1000 epochs" in explorer.message.value) == ("propagation" in method)
    assert (explorer.neurons.disabled, explorer.spread.disabled) == (
        method == "AR",
        "RBF" not in method,
    )


@pytest.mark.parametrize(
    "series", ["gold_price", "banyuwangi_rainfall", "usd_idr_june_2022"]
)
@pytest.mark.parametrize("end", ["min", "max"])
@pytest.mark.slow
def test_the_ends_of_the_sliders_give_a_picture_or_advice(explorer, series, end):
    for slider in explorer.lags, explorer.neurons, explorer.spread, explorer.split:
        slider.value = getattr(slider, end)
    explorer.series.value = series
    for explorer.method.value in METHODS:
        assert (
            "One-step" if shows_picture(explorer) else "Try fewer Lags"
        ) in explorer.message.value


def test_rmse_stands_in_for_mape_on_dry_months(explorer):
    explorer.series.value = "banyuwangi_rainfall"
    assert "One-step RMSE" in explorer.message.value
    assert "MAPE is undefined" in explorer.message.value


def test_the_picture_is_hidden_until_the_settings_fit_again(explorer):
    explorer.series.value = "usd_idr_june_2022"
    assert not shows_picture(explorer)
    explorer.lags.value = 1
    explorer.neurons.value = 1
    assert shows_picture(explorer)


@pytest.mark.parametrize("values", [[1.0], [1.0, 2.0, 3.0], [5.0] * 40])
def test_a_series_that_cannot_be_fitted_gives_advice_and_no_empty_picture(values):
    explorer = Explorer(values)
    assert "Train %" in explorer.message.value
    assert "=" not in explorer.message.value and "()" not in explorer.message.value
    assert "image/png" not in explorer._repr_mimebundle_()


def test_a_series_may_take_a_bundled_name():
    assert (
        "fitted to 82 values"
        in Explorer(INFLATION, "indonesian_inflation").message.value
    )


def test_an_upload_is_chosen_and_drawn_once(explorer):
    pictures = []
    explorer.series.value = "indramayu_rainfall"
    explorer.picture.observe(pictures.append, "value")
    upload(
        explorer, "mine.csv", INFLATION.iloc[:100].rename_axis("date").to_csv().encode()
    )
    assert (explorer.series.value, len(pictures)) == ("mine.csv", 1)
    assert scores(fl.Rbf(4, 7, 2), INFLATION.iloc[:100], 50) in explorer.message.value
    assert "from mine.csv" in explorer.message.value


def test_a_corrected_file_replaces_its_namesake(explorer):
    for length in 100, 120:
        upload(
            explorer,
            "mine.csv",
            INFLATION.iloc[:length].rename_axis("date").to_csv().encode(),
        )
    assert explorer.series.options.count("mine.csv") == 1
    assert "fitted to 60 values" in explorer.message.value


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"no numbers here",
        b"\x89PNG\r\n\x1a\n\0\0",
        (INPUTS / "missing_month.csv").read_bytes(),
    ],
)
def test_a_bad_file_is_explained_each_time_and_not_offered(explorer, content):
    for explorer.lags.value in 2, 3:
        assert shows_picture(explorer)
        upload(explorer, "bad.csv", content)
        assert "fl.read_series" in explorer.message.value
        assert not shows_picture(explorer)
    assert "bad.csv" not in explorer.series.options


def test_markup_in_a_file_stays_text(explorer):
    upload(
        explorer,
        "mine.csv",
        INFLATION.rename("<i>$rate$</i>").rename_axis("date").to_csv().encode(),
    )
    assert shows_picture(explorer)
    assert "<i>" not in explorer.message.value
