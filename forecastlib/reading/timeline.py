"""Put values on a calendar: frequency, gaps, filling and monthly figures."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median_low

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.reading.dates import in_order
from forecastlib.reading.wording import CELLS_OPTION, counted, listed, option

NOUNS = {"Y": "year", "Q": "quarter", "M": "month", "W": "week", "D": "day"}

_STEP_DAYS = {"D": (1, 4), "W": (5, 9), "M": (25, 62), "Q": (85, 95), "Y": (360, 370)}
_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
# Markets close for a week or more at Lebaran, so that is reported; more than two weeks is no holiday.
_LONG_CLOSURE_DAYS, _LONGEST_HOLIDAY_DAYS = 7, 14
# So many empty periods at an end are no gap: the record had not begun, or was over.
_LEAST_PADDING = {"D": 28, "W": 4, "M": 3, "Q": 2, "Y": 2}


def period_label(period: object) -> str:
    """Name a period. A week goes by its last day, which is the date that the file gave it."""
    return str(period).rpartition("/")[2]


def _frequency(days: Sequence[date], unit: str, places: Sequence[str]) -> str:
    steps = [(later - earlier).days for earlier, later in pairwise(sorted(set(days)))]
    if not steps or unit == "Y":
        return unit
    step = median_low(steps)
    frequency = next((name for name, (low, high) in _STEP_DAYS.items() if low <= step <= high), None)
    if frequency is None:
        raise InputError(
            f"its dates, from {places[0]} on, are usually {step} days apart. "
            "Give one value for each day, week, month, quarter or year."
        )
    if unit != "D" and min(steps) < _STEP_DAYS[frequency][0]:
        return unit
    if frequency == "W":
        weekdays = {day.weekday() for day in days}
        return f"W-{_WEEKDAYS[weekdays.pop() if len(weekdays) == 1 else -1]}"
    return frequency


def _open_days(present: pd.PeriodIndex, span: pd.PeriodIndex) -> pd.PeriodIndex | None:
    """The days of the span on which a market could be open, or None if the data do not skip weekends."""
    if span.freqstr != "D":
        return None
    expected, found = (np.bincount(index.day_of_week, minlength=7) for index in (span, present))
    # Some downloads have a stray Sunday or two.
    closed = [day for day in (5, 6) if expected[day] and found[day] <= 0.1 * expected[day]]
    if closed == [5, 6] or (closed == [6] and expected[6] >= 4):
        return span[~np.isin(span.day_of_week, closed)]
    return None


def _closures(index: pd.PeriodIndex, least_days: int) -> list[tuple[pd.Period, pd.Period]]:
    return [(index[i] + 1, index[i + 1] - 1) for i in np.flatnonzero(np.diff(index.asi8) > least_days)]


def place_on_calendar(
    values: list[float], days: list[date], unit: str, places: list[str], fill: str | None, notices: list[str]
) -> tuple[pd.DataFrame, bool]:
    """Return each period's value and place in the file, oldest first, and whether these are trading days."""
    frequency = _frequency(days, unit, places)
    index = pd.DatetimeIndex(np.array(days, dtype="datetime64[s]")).to_period(frequency)
    table = pd.DataFrame({"value": values, "place": places}, index=index)
    if index.has_duplicates:
        period = index[index.duplicated()][0]
        advice = f"Correct the date, or keep only one value for each {NOUNS[frequency[0]]}."
        if 3 * index.duplicated().sum() > len(index):
            advice = (
                f"So do many others. If it holds several series with no column to name them, pick one with "
                f"{CELLS_OPTION}. If it holds several values a {NOUNS[frequency[0]]}, sum or average them first."
            )
        where = listed(table["place"][index == period])
        raise InputError(f"{period_label(period)} appears more than once: in {where}. {advice}")
    if not in_order(days):
        notices.append("The dates are out of order in the file, and have been sorted. Check them for a typing error.")
    elif days[0] > days[-1]:
        notices.append("The file has the newest value first; the series has the oldest first.")
    table = table.sort_index()
    span = pd.period_range(table.index[0], table.index[-1])
    open_days = _open_days(table.index, span)
    if 2 * len(table) < len(span if open_days is None else open_days) and fill != "zero":
        jump = int(np.diff(table.index.asi8).argmax())
        before, after = (f"{period_label(table.index[i])} ({table['place'].iloc[i]})" for i in (jump, jump + 1))
        raise InputError(
            f"most {NOUNS[frequency[0]]}s are absent: the dates jump from {before} to {after}. Look for a wrong year, "
            f"or a swapped day and month. If absent means nothing happened, use {option('fill', 'zero')}."
        )
    if open_days is None:
        return table.reindex(span), False
    holidays = open_days.difference(table.index)
    also = f", with {counted(len(holidays), 'other day')} ({listed(holidays)})" if len(holidays) else ""
    notices.append(f"These are trading days: absent weekends count as closed, not as missing{also}.")
    if closures := _closures(table.index, _LONG_CLOSURE_DAYS):
        spans = listed(f"{start} to {end}" for start, end in closures)
        notices.append(f"Closed for a week or more: {spans}. Check that no rows are lost there.")
    return table, True


def without_padding(series: pd.Series, is_form: bool, fill: str | None, notices: list[str]) -> pd.Series:
    """Leave out the empty periods before and after the record: all those of a form, and else a long run of them."""
    start, end = series.first_valid_index(), series.last_valid_index()
    unit = getattr(series.index, "freqstr", "")[:1]
    if not is_form:
        if not (fill and unit):
            return series
        start = start if len(series.loc[:start]) > _LEAST_PADDING[unit] else series.index[0]
        end = end if len(series.loc[end:]) > _LEAST_PADDING[unit] else series.index[-1]
    if unit == "D" and fill == "zero" and not (series == 0).any() and series.loc[start:end].isna().any():
        # Dry days are left blank here, so the record may begin or end with some.
        start, end = start.asfreq("M").asfreq("D", "start"), end.asfreq("M").asfreq("D", "end")
    kept = series.loc[start:end]
    ends = (series.index[series.index < kept.index[0]], series.index[series.index > kept.index[-1]])
    if spans := [" to ".join(dict.fromkeys(map(period_label, run[[0, -1]]))) for run in ends if len(run)]:
        notices.append(f"Left out, as empty at the start or end of the table: {listed(spans)}.")
    return kept


def fill_advice(is_rain: bool) -> str:
    if is_rain:
        return f"If those days were dry, use {option('fill', 'zero')}. A day's rain cannot be told from its neighbours."
    return f"To fill gaps, use {option('fill', 'linear|previous|zero')}."


def fill_gaps(series: pd.Series, method: str, notices: list[str]) -> pd.Series:
    """Fill missing values. Those at an end with no neighbour to fill them from are dropped."""
    if method == "linear":
        filled = series.interpolate(limit_area="inside")
    else:
        filled = series.ffill() if method == "previous" else series.fillna(0.0)
    if len(done := series.index[series.isna() & filled.notna()]):
        notices.append(f"Filled {counted(len(done), 'missing value')} ({method}): {listed(map(period_label, done))}.")
        run = series.isna().groupby(series.notna().cumsum()).sum().max()
        if run >= {"D": 365, "W": 52, "M": 12, "Q": 4}.get(getattr(series.index, "freqstr", "")[:1], np.inf):
            notices.append(f"Warning: {run} of them are in a row. A year or more of this series is made up.")
    if len(left := series.index[filled.isna()]):
        notices.append(f"Dropped, as missing at an end with nothing to fill from: {listed(map(period_label, left))}.")
    return filled.dropna()


def to_months(daily: pd.Series, how: str, trading: bool, advice: str, notices: list[str]) -> pd.Series:
    """Sum or average days to months. No sum is given for a month that lacks a day."""
    first, last = daily.index[0], daily.index[-1]
    calendar = pd.period_range(first.asfreq("M").asfreq("D", "start"), last.asfreq("M").asfreq("D", "end"))
    outside = calendar[((calendar < first) | (calendar > last)) & ((calendar.day_of_week < 5) | (not trading))]
    lacking = daily.index[daily.isna()]
    for start, end in _closures(daily.index, _LONGEST_HOLIDAY_DAYS):
        lacking = lacking.append(pd.period_range(start, end))
    months = daily.groupby(daily.index.asfreq("M")).agg(how).reindex(calendar.asfreq("M").unique())
    months = months.map(lambda value: float(f"{value:.15g}"))  # so that 0.1 + 0.2 is written as 0.3
    notices.append(f"Each month is the {how} of its days, from {first} to {last}.")

    # A holiday on the first or last weekday of a month does not spoil its mean.
    allowance = 2 if trading and how == "mean" else 0
    cut_short = sorted(month for month, count in outside.asfreq("M").value_counts().items() if count > allowance)
    if cut_short:
        months = months.drop(cut_short)
        notices.append(f"Left out as incomplete, since the file starts or ends within them: {listed(cut_short)}.")
    incomplete = lacking.asfreq("M").value_counts().drop(cut_short, errors="ignore").sort_index()
    if len(incomplete):
        which = listed(f"{month} lacks {counted(count, 'day')}" for month, count in incomplete.items())
        if how == "sum":
            months.loc[incomplete.index] = np.nan
        outcome = "Their sums are left missing" if how == "sum" else "Their means are of the other days"
        notices.append(f"Incomplete months: {which}. {outcome}.")
    if months.isna().all():
        raise InputError(
            f"it has no complete month from {first} to {last}. Leave out {option('monthly', how)}. {advice}"
        )
    return months
