"""A series' index: understanding it, checking it, and continuing it.

An index that is understood holds either periods (months, say) or whole numbers.
The file reader builds on the same rules.
"""

import numpy as np
import pandas as pd

from forecastlib.errors import InputError, caution

FILL_HINT = (
    'Fill it in, as with y = fl.read_series(y, fill="linear"), or --fill on the command line: '
    "zero for daily rain, else linear or previous."
)
_NO_DATES_HINT = "Let y = fl.read_series(y) read the labels, or pass the values alone, oldest first (y.to_numpy())."
_UNEVEN_HINT = "Pass the values alone, oldest first (y.to_numpy()). Where a method takes period=, give it the season."
# Frequency, and the range of days between neighbours that suggests it.
SPACINGS = {"D": (1, 4), "W": (5, 9), "M": (25, 45), "Q": (85, 135), "Y": (360, 550)}
_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
_SPELLINGS = (
    "ISO8601",
    "%b %Y",
    "%B %Y",
    "%m %Y",
    "%d %b %Y",
    "%d %B %Y",
    "%b %d %Y",
    "%d %m %Y",
    "%m %d %Y",
)
_COMPACT = r"((?:1[7-9]|2[01])\d\d)(0[1-9]|1[0-2])([0-3]\d)?"  # 202001 or 20200131
LAST_YEAR = 9999


def understood(index: pd.Index, like: pd.Index | None = None) -> pd.Index:
    """`index` as periods or whole numbers. `like` is the index of a series that it goes with."""
    if index.nlevels > 1:
        raise InputError(
            f"The series' index must have one label for each value. {_NO_DATES_HINT}"
        )
    if index.hasnans:
        raise InputError(
            "The series' index must have one label for each value, but some are missing. "
            "Fill them in, or leave those values out with y = y[y.index.notna()]."
        )
    if isinstance(index, pd.PeriodIndex):
        return index
    if pd.api.types.is_numeric_dtype(index) and (index.to_numpy(float) % 1 == 0).all():
        index = index if index.dtype == np.int64 else index.astype(np.int64)
        is_compact = (
            index[0] > 170_000 and index.astype(str).str.fullmatch(_COMPACT).all()
        )
        return _from_text(index.astype(str), like) if is_compact else index
    if isinstance(index, pd.DatetimeIndex):
        return _as_periods(index.tz_localize(None), like)
    if pd.api.types.is_numeric_dtype(index):
        raise InputError(
            f"The series' index holds fractions, which are not dates. {_UNEVEN_HINT}"
        )
    return _from_text(index.astype(str).str.strip(), like)


def frequency_of(times: pd.DatetimeIndex, advice: str = _UNEVEN_HINT) -> str:
    """The frequency, as pandas names it, that fits the usual step from one date to the next."""
    step = _usual(np.diff(np.unique(times.to_numpy())) / np.timedelta64(1, "D"))
    for frequency, (shortest, longest) in SPACINGS.items():
        if shortest <= round(step, 1) <= longest:
            weekday = _WEEKDAYS[
                times[0].day_of_week if times.day_of_week.nunique() == 1 else -1
            ]
            return f"W-{weekday}" if frequency == "W" else frequency
    raise InputError(
        f"The dates are usually {step:.3g} days apart, so not daily, weekly, monthly, quarterly or annual. {advice}"
    )


def _usual(steps: np.ndarray) -> float:
    return float(np.sort(steps)[(len(steps) - 1) // 2])


def _as_periods(times: pd.DatetimeIndex, like: pd.Index | None) -> pd.PeriodIndex:
    known = like.freqstr if isinstance(like, pd.PeriodIndex) else ""
    frequency = (
        frequency_of(times) if times.nunique() > 1 else known or "D"
    )  # one date has no spacing to go by
    return times.to_period(known if known[:1] == frequency[0] else frequency)


def _from_text(labels: pd.Index, like: pd.Index | None) -> pd.Index:
    if labels.str.fullmatch(r"\d{4}-?Q[1-4]").all():
        return pd.PeriodIndex(labels, freq="Q")
    if labels.str.fullmatch(r"\d{4}").all():
        return pd.PeriodIndex(labels, freq="Y")
    # The local date is what counts, and the offset from UTC changes with summer time.
    labels = labels.str.replace(r"(?<=:\d\d)[+-]\d\d:?\d\d$", "", regex=True)
    labels = labels.str.replace(
        f"^{_COMPACT}$", r"\1-\2-\3", regex=True
    ).str.removesuffix("-")
    readings: list[pd.Index] = []
    for spelling in _SPELLINGS:
        text = (
            labels
            if spelling == "ISO8601"
            else labels.str.replace(r"[-/., ]+", " ", regex=True)
        )
        times = pd.to_datetime(text, format=spelling, errors="coerce")
        if not times.hasnans and not any(times.equals(other) for other in readings):
            readings.append(times)
    if len(readings) > 1:
        raise InputError(
            f"A date such as {labels[-1]!r} may have its day or its month first. "
            'Say which with y = fl.read_series(y, dates="day-first"), or "month-first".'
        )
    if not readings:
        raise InputError(
            f"The series' labels, such as {labels[0]!r}, are not all dates in a known form. {_NO_DATES_HINT}"
        )
    return _as_periods(readings[0].tz_localize(None), like)


def has_dates(index: pd.Index) -> bool:
    return isinstance(index, pd.PeriodIndex)


def in_order(steps: np.ndarray) -> bool:
    """Whether dates with these steps between them run oldest first or newest first."""
    return bool((steps >= 0).all() or (steps <= 0).all())


def is_even(steps: np.ndarray) -> bool:
    """Whether they are in order, with no step far longer than the shortest."""
    sizes = np.abs(steps[steps != 0])
    return in_order(steps) and (not len(sizes) or sizes.max() <= 6 * sizes.min() + 14)


def swapped_back(
    days: pd.PeriodIndex, suspect: np.ndarray | bool = True
) -> pd.PeriodIndex:
    """Excel and pandas may take 05/01/2018 for 1 May. Undo that, if only then the days run evenly or in order."""
    before = np.diff(days.asi8)
    if len(days) <= 12 or is_even(before):
        return days
    month, day = np.where(
        suspect & (days.day <= 12), (days.day, days.month), (days.month, days.day)
    )
    swapped = pd.PeriodIndex.from_fields(
        year=days.year.to_numpy(), month=month, day=day, freq="D"
    )
    after = np.diff(swapped.asi8)
    return (
        swapped
        if is_even(after) or (in_order(after) and not in_order(before))
        else days
    )


def check_unbroken(index: pd.Index) -> None:
    steps = np.diff(index.asi8 if has_dates(index) else index.to_numpy())
    if (steps == 1).all():
        return
    if (
        has_dates(index)
        and index.freqstr == "D"
        and (wrong := (meant := swapped_back(index)) != index).any()
    ):
        raise InputError(
            f"The day and month of some dates seem to be swapped, so that {index[wrong][0]} stands for "
            f'{meant[wrong][0]}. Swap them back with y = fl.read_series(y, dates="day-first").'
        )
    if (steps < 0).all():
        # Turning it round would hide that a split such as y[:-12] has taken the wrong end.
        raise InputError(
            "The series is out of order: it runs newest first. Turn it round with y = y[::-1]."
        )
    if (steps <= 0).any():
        date = index[int((steps <= 0).argmax()) + 1]
        raise InputError(
            f"{date} is repeated or out of order. Sort the series oldest first, one value per date."
        )
    if len(steps) > 2 and steps.min() > 1:
        raise InputError(
            f"The labels are {_usual(steps):g} apart, as in {index[0]} and {index[1]}. {_UNEVEN_HINT}"
        )
    absent = index[int((steps > 1).argmax())] + 1
    if not has_dates(
        index
    ):  # read_series would number the values afresh, and so close the gap
        every_label = f"range({index[0]}, {index[-1] + 1})"
        raise InputError(
            f"There is no value for {absent}. Fill it in, as with y = y.reindex({every_label}).interpolate()."
        )
    if not is_trading_days(index):
        raise InputError(f"There is no value for {absent}. {FILL_HINT}")
    if 2 * len(index) < len(open_days(index)):
        jump = f"from {index[steps.argmax()]} to {index[steps.argmax() + 1]}"
        raise InputError(
            f"Most days are absent: the dates jump {jump}. Look for a wrong year, or a swapped month."
        )
    if notice := long_closures(index):
        caution(notice)


def _closed_weekdays(index: pd.Index) -> list[int]:
    """The days that a daily series skips: the weekend (Saturday is 5), Sunday alone, or none. A few may stray in."""
    if not has_dates(index) or index.freqstr != "D":
        return []
    calendar = pd.period_range(index.min(), index.max())
    had, passed = (
        np.bincount(days.day_of_week, minlength=7) for days in (index, calendar)
    )
    closed = [day for day in (5, 6) if passed[day] and had[day] <= passed[day] / 10]
    return closed if closed == [5, 6] or (closed == [6] and passed[6] >= 4) else []


def open_days(index: pd.PeriodIndex) -> pd.PeriodIndex:
    """Every period from the first to the last, less the weekdays on which the series is closed."""
    calendar = pd.period_range(index.min(), index.max())
    return calendar[~calendar.day_of_week.isin(_closed_weekdays(index))]


def closures(index: pd.PeriodIndex, least_days: int) -> list[pd.PeriodIndex]:
    """The runs of at least so many absent days."""
    return [
        pd.period_range(index[i] + 1, index[i + 1] - 1)
        for i in np.flatnonzero(np.diff(index.asi8) > least_days)
    ]


def long_closures(index: pd.PeriodIndex) -> str:
    """A notice if a market was shut for a week, as at Lebaran. Lost rows would look the same."""
    spans = [f"{run[0]} to {run[-1]}" for run in closures(index, 7)]
    return (
        f"Closed for a week or more: {', '.join(spans[:12])}. Check that no rows are lost there."
        if spans
        else ""
    )


def is_trading_days(index: pd.Index) -> bool:
    return bool(_closed_weekdays(index))


def future_index(index: pd.Index, horizon: int) -> pd.Index:
    """The next `horizon` dates. Trading days skip weekends; future holidays are not known."""
    if not has_dates(index):
        return pd.RangeIndex(index[-1] + 1, index[-1] + 1 + horizon, name=index.name)
    dates = pd.period_range(index[-1] + 1, periods=2 * horizon + 2, name=index.name)
    if closed := _closed_weekdays(index):
        dates = dates[~dates.day_of_week.isin(closed)]
    if dates[horizon - 1].year > LAST_YEAR:
        raise InputError(
            f"A horizon of {horizon} passes the year {LAST_YEAR}, where dates end. Use a shorter one."
        )
    return dates[:horizon]
