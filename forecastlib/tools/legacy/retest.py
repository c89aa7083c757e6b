"""The first release's verdict. `Contest` has taken its place."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from forecastlib.errors import collecting_cautions
from forecastlib.evaluation.ratios import (
    SIGNIFICANCE,
    TEST_COLUMNS,
    UNCLEAR,
    UNTESTED,
    clear_gaps,
    judged,
)
from forecastlib.evaluation.scoring import Scorecard
from forecastlib.evaluation.significance import diebold_mariano


class Retest(Scorecard):
    """The scores and tests of a table from `rolling`, by one measure.

    One clear win can decide its verdict.

    It is kept for the first release's notebooks. New work should use `Contest`, whose
    verdict is stricter.
    """

    @cached_property
    def _scored(self) -> pd.DataFrame:
        return self.forecasts  # every run, and not only the median one

    def plain_tests(
        self, winner: str, rivals: Sequence[str], variance: str, margin: float = 0
    ) -> pd.DataFrame:
        """Each ratio of errors, its interval and p, with no allowance for the rest."""
        ratios = self.ratios(winner, rivals, variance)
        table = judged(list(ratios.values()), winner, margin, together=False)
        table.index = pd.MultiIndex.from_tuples(ratios, names=["against", "ahead"])
        return table[TEST_COLUMNS].reset_index()

    def tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """The textbook's Diebold-Mariano tests of `winner` against each rival.

        They have Holm's correction.
        """
        ratios = self.ratios(winner, rivals, "textbook")
        rows = []
        for ahead, part, overlap in self._horizons():
            losses = part.pivot_table("loss", "origin", "method")
            for rival in self._rivals(winner, rivals):
                ratio = ratios[rival, ahead]
                p = ratio.p  # where the two differ by rounding alone, this is 1
                if ratio.se != 0 or ratio.value != 1:
                    pair = losses[winner].to_numpy(), losses[rival].to_numpy()
                    with collecting_cautions():  # its advice is for a direct call
                        p = diebold_mariano(*pair, overlap)["p"]
                lower, upper = ratio.interval(SIGNIFICANCE)
                rows.append((rival, ahead, ratio.value, p, UNCLEAR, lower, upper))
        table = pd.DataFrame(rows, columns=["against", "ahead", *TEST_COLUMNS])
        ordered = table["p"].dropna().sort_values()
        table["p"] = (ordered * np.arange(len(ordered), 0, -1)).cummax().clip(upper=1)
        is_clear = table["p"] < SIGNIFICANCE
        table.loc[is_clear & (table["error ratio"] < 1), "outcome"] = (
            f"{winner} is better"
        )
        table.loc[is_clear & (table["error ratio"] > 1), "outcome"] = (
            f"{winner} is worse"
        )
        table.loc[table["p"].isna(), "outcome"] = UNTESTED
        return table.set_index(["against", "ahead"])

    def verdict(self, winner: str, rivals: Sequence[str]) -> str:
        """Does `winner` beat its rivals?

        It "holds" if it is clearly better than each at one horizon and worse at
        neither. It "does not hold" if some rival does that to it. Otherwise we
        "cannot tell".
        """
        better, worse = (
            gaps.groupby("against").any()
            for gaps in clear_gaps(self.tests(winner, rivals))
        )
        if (worse & ~better).any():
            return "does not hold"
        return "holds" if (better & ~worse).all() else "cannot tell"
