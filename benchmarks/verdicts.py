"""How often `Contest` names a winner in simulated contests: when neither method is better, and when one is."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from timing import heading, row

import forecastlib as fl

STEPS, TRIALS = 6, 1000
# How much of a method's own error lasts to the next origin, and the degrees of freedom of the errors' Student's t.
KINDS = {"Normal": (0.0, 1000), "Heavy tails": (0.0, 4), "Lasting mistakes": (0.6, 1000)}


def forecasts(origins: int, kind: str, ratio: float, seed: int) -> pd.DataFrame:
    """Two methods' forecasts of an AR(1) series. A's errors are `ratio` times the size of B's.

    Each error has a part that nobody could forecast, which both share, and a part of the method's own. Both parts
    build up over the steps, so forecasts from neighbouring origins overlap as real ones do.
    """
    random, (lasting, df) = np.random.default_rng([origins, seed]), KINDS[kind]
    origin, step = np.repeat(np.arange(origins), STEPS), np.tile(np.arange(1, STEPS + 1), origins)

    def built_up(shocks: np.ndarray) -> np.ndarray:
        return lfilter([1], [1, -0.7], shocks[origin + step].reshape(origins, STEPS)).ravel()

    shocks = random.standard_t(df, origins + STEPS)
    actual, tables = 50 + lfilter([1], [1, -0.7], shocks)[origin + step], []
    for method, size in (("A", ratio), ("B", 1.0)):
        own = lfilter([np.sqrt(1 - lasting**2)], [1, -lasting], random.standard_t(df, 50 + origins + STEPS))[50:]
        mean = actual - size * built_up(shocks + 0.5 * own)
        columns = {"origin": origin, "step": step, "date": origin + step, "actual": actual, "mean": mean}
        tables.append(pd.DataFrame({"method": method, "run": 0, **columns, "lower": mean - 2, "upper": mean + 2}))
    return pd.concat(tables, ignore_index=True)


def trial(origins: int, kind: str, ratio: float, variance: str, seed: int) -> dict[str, bool]:
    tests = fl.Contest(forecasts(origins, kind, ratio, seed), variance=variance).tests("A", ["B"])
    first = tests.loc["MAE", "B", "1 step"]
    return {
        "named": tests["outcome"].isin(["A is better", "A is worse"]).any(),
        "found": tests["outcome"].eq("A is better").any(),
        "covered": first["lower"] <= ratio <= first["upper"],
    }


def shares(origins: int, kind: str, ratio: float, variance: str, trials: int) -> pd.Series:
    grid = {"origins": [origins], "kind": [kind], "ratio": [ratio], "variance": [variance], "seed": range(trials)}
    runs = fl.sweep(trial, grid, progress=False)
    assert runs["status"].eq("ok").all()
    return runs[["named", "found", "covered"]].mean()


def main() -> None:
    columns = "Errors", "Origins", "Winner named", "With the textbook variance", "95% intervals held"
    heading(f"Equally good methods, {TRIALS} contests a row", *columns)
    for kind in KINDS:
        for origins in (24, 120):
            ours, textbook = (shares(origins, kind, 1, variance, TRIALS) for variance in ("cosine", "textbook"))
            row(kind, str(origins), f"{ours['named']:.1%}", f"{textbook['named']:.1%}", f"{ours['covered']:.1%}")
    ratios = (0.9, 0.8, 0.67)
    heading(f"A real gap is found, {TRIALS // 4} contests a cell", "Origins", *(f"Ratio {ratio}" for ratio in ratios))
    for origins in (24, 60, 120):
        found = [shares(origins, "Normal", ratio, "cosine", TRIALS // 4)["found"] for ratio in ratios]
        row(str(origins), *(f"{share:.0%}" for share in found))


if __name__ == "__main__":
    main()
