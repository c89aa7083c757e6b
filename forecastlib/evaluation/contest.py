"""A verdict that does not hang on the choice of measure.

A test sets the winner against one rival, by one measure, at one horizon. From the
forecasts to the verdict there are four steps:

1. `Scorecard.ratios` divides the winner's error by the rival's, for each test.
2. `ratios.judged` gives each ratio an interval, and from that an outcome, such as
   "better", "worse" or "a tie".
3. `_answer_against` turns the outcomes against one rival into one of `VERDICTS`.
4. `Contest.verdict` takes the weakest of those answers, and adds the evidence.
"""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from forecastlib.argument_checks import as_list, number, one_of
from forecastlib.errors import InputError
from forecastlib.evaluation import evidence
from forecastlib.evaluation.ratios import TEST_COLUMNS, TIE, Ratio, clear_gaps, judged
from forecastlib.evaluation.scoring import MEASURES, Scorecard, is_dead
from forecastlib.evaluation.significance import VARIANCES

# From the weakest to the strongest.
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
    """Scores a table from `rolling` by MAPE, MAE and RMSE, and judges a claim by all.

    Two horizons are judged apart: step 1, and all later steps pooled, such as 2-6.

    Args:
        forecasts: The table from `rolling`.
        judges: The measures that decide. By default all three do, but MAPE is left out
            if some actual value is under a tenth of their mean size, because a few
            such values would rule it. It is shown all the same.
        level: The level of the table's intervals.
        margin: A gap too small to matter, such as 0.05. With it, a ratio whose 90%
            interval lies that near 1 is a tie. Without it, nothing is a tie.
        variance: "cosine" or "textbook", as in `diebold_mariano`.

    Attributes:
        retests: The `Scorecard` of each measure, which holds its errors and tests.
        dead: For each method, the share of its forecasts that came from a dead
            network: one whose output hardly varies.

    >>> models = {"No change": fl.Naive()}
    >>> forecasts = fl.rolling(models, [9, 10, 11, 0.1], first=2, workers=1)
    >>> fl.Contest(forecasts).judges
    ['MAE', 'RMSE']
    """

    # A contest that an earlier release pickled lacks these three.
    margin = 0.0
    variance = "cosine"
    dead = pd.Series(dtype=float)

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
        self.margin = 0
        if margin:
            self.margin = margin
        self.variance = variance

        mae = Scorecard(forecasts, "MAE", level)
        rmse = Scorecard(forecasts, "RMSE", level)
        self.retests = {"MAE": mae, "RMSE": rmse}
        sizes = forecasts["actual"].abs()
        # If MAPE is asked for where it is undefined, Scorecard says why.
        if sizes.min() > 0 or "MAPE" in as_list(judges):
            mape = Scorecard(forecasts, "MAPE", level)
            self.retests = {"MAPE": mape, "MAE": mae, "RMSE": rmse}

        if judges is not None:
            self.judges = as_list(judges)
        elif sizes.min() > 0.1 * sizes.mean():
            self.judges = list(MEASURES)
        else:
            self.judges = ["MAE", "RMSE"]
        if not self.judges:
            raise InputError(f"judges needs one or more of {list(self.retests)}.")
        for measure in self.judges:
            one_of("Each judge", measure, self.retests)

        self.origins = mae.origins
        self.left_out = mae.left_out
        dead_by_method = is_dead(forecasts).groupby(forecasts["method"], sort=False)
        self.dead = dead_by_method.mean()

    @property
    def scores(self) -> pd.DataFrame:
        """Each method's errors at each horizon, and how often its intervals held.

        "Held (%)" is the percentage of its intervals that held the truth.
        """
        tables = {measure: card.scores for measure, card in self.retests.items()}
        held = tables["MAE"].filter(like="Held")  # the same in every table
        error_tables = [table.drop(columns=held.columns) for table in tables.values()]
        errors = pd.concat(error_tables, axis=1)

        # A measure that is undefined still gets its columns, which are empty.
        horizons = [name.removeprefix("Held (%), ") for name in held.columns]
        columns = []
        for measure in MEASURES:
            for ahead in horizons:
                columns.append(f"{measure}, {ahead}")
        errors = errors.reindex(columns=columns)
        return errors.join(held)

    def tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """By each measure and horizon: the ratio of errors, p, and the 95% interval.

        Where a measure judges, p and the interval (`lower` to `upper`) are adjusted
        for the number of all such tests, to a false discovery rate of 5% (Benjamini
        and Hochberg). The interval excludes 1 exactly when p is below 0.05.
        """
        tests = self._tests(winner, rivals)
        return tests[[*TEST_COLUMNS, "judges"]]

    def _tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """The table of `tests`, with the 90% intervals that decide a tie."""
        order = []
        deciding = {}
        only_shown = {}
        for measure, card in self.retests.items():
            ratios = card.ratios(winner, rivals, self.variance)
            for (rival, ahead), ratio in ratios.items():
                test = (measure, rival, ahead)
                order.append(test)
                if measure in self.judges:
                    deciding[test] = ratio
                else:
                    only_shown[test] = ratio

        tables = [self._judged(deciding, winner, judges=True)]
        if only_shown:
            tables.append(self._judged(only_shown, winner, judges=False))
        tests = pd.concat(tables).reindex(order)
        return tests.rename_axis(["measure", "against", "ahead"])

    def _judged(
        self, ratios: dict[tuple[str, str, str], Ratio], winner: str, judges: bool
    ) -> pd.DataFrame:
        """A row for each test. Only the tests that judge allow for their number."""
        table = judged(list(ratios.values()), winner, self.margin, together=judges)
        table.index = pd.MultiIndex.from_tuples(list(ratios))
        table["judges"] = judges
        return table

    def verdict(self, winner: str, rivals: Sequence[str]) -> Verdict:
        """Does `winner` beat every rival?

        That "holds" only if it is clearly better by every judge, at every horizon that
        can be tested. It "does not hold" if some rival is clearly better somewhere and
        clearly worse nowhere. With no clear gap we "cannot tell", unless every test
        finds "a tie". Otherwise it "depends on the measure", or "on the horizon".
        """
        if winner in as_list(rivals):
            raise InputError(
                f"{winner!r} cannot be its own rival. Take it off the list."
            )
        all_tests = self._tests(winner, rivals).reset_index()
        deciding = all_tests[all_tests["judges"]]
        test_count = int(deciding["p"].count())  # one with too few forecasts has no p

        answers = []
        sentences = []
        for rival, tests in deciding.groupby("against", sort=False):
            answers.append(_answer_against(tests))
            sentences.append(self._evidence_against(winner, rival, tests, test_count))

        methods = [winner, *as_list(rivals)]
        sentences.extend(evidence.dead_networks(self.dead, methods))

        # A claim is as good as its weakest part: the answer that is first in VERDICTS.
        weakest = min(answers, key=VERDICTS.index)
        return Verdict(weakest, " ".join(sentences))

    def _evidence_against(
        self, winner: str, rival: str, tests: pd.DataFrame, test_count: int
    ) -> str:
        """One sentence: how the two errors compare, and what the tests found."""
        rival_errors = self.retests["MAE"].by_step[rival]
        if rival_errors.any():
            size = evidence.size_of_gap(tests, test_count, self.margin)
        else:
            size = f"set against none at all for “{rival}”"
        return f"The error of “{winner}” is {size}: {evidence.findings(tests)}."


def _answer_against(tests: pd.DataFrame) -> str:
    """The verdict against one rival, from its tests by each judge at each horizon."""
    tested = tests.dropna(subset="p")  # a horizon with too few forecasts has no say
    if tested.empty:
        return "cannot tell"

    # Each of these holds True or False for every test.
    is_tie = tested["outcome"] == TIE
    is_better, is_worse = clear_gaps(tested)

    if is_tie.all():
        return TIE
    if is_better.all():
        return "holds"
    if not is_better.any():
        if is_worse.any():
            return "does not hold"
        return "cannot tell"

    # It is better in some tests only. Do the measures disagree at any one horizon?
    for _, by_measure in is_better.groupby(tested["ahead"]):
        if by_measure.any() and not by_measure.all():
            return "depends on the measure"
    return "depends on the horizon"
