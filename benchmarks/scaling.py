"""How each model's time and memory grow from 2,200 to 22,000 simulated values."""

from __future__ import annotations

import tracemalloc
from functools import partial

import numpy as np
from scipy.signal import lfilter
from threadpoolctl import threadpool_limits
from timing import heading, row, seconds

import forecastlib as fl
from forecastlib.models.base import Model
from forecastlib.series import Array

ARMA = {"order": (1, 0, 1), "seasonal": (1, 0, 0, 12)}
MODELS = {}
for method in ("uls", "cls", "backcast", "ml"):
    MODELS[f"ARIMA, {method}"] = fl.Arima(**ARMA, method=method)
for rule in ("pattern", "adaptive", "lm", "scg"):
    MODELS[f"Backprop, {rule}"] = fl.Backprop(12, 11, epochs=20, goal=0, rule=rule)
for centres in ("forward", "kmeans", "som"):
    MODELS[f"RBF, {centres}"] = fl.Rbf(4, 7, 2, centres)
MODELS |= {
    "Hybrid": fl.Hybrid(fl.Arima(**ARMA, method="uls"), fl.Rbf(2, 2, 2)),
    "ETS": fl.Ets(),
    "Theta": fl.Theta(12),
    "No change": fl.Naive(),
    "Drift": fl.Drift(),
    "Seasonal mean": fl.SeasonalMean(12),
}

FROZEN = {
    "ARIMA(1,0,1)": fl.Arima(order=(1, 0, 1)),
    "ARIMA, cls": fl.Arima(order=(1, 0, 1), method="cls"),
    "ARIMA on logs": fl.Transformed(fl.Arima(order=(1, 0, 1)), fl.Log()),
    "Hybrid": fl.Hybrid(fl.Arima(order=(1, 0, 1)), fl.Rbf(2, 2, 2)),
    "Average": fl.Average([fl.Arima(order=(1, 0, 1)), fl.Drift()]),
    "No change": fl.Naive(),
    "Seasonal mean": fl.SeasonalMean(12),
}


def roll(model: Model, y: Array) -> None:
    """Fit once, to 100 values, and forecast from every origin after them."""
    fl.rolling({"Model": model}, y, 100, refit=len(y), workers=1, progress=False)


def use(model: Model, y: Array) -> None:
    fit = model.fit(y)
    fit.one_step(y)
    fit.forecast(12)


def peak_megabytes(model: Model, y: Array) -> float:
    tracemalloc.start()
    use(model, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    ar = np.convolve([1, -0.6], np.r_[1, np.zeros(11), -0.4])
    long = 100 + lfilter([1, 0.3], ar, np.random.default_rng(0).normal(size=22_000))
    # A search takes more steps on some series than on others, so the short time is the
    # mean over all ten tenths.
    tenths = np.split(long, 10)
    columns = ["Model", "Time at 22,000", "Growth", "Memory at 22,000", "Growth"]
    heading("Ten times the data", *columns)
    for name, model in MODELS.items():
        use(model, tenths[0])
        tasks = [partial(use, model, y) for y in [*tenths, long]]
        *short, whole = seconds(*tasks, repeats=3)
        small = peak_megabytes(model, tenths[0])
        large = peak_megabytes(model, long)
        time_growth = f"{whole / np.mean(short):.1f}×"
        memory_growth = f"{large / small:.1f}×"
        row(name, f"{whole:.3f} s", time_growth, f"{large:.1f} MB", memory_growth)
    frozen(long)


def frozen(long: Array) -> None:
    heading("Rolling with a frozen fit", "Model", "Time at 20,000", "Growth")
    for name, model in FROZEN.items():
        roll(model, long[:200])
        tasks = [partial(roll, model, long[:length]) for length in (2_000, 20_000)]
        short, whole = seconds(*tasks, repeats=3)
        row(name, f"{whole:.2f} s", f"{whole / short:.1f}×")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
