"""Verdicts by several measures, on tables of errors whose answer is known beforehand."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import forecastlib as fl

ORIGINS = 40
# Errors that repeat every four origins. Each pair below is (at 1 step, at 2 steps).
SMALL, LARGE = [1, 1, 1, 1], [2, 2, 2, 2]
# Against SMALL its mean size is 0.5, but its mean square is the same.
SPIKY = [0, 0, 0, 2]


def contest(errors, actual=10.0, origins=ORIGINS, **settings):
    """A contest on a table as from `rolling`. Every interval reaches 1.5 to each side of its forecast."""
    rows = []
    for method, by_step in errors.items():
        for step, pattern in enumerate(by_step, 1):
            for origin, error in enumerate(np.resize(pattern, origins)):
                truth = np.resize(actual, origin + step)[-1]
                rows.append((method, 0, origin, step, origin + step, truth, truth - error))
    table = pd.DataFrame(rows, columns=["method", "run", "origin", "step", "date", "actual", "mean"])
    return fl.Contest(table.assign(lower=table["mean"] - 1.5, upper=table["mean"] + 1.5), **settings)


@pytest.mark.parametrize(
    ("ours", "theirs", "answer", "size", "finding"),
    [
        ([SMALL, SMALL], [LARGE, LARGE], "holds", "0.50", "clearly smaller in all 6 tests (largest p < 0.001)"),
        ([LARGE], [SMALL], "does not hold", "2.00", "clearly larger in all 3 tests (largest p < 0.001)"),
        ([[1, 2]], [[2, 1]], "cannot tell", "1.00", "no clear difference (smallest p = 1)"),
        ([SPIKY], [SMALL], "depends on the measure", "0.50 to 1.00", "clearly smaller only by MAPE and MAE at 1 step"),
        (
            [SMALL, LARGE],
            [LARGE, SMALL],
            "depends on the horizon",
            "0.50 to 2.00",
            "clearly smaller only by MAPE and MAE and RMSE at 1 step; "
            "clearly larger only by MAPE and MAE and RMSE at 2 steps",
        ),
        ([SMALL], [SPIKY], "does not hold", "1.00 to 2.00", "clearly larger only by MAPE and MAE at 1 step"),
    ],
)
def test_each_verdict_and_its_evidence(ours, theirs, answer, size, finding):
    verdict = contest({"A": ours, "B": theirs}).verdict("A", ["B"])
    assert verdict == (answer, f"The error of “A” is {size} times that of “B”: {finding}.")
    assert repr(verdict) == f"{answer.capitalize()}. {verdict.evidence}"


def test_a_claim_is_as_good_as_its_weakest_part():
    rivals = {
        "does not hold": [[0.1], [0.1]],
        "cannot tell": [SPIKY, SPIKY],
        "depends on the measure": [SMALL, SMALL],
        "depends on the horizon": [LARGE, SPIKY],
        "holds": [LARGE, LARGE],
    }
    judged, names = contest({"A": [SPIKY, SPIKY], **rivals}), list(rivals)
    for place, weakest in enumerate(names):
        verdict = judged.verdict("A", names[place:][::-1])
        assert verdict.answer == weakest
        assert verdict.evidence.count("The error of") == len(names) - place


def test_the_p_in_the_evidence_is_the_paired_t_tests():
    p = stats.ttest_rel(np.resize(SPIKY, 20), np.ones(20)).pvalue
    verdict = contest({"A": [SPIKY], "B": [SMALL]}, origins=20, judges="MAE").verdict("A", "B")
    assert verdict.answer == "holds"
    assert verdict.evidence.endswith(f"clearly smaller in the one test (p = {p:.2g}).")


def test_a_horizon_with_too_few_forecasts_does_not_count():
    errors = {"A": [SMALL, LARGE, LARGE], "B": [LARGE, SMALL, SMALL]}
    verdict = contest(errors, origins=8).verdict("A", ["B"])
    assert verdict.answer == "holds"
    assert verdict.evidence.endswith("at 1 step; too few forecasts to tell at 2-3 steps.")
    verdict = contest(errors, origins=7).verdict("A", ["B"])
    assert verdict.answer == "cannot tell"
    assert verdict.evidence.endswith("“B”: too few forecasts to tell at 1 step or 2-3 steps.")


@pytest.mark.parametrize(("ours", "answer"), [(SMALL, "does not hold"), ([0], "cannot tell")])
def test_there_is_no_ratio_to_a_rival_without_error(ours, answer):
    verdict = contest({"A": [ours], "B": [[0]]}).verdict("A", ["B"])
    assert verdict.answer == answer
    assert "none at all for “B”" in verdict.evidence


def test_scores_by_hand():
    judged = contest({"A": [SPIKY, LARGE]})
    names = [f"{name}, {ahead}" for name in ("MAPE", "MAE", "RMSE", "Held (%)") for ahead in ("1 step", "2 steps")]
    assert judged.scores.loc["A"].to_dict() == dict(zip(names, [5, 20, 0.5, 2, 1, 2, 75, 0], strict=True))
    assert (judged.origins, judged.left_out) == (ORIGINS, 0)


@pytest.mark.parametrize(("least", "judges"), [(1.1, True), (1, False), (-1, False), (-1.1, True)])
def test_mape_judges_unless_a_value_is_within_a_tenth_of_the_mean_size(least, judges):
    judged = contest({"A": [SMALL], "B": [LARGE]}, actual=[least, 19])
    assert judged.tests("A", ["B"])["judges"].tolist() == [judges, True, True]
    assert_allclose(judged.scores.loc["A", "MAPE, 1 step"], (100 / abs(least) + 100 / 19) / 2)


def test_mape_near_zero_does_not_decide_unless_asked_to():
    # A is far better on the large values, and a little worse on the tiny ones, which rule MAPE.
    errors, actual = {"A": [[0.2, 1]], "B": [[0.1, 5]]}, [0.01, 20]
    assert contest(errors, actual).verdict("A", ["B"]).answer == "holds"
    assert contest(errors, actual, judges=["MAPE"]).verdict("A", ["B"]).answer == "does not hold"


def test_at_zero_there_is_no_mape():
    errors = {"A": [SMALL], "B": [LARGE]}
    judged = contest(errors, actual=[0, 20])
    assert judged.scores["MAPE, 1 step"].isna().all()
    assert "clearly smaller in all 2 tests" in judged.verdict("A", ["B"]).evidence
    with pytest.raises(fl.InputError, match="MAPE is undefined"):
        contest(errors, actual=[0, 20], judges=["MAPE", "MAE"])


@pytest.mark.parametrize(
    ("judges", "rivals", "message"),
    [(None, ["A", "B"], "its own rival"), (None, ["C"], "one of 'A', 'B'"), (["MASE"], [], "judge"), ([], [], "judge")],
)
def test_what_cannot_be_judged_is_refused(judges, rivals, message):
    with pytest.raises(fl.InputError, match=message):
        contest({"A": [SMALL], "B": [LARGE]}, judges=judges).verdict("A", rivals)
