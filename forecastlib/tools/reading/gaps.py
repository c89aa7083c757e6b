"""Finish a series: trim its padding, report or fill gaps, and turn days to months."""

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.series.dates import closures
from forecastlib.tools.reading import sources
from forecastlib.tools.reading.entries import Column
from forecastlib.tools.reading.timeline import is_trading, period_label, unit_of
from forecastlib.tools.reading.wording import (
    Log,
    counted,
    listed,
    option,
    quoted,
    quoted_name,
)

# So many empty periods at an end are no gap: the record had not begun, or was over.
_LEAST_PADDING = {"D": 28, "W": 4, "M": 3, "Q": 2, "Y": 2}
_PERIODS_A_YEAR = {"D": 365, "W": 52, "M": 12, "Q": 4}
_LONGEST_HOLIDAY_DAYS = 14
_RAIN_ADVICE = (
    f"If those days were dry, use {option('fill', 'zero')}. "
    "A day's rain cannot be told from its neighbours."
)


def _whole_months(first: pd.Period, last: pd.Period) -> pd.PeriodIndex:
    """Every day of the months from the first day's to the last day's."""
    start = first.asfreq("M").asfreq("D", "start")
    end = last.asfreq("M").asfreq("D", "end")
    return pd.period_range(start, end)


def _without_padding(
    series: pd.Series, is_form: bool, fill: str | None, log: Log
) -> pd.Series:
    """Leave out the empty periods before and after the record.

    A form loses all of them, and any other table only a long run of them.
    """
    start = series.first_valid_index()
    end = series.last_valid_index()
    unit = unit_of(series)
    if not is_form:
        if not (fill and unit):
            return series
        if len(series.loc[:start]) <= _LEAST_PADDING[unit]:
            start = series.index[0]
        if len(series.loc[end:]) <= _LEAST_PADDING[unit]:
            end = series.index[-1]
    if (
        unit == "D"
        and fill == "zero"
        and not (series == 0).any()
        and series.loc[start:end].isna().any()
    ):
        # Dry days are left blank here, at the ends too.
        start, end = _whole_months(start, end)[[0, -1]]
    spans = []
    for run in (series.index[series.index < start], series.index[series.index > end]):
        if len(run) == 1:
            spans.append(period_label(run[0]))
        elif len(run) > 1:
            spans.append(f"{period_label(run[0])} to {period_label(run[-1])}")
    if spans:
        log.note(
            f"Left out, as empty at the start or end of the table: {listed(spans)}."
        )
    return series.loc[start:end]


def _filled(series: pd.Series, method: str | None, log: Log) -> pd.Series:
    """Fill missing values, if a method is given.

    Those at an end with no neighbour to fill them from are dropped.
    """
    if not method:
        return series
    if method == "linear":
        filled = series.interpolate(limit_area="inside")
    elif method == "previous":
        filled = series.ffill()
    else:
        filled = series.fillna(0.0)
    done = series.index[series.isna() & filled.notna()]
    if len(done):
        where = listed(map(period_label, done))
        log.note(f"Filled {counted(len(done), 'missing value')} ({method}): {where}.")
        gap_numbers = series.notna().cumsum()  # the same all through a gap
        gap_lengths = series.isna().groupby(gap_numbers).sum()
        longest = gap_lengths.max()
        if longest >= _PERIODS_A_YEAR.get(unit_of(series), np.inf):
            log.note(
                f"Warning: {longest} of them are in a row. "
                "A year or more of this series is made up."
            )
    left = series.index[filled.isna()]
    if len(left):
        where = listed(map(period_label, left))
        log.note(f"Dropped, as missing at an end with nothing to fill from: {where}.")
    return filled.dropna()


def _months_cut_short(daily: pd.Series, how: str) -> list[pd.Period]:
    """The months within which the series starts or ends."""
    first = daily.index[0]
    last = daily.index[-1]
    calendar = _whole_months(first, last)
    outside = calendar[(calendar < first) | (calendar > last)]
    allowance = 0
    if is_trading(daily):
        outside = outside[outside.day_of_week < 5]
        if how == "mean":
            allowance = 2  # a holiday at either end of a month does not spoil a mean
    days_outside = outside.asfreq("M").value_counts()
    return sorted(month for month, days in days_outside.items() if days > allowance)


def _to_months(daily: pd.Series, how: str, advice: str, log: Log) -> pd.Series:
    """Sum or average days to months. No sum is given for a month that lacks a day."""
    first = daily.index[0]
    last = daily.index[-1]
    every_month = _whole_months(first, last).asfreq("M").unique()
    months = daily.groupby(daily.index.asfreq("M")).agg(how)
    months = months.reindex(every_month)
    # So that 0.1 + 0.2 is written as 0.3.
    months = months.map(lambda value: float(f"{value:.15g}"))
    log.note(f"Each month is the {how} of its days, from {first} to {last}.")

    cut_short = _months_cut_short(daily, how)
    if cut_short:
        months = months.drop(cut_short)
        log.note(
            "Left out as incomplete, since the file starts or ends within them: "
            f"{listed(cut_short)}."
        )

    closed_days = closures(daily.index, _LONGEST_HOLIDAY_DAYS)
    lacking = daily.index[daily.isna()].append(closed_days)
    days_lacking = lacking.asfreq("M").value_counts()
    incomplete = days_lacking.drop(cut_short, errors="ignore").sort_index()
    if len(incomplete):
        which = listed(
            f"{month} lacks {counted(days, 'day')}"
            for month, days in incomplete.items()
        )
        if how == "sum":
            months.loc[incomplete.index] = np.nan
            outcome = "Their sums are left missing"
        else:
            outcome = "Their means are of the other days"
        log.note(f"Incomplete months: {which}. {outcome}.")
    if months.isna().all():
        fault = f"it has no complete month from {first} to {last}."
        message = f"{fault} Leave out {option('monthly', how)}."
        if len(months) and daily.isna().any():  # only then can filling complete a month
            message += f" {advice}"
        raise InputError(message)
    return months


def finish(
    table: pd.DataFrame, column: Column, monthly: str | None, fill: str | None, log: Log
) -> pd.Series:
    """The series that the user gets, from each period's value and place in the file."""
    if table["value"].isna().all():
        advice = "Check the file, and what is counted as missing."
        if column.others:
            others = listed(map(quoted_name, column.others))
            advice = f"Pick another with {option('column')}: {others}."
        raise InputError(f"every value of {quoted(column.name)} is missing. {advice}")
    series = sources.correct_for_source(table["value"], column, log)
    series = _without_padding(series, column.is_form, fill, log)
    is_rain = unit_of(series) == "D" and sources.is_rain(series, column)
    advice = _RAIN_ADVICE if is_rain else f"To fill gaps, use {option('fill')}."
    gaps = table["place"].reindex(series.index[series.isna()]).fillna("not in the file")
    if len(gaps) and not fill:
        where = listed(
            f"{period_label(period)} ({place})" for period, place in gaps.items()
        )
        log.note(f"{counted(len(gaps), 'value')} missing: {where}. {advice}")
    elif len(gaps) and is_rain and fill != "zero":
        log.note(
            "Warning: this looks like daily rain, and this way of filling makes up "
            f"rain. {advice}"
        )
    series = _filled(series, fill, log)
    if monthly and unit_of(series) == "D":
        series = _filled(_to_months(series, monthly, advice, log), fill, log)
    elif monthly and unit_of(series) != "M":
        raise InputError(
            f"it does not hold daily data. Leave out {option('monthly', monthly)}."
        )
    if unit_of(series):
        index = series.index.rename("date")
    else:
        index = pd.RangeIndex(1, len(series) + 1)
    values = series.to_numpy(dtype="float64", copy=True)
    return pd.Series(values, index, name=column.name)
