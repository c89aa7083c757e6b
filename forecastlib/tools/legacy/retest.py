"""The first release's verdict. `Contest` has taken its place."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from forecastlib.evaluation.scoring import Scorecard, clear_gaps, judged


class Retest(Scorecard):
    """The scores and tests of a table from `rolling` by one measure, with a verdict that one clear win can decide.

    It is kept for the first release's notebooks. New work should use `Contest`, whose verdict is stricter.
    """

    @cached_property
    def _scored(self) -> pd.DataFrame:
        return self.forecasts  # every run, and not only the median one

    def tests(self, winner: str, rivals: Sequence[str]) -> pd.DataFrame:
        """The textbook's Diebold-Mariano tests of `winner` against each rival, with Holm's correction."""
        table = self.plain_tests(winner, rivals, "textbook")
        ordered = table["p"].dropna().sort_values()
        table["p"] = (ordered * np.arange(len(ordered), 0, -1)).cummax().clip(upper=1)
        return judged(table, winner, family=[]).set_index(["against", "ahead"])

    def verdict(self, winner: str, rivals: Sequence[str]) -> str:
        """Does `winner` beat its rivals?

        It "holds" if it is clearly better than each at one horizon and worse at neither. It "does not hold" if some
        rival does that to it. Otherwise we "cannot tell".
        """
        better, worse = (gaps.groupby("against").any() for gaps in clear_gaps(self.tests(winner, rivals)))
        if (worse & ~better).any():
            return "does not hold"
        return "holds" if (better & ~worse).all() else "cannot tell"
