"""How often `Contest` names a winner, when no method is better and when one is."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from timing import heading, row

import forecastlib as fl
from forecastlib.evaluation.ratios import ratio_of
from forecastlib.evaluation.scoring import judged
from forecastlib.series import Array

STEPS = 6
TRIALS = 2000
# How much of a method's own error lasts to the next origin, the size of that part, and
# the degrees of freedom of the errors' Student's t.
KINDS = {
    "Normal": (0.0, 0.5, 1000),
    "Heavy tails": (0.0, 0.5, 4),
    "Lasting mistakes": (0.6, 0.5, 1000),
    "Wild": (0.6, 3.0, 2),
}


def simulate(origins: int, kind: str, ratio: float, seed: int) -> tuple[Array, Array]:
    """An AR(1) series by origin and step, and two methods' errors in forecasting it.

    A's errors are `ratio` times the size of B's. Each error has a part that nobody
    could forecast, which both share, and a part of the method's own. Both parts build
    up over the steps, so forecasts from neighbouring origins overlap as real ones do.
    """
    random = np.random.default_rng([origins, seed])
    lasting, own_size, df = KINDS[kind]
    dates = np.arange(origins)[:, None] + np.arange(1, STEPS + 1)
    shocks = random.standard_t(df, origins + STEPS)
    actual = 1000 + lfilter([1], [1, -0.7], shocks)[dates]
    errors = []
    for size in (ratio, 1.0):
        own = random.standard_t(df, 50 + origins + STEPS)
        own = lfilter([np.sqrt(1 - lasting**2)], [1, -lasting], own)[50:]
        surprises = (shocks + own_size * own)[dates]
        errors.append(size * lfilter([1], [1, -0.7], surprises))
    return actual, np.array(errors)


def quick_tests(actual: Array, errors: Array, variance: str) -> pd.DataFrame:
    """The six tests of `Contest`, without the time that its tables take."""
    sizes = np.abs(errors)
    ratios = []
    for losses, power in ((sizes / np.abs(actual), 1), (sizes, 1), (sizes**2, 0.5)):
        ours, theirs = losses[:, :, 0]
        ratios.append(ratio_of(ours, theirs, 1, variance, power))
        ours, theirs = losses[:, :, 1:].sum(axis=2)
        ratios.append(ratio_of(ours, theirs, STEPS, variance, power))
    return judged(ratios, "A")


def check_against_contest() -> None:
    """The short cut must give the numbers of `Contest` itself."""
    actual, errors = simulate(24, "Normal", 0.8, seed=0)
    origin, step = np.indices(actual.shape).reshape(2, -1)
    table = pd.DataFrame({"origin": origin, "step": step + 1, "date": origin + step})
    table = table.assign(run=0, actual=actual.ravel(), lower=np.nan, upper=np.nan)
    tables = []
    for method, own in zip("AB", errors, strict=True):
        tables.append(table.assign(method=method, mean=(actual - own).ravel()))
    expected = fl.Contest(pd.concat(tables, ignore_index=True)).tests("A", "B")
    columns = ["error ratio", "p", "lower", "upper"]
    quick = quick_tests(actual, errors, "cosine")
    assert np.allclose(quick[columns], expected[columns])


def shares(
    origins: int, kind: str, ratio: float, variance: str, trials: int
) -> pd.Series:
    """How often a winner is named, A is found better, and intervals hold the truth."""
    results = []
    for seed in range(trials):
        tests = quick_tests(*simulate(origins, kind, ratio, seed), variance)
        outcomes = set(tests["outcome"])
        found = "A is better" in outcomes
        named = found or "A is worse" in outcomes
        lower = tests["lower"].to_numpy()
        upper = tests["upper"].to_numpy()
        missed = np.sum((ratio < lower) | (upper < ratio))
        results.append((named, found, 1 - missed / np.isfinite(lower).sum()))
    return pd.DataFrame(results, columns=["named", "found", "held"]).mean()


def main() -> None:
    check_against_contest()
    columns = "Errors", "Origins", "Winner named", "With the textbook variance"
    heading(f"Equally good methods, {TRIALS} contests a row", *columns)
    for kind in KINDS:
        for origins in (12, 24, 120):
            ours = shares(origins, kind, 1, "cosine", TRIALS)["named"]
            textbook = shares(origins, kind, 1, "textbook", TRIALS)["named"]
            row(kind, str(origins), f"{ours:.1%}", f"{textbook:.1%}")

    ratios = (0.9, 0.8, 0.67)
    columns = "Origins", *(f"Ratio {ratio}" for ratio in ratios), "Intervals held"
    heading(f"A real gap is found, {TRIALS // 4} contests a cell", *columns)
    for origins in (24, 60, 120):
        cells = [
            shares(origins, "Normal", ratio, "cosine", TRIALS // 4) for ratio in ratios
        ]
        found = [f"{cell['found']:.0%}" for cell in cells]
        held = np.mean([cell["held"] for cell in cells])
        row(str(origins), *found, f"{held:.1%}")


if __name__ == "__main__":
    main()
