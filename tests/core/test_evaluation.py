"""Sweeps, rolling origins, the Diebold-Mariano test and verdicts."""

import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import psutil
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.multitest import multipletests

import forecastlib as fl
from forecastlib.models.arima import filters

RAIN = fl.load("indramayu_rainfall")[:84]


def sweep_of_models(workers):
    rain = RAIN

    def score(hidden, seed):
        hybrid = fl.Hybrid(
            fl.Arima((1, 0, 0), method="uls"),
            fl.Backprop(3, hidden, epochs=100, seed=seed),
        )
        return hybrid.fit(rain).forecast(2).reset_index()

    return fl.sweep(score, {"hidden": [1, 4], "seed": range(3)}, workers)


def test_a_sweep_is_tidy_and_the_same_on_any_number_of_workers():
    alone = sweep_of_models(1)
    assert list(alone) == [
        "hidden",
        "seed",
        "date",
        "mean",
        "lower",
        "upper",
        "status",
        "error",
    ]
    assert (len(alone), alone["mean"].nunique()) == (12, 12)
    pd.testing.assert_frame_equal(alone, sweep_of_models(2), check_exact=True)


@pytest.mark.cluster
def test_a_sweep_runs_unchanged_on_a_dask_cluster():
    import joblib
    from distributed import Client, LocalCluster, get_worker

    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with (
        LocalCluster(**settings) as cluster,
        Client(cluster),
        joblib.parallel_config(backend="dask"),
    ):
        on_cluster = sweep_of_models(-1)
        assert (
            fl.sweep(lambda x: get_worker().address, {"x": range(4)})["value"]
            .str.contains("127.0.0.1")
            .all()
        )
    pd.testing.assert_frame_equal(on_cluster, sweep_of_models(1), check_exact=True)


def test_a_sweep_shows_a_progress_bar(monkeypatch, capsys):
    monkeypatch.delenv("FORECASTLIB_HEADLESS")
    fl.sweep(lambda x: x, {"x": range(7)}, workers=1)
    assert "0/7" in capsys.readouterr().err


def test_a_sweep_in_which_everything_fails_raises_the_reason():
    with pytest.raises(fl.InputError, match=r"All 2 runs failed.*ZeroDivisionError"):
        fl.sweep(lambda x: x / 0, {"x": [1, 2]}, workers=1)


ENDLESS = """
import forecastlib as fl
def train(seed):
    y = fl.load("gold_price")
    fl.Backprop(epochs=1).fit(y)
    print("training", flush=True)
    fl.Backprop(epochs=10**9, goal=0, seed=seed).fit(y)
fl.sweep(train, {"seed": range(100)}, workers=%d)
"""


@pytest.mark.skipif(
    sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process"
)
@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_a_sweep_in_the_middle_of_training(workers):
    script = f"import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n{ENDLESS % workers}"
    with psutil.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().startswith(b"training")
        family = [process, *process.children(recursive=True)]
        process.send_signal(signal.SIGINT)
        try:
            # The pipes close only when every worker has gone too.
            assert b"KeyboardInterrupt" in process.communicate(timeout=60)[1]
        finally:
            for member in filter(psutil.Process.is_running, family):
                member.kill()


@pytest.mark.filterwarnings("ignore:.* runs gave a caution")
@pytest.mark.parametrize("refit", [1, 5])
def test_changing_later_data_changes_no_earlier_forecast(refit):
    def forecasts(y):
        models = fl.candidates(y[:60], 12) | {
            "chosen": fl.choose([fl.Rbf(n, 3) for n in (1, 2, 12)], y[:60], 1)
        }
        return fl.rolling(
            models, y, first=60, horizon=6, every=3, refit=refit, workers=1
        ).drop(columns="actual")

    before, after = (
        forecasts(RAIN),
        forecasts(RAIN.mask(RAIN.index >= RAIN.index[69], 3 * RAIN + 900)),
    )
    earlier = before["origin"] < RAIN.index[69]
    pd.testing.assert_frame_equal(before[earlier], after[earlier], check_exact=True)
    assert not before[~earlier].equals(after[~earlier])


def test_rolling_forecasts_are_those_of_separate_fits():
    table = fl.rolling(
        {"AR": fl.Arima((2, 0, 0), method="cls")}, RAIN, 78, horizon=3, workers=1
    )
    expected = fl.Arima((2, 0, 0), method="cls").fit(RAIN[:80]).forecast(3)
    rows = table[table["origin"] == RAIN.index[79]].set_index("date")
    pd.testing.assert_frame_equal(rows[list(expected)], expected)
    assert rows["actual"].tolist() == RAIN[80:83].tolist()


def test_origins_where_a_fit_failed_are_counted_and_left_out_for_all():
    models = {"No change": fl.Naive(), "Seasonal": fl.Naive(4)}
    retest = fl.Retest(
        fl.rolling(models, [0, 50, 0, 1, 2, 3], first=2, workers=1), "MAE"
    )
    assert (retest.origins, retest.left_out, retest.scores.iloc[0, 0]) == (2, 2, 1)


def test_many_runs_are_scored_singly_and_as_an_average():
    models = {"Pair": [fl.Naive(), fl.Naive(2)]}
    scores = fl.Retest(
        fl.rolling(models, [9, 0, 4, 2], first=3, workers=1), "MAE"
    ).scores
    assert scores["MAE, 1 step"].to_dict() == {"Pair": 2, "Pair, averaged": 0}


def test_diebold_mariano_at_one_step_is_the_paired_t_test():
    first, second = np.random.default_rng(0).chisquare(1, (2, 25))
    assert_allclose(
        fl.diebold_mariano(first, second)[["statistic", "p"]],
        tuple(stats.ttest_rel(first, second)),
    )


def test_diebold_mariano_at_two_steps_by_hand():
    # Mean 2; autocovariances 1 and 1/8, so the variance is 1.25; the correction is sqrt((9 - 4 + 2/8) / 8).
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
    # From dm.test(ours, theirs, h = horizon, power = power) in R's package forecast, version 8.20.
    i = np.arange(1, 31)
    ours, theirs = np.sin(i) + np.cos(i / 3), 1.3 * np.cos(0.7 * i) + 0.5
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


def table_of(errors, every=1):
    """A table as from `rolling`, from each method's errors by origin and step."""
    parts = []
    for method, grid in errors.items():
        origin, step = np.indices(np.shape(grid)).reshape(2, -1)
        mean = 10 - np.ravel(grid)
        columns = {
            "origin": origin * every,
            "step": step + 1,
            "date": origin * every + step + 1,
            "actual": 10.0,
        }
        parts.append(
            pd.DataFrame(columns).assign(
                method=method, run=0, mean=mean, lower=mean - 2, upper=mean + 2
            )
        )
    return pd.concat(parts, ignore_index=True).assign(status="ok", error="")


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
    random, rejected = np.random.default_rng(0), 0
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
    # Mean 2; autocovariances 1 and -7/8 sum to less than nothing, so the second is halved: 1 - 7/8.
    with pytest.warns(UserWarning, match="negative.*Bartlett.*horizon=1"):
        test = fl.diebold_mariano([1, 3] * 4, np.zeros(8), horizon=2)
    assert test["statistic"] == pytest.approx(
        2 / np.sqrt(1 / 8 / 8) * np.sqrt(5.25 / 8)
    )
    assert [fl.diebold_mariano([gap] * 8, np.zeros(8))["p"] for gap in (0, 1)] == [1, 0]


def test_without_intervals_the_forecasts_are_the_same_and_no_coverage_is_claimed():
    y = fl.load("indramayu_rainfall")[:70]
    models = {
        "Network": fl.Backprop(2, 2, epochs=20).with_seeds(2),
        "Hybrid": fl.Hybrid(fl.Naive(), fl.Rbf(2, 2)),
    }
    usual, bare = (
        fl.rolling(models, y, 60, 3, refit=10, level=level, workers=1)
        for level in (95, None)
    )
    assert_allclose(
        *(fl.Contest(table).scores.filter(like="MAE") for table in (bare, usual))
    )
    assert bare[["lower", "upper"]].isna().all(axis=None)
    assert fl.Contest(bare).scores.filter(like="Held").isna().all(axis=None)


def test_between_refits_the_frozen_fit_is_given_the_newer_values():
    table = fl.rolling(
        {"Drift": fl.Drift()},
        [0, 1, 5, 6, 20, 30, 31],
        first=2,
        every=2,
        refit=2,
        workers=1,
    )
    assert table[["origin", "mean"]].to_numpy().tolist() == [[1, 2], [3, 7], [5, 36]]


def test_a_gap_in_the_last_digit_is_no_gap():
    assert fl.diebold_mariano(RAIN * 0.1 * 3, RAIN * 0.3)["p"] == 1
    assert fl.diebold_mariano(RAIN * 1e-12 * 1.000001, RAIN * 1e-12)["p"] < 0.001


def test_an_origin_at_which_every_method_failed_is_counted():
    retest = fl.Retest(
        fl.rolling({"Seasonal": fl.Naive(4)}, [0, 50, 0, 1, 2, 3], first=2, workers=1)
    )
    assert (retest.origins, retest.left_out) == (2, 2)
    with pytest.raises(
        fl.InputError, match=r"every method\. Long: .* at least 9 values"
    ):
        fl.Retest(
            fl.rolling(
                {"Short": fl.Naive(), "Long": fl.Naive(9)}, range(6), first=2, workers=1
            )
        )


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


def test_a_result_never_takes_the_column_of_a_setting():
    table = fl.sweep(lambda value: value * 10, {"value": [1, 2]}, workers=1)
    assert table[["value", "value_result"]].to_numpy().tolist() == [[1, 10], [2, 20]]
    table = fl.sweep(
        lambda epochs: {"epochs": 7, "epochs_result": 8}, {"epochs": [50]}, workers=1
    )
    assert table.filter(like="epochs").iloc[0].tolist() == [50, 7, 8]
    table = fl.sweep(
        lambda status, error: 1 / status,
        {"status": [2, 0], "error": ["add"]},
        workers=1,
    )
    assert table[["status", "error", "status_result"]].to_numpy().tolist() == [
        [2, "add", "ok"],
        [0, "add", "failed"],
    ]
    assert "ZeroDivisionError" in table["error_result"][1]


@pytest.mark.parametrize("scale", [1e-9, 1, 1e12])
def test_choose_takes_the_first_of_models_that_differ_by_rounding(scale):
    y = scale * np.array([0.1, 0.7, 1.3, 2.9] * 20)
    exact = [fl.SeasonalMean(4), fl.Naive(4)]
    inexact = [fl.Average([fl.Drift()] * 3), fl.Drift()]
    for models in (exact, exact[::-1], inexact, inexact[::-1]):
        assert fl.choose(models, y, workers=1) is models[0]


ARMA = fl.Arima(order=(1, 0, 1))
FROZEN = [
    *(
        fl.Arima((2, 1, 1), (0, 0, 1, 12), method=name)
        for name in ("ml", "uls", "cls", "sas-cls", "backcast")
    ),
    fl.Arima((0, 1, 0)),
    fl.SeasonalMean(12),
    fl.Transformed(ARMA, fl.Log(shift=10)),
    fl.Hybrid(fl.Arima((1, 1, 0)), fl.Rbf(2, 2)),
    fl.Average([ARMA, fl.Drift()]),
]


@pytest.mark.parametrize("model", FROZEN, ids=str)
def test_a_frozen_fit_rolls_to_the_forecasts_that_it_gives_one_by_one(model):
    y = fl.load("indramayu_rainfall")[:80]
    table = fl.rolling({"Model": model}, y, 50, horizon=3, every=9, refit=99, workers=1)
    fit = model.fit(y[:50])
    expected = pd.concat([fit.forecast(3, after=y[:seen]) for seen in (50, 59, 68, 77)])
    assert_allclose(table[["mean", "lower", "upper"]], expected, rtol=1e-10)


@pytest.mark.parametrize("model", FROZEN, ids=str)
def test_a_frozen_fit_reads_ten_times_the_series_with_ten_times_the_work(
    model, monkeypatch
):
    work = []

    def count(owner, name, size):
        original = getattr(owner, name)

        def counted(*arguments):
            work[-1] += size(*arguments)
            return original(*arguments)

        monkeypatch.setattr(owner, name, counted)

    y = np.resize(fl.load("indramayu_rainfall"), 2050)
    fit = model.fit(y[:50])
    monkeypatch.setattr(type(model), "fit", lambda *_: fit)
    count(filters, "_exact_loop", lambda x, *_: len(x))
    count(filters, "_conditional_loop", lambda x, *_: len(x))
    count(fl.Log, "apply", lambda _, values: len(values))
    count(np, "resize", lambda _, length: length)
    for length in (250, 2050):
        work.append(1)
        fl.rolling({"Model": model}, y[:length], 50, every=10, refit=999, workers=1)
    assert work[1] < 12 * work[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fl.Drift().variants(period=[1]), "no settings to vary"),
        (lambda: fl.SeasonalMean(1).fit([3]), "Use more data"),
        (lambda: fl.rolling({"A": fl.Naive()}, [np.nan, 1, 2, 3], 4), "from 2 to 3"),
        (
            lambda: fl.rolling({"A": fl.Naive(12)}, RAIN, 5, refit=999, workers=1),
            "because first=5",
        ),
        (
            lambda: fl.choose([fl.Naive(12)], RAIN[:12], workers=1),
            "first 9 of your 12 values",
        ),
        (lambda: fl.choose([fl.Naive()], [1]), "at least two values"),
        (
            lambda: fl.Contest(table_of({"A": [[1]]})).verdict("A", []),
            r"The methods are \['A'\]",
        ),
        (
            lambda: fl.Contest(table_of({"A": [[1]]}).assign(actual=0), ["MAPE"]),
            'Judge by "RMSE" or "MAE"',
        ),
    ],
)
def test_a_refusal_gives_the_true_reason_or_a_way_out(call, message):
    with pytest.raises(fl.InputError, match=message):
        call()
