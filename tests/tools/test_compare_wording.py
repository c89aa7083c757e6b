"""On awkward series, `compare` and its report give one true account in good English."""

import re

import numpy as np
import pandas as pd
import pytest

import forecastlib as fl
from forecastlib.tools.report import html
from forecastlib.tools.report.page import Chapter

QUARTERS = pd.period_range("2000Q1", periods=40, freq="Q")
AWKWARD = {
    "four values": ([1, 2, 3, 4], 2),
    "five values": ([10, 12, 11, 13, 15], 1),
    "doubling": ([1, 2, 4, 8, 16, 32], 3),
    "constant": ([5.0] * 40, 6),
    "zeros": ([0.0] * 12, 2),
    "exact season": (pd.Series([0.1, 0.7, 1.3, 2.9] * 10, QUARTERS), 4),
    "flat at first": ([5.0] * 20 + [9, 8, 9.5], 2),
    "negative": ([-3, -9, -4, -7, -2, -8, -6, -1, -5], 20),
}


@pytest.fixture(scope="module")
def results():
    return {name: fl.compare(y, horizon) for name, (y, horizon) in AWKWARD.items()}


def report_text(result, monkeypatch):
    """The report's sentences and its figures' titles."""

    def keep_the_title(chapter, name, caption, figure):
        chapter.add("text", figure.get_suptitle())

    monkeypatch.setattr(Chapter, "figure", keep_the_title)
    blocks = html._chapter(result, "", []).blocks
    prose = [
        block["content"]
        for block in blocks
        if block["kind"] in ("text", "note", "list")
    ]
    return " ".join(map(str, [result, *prose]))


@pytest.mark.parametrize("name", AWKWARD)
def test_a_skipped_method_has_no_forecast_and_an_unscored_one_has(results, name):
    result = results[name]
    for method, row in result.accuracy.iterrows():
        has_score = pd.notna(row["MAE, 1 step"])
        has_forecast = method in result.by_method
        assert ("Skipped" in row["note"]) == (not has_score and not has_forecast)
        assert ("Not scored" in row["note"]) == (not has_score and has_forecast)


@pytest.mark.parametrize("name", AWKWARD)
def test_no_plural_is_wrong_and_no_advice_is_for_another_call(
    results, name, monkeypatch
):
    text = report_text(results[name], monkeypatch)
    assert not re.search(
        r"(?<![\d.,-])1 (values|origins|steps|lags|models|methods)|last 1 ", text
    )
    assert not re.search(r"lags=|Naive\(\)|Use more data|smaller model", text)


def test_a_combination_that_was_scored_with_fewer_members_says_so(results):
    result = results["five values"]
    assert result.accuracy.loc["Combination", "model"] == "Theta alone"
    assert (
        "score comes from: Theta. Its forecast comes from: Theta; ARIMA, airline."
        in repr(result)
    )
    assert (
        "An ARIMA search needs at least 6 values, but there are 5"
        in result.accuracy.loc["ARIMA", "note"]
    )


def test_the_method_that_ranks_first_is_not_forbidden(results):
    result = results["doubling"]
    assert not re.search(
        "Do not use|Wild", repr(result) + " ".join(result.accuracy["note"])
    )


def test_a_constant_series_has_no_winner_and_no_average_of_one(results, monkeypatch):
    result = results["constant"]
    assert result.recommended == "No change"
    assert "Combination" not in result.accuracy.index
    assert not re.search("clearly|had the least|NaN", report_text(result, monkeypatch))


def test_exact_forecasts_are_not_ranked_by_their_rounding(results):
    result = results["exact season"]
    exact = ["Seasonal no change", "Seasonal mean", "Seasonal curve", "ETS"]
    assert (result.accuracy.loc[exact].filter(like="MAE") == 0).all(axis=None)
    assert "under a third" not in result.reason
    # The series has no such value.
    assert "1.25" not in result.accuracy.loc["Theta", "note"]


def test_small_errors_on_a_high_level_are_not_taken_for_rounding():
    y = 1e9 + np.array([3, 9, 4, 7, 2, 8, 6, 1, 5]) / 10
    error = fl.compare(y, 1).accuracy.loc["No change", "MAE, 1 step"]
    assert error == pytest.approx((0.2 + 0.5 + 0.4) / 3, rel=1e-4)


def test_a_user_who_gave_the_period_is_not_asked_for_it(results):
    assert "--period" in repr(results["four values"])
    assert "--period" not in repr(fl.compare([1, 2, 3, 4], 2, period=1))
