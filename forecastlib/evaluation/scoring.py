"""From rolling forecasts to scores and tests, by one measure."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.evaluation.significance import diebold_mariano, holm
from forecastlib.models.base import Band
from forecastlib.models.combine import average_band
from forecastlib.settings import as_list, check_level, one_of
from forecastlib.stats.metrics import why_no_mape

MEASURES = ("MAPE", "MAE", "RMSE")
SIGNIFICANCE = 0.05
_COLUMNS = {"method", "run", "origin", "step", "date", "actual", "mean", "lower", "upper"}


def average_of(forecasts: pd.DataFrame, name: str, level: float = 95) -> pd.DataFrame:
    """Rows like those of `rolling`, for the mean of all the methods and runs in `forecasts`."""
    keys = ["origin", "step", "date", "actual"]
    wide = forecasts.pivot(index=keys, columns=["method", "run"], values=list(Band._fields)).dropna()
    bands = np.stack([wide[end].to_numpy().T for end in Band._fields], axis=1)
    averaged = wide.index.to_frame(index=False).assign(**average_band([Band(*b) for b in bands], level)._asdict())
    return averaged.assign(method=name, run=0, status="ok", error="")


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


def _loss(actual: pd.Series, forecast: pd.Series, measure: str) -> pd.Series:
    errors = actual - forecast
    if measure == "RMSE":
        return errors**2
    return errors.abs() if measure == "MAE" else 100 * (errors / actual).abs()


def clear_gaps(tests: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Which rows of a table from `Scorecard.tests` show the winner clearly better, and which clearly worse."""
    clear = tests["p"] < SIGNIFICANCE
    return clear & (tests["error ratio"] < 1), clear & (tests["error ratio"] > 1)


class Scorecard:
    """Scores a table from `rolling`, with one-step and multi-step forecasts apart.

    A method with several runs is scored twice: under its own name by its mean loss over the runs, which is what one
    network can expect, and as "<name>, averaged", the mean of the runs' forecasts. If a fit failed, its origins are
    left out for every method, and `left_out` counts them.

    Args:
        forecasts: The table from `rolling`.
        measure: "MAPE", "RMSE" or "MAE".
        level: The level of the table's intervals.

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
                parts.append(average_of(rows, f"{method}, averaged", level))
        table = pd.concat(parts, ignore_index=True)
        furthest = table["step"].max()
        further = "2 steps" if furthest == 2 else f"2-{furthest} steps"
        self.forecasts = table.assign(
            loss=_loss(table["actual"], table["mean"], measure),
            held=100.0 * table["actual"].between(table["lower"], table["upper"]),
            ahead=np.where(table["step"] == 1, "1 step", further),
        )

    def _score(self, by: list[str]) -> pd.Series:
        loss = self.forecasts.groupby(by, sort=False)["loss"].mean()
        return np.sqrt(loss) if self.measure == "RMSE" else loss

    @property
    def scores(self) -> pd.DataFrame:
        """Each method's error, and the percentage of its intervals that held the truth."""
        error = self._score(["method", "ahead"]).unstack(sort=False)
        held = self.forecasts.groupby(["method", "ahead"], sort=False)["held"].mean().unstack(sort=False)
        table = pd.concat([error.add_prefix(f"{self.measure}, "), held.add_prefix("Held (%), ")], axis=1)
        return table.rename_axis(columns=None)

    @property
    def by_step(self) -> pd.DataFrame:
        """The error at each step ahead, one column per method."""
        return self._score(["step", "method"]).unstack(sort=False)

    def tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """Diebold-Mariano tests of `winner` against each rival, with p adjusted for their number (Holm)."""
        rivals, methods = as_list(rivals) or [""], self.forecasts["method"].unique().tolist()
        for name in (winner, *rivals):
            if name not in methods:  # a name may be a number too, such as a network's size
                one_of("The method", name, methods)
        rows, scores = [], self._score(["method", "ahead"])
        for ahead, part in self.forecasts.groupby("ahead", sort=False):
            losses = part.pivot_table("loss", "origin", "method")
            # An error at any step holds the surprises of all the steps before it, so those dates overlap too.
            spanned = self.forecasts[self.forecasts["step"] <= part["step"].max()]
            overlap = int(spanned.groupby("date")["origin"].nunique().max())
            for rival in dict.fromkeys(rivals):
                test = diebold_mariano(losses[winner], losses[rival], overlap)
                with np.errstate(divide="ignore", invalid="ignore"):  # a rival may make no error at all
                    ratio = scores[winner, ahead] / scores[rival, ahead]
                rows.append({"against": rival, "ahead": ahead, "error ratio": ratio, "p": test["p"]})
        table = pd.DataFrame(rows)
        tested = table["p"].notna()
        table["p"] = holm(table["p"])
        better, worse = clear_gaps(table)
        table["outcome"] = "no clear difference"
        table.loc[~tested, "outcome"] = "too few forecasts to tell"
        table.loc[better, "outcome"] = f"{winner} is better"
        table.loc[worse, "outcome"] = f"{winner} is worse"
        return table.set_index(["against", "ahead"])
