"""From rolling forecasts to scores and tests, by one measure."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from forecastlib.argument_checks import as_list, check_level, one_of
from forecastlib.errors import InputError
from forecastlib.evaluation.ratios import (
    BETTER,
    SIGNIFICANCE,
    WORSE,
    Ratio,
    allowing_for_number,
    outcome_of,
    ratio_of,
)
from forecastlib.evaluation.rounding import errors_of, leading_digits, rounding_of
from forecastlib.models.base import Band
from forecastlib.models.combine import average_band
from forecastlib.stats.metrics import why_no_mape

MEASURES = ("MAPE", "MAE", "RMSE")
TEST_COLUMNS = ["error ratio", "p", "outcome", "lower", "upper"]
_COLUMNS = {
    "method",
    "run",
    "origin",
    "step",
    "date",
    "actual",
    "mean",
    "lower",
    "upper",
}


def average_of(forecasts: pd.DataFrame, name: str, level: float = 95) -> pd.DataFrame:
    """Rows like those of `rolling`, for the mean of all the methods and runs in `forecasts`."""
    keys = ["origin", "step", "date", "actual"]
    wide = forecasts.pivot(
        index=keys, columns=["method", "run"], values=list(Band._fields)
    )
    bands = np.stack([wide[end].to_numpy().T for end in Band._fields], axis=1)
    averaged = wide.index.to_frame(index=False).assign(
        **average_band([Band(*b) for b in bands], level)._asdict()
    )
    return averaged.dropna(subset="mean").assign(
        method=name, run=0, status="ok", error=""
    )


def _from_shared_origins(forecasts: pd.DataFrame) -> pd.DataFrame:
    """The rows of the origins from which every run of every method made its forecasts."""
    runs, failed = (
        forecasts.groupby(["method", "run"]).ngroups,
        forecasts["mean"].isna(),
    )
    made = forecasts[(forecasts["step"] == 1) & ~failed].groupby("origin").size()
    shared = forecasts[forecasts["origin"].isin(made.index[made == runs])]
    if shared.empty and failed.any():
        failure = forecasts[failed].iloc[0]
        raise InputError(
            f"No origin has a forecast from every method. {failure['method']}: {failure['error']}"
        )
    if shared.empty or (shared.groupby(["origin", "step"]).size() != runs).any():
        raise InputError(
            "Every method must forecast the same dates once each, from step 1. Use one call of rolling."
        )
    return shared


def is_dead(forecasts: pd.DataFrame) -> pd.Series:
    return forecasts.reindex(columns=["status"])["status"] == "dead"


def _loss(sizes: pd.Series, actual: pd.Series, measure: str) -> pd.Series:
    """What errors of these sizes add to a measure."""
    if measure == "RMSE":
        return sizes**2
    if measure == "MAPE":
        return 100 * (sizes / actual.abs())
    return sizes


def clear_gaps(tests: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Which rows of a table of tests show the winner clearly better, and which clearly worse. A tie is neither."""
    outcomes = tests["outcome"]
    return outcomes.str.endswith(BETTER), outcomes.str.endswith(WORSE)


def judged(
    ratios: Sequence[Ratio], winner: str, margin: float = 0, together: bool = True
) -> pd.DataFrame:
    """A row for each ratio, with its p, its intervals and the word that they give.

    If the ratios are judged `together`, p and the 95% interval both allow for their
    number. The 90% interval need not, since a verdict is a tie only if every test is.
    """
    p_values = [ratio.p for ratio in ratios]
    risk = SIGNIFICANCE
    if together:
        adjusted, risk = allowing_for_number(p_values)
        p_values = list(adjusted)
    rows = []
    for ratio, p in zip(ratios, p_values, strict=True):
        lower, upper = ratio.interval(risk)
        lower_90, upper_90 = ratio.interval(0.10)
        outcome = outcome_of(lower, lower_90, upper_90, upper, margin)
        if outcome in (BETTER, WORSE):
            outcome = f"{winner} is {outcome}"
        rows.append((ratio.value, p, outcome, lower, upper, lower_90, upper_90))
    return pd.DataFrame(rows, columns=[*TEST_COLUMNS, "lower 90", "upper 90"])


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

    def __init__(
        self, forecasts: pd.DataFrame, measure: str = "RMSE", level: float = 95
    ) -> None:
        one_of("measure", measure, MEASURES)
        check_level(level)
        if not isinstance(forecasts, pd.DataFrame) or not set(forecasts) >= _COLUMNS:
            raise InputError("Only the table that fl.rolling returns can be scored.")
        if measure == "MAPE" and (
            reason := why_no_mape(forecasts.set_index("date")["actual"])
        ):
            raise InputError(f'{reason} Judge by "RMSE" or "MAE" instead.')
        shared = _from_shared_origins(forecasts)
        self.measure, self.origins = measure, shared["origin"].nunique()
        self.left_out = forecasts["origin"].nunique() - self.origins
        parts = []
        for method, rows in shared.groupby("method", sort=False):
            parts.append(rows)
            if rows["run"].nunique() > 1:
                alive = rows[~rows["run"].isin(rows.loc[is_dead(rows), "run"])]
                parts.append(
                    average_of(
                        alive if len(alive) else rows, f"{method}, averaged", level
                    )
                )
        table = pd.concat(parts, ignore_index=True)
        furthest = table["step"].max()
        further = "2 steps" if furthest == 2 else f"2-{furthest} steps"
        actual = table["actual"]
        sizes = errors_of(actual, table["mean"]).abs()
        rounding = rounding_of(actual)
        held = actual.between(table["lower"] - rounding, table["upper"] + rounding)
        self.forecasts = table.assign(
            loss=_loss(sizes, actual, measure),
            held=(100.0 * held).where(table["lower"].notna()),
            ahead=np.where(table["step"] == 1, "1 step", further),
        )

    @cached_property
    def _scored(self) -> pd.DataFrame:
        """The rows of each method's middle run, or middle two, at each horizon. A few bad starts cannot move them."""
        losses = self.forecasts.groupby(["method", "ahead", "run"])["loss"].mean()
        by_run = leading_digits(losses).groupby(["method", "ahead"])
        off_centre = (
            by_run.rank(method="first") - (by_run.transform("size") + 1) / 2
        ).abs()
        return self.forecasts.join(
            off_centre.rename("off"), on=["method", "ahead", "run"]
        ).query("off < 1")

    def _score(self, by: list[str]) -> pd.Series:
        loss = self._scored.groupby(by, sort=False)["loss"].mean()
        return np.sqrt(loss) if self.measure == "RMSE" else loss

    @property
    def scores(self) -> pd.DataFrame:
        """Each method's error, and the percentage of its intervals that held the truth."""
        methods = pd.Index(self.forecasts["method"].unique(), name="method")
        held = self.forecasts.groupby(["method", "ahead"])["held"].mean().unstack()
        held = held.reindex(methods)
        error = self._score(["method", "ahead"]).unstack().reindex_like(held)
        table = pd.concat(
            [error.add_prefix(f"{self.measure}, "), held.add_prefix("Held (%), ")],
            axis=1,
        )
        return table.rename_axis(columns=None)

    @property
    def by_step(self) -> pd.DataFrame:
        """The error at each step ahead, one column per method."""
        return self._score(["step", "method"]).unstack()[
            self.forecasts["method"].unique()
        ]

    def _rivals(self, winner: str, rivals: Sequence[str]) -> list[str]:
        """Each rival once, after checking that all the names are known."""
        methods = self.forecasts["method"].unique().tolist()
        names = as_list(rivals)
        if not names:
            raise InputError(f"Name at least one rival. The methods are {methods}.")
        for name in (winner, *names):
            if (
                name not in methods
            ):  # a name may be a number too, such as a network's size
                one_of("The method", name, methods)
        return list(dict.fromkeys(names))

    def _horizons(self) -> Iterator[tuple[str, pd.DataFrame, int]]:
        """Each horizon's name, its scored rows, and how many of its origins overlap."""
        for ahead, rows in self._scored.groupby("ahead"):
            # An error at any step holds the surprises of all the steps before it, so those dates overlap too.
            spanned = self.forecasts[self.forecasts["step"] <= rows["step"].max()]
            overlap = spanned.groupby("date")["origin"].nunique().max()
            yield str(ahead), rows, int(overlap)

    def ratios(
        self, winner: str, rivals: Sequence[str], variance: str = "cosine"
    ) -> dict[tuple[str, str], Ratio]:
        """The ratio of the errors of `winner` to a rival's, by rival and horizon."""
        rivals = self._rivals(winner, rivals)
        power = 1.0
        if self.measure == "RMSE":
            power = 0.5
        ratios = {}
        for ahead, rows, overlap in self._horizons():
            actual = rows["actual"]
            sizes = (actual - rows["mean"]).abs()
            at_most = _loss(sizes + rounding_of(actual), actual, self.measure)
            rows = rows.assign(slack=at_most - rows["loss"])
            # Average over the two middle runs, if there are two, and add up the steps.
            by_step = rows.groupby(["method", "origin", "step"])[
                ["loss", "slack"]
            ].mean()
            by_origin = by_step.groupby(["method", "origin"]).sum()
            loss, slack = by_origin.loc[winner].to_numpy().T
            for rival in rivals:
                rival_loss = by_origin.loc[rival]["loss"].to_numpy()
                # Two routes to one forecast differ by rounding, which is no gap.
                is_same = np.isclose(
                    loss, rival_loss, rtol=0, atol=np.nan_to_num(slack)
                )
                rival_loss = np.where(is_same, loss, rival_loss)
                ratio = ratio_of(loss, rival_loss, overlap, variance, power)
                ratios[rival, ahead] = ratio
        return ratios

    def tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """Tests of `winner` against each rival. p and the intervals allow for their number."""
        ratios = self.ratios(winner, rivals)
        table = judged(list(ratios.values()), winner)
        table.index = pd.MultiIndex.from_tuples(ratios, names=["against", "ahead"])
        return table[TEST_COLUMNS]
