"""The first release's verdict. `Contest` has taken its place."""

from collections.abc import Sequence

from forecastlib.evaluation.scoring import Scorecard, clear_gaps


class Retest(Scorecard):
    """The scores and tests of a table from `rolling` by one measure, with a verdict that one clear win can decide.

    It is kept for the first release's notebooks. New work should use `Contest`, whose verdict is stricter.
    """

    def verdict(self, winner: str, rivals: Sequence[str]) -> str:
        """Does `winner` beat its rivals?

        It "holds" if it is clearly better than each at one horizon and worse at neither. It "does not hold" if some
        rival does that to it. Otherwise we "cannot tell".
        """
        better, worse = (gaps.groupby("against").any() for gaps in clear_gaps(self.tests(winner, rivals)))
        if (worse & ~better).any():
            return "does not hold"
        return "holds" if (better & ~worse).all() else "cannot tell"
