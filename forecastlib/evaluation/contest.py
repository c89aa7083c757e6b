"""A verdict that does not hang on the choice of measure."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from forecastlib.argument_checks import as_list, number, one_of
from forecastlib.errors import InputError
from forecastlib.evaluation.ratios import TIE, ratio_text
from forecastlib.evaluation.scoring import (
    MEASURES,
    TEST_COLUMNS,
    Scorecard,
    clear_gaps,
    is_dead,
    judged,
)
from forecastlib.evaluation.significance import VARIANCES

# From the weakest to the strongest. Against several rivals, a claim is as good as its weakest part.
VERDICTS = (
    "does not hold",
    TIE,
    "cannot tell",
    "depends on the measure",
    "depends on the horizon",
    "holds",
)


class Verdict(NamedTuple):
    """One of `VERDICTS`, and the sentences that it rests on."""

    answer: str
    evidence: str

    def __repr__(self) -> str:
        return f"{self.answer.capitalize()}. {self.evidence}"


class Contest:
    """Scores a table from `rolling` by MAPE, MAE and RMSE, and judges a claim by all of them at each horizon.

    Args:
        forecasts: The table from `rolling`.
        judges: The measures that decide. By default all three do, but MAPE is left out if some actual value is under a
            tenth of their mean size, because a few such values would rule it. It is shown all the same.
        level: The level of the table's intervals.
        margin: A gap too small to matter, such as 0.05. With it, a ratio whose 90% interval lies that near 1 is a tie.
        variance: "cosine" or "textbook", as in `diebold_mariano`.

    Attributes:
        dead: For each method, the share of its forecasts that came from a dead network.

    >>> forecasts = fl.rolling({"No change": fl.Naive()}, [9, 10, 11, 0.1], first=2, workers=1)
    >>> fl.Contest(forecasts).judges
    ['MAE', 'RMSE']
    """

    margin, variance, dead = (
        0.0,
        "cosine",
        pd.Series(dtype=float),
    )  # for one that an earlier release pickled

    def __init__(
        self,
        forecasts: pd.DataFrame,
        judges: Sequence[str] | None = None,
        level: float = 95,
        margin: float | None = None,
        variance: str = "cosine",
    ) -> None:
        one_of("variance", variance, VARIANCES)
        if margin is not None and not 0 <= number("margin", margin) < 1:
            raise InputError(
                f"margin is a share from 0 to below 1, such as 0.05, not {margin}."
            )
        self.margin, self.variance = margin or 0, variance
        self.retests = {
            measure: Scorecard(forecasts, measure, level) for measure in ("MAE", "RMSE")
        }
        sizes = forecasts["actual"].abs()
        if sizes.min() > 0 or "MAPE" in as_list(
            judges
        ):  # if it is undefined, Scorecard says why
            self.retests = {"MAPE": Scorecard(forecasts, "MAPE", level), **self.retests}
        if judges is None:
            judges = MEASURES if sizes.min() > 0.1 * sizes.mean() else ("MAE", "RMSE")
        self.judges = as_list(judges)
        if not self.judges:
            raise InputError(f"judges needs one or more of {list(self.retests)}.")
        for measure in self.judges:
            one_of("Each judge", measure, self.retests)
        self.origins, self.left_out = (
            self.retests["MAE"].origins,
            self.retests["MAE"].left_out,
        )
        self.dead = is_dead(forecasts).groupby(forecasts["method"], sort=False).mean()

    @property
    def scores(self) -> pd.DataFrame:
        """Each method's errors at each horizon, and the percentage of its intervals that held the truth."""
        tables = {measure: retest.scores for measure, retest in self.retests.items()}
        held = tables["MAE"].filter(like="Held")
        errors = pd.concat(
            [table.drop(columns=held.columns) for table in tables.values()], axis=1
        )
        horizons = [name.partition(", ")[2] for name in held.columns]
        return errors.reindex(
            columns=[
                f"{measure}, {ahead}" for measure in MEASURES for ahead in horizons
            ]
        ).join(held)

    def tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """By each measure and horizon: the ratio of errors, p, and the 95% interval.

        Where a measure judges, p and the interval (`lower` to `upper`) both allow for
        the number of all such tests, so that trying more of them cannot find a winner.
        The interval excludes 1 exactly when p is below 0.05.
        """
        return self._tests(winner, rivals)[[*TEST_COLUMNS, "judges"]]

    def _tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """The same, with the 90% intervals that decide a tie."""
        ratios = {}
        for measure, card in self.retests.items():
            found = card.ratios(winner, rivals, self.variance)
            for (rival, ahead), ratio in found.items():
                ratios[measure, rival, ahead] = ratio
        tables = []
        for judges in (True, False):
            keys = [key for key in ratios if (key[0] in self.judges) == judges]
            if keys:
                group = [ratios[key] for key in keys]
                table = judged(group, winner, self.margin, together=judges)
                table.index = pd.MultiIndex.from_tuples(keys)
                tables.append(table.assign(judges=judges))
        in_order = pd.concat(tables).reindex(list(ratios))
        return in_order.rename_axis(["measure", "against", "ahead"])

    def verdict(self, winner: str, rivals: Sequence[str]) -> Verdict:
        """Does `winner` beat every rival?

        That "holds" only if it is clearly better by every judge, at every horizon that can be tested. It "does not
        hold" if some rival is clearly better somewhere and clearly worse nowhere. With no clear gap we "cannot tell",
        unless every test finds "a tie". Otherwise it "depends on the measure", or "on the horizon".
        """
        if winner in as_list(rivals):
            raise InputError(
                f"{winner!r} cannot be its own rival. Take it off the list."
            )
        tests = self._tests(winner, rivals).query("judges").reset_index()
        by_rival = [rows for _, rows in tests.groupby("against", sort=False)]
        answer = min(map(_answer, by_rival), key=VERDICTS.index)
        count = int(tests["p"].count())
        sentences = []
        for rows in by_rival:
            rival = rows["against"].iloc[0]
            size = _size(rows, count, self.margin)
            if not self.retests["MAE"].by_step[rival].any():
                size = f"set against none at all for “{rival}”"
            sentences.append(f"The error of “{winner}” is {size}: {_findings(rows)}.")
        for name, share in self.dead[
            self.dead.index.isin([winner, *as_list(rivals)]) & (self.dead > 0)
        ].items():
            sentences.append(
                f"Of the networks of “{name}”, {share:.0%} died; the median one is scored."
            )
        return Verdict(answer, " ".join(sentences))


def _answer(tests: pd.DataFrame) -> str:
    tests = tests.dropna(subset="p")
    better, worse = clear_gaps(tests)
    if set(tests["outcome"]) == {TIE}:
        return TIE
    if not better.any():
        return "does not hold" if worse.any() else "cannot tell"
    if better.all():
        return "holds"
    measures_agree = (better.groupby(tests["ahead"]).nunique() == 1).all()
    return "depends on the horizon" if measures_agree else "depends on the measure"


def _findings(tests: pd.DataFrame) -> str:
    findings = []
    kinds = ("clearly smaller", "clearly larger", TIE)
    for kind, found in zip(
        kinds, (*clear_gaps(tests), tests["outcome"] == TIE), strict=True
    ):
        if found.all():
            findings.append(
                f"{kind} in all {len(tests)} tests"
                if len(tests) > 1
                else f"{kind} in the one test"
            )
        elif found.any():
            cells = (
                tests[found].groupby("ahead", sort=False)["measure"].agg(" and ".join)
            )
            findings.append(
                f"{kind} "
                + ", and ".join(f"by {by} at {at}" for at, by in cells.items())
            )
    if not findings and tests["p"].notna().any():
        findings.append(
            f"no clear difference (smallest adjusted p = {tests['p'].min():.2g})"
        )
    if untested := list(tests.loc[tests["p"].isna(), "ahead"].unique()):
        findings.append(f"too few forecasts to tell at {' or '.join(untested)}")
    return "; ".join(findings).replace(
        f"by {' and '.join(tests['measure'].unique())} at", "at"
    )


def _measure_to_show(tests: pd.DataFrame) -> str:
    """MAE, which is the steadiest, unless the verdict rests on the other measures."""
    better, worse = clear_gaps(tests)
    # These are in the order in which they decide a verdict.
    for deciding in (better, worse, tests["outcome"] != TIE):
        if deciding.any():
            tests = tests[deciding]
            break
    if "MAE" in set(tests["measure"]):
        return "MAE"
    return str(tests["measure"].iloc[0])


def _size(tests: pd.DataFrame, count: int, margin: float) -> str:
    """The ratio at each horizon, by one measure. `count` tests were allowed for."""
    measure = _measure_to_show(tests)
    rival = tests["against"].iloc[0]
    rows = tests[tests["measure"] == measure]
    sizes: list[str] = []
    for _, row in rows.iterrows():
        ratio = row["error ratio"]
        if row["lower"] < 1 < row["upper"] and round(ratio, 2) == 1:
            ratio = 1  # more digits would suggest a gap
        size = f"{ratio_text(ratio)} times"
        if not sizes:
            size += f" that of “{rival}” by {measure}"
        size += f" at {row['ahead']}"
        if pd.notna(row["p"]):
            size += f" ({_interval(row, count, margin)})"
        sizes.append(size)
    return ", and ".join(sizes)


def _interval(test: pd.Series, count: int, margin: float) -> str:
    text = f"95% interval {ratio_text(test['lower'])} to {ratio_text(test['upper'])}"
    if count > 1:
        text += f", allowing for {count} tests"
    is_within = 1 - margin < test["lower"] and test["upper"] < 1 + margin
    if test["outcome"] == TIE and not is_within:
        ends = f"{test['lower 90']:.3f} to {test['upper 90']:.3f}"
        text += f"; a tie by its plain 90% interval, {ends}"
    return text
