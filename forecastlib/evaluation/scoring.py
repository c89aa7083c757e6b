"""From rolling forecasts to scores and tests, by one measure."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from forecastlib.argument_checks import as_list, check_level, one_of
from forecastlib.errors import InputError
from forecastlib.evaluation.ratios import TEST_COLUMNS, Ratio, judged, ratio_of
from forecastlib.evaluation.rounding import errors_of, leading_digits, rounding_of
from forecastlib.models.base import Band
from forecastlib.models.combine import average_band
from forecastlib.stats.metrics import why_no_mape

MEASURES = ("MAPE", "MAE", "RMSE")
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


class Scorecard:
    """Scores a table from `rolling` by one `measure`.

    One-step and multi-step forecasts are scored apart. A method with several runs is
    scored twice: under its own name by its median run, and as "<name>, averaged", the
    mean forecast of the runs that never died. If a fit failed, its origins are left out
    for every method, and `left_out` counts them. `level` is that of the table's
    intervals.

    Attributes:
        forecasts: The rows, with three more columns. `loss` is what the error adds to
            the measure, `held` is 100 if the interval held the truth and 0 if not, and
            `ahead` names the horizon.

    >>> models = {"No change": fl.Naive()}
    >>> forecasts = fl.rolling(models, [9, 10, 11, 12], first=2, horizon=2, workers=1)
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
        _check_scorable(forecasts, measure)
        shared = _from_shared_origins(forecasts)
        self.measure = measure
        self.origins = shared["origin"].nunique()
        self.left_out = forecasts["origin"].nunique() - self.origins

        table = _with_averaged_runs(shared, level)
        errors = errors_of(table["actual"], table["mean"])
        self.forecasts = table.assign(
            loss=_loss(errors.abs(), table["actual"], measure),
            held=_held(table),
            ahead=_horizon_names(table["step"]),
        )

    @cached_property
    def _scored(self) -> pd.DataFrame:
        """The rows of each method's middle run, or middle two, at each horizon.

        A few bad starts cannot move them.
        """
        run_keys = ["method", "ahead", "run"]
        mean_losses = self.forecasts.groupby(run_keys)["loss"].mean()
        runs = leading_digits(mean_losses).groupby(["method", "ahead"])
        rank = runs.rank(method="first")
        middle_rank = (runs.transform("size") + 1) / 2  # 3 of 5 runs, or 2.5 of 4
        off_centre = (rank - middle_rank).abs()
        rows = self.forecasts.join(off_centre.rename("off"), on=run_keys)
        return rows[rows["off"] < 1]

    def _score(self, by: list[str]) -> pd.Series:
        """The measure, for each group of scored rows that agree in the columns `by`."""
        mean_loss = self._scored.groupby(by, sort=False)["loss"].mean()
        if self.measure == "RMSE":
            return np.sqrt(mean_loss)
        return mean_loss

    @property
    def scores(self) -> pd.DataFrame:
        """Each method's error, and the percentage of its intervals that held."""
        methods = pd.Index(self.forecasts["method"].unique(), name="method")
        # `unstack` gives each horizon a column, and `reindex` puts the rows in order.
        held = self.forecasts.groupby(["method", "ahead"])["held"].mean()
        held = held.unstack().reindex(methods)
        errors = self._score(["method", "ahead"])
        errors = errors.unstack().reindex_like(held)

        errors = errors.add_prefix(f"{self.measure}, ")
        held = held.add_prefix("Held (%), ")
        table = pd.concat([errors, held], axis=1)
        return table.rename_axis(columns=None)

    @property
    def by_step(self) -> pd.DataFrame:
        """The error at each step ahead, one column per method."""
        methods = self.forecasts["method"].unique()
        errors = self._score(["step", "method"]).unstack()
        return errors[methods]

    def tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """Tests of `winner` against each rival, which allow for their number.

        Both p and the intervals do so.
        """
        ratios = self.ratios(winner, rivals)
        table = judged(list(ratios.values()), winner)
        table.index = pd.MultiIndex.from_tuples(ratios, names=["against", "ahead"])
        return table[TEST_COLUMNS]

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
            by_origin = self._losses_by_origin(rows)
            winner_rows = by_origin.loc[winner]
            loss = winner_rows["loss"].to_numpy()
            slack = np.nan_to_num(winner_rows["slack"].to_numpy())
            for rival in rivals:
                rival_loss = by_origin.loc[rival]["loss"].to_numpy()
                # Two routes to one forecast differ by rounding, which is no gap.
                is_same = np.isclose(loss, rival_loss, rtol=0, atol=slack)
                rival_loss = np.where(is_same, loss, rival_loss)
                ratio = ratio_of(loss, rival_loss, overlap, variance, power)
                ratios[rival, ahead] = ratio
        return ratios

    def _losses_by_origin(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Each method's `loss` at each origin, and the `slack` that rounding allows."""
        actual = rows["actual"]
        sizes = (actual - rows["mean"]).abs()
        loss_at_most = _loss(sizes + rounding_of(actual), actual, self.measure)
        rows = rows.assign(slack=loss_at_most - rows["loss"])
        # Average over the two middle runs, if there are two, and add up the steps.
        runs = rows.groupby(["method", "origin", "step"])
        by_step = runs[["loss", "slack"]].mean()
        return by_step.groupby(["method", "origin"]).sum()

    def _rivals(self, winner: str, rivals: Sequence[str]) -> list[str]:
        """Each rival once, after checking that all the names are known."""
        methods = self.forecasts["method"].unique().tolist()
        names = as_list(rivals)
        if not names:
            raise InputError(f"Name at least one rival. The methods are {methods}.")
        for name in (winner, *names):
            # A name may be a number too, such as a network's size.
            if name not in methods:
                one_of("The method", name, methods)
        return list(dict.fromkeys(names))

    def _horizons(self) -> Iterator[tuple[str, pd.DataFrame, int]]:
        """Each horizon's name, its scored rows, and how many of its origins overlap."""
        for ahead, rows in self._scored.groupby("ahead"):
            # An error at any step holds the surprises of all the steps before it, so
            # those dates overlap too.
            furthest = rows["step"].max()
            spanned = self.forecasts[self.forecasts["step"] <= furthest]
            origins_per_date = spanned.groupby("date")["origin"].nunique()
            yield str(ahead), rows, int(origins_per_date.max())


def _loss(sizes: pd.Series, actual: pd.Series, measure: str) -> pd.Series:
    """What errors of these sizes add to a measure: e², 100 |e| / |y|, or |e|."""
    if measure == "RMSE":
        return sizes**2
    if measure == "MAPE":
        return 100 * (sizes / actual.abs())
    return sizes


def _held(forecasts: pd.DataFrame) -> pd.Series:
    """100 where the interval held the truth, 0 where not, and NaN if there is none."""
    actual = forecasts["actual"]
    rounding = rounding_of(actual)
    lower = forecasts["lower"] - rounding
    upper = forecasts["upper"] + rounding
    percent = 100.0 * actual.between(lower, upper)
    return percent.where(forecasts["lower"].notna())


def _horizon_names(steps: pd.Series) -> np.ndarray:
    """The name "1 step" for each first step, and one such as "2-6 steps" for others."""
    furthest = steps.max()
    further = f"2-{furthest} steps"
    if furthest == 2:
        further = "2 steps"
    return np.where(steps == 1, "1 step", further)


def _check_scorable(forecasts: pd.DataFrame, measure: str) -> None:
    if not isinstance(forecasts, pd.DataFrame) or not _COLUMNS.issubset(forecasts):
        raise InputError("Only the table that fl.rolling returns can be scored.")
    if measure == "MAPE":
        actual = forecasts.set_index("date")["actual"]
        reason = why_no_mape(actual)
        if reason:
            raise InputError(f'{reason} Judge by "RMSE" or "MAE" instead.')


def _from_shared_origins(forecasts: pd.DataFrame) -> pd.DataFrame:
    """The rows of the origins from which every run of every method made forecasts."""
    run_count = forecasts.groupby(["method", "run"]).ngroups
    is_failed = forecasts["mean"].isna()
    first_steps = forecasts[(forecasts["step"] == 1) & ~is_failed]
    runs_per_origin = first_steps.groupby("origin").size()
    shared_origins = runs_per_origin.index[runs_per_origin == run_count]
    shared = forecasts[forecasts["origin"].isin(shared_origins)]

    if shared.empty and is_failed.any():
        failure = forecasts[is_failed].iloc[0]
        raise InputError(
            "No origin has a forecast from every method. "
            f"{failure['method']}: {failure['error']}"
        )
    runs_per_step = shared.groupby(["origin", "step"]).size()
    if shared.empty or (runs_per_step != run_count).any():
        raise InputError(
            "Every method must forecast the same dates once each, from step 1. "
            "Use one call of rolling."
        )
    return shared


def is_dead(forecasts: pd.DataFrame) -> pd.Series:
    """Which rows came from a dead network. A table without `status` has none."""
    statuses = forecasts.reindex(columns=["status"])["status"]
    return statuses == "dead"


def _with_averaged_runs(forecasts: pd.DataFrame, level: float) -> pd.DataFrame:
    """The table, with "<name>, averaged" after each method that has several runs."""
    tables = []
    for method, rows in forecasts.groupby("method", sort=False):
        tables.append(rows)
        if rows["run"].nunique() > 1:
            dead_runs = rows.loc[is_dead(rows), "run"]
            to_average = rows[~rows["run"].isin(dead_runs)]
            if to_average.empty:  # every run died
                to_average = rows
            tables.append(average_of(to_average, f"{method}, averaged", level))
    return pd.concat(tables, ignore_index=True)


def average_of(forecasts: pd.DataFrame, name: str, level: float = 95) -> pd.DataFrame:
    """Rows like those of `rolling`, for the mean of all the methods and runs given."""
    # A row for each forecast, and under each of the three values a column for each run.
    wide = forecasts.pivot(
        index=["origin", "step", "date", "actual"],
        columns=["method", "run"],
        values=["mean", "lower", "upper"],
    )
    means = wide["mean"].to_numpy()
    lowers = wide["lower"].to_numpy()
    uppers = wide["upper"].to_numpy()
    bands = []
    for run in range(means.shape[1]):
        bands.append(Band(means[:, run], lowers[:, run], uppers[:, run]))
    average = average_band(bands, level)

    rows = wide.index.to_frame(index=False)
    rows = rows.assign(mean=average.mean, lower=average.lower, upper=average.upper)
    rows = rows.dropna(subset="mean")
    return rows.assign(method=name, run=0, status="ok", error="")
