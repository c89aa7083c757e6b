"""Reading a series' labels as periods (months, say) or as whole numbers."""

import numpy as np
import pandas as pd

from forecastlib.errors import InputError

UNEVEN_HINT = (
    "Pass the values alone, oldest first (y.to_numpy()). "
    "Where a method takes period=, give it the season."
)
_NO_DATES_HINT = (
    "Let y = fl.read_series(y) read the labels, "
    "or pass the values alone, oldest first (y.to_numpy())."
)

# Frequency, and the range of days between neighbours that suggests it.
SPACINGS = {"D": (1, 4), "W": (5, 9), "M": (25, 45), "Q": (85, 135), "Y": (360, 550)}
_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")

# Forms of a date other than 2020-01-31, once its punctuation has become spaces.
_SPELLINGS = (
    "%b %Y",  # Jan 2020
    "%B %Y",  # January 2020
    "%m %Y",  # 01 2020
    "%d %b %Y",  # 31 Jan 2020
    "%d %B %Y",  # 31 January 2020
    "%b %d %Y",  # Jan 31 2020
    "%d %m %Y",  # 31 01 2020
    "%m %d %Y",  # 01 31 2020
)
_QUARTER = r"\d{4}-?Q[1-4]"  # 2020Q1 or 2020-Q1
_YEAR = r"\d{4}"
_COMPACT = r"((?:1[7-9]|2[01])\d\d)(0[1-9]|1[0-2])([0-3]\d)?"  # 202001 or 20200131
_UTC_OFFSET = r"(?<=:\d\d)[+-]\d\d:?\d\d$"  # the +07:00 of 09:30+07:00
_PUNCTUATION = r"[-/., ]+"


def understood(index: pd.Index, like: pd.Index | None = None) -> pd.Index:
    """`index` as periods or whole numbers.

    `like` is the index of a series that it goes with.
    """
    if index.nlevels > 1:
        raise InputError(
            f"The series' index must have one label for each value. {_NO_DATES_HINT}"
        )
    if index.hasnans:
        raise InputError(
            "The series' index must have one label for each value, "
            "but some are missing. "
            "Fill them in, or leave those values out with y = y[y.index.notna()]."
        )
    if isinstance(index, pd.PeriodIndex):
        return index
    if pd.api.types.is_numeric_dtype(index):
        return _from_numbers(index, like)
    if isinstance(index, pd.DatetimeIndex):
        return _from_times(index, like)
    labels = index.astype(str).str.strip()
    return _from_text(labels, like)


def _from_numbers(index: pd.Index, like: pd.Index | None) -> pd.Index:
    """Whole numbers as they are, unless they spell dates, as 202001 does."""
    is_whole = index.to_numpy(float) % 1 == 0
    if not is_whole.all():
        raise InputError(
            f"The series' index holds fractions, which are not dates. {UNEVEN_HINT}"
        )
    if index.dtype != np.int64:
        index = index.astype(np.int64)
    if index[0] > 170_000:  # the earliest such date is 170001
        labels = index.astype(str)
        if labels.str.fullmatch(_COMPACT).all():
            return _from_text(labels, like)
    return index


def _from_text(labels: pd.Index, like: pd.Index | None) -> pd.Index:
    """Written dates as periods, provided that there is just one way to read them."""
    if labels.str.fullmatch(_QUARTER).all():
        return pd.PeriodIndex(labels, freq="Q")
    if labels.str.fullmatch(_YEAR).all():
        return pd.PeriodIndex(labels, freq="Y")

    # The local date is what counts, and the offset from UTC changes with summer time.
    labels = labels.str.replace(_UTC_OFFSET, "", regex=True)
    # 20200131 becomes 2020-01-31, and 202001 becomes 2020-01.
    labels = labels.str.replace(f"^{_COMPACT}$", r"\1-\2-\3", regex=True)
    labels = labels.str.removesuffix("-")

    readings = _readings(labels)
    if len(readings) > 1:
        raise InputError(
            f"A date such as {labels[-1]!r} may have its day or its month first. "
            'Say which with y = fl.read_series(y, dates="day-first"), or "month-first".'
        )
    if not readings:
        raise InputError(
            f"The series' labels, such as {labels[0]!r}, "
            f"are not all dates in a known form. {_NO_DATES_HINT}"
        )
    return _from_times(readings[0], like)


def _readings(labels: pd.Index) -> list[pd.DatetimeIndex]:
    """The different ways in which every one of the labels can be read as a date."""
    attempts = [pd.to_datetime(labels, format="ISO8601", errors="coerce")]
    spaced = labels.str.replace(_PUNCTUATION, " ", regex=True)
    for spelling in _SPELLINGS:
        attempts.append(pd.to_datetime(spaced, format=spelling, errors="coerce"))

    readings: list[pd.DatetimeIndex] = []
    for times in attempts:
        if times.hasnans:  # some label does not fit this spelling
            continue
        if not any(times.equals(reading) for reading in readings):
            readings.append(times)
    return readings


def _from_times(times: pd.DatetimeIndex, like: pd.Index | None) -> pd.PeriodIndex:
    """The periods in which the times fall, by the local clock."""
    times = times.tz_localize(None)
    known_frequency = ""
    if isinstance(like, pd.PeriodIndex):
        known_frequency = like.freqstr

    if times.nunique() > 1:
        frequency = frequency_of(times)
    elif known_frequency:  # one date has no spacing to go by
        frequency = known_frequency
    else:
        frequency = "D"

    # If both series count weeks, say, let their weeks end on the same day.
    if known_frequency.startswith(frequency[0]):
        frequency = known_frequency
    return times.to_period(frequency)


def frequency_of(times: pd.DatetimeIndex, advice: str = UNEVEN_HINT) -> str:
    """The frequency, as pandas names it, that fits the usual step between dates."""
    distinct_times = np.unique(times.to_numpy())
    days_apart = np.diff(distinct_times) / np.timedelta64(1, "D")
    step = usual_step(days_apart)
    for frequency, (shortest, longest) in SPACINGS.items():
        if shortest <= round(step, 1) <= longest:
            if frequency == "W":
                return f"W-{_last_day_of_week(times)}"
            return frequency
    raise InputError(
        f"The dates are usually {step:.3g} days apart, "
        f"so not daily, weekly, monthly, quarterly or annual. {advice}"
    )


def _last_day_of_week(times: pd.DatetimeIndex) -> str:
    """The weekday on which all the times fall, or Sunday if they differ."""
    if times.day_of_week.nunique() == 1:
        return _WEEKDAYS[times[0].day_of_week]
    return "SUN"


def usual_step(steps: np.ndarray) -> float:
    """The median step. Of two in the middle, it is the shorter."""
    middle = (len(steps) - 1) // 2
    return float(np.sort(steps)[middle])
