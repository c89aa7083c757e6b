"""From rolling forecasts to scores, tests and a verdict."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.evaluation.significance import diebold_mariano
from forecastlib.models.base import Band
from forecastlib.models.combine import average_band
from forecastlib.series import one_of
from forecastlib.stats.metrics import why_no_mape


def average_of(forecasts: pd.DataFrame, name: str, level: float = 95) -> pd.DataFrame:
    """Rows like those of `rolling`, for the mean of all the methods and runs in `forecasts`."""
    keys = ["origin", "step", "date", "actual"]
    wide = forecasts.pivot(index=keys, columns=["method", "run"], values=list(Band._fields)).dropna()
    bands = np.stack([wide[end].to_numpy().T for end in Band._fields], axis=1)
    averaged = wide.index.to_frame(index=False).assign(**average_band([Band(*b) for b in bands], level)._asdict())
    return averaged.assign(method=name, run=0, status="ok", error="")


class Retest:
    """Scores a table from `rolling`, with one-step and multi-step forecasts apart.

    A method with several runs is scored twice: under its own name by its mean loss over the runs, which is what one
    network can expect, and as "<name>, averaged", the mean of the runs' forecasts. If a fit failed, its origins are
    left out for every method, and `left_out` counts them.

    Args:
        forecasts: The table from `rolling`.
        measure: "MAPE", "RMSE" or "MAE".
        level: The level of the table's intervals.

    >>> forecasts = fl.rolling({"No change": fl.Naive()}, [9, 10, 11, 12], first=2, horizon=2, workers=1)
    >>> fl.Retest(forecasts, "MAE").scores.filter(like="MAE")
               MAE, 1 step  MAE, 2 steps
    method
    No change          1.0           2.0
    """

    def __init__(self, forecasts: pd.DataFrame, measure: str = "RMSE", level: float = 95) -> None:
        one_of("measure", measure, ("MAPE", "RMSE", "MAE"))
        if measure == "MAPE" and (reason := why_no_mape(forecasts.set_index("date")["actual"])):
            raise InputError(f'{reason} Use measure="RMSE" or "MAE".')
        made = forecasts[(forecasts["step"] == 1) & forecasts["mean"].notna()].groupby("origin").size()
        complete = made.index[made == forecasts.groupby(["method", "run"]).ngroups]
        if complete.empty:
            failure = forecasts[forecasts["status"] == "failed"].iloc[0]
            raise InputError(f"No origin has a forecast from every method. {failure['method']}: {failure['error']}")
        self.measure, self.origins, self.left_out = measure, len(complete), len(made) - len(complete)
        parts = []
        for method, rows in forecasts[forecasts["origin"].isin(complete)].groupby("method", sort=False):
            parts += [rows] + ([average_of(rows, f"{method}, averaged", level)] if rows["run"].nunique() > 1 else [])
        table = pd.concat(parts, ignore_index=True)
        errors, furthest = (table["actual"] - table["mean"]).abs(), table["step"].max()
        self.forecasts = table.assign(
            loss=100 * errors / table["actual"].abs() if measure == "MAPE" else errors ** (1 + (measure == "RMSE")),
            held=100.0 * table["actual"].between(table["lower"], table["upper"]),
            ahead=np.where(table["step"] == 1, "1 step", "2 steps" if furthest == 2 else f"2-{furthest} steps"),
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
        from statsmodels.stats.multitest import multipletests

        for name in (winner, *rivals):
            one_of("The method", name, list(self.forecasts["method"].unique()))
        rows, scores = [], self._score(["method", "ahead"])
        for ahead, part in self.forecasts.groupby("ahead", sort=False):
            losses = part.pivot_table("loss", "origin", "method")
            overlap = int(part.groupby("date")["origin"].nunique().max())
            for rival in rivals:
                test = diebold_mariano(losses[winner], losses[rival], overlap)
                ratio = scores[winner, ahead] / scores[rival, ahead]
                rows.append({"against": rival, "ahead": ahead, "error ratio": ratio, "p": test["p"]})
        table = pd.DataFrame(rows)
        tested = table["p"].notna()
        if tested.any():
            table.loc[tested, "p"] = multipletests(table.loc[tested, "p"], method="holm")[1]
        outcomes = {
            "too few forecasts to tell": ~tested,
            "no clear difference": table["p"] >= 0.05,
            f"{winner} is better": table["error ratio"] < 1,
        }
        table["outcome"] = np.select(list(outcomes.values()), list(outcomes), f"{winner} is worse")
        return table.set_index(["against", "ahead"])

    def verdict(self, winner: str, rivals: Sequence[str]) -> str:
        """Does `winner` beat its rivals?

        It "holds" if it is clearly better than each at one horizon and worse at neither. It "does not hold" if some
        rival does that to it. Otherwise we "cannot tell".
        """
        outcomes = self.tests(winner, rivals)["outcome"]
        better, worse = (outcomes.str.endswith(word).groupby("against").any() for word in ("is better", "is worse"))
        return "does not hold" if (worse & ~better).any() else "holds" if (better & ~worse).all() else "cannot tell"
