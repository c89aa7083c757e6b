"""Put values on a calendar: the order of day and month, the frequency, and the days on which a market is closed."""

from datetime import date
from itertools import pairwise
from statistics import median_low

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.tools.reading.entries import Column, Entry
from forecastlib.tools.reading.wording import CHOICES, Log, counted, listed, option

NOUNS = {"Y": "year", "Q": "quarter", "M": "month", "W": "week", "D": "day"}

_STEP_DAYS = {"D": (1, 4), "W": (5, 9), "M": (25, 62), "Q": (85, 95), "Y": (360, 370)}
_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")


def period_label(period: object) -> str:
    """Name a period. A week goes by its last day, which is the date that the file gave it."""
    return str(period).rpartition("/")[2]


def unit_of(series: pd.Series) -> str:
    """One of the letters of `NOUNS`, or nothing if the series has no dates."""
    return getattr(series.index, "freqstr", "")[:1]


def is_trading(series: pd.Series) -> bool:
    """Whether a series is of trading days. No other leaves days out: it has NaN for them."""
    return unit_of(series) == "D" and bool(closures(series.index, 1))


def closures(index: pd.PeriodIndex, least_days: int) -> list[pd.PeriodIndex]:
    """The runs of at least so many absent days."""
    jumps = np.flatnonzero(np.diff(index.asi8) > least_days)
    return [pd.period_range(index[i] + 1, index[i + 1] - 1) for i in jumps]


def _steps(days: list[date]) -> list[int]:
    return [(later - earlier).days for earlier, later in pairwise(days)]


def _in_order(days: list[date]) -> bool:
    """Whether the dates run oldest first or newest first."""
    return len({step > 0 for step in _steps(days) if step}) <= 1


def _is_even(days: list[date]) -> bool:
    """Whether the dates are in order, with no step far longer than the shortest."""
    steps = [abs(step) for step in _steps(days) if step] or [0]
    return _in_order(days) and max(steps) <= 6 * min(steps) + 14


def _days_in_one_order(entries: list[Entry], order: str | None, log: Log) -> tuple[str, list[date]]:
    """Read 01/02/2018 and its like in the order that makes every one a date, or else that spaces them evenly."""
    orders = [order] if order else CHOICES["dates"]
    attempts = {name: [entry.stamp.first_day(name) for entry in entries] for name in orders}
    valid = {name: [day for day in days if day] for name, days in attempts.items() if None not in days}
    if not valid:
        closest = min(orders, key=lambda name: attempts[name].count(None))
        bad = entries[attempts[closest].index(None)]
        if bad.stamp.either_order:
            raise InputError(f"{bad.where} is not a date when read {closest}. Correct it, or set {option('dates')}.")
        raise InputError(f"{bad.where} is not a date. Correct it.")
    if len(valid) == 2 and valid["day-first"] != valid["month-first"]:
        even = {name: days for name, days in valid.items() if _is_even(days)}
        yearly = len({(entry.stamp.month, entry.stamp.day) for entry in entries}) == 1
        if len(even) != 1 and not yearly:
            bad = next(entry for entry in entries if entry.stamp.either_order and entry.stamp.day != entry.stamp.month)
            log.ask("dates", f"{bad.where} could have the day or the month first. Say which with {option('dates')}.")
        valid = even or valid
        advice = f"To change that, use {option('dates')}."
        log.note(f"The dates are read {next(iter(valid))}, which spaces them evenly. {advice}")
    return next(iter(valid.items()))


def _swapped_back(entries: list[Entry], days: list[date]) -> list[date]:
    """Excel with American settings stores 05/01/2018 as 1 May. Undo that, if only then the dates run in order."""
    swapped = [
        day.replace(month=day.day, day=day.month) if day.day <= 12 and entry.label.startswith(str(day)) else day
        for entry, day in zip(entries, days, strict=True)
    ]
    is_better = (_in_order(swapped) and not _in_order(days)) or (_is_even(swapped) and not _is_even(days))
    return swapped if is_better and len(days) > 12 else days


def _read_days(entries: list[Entry], order: str | None, log: Log) -> list[date]:
    """The first day of each entry's period."""
    found_order, as_written = _days_in_one_order(entries, order, log)
    days = _swapped_back(entries, as_written)
    if days != as_written:
        i = next(i for i, day in enumerate(days) if day != as_written[i])
        swap = f"{as_written[i]} in {entries[i].place} stands for {days[i]}"
        if not order:
            doubt = f"Excel seems to have swapped the day and month of some dates, so that {swap}."
            log.ask("dates", f"{doubt} To swap them back, use {option('dates', found_order)}.")
        log.note(f"Days and months that Excel had swapped are swapped back: {swap}.")
    if any(entry.stamp.short_year for entry in entries):
        # Jan-18 and Jan-19 may be two days with no year, and 18-01-05 may have its year first.
        steps = sorted(abs(step) for step in _steps(days)) or [0]
        if not _in_order(days) or steps[len(steps) // 2] > 360:
            raise InputError(f"the year of {entries[0].where} is unclear. Write years with four digits.")
    doubtful = [entry for entry in entries if entry.stamp.either_order]
    if 0 < len(doubtful) < len(entries) and not _in_order(days):
        raise InputError(
            f"the dates are out of order and in two styles, such as {doubtful[0].where}. Excel may have "
            "swapped the day and month of some. Use the file as it was downloaded, or write dates as 2018-01-31."
        )
    return days


def _frequency(days: list[date], first: Entry) -> str:
    """The frequency, as pandas names it, that fits the usual step from one date to the next."""
    steps, unit = _steps(sorted(set(days))), first.stamp.unit
    if not steps or unit == "Y":
        return unit
    step = median_low(steps)
    frequency = next((name for name, (low, high) in _STEP_DAYS.items() if low <= step <= high), None)
    if frequency is None:
        raise InputError(
            f"its dates, from {first.place} on, are usually {step} days apart. Give one value for each day, week, "
            f"month, quarter or year, or read just the values, with no dates, with {option('cells')}."
        )
    if unit != "D" and min(steps) < _STEP_DAYS[frequency][0]:
        return unit
    if frequency == "W":
        weekdays = {day.weekday() for day in days}
        return f"W-{_WEEKDAYS[weekdays.pop() if len(weekdays) == 1 else -1]}"
    return frequency


def _check_no_period_repeats(places: pd.Series) -> None:
    repeats, noun = places.index[places.index.duplicated()], NOUNS[unit_of(places)]
    if len(repeats):
        advice = f"Correct the date, or keep only one value for each {noun}."
        if 3 * len(repeats) > len(places):
            advice = (
                f"So do many others. If it holds several series with no column to name them, pick one with "
                f"{option('cells')}. If it holds several values a {noun}, sum or average them first."
            )
        where = listed(places[places.index == repeats[0]])
        raise InputError(f"{period_label(repeats[0])} appears more than once: in {where}. {advice}")


def _without_weekends(span: pd.PeriodIndex, present: pd.PeriodIndex) -> pd.PeriodIndex:
    """The days on which a market could be open, if the data skip weekends or Sundays. Otherwise the whole span."""
    expected, found = (np.bincount(index.day_of_week, minlength=7) for index in (span, present))
    closed = [day for day in (5, 6) if expected[day] and found[day] <= 0.1 * expected[day]]  # a few may stray in
    if span.freqstr == "D" and (closed == [5, 6] or (closed == [6] and expected[6] >= 4)):
        return span[~np.isin(span.day_of_week, closed)]
    return span


def place_on_calendar(
    column: Column, values: list[float], order: str | None, fill: str | None, log: Log
) -> pd.DataFrame:
    """Each period's value and place in the file, oldest first. Values with no dates are numbered from 1."""
    table = pd.DataFrame({"value": values, "place": [entry.place for entry in column.entries]})
    if not column.entries[0].stamp.year:
        return table.set_axis(pd.RangeIndex(1, len(table) + 1))
    days = _read_days(column.entries, order, log)
    frequency = _frequency(days, column.entries[0])
    table.index = pd.DatetimeIndex(np.array(days, dtype="datetime64[s]")).to_period(frequency)
    _check_no_period_repeats(table["place"])
    if not column.is_form and not _in_order(days):  # the order of a form's cells is only that of its shape
        log.note("The dates are out of order in the file, and have been sorted. Check them for a typing error.")
    elif not column.is_form and days[0] > days[-1]:
        log.note("The file has the newest value first; the series has the oldest first.")

    table = table.sort_index()
    span = pd.period_range(table.index[0], table.index[-1])
    expected = _without_weekends(span, table.index)
    if 2 * len(table) < len(expected) and fill != "zero":
        jump = int(np.diff(table.index.asi8).argmax())
        before, after = (f"{period_label(table.index[i])} ({table['place'].iloc[i]})" for i in (jump, jump + 1))
        raise InputError(
            f"most {NOUNS[frequency[0]]}s are absent: the dates jump from {before} to {after}. Look for a wrong year, "
            f"or a swapped day and month. If absent means nothing happened, use {option('fill', 'zero')}."
        )
    if len(expected) == len(span):
        return table.reindex(span)
    holidays = expected.difference(table.index)
    also = f", with {counted(len(holidays), 'other day')} ({listed(holidays)})" if len(holidays) else ""
    log.note(f"These are trading days: absent weekends count as closed, not as missing{also}.")
    if spans := [f"{run[0]} to {run[-1]}" for run in closures(table.index, 7)]:  # as markets are at Lebaran
        log.note(f"Closed for a week or more: {listed(spans)}. Check that no rows are lost there.")
    return table
