"""Sweeps: their tables, their failures, and the worker processes behind them."""

import os
import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import psutil
import pytest
from joblib.externals.loky import BrokenProcessPool

import forecastlib as fl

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
    script = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"{ENDLESS % workers}"
    )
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


def test_a_sweep_inside_a_worker_stays_in_that_worker():
    def outer(x):
        inner = fl.sweep(
            lambda y: os.getpid(), {"y": [1, 2]}, workers=2, progress=False
        )
        return {"worker": os.getpid(), "stayed": (inner["value"] == os.getpid()).all()}

    runs = fl.sweep(outer, {"x": range(3)}, workers=2)
    assert runs["stayed"].all()
    assert os.getpid() not in runs["worker"].tolist()


def test_a_sweep_after_a_crashed_worker_starts_afresh_and_keeps_the_order():
    with pytest.raises(BrokenProcessPool):
        fl.sweep(lambda x: os._exit(1), {"x": [1, 2]}, workers=2)
    assert fl.sweep(lambda x: -x, {"x": range(301)}, workers=2)["value"].tolist() == [
        -x for x in range(301)
    ]


def test_a_sweep_counts_failed_diverged_and_boundary_fits(capsys):
    z = fl.Log(7.5).apply(fl.load("banyuwangi_rainfall")[:60])
    models = [
        fl.Arima((1, 0, 0), method="uls"),
        fl.Arima((0, 0, [1, 17]), (0, 0, 1, 12), method="uls"),
        fl.Backprop(3, 8, output="linear", rate=5),
        fl.Rbf(lags=70),
    ]
    table = fl.sweep(
        lambda model: {"status": model.fit(z).status}, {"model": models}, workers=1
    )
    assert table["status"].tolist() == ["ok", "boundary", "failed", "failed"]
    assert "diverged" in table["error"][2]
    assert capsys.readouterr().out == "Of 4 runs: 1 boundary, 2 failed.\n"


def test_a_first_run_with_no_rows_does_not_hide_why_the_others_failed():
    def task(size):
        if size == 0:
            return pd.DataFrame()
        raise fl.InputError("Too large.")

    with pytest.raises(fl.InputError, match="The first: Too large"):
        fl.sweep(task, {"size": [0, 1]}, workers=1)
