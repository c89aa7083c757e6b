"""The Diebold-Mariano test, and the scores and verdicts of `Retest`."""

import numpy as np
import pandas as pd
import pytest
from model_helpers import table_of
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.multitest import multipletests

import forecastlib as fl

RAIN = fl.load("indramayu_rainfall")[:84]


def test_diebold_mariano_at_one_step_is_the_paired_t_test():
    first, second = np.random.default_rng(0).chisquare(1, (2, 25))
    assert_allclose(
        fl.diebold_mariano(first, second)[["statistic", "p"]],
        tuple(stats.ttest_rel(first, second)),
    )


def test_diebold_mariano_at_two_steps_by_hand():
    # Mean 2; autocovariances 1 and 1/8, so the variance is 1.25; the correction is
    # sqrt((9 - 4 + 2/8) / 8).
    test = fl.diebold_mariano([1, 1, 3, 3, 1, 1, 3, 3], np.zeros(8), horizon=2)
    assert test["statistic"] == pytest.approx(2 / np.sqrt(1.25 / 8) * np.sqrt(5.25 / 8))


@pytest.mark.parametrize(
    ("horizon", "power", "statistic", "p"),
    [
        (1, 1, -0.068778677, 0.94563785),
        (1, 2, 0.14829738, 0.88313446),
        (3, 1, -0.056857824, 0.9550484),
        (3, 2, 0.12169276, 0.9039817),
        (6, 2, 0.93012379, 0.35998547),
    ],
)
def test_diebold_mariano_gives_the_numbers_of_rs_dm_test(horizon, power, statistic, p):
    # From dm.test(ours, theirs, h = horizon, power = power) in R's package forecast,
    # version 8.20.
    i = np.arange(1, 31)
    ours = np.sin(i) + np.cos(i / 3)
    theirs = 1.3 * np.cos(0.7 * i) + 0.5
    test = fl.diebold_mariano(abs(ours) ** power, abs(theirs) ** power, horizon)
    assert_allclose(test[["statistic", "p"]], [statistic, p], rtol=1e-6)


def test_too_few_forecasts_give_no_p():
    assert np.isnan(fl.diebold_mariano(np.arange(12), np.zeros(12), horizon=12)["p"])


def test_verdicts_follow_from_the_tests():
    models = {
        "Season": fl.SeasonalMean(12),
        "Twin": fl.SeasonalMean(12),
        "Flat": fl.SeasonalMean(1),
    }
    retest = fl.Retest(fl.rolling(models, RAIN, 36, 3, workers=1))
    assert retest.verdict("Season", ["Flat"]) == "holds"
    assert retest.verdict("Flat", ["Season"]) == "does not hold"
    assert retest.verdict("Season", ["Flat", "Twin"]) == "cannot tell"


@pytest.mark.parametrize(
    ("measure", "expected"),
    [("MAE", [2, 3]), ("MAPE", [20, 30]), ("RMSE", [5**0.5, 12.5**0.5])],
)
def test_scores_by_hand(measure, expected):
    retest = fl.Retest(table_of({"A": [[1, -4, 0], [-3, 3, 5]]}), measure)
    assert_allclose(retest.scores.loc["A"], [*expected, 50, 25])
    assert retest.by_step.loc[1, "A"] == pytest.approx(expected[0])


@pytest.mark.parametrize(
    ("horizon", "every", "overlap"), [(2, 1, 2), (4, 1, 4), (5, 2, 3), (3, 3, 1)]
)
def test_the_tests_allow_for_overlap_and_for_their_number(horizon, every, overlap):
    random = np.random.default_rng(horizon)
    errors = {
        name: size * random.normal(size=(60, horizon))
        for name, size in {"A": 1, "B": 1.2, "C": 1.6}.items()
    }
    tests = fl.Retest(table_of(errors, every), "MAE").tests("A", ["B", "C"])
    first, further = (
        {name: abs(grid[:, steps]).mean(axis=1) for name, grid in errors.items()}
        for steps in ([0], np.s_[1:])
    )
    pairs = [
        (losses["A"], losses[rival], shared)
        for losses, shared in ((first, 1), (further, overlap))
        for rival in "BC"
    ]
    plain = np.array([fl.diebold_mariano(*pair)["p"] for pair in pairs])
    assert_allclose(tests["p"], multipletests(plain, method="holm")[1])
    assert_allclose(
        tests["error ratio"], [ours.mean() / theirs.mean() for ours, theirs, _ in pairs]
    )
    assert (
        tests["outcome"].tolist()
        == np.where(tests["p"] < 0.05, "A is better", "no clear difference").tolist()
    )


def test_equally_good_forecasters_differ_about_one_time_in_twenty():
    random = np.random.default_rng(0)
    rejected = 0
    for _ in range(120):
        shocks = random.normal(size=(2, 101))
        errors = {
            name: np.c_[own[:-1], own[:-1] + own[1:]]
            for name, own in zip("AB", shocks, strict=True)
        }
        table = table_of(errors)
        table.loc[table["step"] == 1, "mean"] = (
            9.0  # a tie, so that Holm's method just doubles the other p
        )
        rejected += fl.Retest(table).tests("A", ["B"])["p"].iloc[1] < 0.1
    assert stats.binomtest(int(rejected), 120, 0.05).pvalue > 0.01


def test_a_winner_that_is_better_near_and_worse_far_has_no_verdict():
    noise = np.random.default_rng(0).normal(0, 0.1, (2, 30, 2))
    retest = fl.Retest(table_of({"A": noise[0] + [1, 2], "B": noise[1] + [2, 1]}))
    assert retest.tests("A", "B")["outcome"].tolist() == ["A is better", "A is worse"]
    assert retest.verdict("A", ["B"]) == "cannot tell"


def test_diebold_mariano_falls_back_on_bartletts_weights():
    # Mean 2; autocovariances 1 and -7/8 sum to less than nothing, so the second is
    # halved: 1 - 7/8.
    with pytest.warns(UserWarning, match="negative.*Bartlett.*horizon=1"):
        test = fl.diebold_mariano([1, 3] * 4, np.zeros(8), horizon=2)
    assert test["statistic"] == pytest.approx(
        2 / np.sqrt(1 / 8 / 8) * np.sqrt(5.25 / 8)
    )
    assert [fl.diebold_mariano([gap] * 8, np.zeros(8))["p"] for gap in (0, 1)] == [1, 0]


def test_a_gap_in_the_last_digit_is_no_gap():
    assert fl.diebold_mariano(RAIN * 0.1 * 3, RAIN * 0.3)["p"] == 1
    assert fl.diebold_mariano(RAIN * 1e-12 * 1.000001, RAIN * 1e-12)["p"] < 0.001


@pytest.mark.parametrize(
    "table",
    [
        table_of({"A": np.ones((9, 3)), "B": np.ones((9, 2))}),
        table_of({"A": np.ones((9, 3))}).query("step == 3"),
        pd.concat([table_of({"A": np.ones((9, 3))})] * 2),
    ],
    ids=["two horizons", "no first step", "twice over"],
)
def test_methods_are_scored_on_the_same_forecasts_or_not_at_all(table):
    with pytest.raises(fl.InputError, match="same dates once each"):
        fl.Retest(table)


def test_a_method_may_be_named_by_a_number_and_a_rival_counts_once():
    retest = fl.Retest(
        fl.rolling({lag: fl.Naive(lag) for lag in (6, 12)}, RAIN, 36, workers=1)
    )
    assert retest.verdict(12, [6]) == "holds"
    assert retest.tests(12, [6, 6]).equals(retest.tests(12, [6]))


def test_signed_errors_are_not_taken_for_losses():
    errors = np.random.default_rng(0).normal(size=(2, 50))
    with pytest.raises(fl.InputError, match="losses"):
        fl.diebold_mariano(errors[0], 10 * errors[1])


@pytest.mark.parametrize(("n", "horizon"), [(8, 1), (12, 4)])
def test_diebold_mariano_needs_eight_origins_and_three_horizons(n, horizon):
    assert fl.diebold_mariano(np.arange(n), np.zeros(n), horizon)["p"] > 0
    assert np.isnan(fl.diebold_mariano(np.arange(n - 1), np.zeros(n - 1), horizon)["p"])


def test_a_retests_plain_test_is_that_of_a_contest_with_one_test():
    errors = np.random.default_rng(0).normal(size=(2, 30, 1))
    table = table_of({"A": errors[0], "B": 2 * errors[1]})
    plain = fl.Retest(table, "MAE").plain_tests("A", ["B"], "cosine")
    only_test = fl.Contest(table, judges=["MAE"]).tests("A", ["B"]).xs("MAE")
    pd.testing.assert_frame_equal(plain, only_test.drop(columns="judges").reset_index())
