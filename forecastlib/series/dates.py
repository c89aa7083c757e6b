"""A series' index: understanding it, checking it, and continuing it.

An index that is understood holds either periods (months, say) or whole numbers.
"""

import numpy as np
import pandas as pd

from forecastlib.errors import InputError

FILL_HINT = "Fill it in, or read the file with --fill (fill= in Python): zero for daily rain, else linear or previous."
_NO_DATES_HINT = "Give it dates such as 2020-01-31, or pass the values alone, oldest first (y.to_numpy())."
# Frequency, and the range of days between neighbours that suggests it.
_SPACINGS = (("D", 1, 4), ("W", 5, 10), ("M", 28, 45), ("Q", 85, 135), ("Y", 360, 550))
_SPELLINGS = ("ISO8601", "%b %Y", "%B %Y", "%m %Y", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%d %m %Y", "%m %d %Y")
LAST_YEAR = 9999


def understood(index: pd.Index, like: pd.Index | None = None) -> pd.Index:
    """`index` as periods or whole numbers. `like` is the index of a series that it goes with."""
    if index.nlevels > 1 or index.hasnans:
        raise InputError(f"The series' index must have one label for each value. {_NO_DATES_HINT}")
    if isinstance(index, pd.PeriodIndex):
        return index
    if pd.api.types.is_numeric_dtype(index) and (index.to_numpy(float) % 1 == 0).all():
        return index if index.dtype == np.int64 else index.astype(np.int64)
    if isinstance(index, pd.DatetimeIndex):
        return _as_periods(index.tz_localize(None), like)
    if pd.api.types.is_numeric_dtype(index):
        raise InputError(f"The series' index holds fractions, which are not dates. {_NO_DATES_HINT}")
    return _from_text(index.astype(str).str.strip(), like)


def _as_periods(times: pd.DatetimeIndex, like: pd.Index | None) -> pd.PeriodIndex:
    known = like.freqstr if isinstance(like, pd.PeriodIndex) else None
    if times.nunique() == 1:  # one date has no spacing to go by
        return times.to_period(known or "D")
    days = np.diff(times.unique().sort_values()) / np.timedelta64(1, "D")
    for frequency, shortest, longest in _SPACINGS:
        if shortest <= np.median(days) <= longest:
            return times.to_period(known if known and known[0] == frequency else frequency)
    raise InputError(f"The dates are not daily, weekly, monthly, quarterly or annual. {_NO_DATES_HINT}")


def _from_text(labels: pd.Index, like: pd.Index | None) -> pd.Index:
    if labels.str.fullmatch(r"\d{4}-?Q[1-4]").all():
        return pd.PeriodIndex(labels, freq="Q")
    if labels.str.fullmatch(r"\d{4}").all():
        return pd.PeriodIndex(labels, freq="Y")
    # The local date is what counts, and the offset from UTC changes with summer time.
    labels = labels.str.replace(r"(?<=:\d\d)[+-]\d\d:?\d\d$", "", regex=True)
    readings: list[pd.Index] = []
    for spelling in _SPELLINGS:
        text = labels if spelling == "ISO8601" else labels.str.replace(r"[-/., ]+", " ", regex=True)
        times = pd.to_datetime(text, format=spelling, errors="coerce")
        if not times.hasnans and not any(times.equals(other) for other in readings):
            readings.append(times)
    if len(readings) > 1:
        raise InputError(f"A date such as {labels[-1]!r} may have its day or its month first. {_NO_DATES_HINT}")
    if not readings:
        raise InputError(f"The series' labels, such as {labels[0]!r}, are not all dates. {_NO_DATES_HINT}")
    return _as_periods(readings[0].tz_localize(None), like)


def has_dates(index: pd.Index) -> bool:
    return isinstance(index, pd.PeriodIndex)


def steps_between(index: pd.Index) -> np.ndarray:
    """How many periods lie between each label and the next."""
    return np.diff(index.asi8 if has_dates(index) else index.to_numpy())


def check_unbroken(index: pd.Index) -> None:
    steps = steps_between(index)
    if len(steps) and (steps < 0).all():
        # Turning it round would hide that a split such as y[:-12] has taken the wrong end.
        raise InputError("The series is out of order: it runs newest first. Turn it round with y = y[::-1].")
    if (steps <= 0).any():
        date = index[int((steps <= 0).argmax()) + 1]
        raise InputError(f"{date} is repeated or out of order. Sort the series oldest first, one value per date.")
    if (steps > 1).any() and not is_trading_days(index):
        raise InputError(f"There is no value for {index[int((steps > 1).argmax())] + 1}. {FILL_HINT}")


def _closed_weekdays(index: pd.Index) -> list[int]:
    """The days of the weekend (Saturday is 5) that a daily series skips."""
    if not has_dates(index) or index.freqstr != "D":
        return []
    calendar = pd.period_range(index.min(), index.max())
    had, passed = (np.bincount(days.day_of_week, minlength=7) for days in (index, calendar))
    return [day for day in (5, 6) if had[day] < passed[day] / 4]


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
        raise InputError(f"A horizon of {horizon} passes the year {LAST_YEAR}, where dates end. Use a shorter one.")
    return dates[:horizon]
