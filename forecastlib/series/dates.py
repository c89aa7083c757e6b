"""A series' dates: checking that none is out of place, and continuing them.

An index here holds either periods (months, say) or whole numbers, as `labels` leaves
it. The file reader builds on the same rules.

pandas numbers the periods one after another, and `index.asi8` gives those numbers. The
differences between them are the steps: 1 between neighbours, and more across a gap.
"""

import numpy as np
import pandas as pd

from forecastlib.errors import InputError, caution
from forecastlib.series.labels import SPACINGS as SPACINGS
from forecastlib.series.labels import UNEVEN_HINT, usual_step
from forecastlib.series.labels import frequency_of as frequency_of
from forecastlib.series.labels import understood as understood

FILL_HINT = (
    'Fill it in, as with y = fl.read_series(y, fill="linear"), '
    "or --fill on the command line: zero for daily rain, else linear or previous."
)
LAST_YEAR = 9999

# pandas counts the weekdays from Monday, which is 0.
_SATURDAY = 5
_SUNDAY = 6


def has_dates(index: pd.Index) -> bool:
    """Whether the index holds periods rather than whole numbers."""
    return isinstance(index, pd.PeriodIndex)


def _is_daily(index: pd.Index) -> bool:
    return has_dates(index) and index.freqstr == "D"


def future_index(index: pd.Index, horizon: int) -> pd.Index:
    """The next `horizon` dates.

    Trading days skip weekends; future holidays are not known.
    """
    first = index[-1] + 1
    if not has_dates(index):
        return pd.RangeIndex(first, first + horizon, name=index.name)
    # Enough that `horizon` remain without the weekends.
    dates = pd.period_range(first, periods=2 * horizon + 2, name=index.name)
    closed = _closed_weekdays(index)
    if closed:
        dates = dates[~dates.day_of_week.isin(closed)]
    if dates[horizon - 1].year > LAST_YEAR:
        raise InputError(
            f"A horizon of {horizon} passes the year {LAST_YEAR}, where dates end. "
            "Use a shorter one."
        )
    return dates[:horizon]


# Order and gaps


def check_unbroken(index: pd.Index) -> None:
    """Refuse an index that does not go up by ones. Only trading days may have gaps."""
    if has_dates(index):
        steps = np.diff(index.asi8)
    else:
        steps = np.diff(index.to_numpy())
    if (steps == 1).all():
        return
    if _is_daily(index):
        _check_not_swapped(index)
    _check_oldest_first(index, steps)
    _check_gaps(index, steps)


def _check_not_swapped(days: pd.PeriodIndex) -> None:
    meant = swapped_back(days)
    is_wrong = meant != days
    if is_wrong.any():
        raise InputError(
            "The day and month of some dates seem to be swapped, "
            f"so that {days[is_wrong][0]} stands for {meant[is_wrong][0]}. "
            'Swap them back with y = fl.read_series(y, dates="day-first").'
        )


def _check_oldest_first(index: pd.Index, steps: np.ndarray) -> None:
    if (steps < 0).all():
        # Turning it round would hide that a split such as y[:-12] took the wrong end.
        raise InputError(
            "The series is out of order: it runs newest first. "
            "Turn it round with y = y[::-1]."
        )
    wrong_steps = np.flatnonzero(steps <= 0)
    if len(wrong_steps) > 0:
        date = index[wrong_steps[0] + 1]
        raise InputError(
            f"{date} is repeated or out of order. "
            "Sort the series oldest first, one value per date."
        )


def _check_gaps(index: pd.Index, steps: np.ndarray) -> None:
    """Refuse the gaps in an index that has some, unless they are a market's."""
    if len(steps) > 2 and steps.min() > 1:
        raise InputError(
            f"The labels are {usual_step(steps):g} apart, "
            f"as in {index[0]} and {index[1]}. {UNEVEN_HINT}"
        )
    first_gap = np.flatnonzero(steps > 1)[0]
    absent = index[first_gap] + 1
    if not has_dates(index):
        # read_series would number the values afresh, and so close the gap.
        every_label = f"range({index[0]}, {index[-1] + 1})"
        raise InputError(
            f"There is no value for {absent}. "
            f"Fill it in, as with y = y.reindex({every_label}).interpolate()."
        )
    if not is_trading_days(index):
        raise InputError(f"There is no value for {absent}. {FILL_HINT}")
    if 2 * len(index) < len(open_days(index)):
        longest_gap = steps.argmax()
        raise InputError(
            "Most days are absent: the dates jump "
            f"from {index[longest_gap]} to {index[longest_gap + 1]}. "
            "Look for a wrong year, or a swapped month."
        )
    notice = long_closures(index)
    if notice:
        caution(notice)


# Days and months that have changed places


def in_order(steps: np.ndarray) -> bool:
    """Whether dates with these steps between them run oldest first or newest first."""
    return bool((steps >= 0).all() or (steps <= 0).all())


def is_even(steps: np.ndarray) -> bool:
    """Whether the dates are in order, with no step far longer than the shortest."""
    if not in_order(steps):
        return False
    sizes = np.abs(steps[steps != 0])
    if len(sizes) == 0:
        return True
    return sizes.max() <= 6 * sizes.min() + 14


def swapped_back(
    days: pd.PeriodIndex, suspect: np.ndarray | bool = True
) -> pd.PeriodIndex:
    """The days that were meant, where Excel or pandas took 05/01/2018 for 1 May.

    Day and month change places in the `suspect` dates, if only then the days run evenly
    or in order. Otherwise `days` is returned as it is.
    """
    steps = np.diff(days.asi8)
    if len(days) <= 12 or is_even(steps):
        return days

    can_swap = suspect & (days.day <= 12)
    swapped = pd.PeriodIndex.from_fields(
        year=days.year.to_numpy(),
        month=np.where(can_swap, days.day, days.month),
        day=np.where(can_swap, days.month, days.day),
        freq="D",
    )
    swapped_steps = np.diff(swapped.asi8)
    if is_even(swapped_steps):
        return swapped
    if in_order(swapped_steps) and not in_order(steps):
        return swapped
    return days


# Trading days


def is_trading_days(index: pd.Index) -> bool:
    """Whether the series is daily, but skips weekends or Sundays."""
    return bool(_closed_weekdays(index))


def _closed_weekdays(index: pd.Index) -> list[int]:
    """The weekdays that a daily series skips: the weekend, Sunday alone, or none."""
    if not _is_daily(index):
        return []
    calendar = pd.period_range(index.min(), index.max())
    # How many Mondays, Tuesdays and so on each of them has.
    in_series = np.bincount(index.day_of_week, minlength=7)
    in_calendar = np.bincount(calendar.day_of_week, minlength=7)
    # A few may stray in: up to one in ten.
    is_skipped = (in_calendar > 0) & (in_series <= in_calendar / 10)

    if is_skipped[_SATURDAY] and is_skipped[_SUNDAY]:
        return [_SATURDAY, _SUNDAY]
    if is_skipped[_SUNDAY] and in_calendar[_SUNDAY] >= 4:
        return [_SUNDAY]
    return []


def open_days(index: pd.PeriodIndex) -> pd.PeriodIndex:
    """Every period from the first to the last, less the weekdays that are skipped."""
    calendar = pd.period_range(index.min(), index.max())
    is_closed = calendar.day_of_week.isin(_closed_weekdays(index))
    return calendar[~is_closed]


def closures(index: pd.PeriodIndex, least_days: int) -> list[pd.PeriodIndex]:
    """The runs of at least so many absent days."""
    steps = np.diff(index.asi8)
    runs = []
    for gap in np.flatnonzero(steps > least_days):
        first_absent = index[gap] + 1
        last_absent = index[gap + 1] - 1
        runs.append(pd.period_range(first_absent, last_absent))
    return runs


def long_closures(index: pd.PeriodIndex) -> str:
    """A notice if a market was shut for a week, as at Lebaran, or an empty string.

    Lost rows would look the same.
    """
    spans = [f"{run[0]} to {run[-1]}" for run in closures(index, 7)]
    if not spans:
        return ""
    listed = ", ".join(spans[:12])
    return f"Closed for a week or more: {listed}. Check that no rows are lost there."
