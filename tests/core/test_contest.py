"""Verdicts by several measures, on tables of errors whose answer is known."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import fft, stats
from statsmodels.stats.multitest import multipletests

import forecastlib as fl
from forecastlib.course import draw_ratios
from forecastlib.evaluation.scoring import Scorecard

ORIGINS = 40
# Errors that repeat every four origins. Each pair below is (at 1 step, at 2 steps).
SMALL = [1, 1, 1, 1]
LARGE = [2, 2, 2, 2]
# Against SMALL its mean size is 0.5, but its mean square is the same.
SPIKY = [0, 0, 0, 2]


def contest(errors, actual=10.0, origins=ORIGINS, **settings):
    """A contest on a table as from `rolling`. Each interval is the forecast ± 1.5."""
    rows = []
    for method, by_step in errors.items():
        for step, pattern in enumerate(by_step, 1):
            for origin, error in enumerate(np.resize(pattern, origins)):
                truth = np.resize(actual, origin + step)[-1]
                rows.append(
                    (method, 0, origin, step, origin + step, truth, truth - error)
                )
    table = pd.DataFrame(
        rows, columns=["method", "run", "origin", "step", "date", "actual", "mean"]
    )
    return fl.Contest(
        table.assign(lower=table["mean"] - 1.5, upper=table["mean"] + 1.5), **settings
    )


@pytest.mark.parametrize(
    ("ours", "theirs", "answer", "size", "finding"),
    [
        (
            [SMALL, SMALL],
            [LARGE, LARGE],
            "holds",
            "0.50",
            "clearly smaller in all 6 tests",
        ),
        ([LARGE], [SMALL], "does not hold", "2.00", "clearly larger in all 3 tests"),
        (
            [[1, 2]],
            [[2, 1]],
            "cannot tell",
            "1.00",
            "no clear difference (smallest adjusted p = 1)",
        ),
        (
            [SPIKY],
            [SMALL],
            "depends on the measure",
            "0.50",
            "clearly smaller by MAPE and MAE at 1 step",
        ),
        (
            [SMALL, LARGE],
            [LARGE, SMALL],
            "depends on the horizon",
            "0.50",
            "clearly smaller at 1 step; clearly larger at 2 steps",
        ),
        (
            [SMALL],
            [SPIKY],
            "does not hold",
            "2.00",
            "clearly larger by MAPE and MAE at 1 step",
        ),
    ],
)
def test_each_verdict_and_its_evidence(ours, theirs, answer, size, finding):
    verdict = contest({"A": ours, "B": theirs}).verdict("A", ["B"])
    assert verdict.answer == answer
    assert verdict.evidence.startswith(
        f"The error of “A” is {size} times that of “B” by MAE at 1 step (95% interval "
    )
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
    judged = contest({"A": [SPIKY, SPIKY], **rivals})
    names = list(rivals)
    for place, weakest in enumerate(names):
        verdict = judged.verdict("A", names[place:][::-1])
        assert verdict.answer == weakest
        assert verdict.evidence.count("The error of") == len(names) - place


def jackknifed(ours, theirs):
    """The log of the ratio of two means, plus how much each value moves it."""
    logs = [
        np.log(np.delete(ours, at).sum() / np.delete(theirs, at).sum())
        for at in range(len(ours))
    ]
    return np.log(ours.sum() / theirs.sum()) + (len(ours) - 1) * (
        np.mean(logs) - np.array(logs)
    )


def test_one_textbook_test_is_the_t_test_of_the_log_ratio_with_its_plain_interval():
    judged = contest(
        {"A": [[1, 0, 0, 1]], "B": [[1, 2, 3]]},
        origins=20,
        judges="MAE",
        variance="textbook",
    )
    expected = stats.ttest_1samp(
        jackknifed(np.resize([1, 0, 0, 1], 20), np.resize([1, 2, 3], 20)), 0
    )
    row = judged.tests("A", "B").query("judges").iloc[0]
    assert row["p"] == pytest.approx(expected.pvalue)
    assert_allclose(
        [row["lower"], row["upper"]], np.exp(expected.confidence_interval())
    )
    assert "allowing for" not in judged.verdict("A", "B").evidence
    assert judged.verdict("A", "B").evidence.endswith(
        "clearly smaller in the one test."
    )


def test_a_horizon_with_too_few_forecasts_does_not_count():
    errors = {"A": [SMALL, LARGE, LARGE], "B": [LARGE, SMALL, SMALL]}
    verdict = contest(errors, origins=8).verdict("A", ["B"])
    assert verdict.answer == "holds"
    assert verdict.evidence.endswith(
        "at 1 step; too few forecasts to tell at 2-3 steps."
    )
    verdict = contest(errors, origins=7).verdict("A", ["B"])
    assert verdict.answer == "cannot tell"
    assert verdict.evidence.endswith(
        "at 2-3 steps: too few forecasts to tell at 1 step or 2-3 steps."
    )


@pytest.mark.parametrize(
    ("ours", "answer"), [(SMALL, "does not hold"), ([0], "cannot tell")]
)
def test_there_is_no_ratio_to_a_rival_without_error(ours, answer):
    verdict = contest({"A": [ours], "B": [[0]]}).verdict("A", ["B"])
    assert verdict.answer == answer
    assert "none at all for “B”" in verdict.evidence


def test_scores_by_hand():
    judged = contest({"A": [SPIKY, LARGE]})
    names = [
        f"{name}, {ahead}"
        for name in ("MAPE", "MAE", "RMSE", "Held (%)")
        for ahead in ("1 step", "2 steps")
    ]
    assert judged.scores.loc["A"].to_dict() == dict(
        zip(names, [5, 20, 0.5, 2, 1, 2, 75, 0], strict=True)
    )
    assert (judged.origins, judged.left_out) == (ORIGINS, 0)


@pytest.mark.parametrize(
    ("least", "judges"), [(1.1, True), (1, False), (-1, False), (-1.1, True)]
)
def test_mape_judges_unless_a_value_is_within_a_tenth_of_the_mean_size(least, judges):
    judged = contest({"A": [SMALL], "B": [LARGE]}, actual=[least, 19])
    assert judged.tests("A", ["B"])["judges"].tolist() == [judges, True, True]
    assert_allclose(
        judged.scores.loc["A", "MAPE, 1 step"], (100 / abs(least) + 100 / 19) / 2
    )


def test_mape_near_zero_does_not_decide_unless_asked_to():
    # A is far better on the large values, and a little worse on the tiny ones, which
    # rule MAPE.
    errors = {"A": [[0.2, 1]], "B": [[0.1, 5]]}
    actual = [0.01, 20]
    assert contest(errors, actual).verdict("A", ["B"]).answer == "holds"
    assert (
        contest(errors, actual, judges=["MAPE"]).verdict("A", ["B"]).answer
        == "does not hold"
    )


def test_at_zero_there_is_no_mape():
    errors = {"A": [SMALL], "B": [LARGE]}
    judged = contest(errors, actual=[0, 20])
    assert judged.scores["MAPE, 1 step"].isna().all()
    assert "clearly smaller in all 2 tests" in judged.verdict("A", ["B"]).evidence
    with pytest.raises(fl.InputError, match="MAPE is undefined"):
        contest(errors, actual=[0, 20], judges=["MAPE", "MAE"])


@pytest.mark.parametrize(
    ("judges", "rivals", "message"),
    [
        (None, ["A", "B"], "its own rival"),
        (None, ["C"], "one of 'A', 'B'"),
        (["MASE"], [], "judge"),
        ([], [], "judge"),
    ],
)
def test_what_cannot_be_judged_is_refused(judges, rivals, message):
    with pytest.raises(fl.InputError, match=message):
        contest({"A": [SMALL], "B": [LARGE]}, judges=judges).verdict("A", rivals)


def noise(seed, origins=200):
    return np.random.default_rng(seed).normal(size=origins)


@pytest.mark.parametrize(("horizon", "waves"), [(1, 13), (4, 6)])
def test_the_cosine_variance_is_that_of_scipys_cosine_transform(horizon, waves):
    ours = noise(0, 64) ** 2
    theirs = noise(1, 64) ** 2
    variance = np.mean(fft.dct(ours - theirs, norm="ortho")[1 : waves + 1] ** 2)
    t = (ours - theirs).mean() / np.sqrt(variance / 64)
    assert_allclose(
        fl.diebold_mariano(ours, theirs, horizon, "cosine"),
        [t, 2 * stats.t.sf(abs(t), waves), 64],
    )


def test_p_allows_for_every_measure_horizon_and_rival_at_once():
    errors = {
        name: [size * noise(seed)]
        for seed, (name, size) in enumerate({"A": 1, "B": 1.1, "C": 1.3}.items())
    }
    losses = [
        [np.abs(errors[name][0]) ** power for name in ("A", rival)]
        for power in (1, 1, 2)
        for rival in "BC"
    ]
    plain = [stats.ttest_1samp(jackknifed(*pair), 0).pvalue for pair in losses]
    tests = contest(errors, origins=200, variance="textbook").tests("A", ["B", "C"])
    assert_allclose(tests["p"], multipletests(plain, method="fdr_bh")[1])


@pytest.mark.parametrize(("measure", "power"), [("MAE", 1), ("RMSE", 2)])
def test_the_interval_is_near_scipys_bootstrap(measure, power):
    ours = 0.8 * noise(0, 600)
    theirs = noise(1, 600)
    row = (
        contest({"A": [ours], "B": [theirs]}, origins=600, variance="textbook")
        .tests("A", "B")
        .loc[measure]
        .iloc[0]
    )

    def ratio(one, other, axis):
        return (
            np.mean(abs(one) ** power, axis) / np.mean(abs(other) ** power, axis)
        ) ** (1 / power)

    expected = stats.bootstrap(
        (ours, theirs), ratio, paired=True, n_resamples=2000, rng=0
    ).confidence_interval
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
    answers = [
        contest(errors, origins=200, margin=margin).verdict("A", "B").answer
        for margin in (None, 0.05)
    ]
    assert answers == [without, with_margin]


def test_a_few_dead_seeds_do_not_decide_and_are_counted():
    y = fl.load("gold_price")[:120]
    table = fl.rolling(
        {"Network": [fl.Naive()] * 4, "Rival": fl.Naive(5)}, y, 20, refit=100, workers=1
    )
    table.loc[
        (table["method"] == "Network") & (table["run"] == 0), ["mean", "status"]
    ] = 0.0, "dead"
    judged = fl.Contest(table)
    alive = fl.mae(y[20:], y.shift()[20:])
    assert_allclose(
        judged.scores.loc[["Network", "Network, averaged"], "MAE, 1 step"], alive
    )
    assert judged.dead.to_dict() == {"Network": 0.25, "Rival": 0}
    assert judged.verdict("Network", "Rival").answer == "holds"
    assert "25% died" in judged.verdict("Network", "Rival").evidence


@pytest.mark.parametrize(
    "settings", [{"margin": 5}, {"margin": "5%"}, {"variance": "newey-west"}]
)
def test_a_wrong_margin_or_variance_is_refused(settings):
    with pytest.raises(fl.InputError, match=next(iter(settings))):
        contest({"A": [SMALL]}, **settings)


def random_errors(random, origins):
    """Errors of any size. Some have heavy tails, some are mostly zero, and some all."""
    size = random.choice([0, 1e-6, 0.01, 0.7, 1, 1, 1, 1.03, 1.5, 1e4])
    share = random.choice([0.1, 1, 1, 1])
    return (
        size
        * random.standard_t(random.choice([2, 30]), origins)
        * (random.random(origins) < share)
    )


@pytest.mark.parametrize("seed", range(36))
def test_the_word_never_contradicts_the_interval(seed):
    random = np.random.default_rng(seed)
    origins = random.choice([7, 8, 9, 12, 30, 90])
    steps = random.integers(1, 4)
    errors = {
        name: [random_errors(random, origins) for _ in range(steps)] for name in "ABC"
    }
    errors["D"] = [
        random.uniform(0.8, 1.2) * own + 0.1 * own.std() * noise(seed, origins)
        for own in errors["A"]
    ]
    judges = [None, ["MAE"], ["RMSE"]][seed % 3]
    variance = random.choice(["cosine", "textbook"])
    judged = contest(
        errors,
        origins=origins,
        judges=judges,
        margin=random.choice([0, 0.05]),
        variance=variance,
    )
    for tests in (
        judged.tests("A", ["B", "C", "D"]),
        judged.retests["MAE"].tests("A", ["B", "C", "D"]),
    ):
        assert tests["lower"].isna().equals(tests["p"].isna())
        tests = tests.dropna(subset="p")
        assert tests["error ratio"].between(tests["lower"], tests["upper"]).all()
        assert ((tests["upper"] < 1) | (tests["lower"] > 1)).equals(tests["p"] < 0.05)
        tests = tests[tests["outcome"] != "a tie"]
        assert (tests["upper"] < 1).tolist() == (
            tests["outcome"] == "A is better"
        ).tolist()
        assert (tests["lower"] > 1).tolist() == (
            tests["outcome"] == "A is worse"
        ).tolist()
    for rival in "BD":
        answer, evidence = judged.verdict("A", rival)
        printed = re.findall(r"95% interval (\S+) to ([^ ,;)]+)", evidence)
        below = [float(upper) < 1 for _, upper in printed]
        above = [float(lower) > 1 for lower, _ in printed]
        if answer == "holds":
            assert below
            assert all(below)
        if answer == "does not hold" and "none at all" not in evidence:
            assert any(above)
        if answer == "cannot tell" and "a tie" not in evidence:
            assert not any(below + above)


def test_eight_close_errors_do_not_hold_and_a_hundredth_of_the_error_does():
    close = contest(
        {"A": [[1, 3, 3, 3, 1, 1, 1, 4]], "B": [[1, 8, 2, 3, 4, 5, 4, 6]]},
        origins=8,
        judges="MAE",
    )
    assert close.tests("A", "B").loc["MAE"]["upper"].item() > 1
    assert close.verdict("A", "B").answer == "cannot tell"
    lopsided = contest(
        {"A": [0.01 * noise(0, 12)], "B": [noise(1, 12) ** 2]}, origins=12
    )
    assert lopsided.verdict("A", "B").answer == "holds"


def test_one_origin_cannot_make_a_winner():
    once = np.r_[100, np.zeros(ORIGINS - 1)]
    for ours in ([0], np.roll(once, 5) / 1000):
        assert (
            contest({"A": [ours], "B": [once]}).verdict("A", "B").answer
            == "cannot tell"
        )


def test_a_verdict_shows_the_measure_that_it_rests_on():
    verdict = contest({"A": [[0, 2]], "B": [SMALL]}).verdict("A", "B")
    assert verdict.answer == "does not hold"
    assert "1.41 times that of “B” by RMSE" in verdict.evidence


def test_the_figure_has_the_intervals_of_the_verdict():
    sizes = {"A": 1, "B": 1.1, "C": 1.5, "Perfect": 0}
    errors = {
        name: [size * noise(seed)] for seed, (name, size) in enumerate(sizes.items())
    }
    judged = contest(errors, origins=200)
    draw_ratios(judged, [("A", ["B", "C"]), ("A", "B"), ("A", "Perfect")])
    drawn = [line[:, 0] for line in plt.gca().collections[0].get_segments()]
    plt.close()
    tests = pd.concat(
        [judged.tests("A", rivals).xs("MAE") for rivals in (["B", "C"], "B")]
    )
    assert_allclose(drawn[:3], tests[["lower", "upper"]])
    assert drawn[3].min() > 1


@pytest.mark.parametrize("scale", [1e-9, 1, 1e12])
@pytest.mark.parametrize("season", [[0.1, 0.7, 1.3, 2.9], [0, 0, 0, 0.7]])
def test_rounding_does_not_win(season, scale):
    models = {"Naive": fl.Naive(4), "Mean": fl.SeasonalMean(4)}
    table = fl.rolling(models, scale * np.array(season * 20), 40, 3, workers=1)
    judged = fl.Contest(table, margin=0.05)
    assert (judged.scores.filter(like="MAE") == 0).all(axis=None)
    assert (judged.scores.filter(like="Held") == 100).all(axis=None)
    assert judged.verdict("Naive", "Mean").answer == "a tie"
    assert fl.Contest(table).verdict("Naive", "Mean").answer == "cannot tell"
    assert fl.Retest(table).verdict("Naive", "Mean") == "cannot tell"


def test_rounding_does_not_win_between_methods_that_both_err():
    table = fl.rolling(
        {"A": fl.Naive(), "B": fl.Naive()}, 1e9 + np.arange(60), 20, workers=1
    )
    table.loc[table["method"] == "B", "mean"] = np.nextafter(table["mean"], 0)
    assert fl.Contest(table).tests("A", "B")["p"].tolist() == [1, 1, 1]
    assert fl.Retest(table).verdict("A", "B") == "cannot tell"


def test_each_score_is_in_its_own_cell_whatever_the_order_of_the_rows():
    table = contest({"Z": [SMALL, LARGE], "A": [SPIKY, SMALL]}).retests["MAE"].forecasts
    scores = Scorecard(
        table.sort_values("step", ascending=False, kind="stable"), "MAE"
    ).scores
    assert scores.to_numpy().tolist() == [[1, 2, 100, 0], [0.5, 1, 75, 100]]
