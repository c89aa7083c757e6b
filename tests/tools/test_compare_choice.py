"""What `compare` recommends and says, on rainfall and on series that have misled it."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import forecastlib as fl
from forecastlib.tools.compare.traits import behaves_like_rain, unusual_stretches

INPUTS = Path(__file__).parents[1] / "inputs"
INDRAMAYU = fl.load("indramayu_rainfall")
BANYUWANGI = fl.load("banyuwangi_rainfall")
WAVE = np.cos(2 * np.pi * np.arange(120) / 12)


def monthly(values):
    return pd.Series(values, pd.period_range("2015-01", periods=len(values), freq="M"))


def windows(length):
    for gauge in (INDRAMAYU, BANYUWANGI):
        for start in range(0, len(gauge) - length - 11, 5):
            yield (
                gauge.iloc[start : start + length],
                gauge.iloc[start + length : start + length + 12],
            )


@pytest.mark.parametrize("length", [24, 36, 60, 96])
def test_the_curve_is_chosen_for_rain_and_beats_the_monthly_mean(length):
    chosen = []
    ours = []
    theirs = []
    held = []
    for train, actual in windows(length):
        forecast = fl.SeasonalCurve(12).fit(train).forecast(12)
        chosen.append(behaves_like_rain(train, 12))
        ours.append(fl.mae(actual, forecast))
        theirs.append(fl.mae(actual, fl.SeasonalMean(12).fit(train).forecast(12)))
        held.append(actual.between(forecast["lower"], forecast["upper"]).mean())
    assert np.mean(chosen) > 0.95
    assert sum(ours) < sum(theirs)
    assert 0.90 <= np.mean(held) <= 0.97


SIMULATED_GAUGES = {
    "weak season": (250 + 40 * WAVE, 6, 0),
    "two wet seasons": (140 + 160 * WAVE**2, 6, 0),
    "exact zeros": (10 + 90 * (1 + WAVE) ** 2, 3, 20),
}


@pytest.mark.parametrize("name", SIMULATED_GAUGES)
def test_other_climates_behave_like_rain_and_get_no_false_alarm(name):
    mean, shape, lost = SIMULATED_GAUGES[name]
    random = np.random.default_rng(0)
    gauges = [
        monthly((random.gamma(shape, mean / shape) - lost).clip(0)[:72])
        for _ in range(20)
    ]
    assert sum(behaves_like_rain(gauge, 12) for gauge in gauges) >= 18
    assert sum(bool(unusual_stretches(gauge, 12)) for gauge in gauges) <= 2


NOT_RAIN = {
    "negative": INDRAMAYU - 100,
    "far above zero": INDRAMAYU + 2000,
    "wandering": fl.load("indonesian_inflation")[:200],
    "growing": monthly(np.arange(1, 121) * (2 + WAVE)),
    "growing, and short": monthly(np.arange(1.0, 31)),
}


@pytest.mark.parametrize("name", NOT_RAIN)
def test_other_series_do_not(name):
    assert not behaves_like_rain(NOT_RAIN[name], 12)


def test_the_choice_comes_from_the_values_alone():
    in_mm = fl.compare(BANYUWANGI[:40], 3)
    in_inches = fl.compare(BANYUWANGI[:40].to_numpy() / 25.4, 3, period=12)
    assert in_mm.recommended == in_inches.recommended == "Seasonal curve"
    assert_allclose(in_mm.forecast, 25.4 * in_inches.forecast)


def test_on_rain_the_thesis_methods_all_get_the_square_roots():
    models = fl.candidates(BANYUWANGI, 12)
    hybrid = models["Hybrid ARIMA-RBF"].fit(BANYUWANGI)
    arima = models["ARIMA"].fit(BANYUWANGI)
    assert_allclose(arima.inner.train, np.sqrt(BANYUWANGI))
    assert_allclose(hybrid.network.train, arima.inner.residuals.dropna())
    assert_allclose(models["RBF"].fit(BANYUWANGI).inner.train, np.sqrt(BANYUWANGI))
    assert arima.coefficients is arima.inner.coefficients


@pytest.mark.parametrize(
    "y", [INDRAMAYU["2012":"2013"], fl.read_series(INPUTS / "compare_dry_season.csv")]
)
def test_a_dry_august_stays_dry(y):
    forecast = fl.compare(y, 12).forecast
    assert forecast.loc[forecast.index.month == 8, "mean"].item() < 40
    assert forecast["mean"].max() > 250


def test_three_seasonal_years_are_scored_with_their_season():
    result = fl.compare(
        monthly(100 + 30 * WAVE[:36] + np.random.default_rng(0).normal(0, 2, 36)), 6
    )
    row = result.accuracy.loc["ETS"]
    assert "seasonally adjusted" in row["model"]
    assert row["MAE, 2-6 steps"] < 5


def test_a_row_that_could_not_score_the_season_says_so():
    row = fl.compare(INDRAMAYU["2012":"2013"], 12).accuracy.loc["ETS"]
    assert row["model"] == "ETS(A,N,N)"
    assert "Scored without a season" in row["note"]


def test_every_weekday_is_a_one_step_target_equally_often():
    days = pd.period_range("2022-01-01", periods=800, freq="D")
    y = pd.Series(
        100 + 50 * (days.day_of_week == 5) + np.random.default_rng(0).normal(0, 3, 800),
        days,
    )
    targets = (
        fl.compare(y, 7)
        .forecasts.query("step == 1 and method == 'ETS'")["date"]
        .dt.day_of_week.value_counts()
    )
    assert len(targets) == 7
    assert targets.min() == targets.max()


def test_rain_has_no_negative_limit():
    result = fl.compare(fl.read_series(INPUTS / "compare_negative_rain_bound.csv"), 12)
    assert min(forecast.min(axis=None) for forecast in result.by_method.values()) >= 0
    assert result.forecasts["lower"].min() >= 0


def test_falling_counts_stop_at_zero_with_a_note():
    counts = [95, 88, 84, 75, 71, 62, 58, 50, 44, 39, 30, 26, 19, 12]
    result = fl.compare(
        pd.Series(counts, pd.period_range("2010", periods=14, freq="Y")), 5
    )
    assert result.forecast.min(axis=None) == result.forecast["mean"].iloc[-1] == 0
    assert any(
        "cut off at zero. If negative values could be real" in note
        for note in result.notes
    )


def test_an_early_spike_is_named_with_the_way_out():
    notes = " ".join(
        fl.compare(fl.read_series(INPUTS / "compare_early_spike.csv"), 3).notes
    )
    assert "1964 to 1970" in notes
    assert "keep only the values after 1970" in notes


def test_a_collapse_is_named():
    y = monthly(
        (500 + np.arange(120)) * (1 + 0.2 * WAVE)
        + np.random.default_rng(0).normal(0, 10, 120)
    )
    assert not unusual_stretches(y, 12)
    y["2020-04":"2021-09"] *= 0.1
    assert any("2020-04 to 2021-09" in note for note in fl.compare(y, 3).notes)


def test_a_typing_error_in_rain_is_named():
    y = BANYUWANGI.copy()
    y["2012-02"] = 9999
    assert unusual_stretches(y, 12) == [(pd.Period("2012-02"), pd.Period("2012-02"))]


def test_the_note_on_totals_gives_the_shortfall():
    result = fl.compare(BANYUWANGI, 1)
    shortfall = (
        1
        - 6
        * fl.SeasonalCurve(12).fit(BANYUWANGI).forecast(12)["mean"].sum()
        / BANYUWANGI.sum()
    )
    assert f"add up to {shortfall:.0%} less" in " ".join(result.notes)


def test_a_few_decades_of_years_get_a_wider_interval():
    y = fl.load("global_temperature_2013")[-30:]
    result = fl.compare(y, 2)
    plain = fl.Average(
        [fl.candidates(y)[name] for name in ("Theta", "ETS", "ARIMA", "ARIMA, airline")]
    ).fit(y)
    ours = result.forecast
    usual = plain.forecast(2)
    assert_allclose(
        ours["upper"] - ours["mean"], 1.2 * (usual["upper"] - usual["mean"])
    )


def test_the_scores_are_those_of_the_rolling_forecasts():
    # The seasonal mean learns from 2010-13 for 2014, and from 2010-14 for 2015.
    years = BANYUWANGI.to_numpy().reshape(6, 12)
    result = fl.compare(BANYUWANGI, 12)
    mae = np.abs(
        [years[4] - years[:4].mean(axis=0), years[5] - years[:5].mean(axis=0)]
    ).mean()
    row = result.accuracy.loc["Seasonal mean"]
    assert row["MAE, 1 step"] == pytest.approx(mae)
    assert row["MASE, 1 step"] == pytest.approx(
        mae / np.abs(np.diff(years[:4], axis=0)).mean()
    )


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"horizon": 8000}, "passes the year 9999"),
        ({"horizon": 10**9}, "at most 10000"),
        ({"period": 10**9}, "at most 366"),
        ({"level": 100}, "below 100"),
        ({"seed": -1}, "at least 0"),
        ({"seed": 2**70}, "at most 4294967295"),
        ({"workers": 0}, "workers"),
        ({"y": 1e200 * np.arange(20)}, "Change the unit"),
        ({"y": 1e-200 * np.arange(20)}, "Change the unit"),
    ],
)
def test_an_extreme_setting_is_refused_before_any_fit(settings, message, monkeypatch):
    monkeypatch.setattr(fl.Arima, "_fit", lambda *_: pytest.fail("A model was fitted."))
    with pytest.raises(fl.InputError, match=message) as refusal:
        fl.compare(**{"y": fl.load("global_temperature_2013"), "horizon": 2} | settings)
    assert "\n" not in str(refusal.value)
