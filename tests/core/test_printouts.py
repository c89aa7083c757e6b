"""Our estimators against what SAS, Minitab, MATLAB and R printed."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pmdarima.datasets import load_airpassengers
from statsmodels.datasets import sunspots
from statsmodels.tsa.statespace.tests.results import results_sarimax

import forecastlib as fl

RAIN = fl.load("banyuwangi_rainfall")[:60]
Z = fl.Log(7.5).apply(RAIN)
SAS = fl.published("banyuwangi_coefficients", index_col=["model", "term"])
INTERIOR = [1, 2, 3, 4, 5, 8, 9, 10, 11, 14, 15, 16, 17]
MISREAD = {(3, 48), (6, 22), (15, 15), (15, 25), (18, 37), (5, 48)}


def candidate(number, method="uls"):
    return fl.Arima.from_terms(SAS.loc[number].index, method=method)


@pytest.mark.parametrize("number", INTERIOR)
def test_uls_gives_sas_coefficients(number):
    fit = candidate(number).fit(Z)
    printed = SAS.loc[number]
    ours = fit.coefficients.loc[printed.index]
    assert fit.status == "ok"
    assert_allclose(ours["estimate"], printed["estimate"], atol=0.002)
    assert_allclose(ours["se"], printed["se"], rtol=0.01)


@pytest.mark.parametrize("number", sorted(set(range(1, 23)) - set(INTERIOR)))
def test_a_fit_on_the_boundary_says_so(number):
    fit = candidate(number).fit(Z)
    assert fit.status == "boundary"
    assert "invertibility boundary" in repr(fit)


@pytest.mark.parametrize("number", range(1, 23))
def test_diagnostics_at_sas_coefficients(number):
    fit = candidate(number).with_coefficients(Z, SAS.loc[number, "estimate"])
    printed = fl.published("banyuwangi_residual_acf", index_col=["model", "lag"]).loc[
        number, "acf"
    ]
    gaps = (fl.acf(fit.whitened, 48, centre=False)["acf"] - printed).abs()
    assert set(gaps.index[gaps > 0.00051]) == {
        lag for model, lag in MISREAD if model == number
    }

    printed = fl.published("banyuwangi_ljung_box", index_col=["model", "lag"]).loc[
        number
    ]
    assert_allclose(
        fit.ljung_box(printed.index)[["Q", "df"]],
        printed[["chi_square", "df"]],
        atol=0.005,
    )

    printed = fl.published("banyuwangi_normality", index_col="model", dtype=str).iloc[
        number - 1
    ]
    tests = fl.normality(fit.residuals)
    assert_allclose(tests["statistic"], printed.iloc[:4].astype(float), atol=1e-5)
    for ours, theirs in zip(tests["p"], printed.iloc[4:], strict=True):
        if theirs[0] not in "<>" and float(theirs) < 0.1:
            # SAS interpolates in tables, and our formulas are made for p below 0.1.
            assert ours == pytest.approx(float(theirs), rel=0.15)


def test_maximum_likelihood_differs_from_sas_on_the_chosen_model():
    assert candidate(16, "ml").fit(Z).coefficients.loc[
        "ar17", "estimate"
    ] == pytest.approx(-0.289, abs=0.001)


def test_backcast_gives_minitabs_series_f():
    fit = fl.Arima((1, 0, 1), method="backcast").fit(
        fl.published("minitab_series_f")["value"]
    )
    table = fit.coefficients
    assert_allclose(
        table.loc[["ar1", "ma1"]].iloc[:, :2],
        [[-0.6958, 0.1941], [-0.3277, 0.2580]],
        atol=2.5e-4,
    )
    assert_allclose(table.loc["mean"].iloc[:2], [51.254, 1.019], atol=5e-4)
    constant_se = table.loc["mean", "se"] * (1 - table.loc["ar1", "estimate"])
    assert_allclose([fit.constant, constant_se], [86.915, 1.728], atol=2e-3)
    assert_allclose([fit.ss, fit.ms, fit.df], [7928.17, 118.33, 67], atol=0.005)
    assert fit.ljung_box()["Q"].round(1).tolist() == [5.0, 16.1, 20.8, 30.4]
    forecast = fit.forecast(5)
    assert_allclose(
        forecast["mean"], [61.5586, 44.0837, 56.2424, 47.7826, 53.6688], atol=5e-4
    )
    # Minitab's limits imply a multiplier of 1.9604, not 1.9600.
    assert_allclose(
        forecast[["lower", "upper"]][:2],
        [[40.2334, 82.8837], [21.3598, 66.8076]],
        atol=0.006,
    )


def test_backcast_counts_the_constant_as_the_pemalang_printout_does():
    fit = fl.Arima((1, 0, 1), (0, 1, 1, 12), True, "backcast").fit(
        fl.load("indramayu_rainfall")[:120]
    )
    assert (fit.df, fit.ljung_box()["df"].tolist()) == (104, [8, 20, 32, 44])


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("ml", [0.40181, 0.55695]),  # SAS PROC X12's documentation
        ("exact", [0.40181, 0.55695]),
        ("cls", [0.37716, 0.57238]),  # MATLAB's documentation
        (
            "uls",
            [0.39585, 0.61349],
        ),  # a separate computation with full matrices, not a vendor's figure
        ("backcast", [0.39585, 0.61349]),  # backforecasting approximates ULS
    ],
)
def test_the_airline_model(method, expected):
    fit = fl.Arima((0, 1, 1), (0, 1, 1, 12), method=method).fit(
        np.log(load_airpassengers())
    )
    assert_allclose(fit.coefficients["estimate"], expected, atol=3e-5)
    if method in ("ml", "exact"):
        assert fit.loglikelihood == pytest.approx(244.6965, abs=1e-4)


def test_terasvirta_gives_rs_figures():
    assert [round(fl.terasvirta(series)["p"], 4) for series in (Z, RAIN)] == [
        0.0805,
        0.0422,
    ]


def test_the_printed_network_gives_the_printed_forecasts():
    weights = fl.published(
        "banyuwangi_weights", index_col=["network", "layer", "source", "unit"]
    )["weight"]
    model = fl.Backprop([1, 12, 13], 3, output="linear", scale=None)
    fit = model.with_weights(Z, [weights["ffnn", layer].unstack() for layer in (1, 2)])
    forecast = fit.forecast(
        12, after=fl.Log(7.5).apply(fl.load("banyuwangi_rainfall"))
    )["mean"]
    assert forecast.index[0] == pd.Period("2016-01")
    assert_allclose(
        fl.Log(7.5).invert(forecast),
        fl.published("banyuwangi_forecast")["rainfall"],
        atol=0.05,
    )


def test_backcast_gives_minitabs_seasonally_differenced_food_series():
    food = fl.published("minitab_food")["value"]
    assert_allclose(
        fl.acf(food.diff(12), 3)["acf"], [0.701388, 0.512266, 0.366882], atol=5e-7
    )
    fit = fl.Arima((1, 0, 0), (0, 1, 0, 12), True, "backcast").fit(food)
    ar, ar_se = fit.coefficients.loc["ar1", ["estimate", "se"]]
    constant_se = fit.coefficients.loc["mean", "se"] * (1 - ar)
    # Minitab stops at a relative change of 0.001.
    assert_allclose(
        [ar, ar_se, fit.constant, constant_se],
        [0.7434, 0.1001, 0.1996, 0.1520],
        rtol=0.001,
    )
    assert_allclose([fit.ss, fit.ms, fit.df], [51.0364, 1.1095, 46], rtol=0.001)
    assert fit.ljung_box([12, 24, 36])["Q"].round(1).tolist() == [11.3, 19.1, 27.7]


def shampoo(p, q):
    return fl.Arima((p, 1, q), method="backcast").fit(
        fl.published("shampoo_sales")["value"]
    )


@pytest.mark.parametrize(
    ("p", "q", "printed"),
    [
        (0, 0, -213.614),
        (1, 0, -201.327),
        (2, 0, -200.239),
        (0, 1, -204.584),
        (1, 1, -200.440),
    ],
)
def test_backcast_gives_minitabs_log_likelihood(p, q, printed):
    assert shampoo(p, q).loglikelihood == pytest.approx(printed, abs=0.001)


def test_backcast_gives_minitabs_aic_unless_the_ma_terms_are_strong():
    assert shampoo(1, 0).aic == pytest.approx(406.654, abs=0.001)
    gaps = [
        shampoo(p, q).loglikelihood - printed
        for p, q, printed in ((0, 2, -197.052), (1, 2, -196.989), (2, 1, -201.776))
    ]
    # As docs/other-tools.md reports; the cause is open.
    assert_allclose(gaps, [0.08, 0.19, 1.84], atol=0.005)


def test_sas_default_estimator_gives_zhangs_sunspot_error():
    y = sunspots.load_pandas().data.set_index("YEAR")["SUNACTIVITY"]
    fit = fl.Arima(([1, 2, 9], 0, 0), method="sas-cls").fit(y.loc[:1920])
    # Ours is 216.960: SAS stops at a relative change of 0.001.
    # Plain least squares, "cls", gives 212.332.
    assert fl.mse(y.loc[1921:1955], fit.one_step(y)) == pytest.approx(
        216.965, rel=0.001
    )
    assert fit.residuals.iloc[0] == pytest.approx(y.iloc[0] - fit.mean)
    assert_allclose(
        fit.ljung_box([12]), fl.ljung_box(fit.residuals, [12], terms=3, centre=False)
    )


def test_maximum_likelihood_gives_statas_wholesale_price_model():
    fit = fl.Arima((1, 1, 1), constant=True).fit(results_sarimax.wpi1_data)
    assert_allclose(fit.coefficients["estimate"][1:], [0.874229, 0.412046], atol=1e-4)
    assert fit.loglikelihood == pytest.approx(-135.35131, abs=1e-5)
