"""Read one time series from a file as it was downloaded.

A file becomes a grid of text (`files`, `text`, `workbooks`). One series is found in the grid (`axis`, `layout`),
its cells are read (`dates`, `numbers`), and its values are put on a calendar (`timeline`).
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from forecastlib.errors import InputError
from forecastlib.reading import timeline
from forecastlib.reading.dates import read_days
from forecastlib.reading.files import load_grid
from forecastlib.reading.layout import Column, find_column
from forecastlib.reading.numbers import blank_codes, read_numbers
from forecastlib.reading.sources import correct_for_source, is_from_bmkg
from forecastlib.reading.timeline import FILL_OPTION, NOUNS, period_label
from forecastlib.reading.wording import counted, listed, option, quoted

__all__ = ["CHOICES", "Reading", "period_label", "read_file", "read_series"]

CHOICES = {
    "decimal": ("point", "comma"),
    "dates": ("day-first", "month-first"),
    "monthly": ("sum", "mean"),
    "fill": ("linear", "previous", "zero"),
}
_ADJECTIVES = {"Y": "annual", "Q": "quarterly", "M": "monthly", "W": "weekly", "D": "daily"}


@dataclass(frozen=True)
class Reading:
    """A series, and sentences about how it was read. The first gives its column, frequency, range and count."""

    series: pd.Series
    notices: list[str]


def _values(
    column: Column, decimal: str | None, missing: str | Sequence[str] | None, notices: list[str]
) -> list[float]:
    cells, places = [entry.cell for entry in column.entries], [entry.place for entry in column.entries]
    codes = [] if missing is None else [missing] if isinstance(missing, str | int | float) else missing
    texts = [str(code).strip() for code in codes]
    values = read_numbers(cells, places, column.neighbours, decimal, texts)
    return values if "none" in texts else blank_codes(values, places, is_from_bmkg(column), notices)


def _without_empty_ends(series: pd.Series, notices: list[str]) -> pd.Series:
    kept = series.loc[series.first_valid_index() : series.last_valid_index()]
    if len(ends := series.index.difference(kept.index)):
        notices.append(f"Left out, as empty at the start or end of the table: {listed(map(period_label, ends))}.")
    return kept


def _gap_notice(series: pd.Series, places: pd.Series) -> str:
    gaps = places.reindex(series.index[series.isna()]).fillna("not in the file")
    where = listed(f"{period_label(period)} ({place})" for period, place in gaps.items())
    return f"{counted(len(gaps), 'value')} missing: {where}. To fill gaps, use {FILL_OPTION}."


def _summary(series: pd.Series, file_name: str, trading: bool) -> str:
    start = f"Read {quoted(str(series.name))} from {file_name}"
    if not isinstance(series.index, pd.PeriodIndex):
        return f"{start}: {counted(len(series), 'value')} with no dates, numbered in the file's order."
    unit = series.index.freqstr[0]
    count = counted(len(series), "trading day" if trading and unit == "D" else NOUNS[unit])
    return (
        f"{start}: {_ADJECTIVES[unit]}, {period_label(series.index[0])} to {period_label(series.index[-1])}, {count}."
    )


def read_file(
    path: str | os.PathLike[str],
    *,
    column: str | int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    missing: str | Sequence[str] | None = None,
    monthly: str | None = None,
    fill: str | None = None,
) -> Reading:
    """Read a series, and return it with the notices instead of printing them. See `read_series` for the options."""
    decimal = {".": "point", ",": "comma"}.get(decimal or "", decimal)
    for name, choice in {"decimal": decimal, "dates": dates, "monthly": monthly, "fill": fill}.items():
        if choice is not None and choice not in CHOICES[name]:
            raise InputError(f"{choice!r} is not a choice for {option(name, '|'.join(CHOICES[name]))}.")
    file = Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser fails on Excel's "~$" files)
    file_name = " ".join(file.name.split()) or "that path"
    notices: list[str] = []
    try:
        found = find_column(*load_grid(file, sheet, encoding, decimal, notices), column, notices)
        values = _values(found, decimal, missing, notices)
        if pd.isna(values).all():
            raise InputError(
                f"every value of {quoted(found.name)} is missing. Pick another {option('column', 'NAME')}."
            )
        places = [entry.place for entry in found.entries]
        if stamps := [entry.stamp for entry in found.entries if entry.stamp]:
            days = read_days(stamps, [entry.label for entry in found.entries], places, dates, notices)
            if found.has_calendar_shape:  # its order is that of the table's shape, and says nothing
                days, values, places = map(list, zip(*sorted(zip(days, values, places, strict=True)), strict=True))
            table, trading = timeline.place_on_calendar(values, days, stamps[0].unit, places, fill, notices)
        else:
            table, trading = pd.DataFrame({"value": values, "place": places}, pd.RangeIndex(1, len(values) + 1)), False
        series = correct_for_source(table["value"], found, notices)
        if found.has_calendar_shape:
            series = _without_empty_ends(series, notices)
        if fill:
            series = timeline.fill_gaps(series, fill, notices)
        elif series.isna().any():
            notices.append(_gap_notice(series, table["place"]))
        frequency = getattr(series.index, "freqstr", None)
        if monthly and frequency == "D":
            series = timeline.to_months(series, monthly, trading, notices)
            series = timeline.fill_gaps(series, fill, notices) if fill else series
        elif monthly and frequency != "M":
            raise InputError(f"it does not hold daily data. Leave out {option('monthly', monthly)}.")
    except InputError as error:
        raise InputError(f"Cannot read {file_name}: {error}") from error.__cause__
    index = series.index.rename("date") if stamps else pd.RangeIndex(1, len(series) + 1)
    series = pd.Series(series.to_numpy(dtype="float64", copy=True), index, name=found.name)
    return Reading(series, [_summary(series, file_name, trading), *notices])


def read_series(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    missing: str | Sequence[str] | None = None,
    monthly: str | None = None,
    fill: str | None = None,
    quiet: bool = False,
) -> pd.Series:
    """Read one series from a CSV, text or Excel file, and print what was understood.

    Args:
        path: The file, as it was downloaded.
        column: The name or number of the series, if there are several. In a table with a row for each
            region, the name of the region.
        sheet: The name or number of the sheet, if several have numbers.
        encoding: The encoding of a text file, such as "cp1252", if it is guessed wrongly.
        decimal: "point" or "comma", if the file does not show what 1.234 means.
        dates: "day-first" or "month-first", if the file does not show what 01/02/2018 means.
        missing: A further text or number that stands for a missing value, or a list of them. With "none",
            numbers such as 8888 are kept as values.
        monthly: "sum" or "mean", to turn daily data into months.
        fill: "linear", "previous" or "zero", to fill missing values. Otherwise they are NaN.
        quiet: Print nothing.

    Returns:
        The values, oldest first, on a PeriodIndex. Values that have no dates are numbered from 1.

    Raises:
        InputError: The file cannot be read, or can be read in more than one way.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     file = pathlib.Path(folder, "rain.csv")
        ...     _ = file.write_text("Bulan;Hujan\\nJanuari 2018;312,5\\nPebruari 2018;280\\n", encoding="utf-8")
        ...     rain = read_series(file)
        Read 'Hujan' from rain.csv: monthly, 2018-01 to 2018-02, 2 months.
        >>> rain.tolist()
        [312.5, 280.0]
    """
    reading = read_file(
        path,
        column=column,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        dates=dates,
        missing=missing,
        monthly=monthly,
        fill=fill,
    )
    if not quiet:
        print(*reading.notices, sep="\n")
    return reading.series
