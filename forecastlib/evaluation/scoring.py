"""From rolling forecasts to scores and tests, by one measure."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import scipy

from forecastlib.errors import InputError
from forecastlib.evaluation.significance import diebold_mariano, ratio_limits
from forecastlib.models.base import Band
from forecastlib.models.combine import average_band
from forecastlib.settings import as_list, check_level, one_of
from forecastlib.stats.metrics import why_no_mape

MEASURES = ("MAPE", "MAE", "RMSE")
SIGNIFICANCE, TIE = 0.05, "a tie"
_COLUMNS = {"method", "run", "origin", "step", "date", "actual", "mean", "lower", "upper"}


def average_of(forecasts: pd.DataFrame, name: str, level: float = 95) -> pd.DataFrame:
    """Rows like those of `rolling`, for the mean of all the methods and runs in `forecasts`."""
    keys = ["origin", "step", "date", "actual"]
    wide = forecasts.pivot(index=keys, columns=["method", "run"], values=list(Band._fields))
    bands = np.stack([wide[end].to_numpy().T for end in Band._fields], axis=1)
    averaged = wide.index.to_frame(index=False).assign(**average_band([Band(*b) for b in bands], level)._asdict())
    return averaged.dropna(subset="mean").assign(method=name, run=0, status="ok", error="")


def _from_shared_origins(forecasts: pd.DataFrame) -> pd.DataFrame:
    """The rows of the origins from which every run of every method made its forecasts."""
    runs, failed = forecasts.groupby(["method", "run"]).ngroups, forecasts["mean"].isna()
    made = forecasts[(forecasts["step"] == 1) & ~failed].groupby("origin").size()
    shared = forecasts[forecasts["origin"].isin(made.index[made == runs])]
    if shared.empty and failed.any():
        failure = forecasts[failed].iloc[0]
        raise InputError(f"No origin has a forecast from every method. {failure['method']}: {failure['error']}")
    if shared.empty or (shared.groupby(["origin", "step"]).size() != runs).any():
        raise InputError("Every method must forecast the same dates once each, from step 1. Use one call of rolling.")
    return shared


def is_dead(forecasts: pd.DataFrame) -> pd.Series:
    return forecasts.reindex(columns=["status"])["status"] == "dead"


def _loss(actual: pd.Series, forecast: pd.Series, measure: str) -> pd.Series:
    errors = actual - forecast
    if measure == "RMSE":
        return errors**2
    return errors.abs() if measure == "MAE" else 100 * (errors / actual).abs()


def clear_gaps(tests: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Which rows of a table of tests show the winner clearly better, and which clearly worse. A tie is neither."""
    clear = (tests["p"] < SIGNIFICANCE) & (tests["outcome"] != TIE)
    return clear & (tests["error ratio"] < 1), clear & (tests["error ratio"] > 1)


def judged(tests: pd.DataFrame, winner: str, family: Any = slice(None)) -> pd.DataFrame:
    """Allow for the number of tests in `family` (Benjamini and Hochberg), and name each clear gap as the outcome."""
    counted = tests.loc[family, "p"].dropna()
    tests.loc[counted.index, "p"] = scipy.stats.false_discovery_control(counted)
    for word, clear in zip(("better", "worse"), clear_gaps(tests), strict=True):
        tests.loc[clear, "outcome"] = f"{winner} is {word}"
    return tests


class Scorecard:
    """Scores a table from `rolling` by one `measure`, with one-step and multi-step forecasts apart.

    A method with several runs is scored twice: under its own name by its median run, and as "<name>, averaged", the
    mean forecast of the runs that never died. If a fit failed, its origins are left out for every method, and
    `left_out` counts them. `level` is that of the table's intervals.

    >>> forecasts = fl.rolling({"No change": fl.Naive()}, [9, 10, 11, 12], first=2, horizon=2, workers=1)
    >>> Scorecard(forecasts, "MAE").scores.filter(like="MAE")
               MAE, 1 step  MAE, 2 steps
    method
    No change          1.0           2.0
    """

    def __init__(self, forecasts: pd.DataFrame, measure: str = "RMSE", level: float = 95) -> None:
        one_of("measure", measure, MEASURES)
        check_level(level)
        if not isinstance(forecasts, pd.DataFrame) or not set(forecasts) >= _COLUMNS:
            raise InputError("Only the table that fl.rolling returns can be scored.")
        if measure == "MAPE" and (reason := why_no_mape(forecasts.set_index("date")["actual"])):
            raise InputError(f'{reason} Use measure="RMSE" or "MAE".')
        shared = _from_shared_origins(forecasts)
        self.measure, self.origins = measure, shared["origin"].nunique()
        self.left_out = forecasts["origin"].nunique() - self.origins
        parts = []
        for method, rows in shared.groupby("method", sort=False):
            parts.append(rows)
            if rows["run"].nunique() > 1:
                alive = rows[~rows["run"].isin(rows.loc[is_dead(rows), "run"])]
                parts.append(average_of(alive if len(alive) else rows, f"{method}, averaged", level))
        table = pd.concat(parts, ignore_index=True)
        furthest = table["step"].max()
        further = "2 steps" if furthest == 2 else f"2-{furthest} steps"
        self.forecasts = table.assign(
            loss=_loss(table["actual"], table["mean"], measure),
            held=(100.0 * table["actual"].between(table["lower"], table["upper"])).where(table["lower"].notna()),
            ahead=np.where(table["step"] == 1, "1 step", further),
        )

    @cached_property
    def _scored(self) -> pd.DataFrame:
        """The rows of each method's middle run, or middle two, at each horizon. A few bad starts cannot move them."""
        by_run = self.forecasts.groupby(["method", "ahead", "run"])["loss"].mean().groupby(["method", "ahead"])
        off_centre = (by_run.rank(method="first") - (by_run.transform("size") + 1) / 2).abs()
        return self.forecasts.join(off_centre.rename("off"), on=["method", "ahead", "run"]).query("off < 1")

    def _score(self, by: list[str]) -> pd.Series:
        loss = self._scored.groupby(by, sort=False)["loss"].mean()
        return np.sqrt(loss) if self.measure == "RMSE" else loss

    @property
    def scores(self) -> pd.DataFrame:
        """Each method's error, and the percentage of its intervals that held the truth."""
        held = self.forecasts.groupby(["method", "ahead"], sort=False)["held"].mean().unstack(sort=False)
        error = self._score(["method", "ahead"]).unstack().reindex_like(held)
        table = pd.concat([error.add_prefix(f"{self.measure}, "), held.add_prefix("Held (%), ")], axis=1)
        return table.rename_axis(columns=None)

    @property
    def by_step(self) -> pd.DataFrame:
        """The error at each step ahead, one column per method."""
        return self._score(["step", "method"]).unstack()[self.forecasts["method"].unique()]

    def plain_tests(self, winner: str, rivals: Sequence[str], variance: str, margin: float = 0) -> pd.DataFrame:
        """The ratio of errors, its 95% interval and p against each rival, before their number is allowed for."""
        rivals, methods = as_list(rivals) or [""], self.forecasts["method"].unique().tolist()
        for name in (winner, *rivals):
            if name not in methods:  # a name may be a number too, such as a network's size
                one_of("The method", name, methods)
        rows, power = [], 0.5 if self.measure == "RMSE" else 1
        for ahead, part in self._scored.sort_values("step", kind="stable").groupby("ahead", sort=False):
            losses, means = part.pivot_table("loss", "origin", "method"), part.groupby("method")["loss"].mean()
            # An error at any step holds the surprises of all the steps before it, so those dates overlap too.
            spanned = self.forecasts[self.forecasts["step"] <= part["step"].max()]
            overlap = int(spanned.groupby("date")["origin"].nunique().max())
            for rival in dict.fromkeys(rivals):
                pair = losses[winner].to_numpy(), losses[rival].to_numpy(), overlap, variance
                with np.errstate(divide="ignore", invalid="ignore"):  # a rival may make no error at all
                    ratio = (means[winner] / means[rival]) ** power
                p, (lower, upper, low_90, high_90) = diebold_mariano(*pair)["p"], ratio * ratio_limits(*pair) ** power
                outcome = TIE if 1 - margin < low_90 and high_90 < 1 + margin else "no clear difference"
                rows.append(
                    (rival, ahead, ratio, p, "too few forecasts to tell" if np.isnan(p) else outcome, lower, upper)
                )
        return pd.DataFrame(rows, columns=["against", "ahead", "error ratio", "p", "outcome", "lower", "upper"])

    def tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """Diebold-Mariano tests of `winner` against each rival, with p adjusted for their number."""
        return judged(self.plain_tests(winner, rivals, "cosine"), winner).set_index(["against", "ahead"])
