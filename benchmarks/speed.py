"""Our speed as a ratio to scikit-learn, statsmodels and pandas, measured in one run."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import warnings
from dataclasses import replace
from functools import partial

import numpy as np
from pmdarima.datasets import load_airpassengers
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from statsmodels.tools import sm_exceptions
from statsmodels.tsa.arima.model import ARIMA
from threadpoolctl import threadpool_limits
from timing import heading, row, seconds

import forecastlib as fl
from forecastlib.series.datasets import HOME

RAIN = fl.load("indramayu_rainfall")[:72]
PATTERNS = fl.patterns(fl.MinMax(0.1, 0.9).fit(RAIN).apply(RAIN), 12).to_numpy()
Z = fl.Log(7.5).apply(fl.load("banyuwangi_rainfall")[:60])
TERMS = fl.published("banyuwangi_coefficients").groupby("model")["term"].agg(list)
CANDIDATES = [fl.Arima.from_terms(terms, method="uls") for terms in TERMS]
AIRLINE = fl.Arima((0, 1, 1), (0, 1, 1, 12))
PASSENGERS = np.log(load_airpassengers())
# Times are per update; the peer would need a minute for 5000 epochs.
OUR_EPOCHS = 5000
PEER_EPOCHS = 40


def our_network(hidden: int = 11, seed: int = 0) -> float:
    network = fl.Backprop(12, hidden, epochs=OUR_EPOCHS, goal=0, seed=seed)
    return float(network.fit(RAIN).loss.iloc[-1])


def peer_network(hidden: int = 11) -> None:
    settings = {
        "solver": "sgd",
        "batch_size": 1,
        "learning_rate_init": 0.1,
        "momentum": 0.1,
        "shuffle": False,
    }
    peer = MLPRegressor(
        hidden_layer_sizes=(hidden,), activation="logistic", random_state=0, **settings
    )
    with warnings.catch_warnings():
        # It is stopped early on purpose.
        warnings.simplefilter("ignore", ConvergenceWarning)
        peer.set_params(max_iter=PEER_EPOCHS, n_iter_no_change=PEER_EPOCHS)
        peer.fit(PATTERNS[:, :-1], PATTERNS[:, -1])


def our_arimas(method: str) -> object:
    return [replace(model, method=method).fit(Z).coefficients for model in CANDIDATES]


def peer_airline() -> object:
    peer = ARIMA(PASSENGERS, order=AIRLINE.order, seasonal_order=AIRLINE.seasonal)
    return peer.fit().pvalues


def peer_arimas() -> object:
    p_values = []
    with warnings.catch_warnings():
        # Only its time matters here.
        warnings.simplefilter("ignore", sm_exceptions.ConvergenceWarning)
        warnings.simplefilter("ignore", sm_exceptions.EstimationWarning)
        for model in CANDIDATES:
            peer = ARIMA(Z.to_numpy(), order=model.order, seasonal_order=model.seasonal)
            p_values.append(peer.fit().pvalues)
    return p_values


def python(code: str, **environment: str) -> None:
    subprocess.run(
        [sys.executable, "-c", code],
        check=True,
        stdout=subprocess.DEVNULL,
        env=os.environ | environment,
    )


def compare(task: str, ours: float, theirs: float, unit: str) -> None:
    row(task, f"{ours:.3g} {unit}", f"{theirs:.3g} {unit}", f"{theirs / ours:.3g}×")


def main() -> None:
    heading("Speed", "Task", "Ours", "Peer", "Times faster")
    our_updates = OUR_EPOCHS * len(PATTERNS) / 1e6  # in millions
    peer_updates = PEER_EPOCHS * len(PATTERNS) / 1e6
    with threadpool_limits(1):  # threads slow the peers down on such small problems
        ours, theirs = seconds(our_network, peer_network)
        task = "One 12-11-1 network, per update (scikit-learn)"
        compare(task, ours / our_updates, theirs / peer_updates, "µs")
        by_ml, by_uls, theirs = seconds(
            partial(our_arimas, "ml"), partial(our_arimas, "uls"), peer_arimas
        )
        task = "The 22 Banyuwangi models by the default, ML (statsmodels)"
        compare(task, by_ml, theirs, "s")
        compare("The same by ULS (statsmodels by ML)", by_uls, theirs, "s")
        ours, theirs = seconds(
            lambda: AIRLINE.fit(PASSENGERS).coefficients, peer_airline
        )
        compare("The airline model by the default (statsmodels)", ours, theirs, "s")

    sizes = range(1, 25)
    seeds = range(4)
    ours, theirs = seconds(
        lambda: fl.sweep(our_network, {"hidden": sizes, "seed": seeds}, progress=False),
        lambda: [peer_network(size) for size in sizes],
        repeats=2,
    )
    ours = ours / our_updates / len(sizes) / len(seeds)
    theirs = theirs / peer_updates / len(sizes)
    task = "24 sizes × 4 seeds on all cores, per update (scikit-learn on one)"
    compare(task, ours, theirs, "µs")

    ours, with_data, theirs = seconds(
        lambda: python("import forecastlib"),
        lambda: python("import forecastlib as fl; fl.load('gold_price')"),
        lambda: python("import pandas"),
    )
    compare("`import forecastlib` (`import pandas`)", ours, theirs, "s")
    compare("The same, and loading a series", with_data, theirs, "s")

    first_calls()


def first_calls() -> None:
    heading("First call in a new process", "Task", "Compiling", "From the cache")
    fit = (
        "import forecastlib as fl; fl.{}.fit(fl.load('indramayu_rainfall')).forecast(1)"
    )
    file = str(HOME / "data/indonesian_inflation.csv")
    with tempfile.TemporaryDirectory() as folder:
        command = ["compare", file, "--horizon", "12", "--out", folder]
        import_main = "from forecastlib.tools.cli import main"
        tasks = {
            "Backprop": fit.format("Backprop(epochs=1)"),
            "Arima": fit.format("Arima((1, 0, 1), method='uls')"),
            "`compare`": f"{import_main}; raise SystemExit(main({command!r}))",
        }
        for number, (task, code) in enumerate(tasks.items()):
            cache = f"{folder}/cache{number}"
            run = partial(python, code, NUMBA_CACHE_DIR=cache, FORECASTLIB_HEADLESS="1")
            compiling, cached = seconds(run, run, repeats=1)
            row(task, f"{compiling:.1f} s", f"{cached:.1f} s")


if __name__ == "__main__":
    main()
