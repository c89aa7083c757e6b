"""A verdict that does not hang on the choice of measure."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from forecastlib.errors import InputError
from forecastlib.evaluation.scoring import MEASURES, Scorecard, clear_gaps
from forecastlib.settings import as_list, one_of

# From the weakest to the strongest. Against several rivals, a claim is as good as its weakest part.
VERDICTS = ("does not hold", "cannot tell", "depends on the measure", "depends on the horizon", "holds")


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

    >>> forecasts = fl.rolling({"No change": fl.Naive()}, [9, 10, 11, 0.1], first=2, workers=1)
    >>> fl.Contest(forecasts).judges
    ['MAE', 'RMSE']
    """

    def __init__(self, forecasts: pd.DataFrame, judges: Sequence[str] | None = None, level: float = 95) -> None:
        self.retests = {measure: Scorecard(forecasts, measure, level) for measure in ("MAE", "RMSE")}
        sizes = forecasts["actual"].abs()
        if sizes.min() > 0 or "MAPE" in as_list(judges):  # if it is undefined, Scorecard says why
            self.retests = {"MAPE": Scorecard(forecasts, "MAPE", level), **self.retests}
        if judges is None:
            judges = MEASURES if sizes.min() > 0.1 * sizes.mean() else ("MAE", "RMSE")
        self.judges = as_list(judges)
        for measure in self.judges or [""]:
            one_of("Each judge", measure, self.retests)
        self.origins, self.left_out = self.retests["MAE"].origins, self.retests["MAE"].left_out

    @property
    def scores(self) -> pd.DataFrame:
        """Each method's errors at each horizon, and the percentage of its intervals that held the truth."""
        tables = {measure: retest.scores for measure, retest in self.retests.items()}
        held = tables["MAE"].filter(like="Held")
        errors = pd.concat([table.drop(columns=held.columns) for table in tables.values()], axis=1)
        horizons = [name.partition(", ")[2] for name in held.columns]
        return errors.reindex(columns=[f"{measure}, {ahead}" for measure in MEASURES for ahead in horizons]).join(held)

    def tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """`Scorecard.tests` by each measure, with a column that says whether the measure judges."""
        tables = {measure: retest.tests(winner, rivals) for measure, retest in self.retests.items()}
        table = pd.concat(tables, names=["measure"])
        return table.assign(judges=table.index.isin(self.judges, level="measure"))

    def verdict(self, winner: str, rivals: Sequence[str]) -> Verdict:
        """Does `winner` beat every rival?

        That "holds" only if it is clearly better by every judge, at every horizon that can be tested. It "does not
        hold" if some rival is clearly better somewhere and clearly worse nowhere. With no clear gap we "cannot tell".
        Otherwise it "depends on the measure", or "on the horizon".
        """
        if winner in as_list(rivals):
            raise InputError(f"{winner!r} cannot be its own rival. Take it off the list.")
        tests = self.tests(winner, rivals).query("judges").reset_index()
        by_rival = [rows for _, rows in tests.groupby("against", sort=False)]
        answer = min(map(_answer, by_rival), key=VERDICTS.index)
        return Verdict(answer, " ".join(_evidence(winner, rows) for rows in by_rival))


def _answer(tests: pd.DataFrame) -> str:
    tests = tests.dropna(subset="p")
    better, worse = clear_gaps(tests)
    if not better.any():
        return "does not hold" if worse.any() else "cannot tell"
    if better.all():
        return "holds"
    measures_agree = (better.groupby(tests["ahead"]).nunique() == 1).all()
    return "depends on the horizon" if measures_agree else "depends on the measure"


def _evidence(winner: str, tests: pd.DataFrame) -> str:
    lowest, highest = (f"{ratio:.2f}" for ratio in tests["error ratio"].agg(["min", "max"]))
    size = lowest if lowest == highest else f"{lowest} to {highest}"
    findings = []
    for word, clear in zip(("smaller", "larger"), clear_gaps(tests), strict=True):
        if clear.all():
            where = f"in all {len(tests)} tests (largest " if len(tests) > 1 else "in the one test ("
            findings.append(f"clearly {word} {where}{_p(tests['p'].max())})")
        elif clear.any():
            cells = tests[clear].groupby("ahead", sort=False)["measure"].agg(" and ".join)
            findings.append(f"clearly {word} only " + ", and ".join(f"by {by} at {at}" for at, by in cells.items()))
    if not findings and tests["p"].notna().any():
        findings.append(f"no clear difference (smallest {_p(tests['p'].min())})")
    if untested := list(tests.loc[tests["p"].isna(), "ahead"].unique()):
        findings.append(f"too few forecasts to tell at {' or '.join(untested)}")
    rival = tests["against"].iloc[0]
    if size in ("inf", "nan"):
        return f"The error of “{winner}” is set against none at all for “{rival}”: {'; '.join(findings)}."
    return f"The error of “{winner}” is {size} times that of “{rival}”: {'; '.join(findings)}."


def _p(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {value:.2g}"
