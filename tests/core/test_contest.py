"""Verdicts by several measures, on tables of errors whose answer is known beforehand."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import fft, stats
from statsmodels.stats.multitest import multipletests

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
        ([SMALL, SMALL], [LARGE, LARGE], "holds", "0.50", "clearly smaller in all 6 tests"),
        ([LARGE], [SMALL], "does not hold", "2.00", "clearly larger in all 3 tests"),
        ([[1, 2]], [[2, 1]], "cannot tell", "1.00", "no clear difference (smallest adjusted p = 1)"),
        ([SPIKY], [SMALL], "depends on the measure", "0.50", "clearly smaller by MAPE and MAE at 1 step"),
        (
            [SMALL, LARGE],
            [LARGE, SMALL],
            "depends on the horizon",
            "0.50",
            "clearly smaller at 1 step; clearly larger at 2 steps",
        ),
        ([SMALL], [SPIKY], "does not hold", "2.00", "clearly larger by MAPE and MAE at 1 step"),
    ],
)
def test_each_verdict_and_its_evidence(ours, theirs, answer, size, finding):
    verdict = contest({"A": ours, "B": theirs}).verdict("A", ["B"])
    assert verdict.answer == answer
    assert verdict.evidence.startswith(f"The error of “A” is {size} times that of “B” by MAE at 1 step (95% interval ")
    assert verdict.evidence.endswith(f"): {finding}.")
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


def test_the_textbook_p_is_the_paired_t_tests():
    judged = contest({"A": [SPIKY], "B": [SMALL]}, origins=20, judges="MAE", variance="textbook")
    p = stats.ttest_rel(np.resize(SPIKY, 20), np.ones(20)).pvalue
    assert judged.tests("A", "B").query("judges")["p"].item() == pytest.approx(p)
    assert judged.verdict("A", "B").evidence.endswith("clearly smaller in the one test.")


def test_a_horizon_with_too_few_forecasts_does_not_count():
    errors = {"A": [SMALL, LARGE, LARGE], "B": [LARGE, SMALL, SMALL]}
    verdict = contest(errors, origins=8).verdict("A", ["B"])
    assert verdict.answer == "holds"
    assert verdict.evidence.endswith("at 1 step; too few forecasts to tell at 2-3 steps.")
    verdict = contest(errors, origins=7).verdict("A", ["B"])
    assert verdict.answer == "cannot tell"
    assert verdict.evidence.endswith("at 2-3 steps: too few forecasts to tell at 1 step or 2-3 steps.")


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


def noise(seed, origins=200):
    return np.random.default_rng(seed).normal(size=origins)


@pytest.mark.parametrize(("horizon", "waves"), [(1, 13), (4, 6)])
def test_the_cosine_variance_is_that_of_scipys_cosine_transform(horizon, waves):
    ours, theirs = noise(0, 64) ** 2, noise(1, 64) ** 2
    variance = np.mean(fft.dct(ours - theirs, norm="ortho")[1 : waves + 1] ** 2)
    t = (ours - theirs).mean() / np.sqrt(variance / 64)
    assert_allclose(fl.diebold_mariano(ours, theirs, horizon, "cosine"), [t, 2 * stats.t.sf(abs(t), waves), 64])


def test_p_allows_for_every_measure_horizon_and_rival_at_once():
    errors = {name: [size * noise(seed)] for seed, (name, size) in enumerate({"A": 1, "B": 1.1, "C": 1.3}.items())}
    losses = [[np.abs(errors[name][0]) ** power for name in ("A", rival)] for power in (1, 1, 2) for rival in "BC"]
    plain = [fl.diebold_mariano(*pair, variance="cosine")["p"] for pair in losses]
    assert_allclose(contest(errors, origins=200).tests("A", ["B", "C"])["p"], multipletests(plain, method="fdr_bh")[1])


@pytest.mark.parametrize(("measure", "power"), [("MAE", 1), ("RMSE", 2)])
def test_the_interval_is_near_scipys_bootstrap(measure, power):
    ours, theirs = 0.8 * noise(0, 600), noise(1, 600)
    row = contest({"A": [ours], "B": [theirs]}, origins=600, variance="textbook").tests("A", "B").loc[measure].iloc[0]

    def ratio(one, other, axis):
        return (np.mean(abs(one) ** power, axis) / np.mean(abs(other) ** power, axis)) ** (1 / power)

    expected = stats.bootstrap((ours, theirs), ratio, paired=True, n_resamples=2000, rng=0).confidence_interval
    assert_allclose([row["lower"], row["upper"]], expected, atol=0.006)


@pytest.mark.parametrize(
    ("theirs", "without", "with_margin"),
    [
        (noise(0) + 0.05 * noise(1), "cannot tell", "a tie"),
        (1.01 * noise(0), "holds", "a tie"),
        (1.2 * noise(0), "holds", "holds"),
        (noise(2), "cannot tell", "cannot tell"),
    ],
)
def test_a_tie_needs_a_margin_and_a_narrow_interval(theirs, without, with_margin):
    errors = {"A": [noise(0)], "B": [theirs]}
    answers = [contest(errors, origins=200, margin=margin).verdict("A", "B").answer for margin in (None, 0.05)]
    assert answers == [without, with_margin]


def test_a_few_dead_seeds_do_not_decide_and_are_counted():
    y = fl.load("gold_price")[:120]
    table = fl.rolling({"Network": [fl.Naive()] * 4, "Rival": fl.Naive(5)}, y, 20, refit=100, workers=1)
    table.loc[(table["method"] == "Network") & (table["run"] == 0), ["mean", "status"]] = 0.0, "dead"
    judged = fl.Contest(table)
    alive = fl.mae(y[20:], y.shift()[20:])
    assert_allclose(judged.scores.loc[["Network", "Network, averaged"], "MAE, 1 step"], alive)
    assert judged.dead.to_dict() == {"Network": 0.25, "Rival": 0}
    assert judged.verdict("Network", "Rival").answer == "holds"
    assert "25% died" in judged.verdict("Network", "Rival").evidence


@pytest.mark.parametrize("settings", [{"margin": 5}, {"margin": "5%"}, {"variance": "newey-west"}])
def test_a_wrong_margin_or_variance_is_refused(settings):
    with pytest.raises(fl.InputError, match=next(iter(settings))):
        contest({"A": [SMALL]}, **settings)
