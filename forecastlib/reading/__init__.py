"""Read one time series from a file as it was downloaded.

1. A file becomes sheets of text cells (`files`, `text`, `workbooks`, `cells`).
2. A sheet holds a table (`table`). A value's date is put together from what its row says (`layouts`), what its
   column's heading says (`headings`), and what the title, the sheet's name or the file's name says (`captions`).
3. A series is named by its heading and, if several are stacked, by a key column (`keys`). One is picked (`choices`),
   checked (`checks`) and collected (`entries`).
4. Its cells are read (`dates`, `numbers`, `sources`), and its values are put on a calendar (`timeline`).
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from forecastlib.errors import InputError
from forecastlib.reading import numbers, sources, timeline
from forecastlib.reading.cells import UNSAVED_FORMULA, Sheet
from forecastlib.reading.dates import parse_stamp, read_days
from forecastlib.reading.entries import Column, find_column
from forecastlib.reading.files import load_sheets
from forecastlib.reading.timeline import NOUNS, period_label
from forecastlib.reading.wording import CELLS_OPTION, Log, counted, listed, option, quoted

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


def _values(column: Column, decimal: str | None, missing: str | Sequence[str] | None, log: Log) -> list[float]:
    given = [] if missing is None else [missing] if isinstance(missing, str | int | float) else missing
    codes = [str(code).strip().casefold() for code in given]
    cells = [entry.cell for entry in column.entries]
    cells = ["" if numbers.is_missing(cell) or cell.casefold() in codes else cell for cell in cells]
    places = [entry.place for entry in column.entries]
    decimal = decimal or numbers.decimal_mark(cells, places, column.neighbours, sources.has_three_decimals(column), log)
    values = numbers.read_numbers(cells, places, decimal, codes, log)
    if "none" not in codes:
        values = numbers.blank_codes(values, places, sources.declared_codes(column), log.notices)
    return values


def _on_calendar(
    column: Column, values: list[float], dates: str | None, fill: str | None, log: Log
) -> tuple[pd.DataFrame, bool]:
    """Each period's value and place in the file, and whether these are trading days."""
    places = [entry.place for entry in column.entries]
    if not (stamps := [entry.stamp for entry in column.entries if entry.stamp]):
        if parse_stamp(first := column.entries[0].cell) and values[0] > 2 * pd.Series(values[1:]).max():
            log.notices.append(f"Check {places[0]}: if {first} is a heading, leave it out with {CELLS_OPTION}.")
        return pd.DataFrame({"value": values, "place": places}, pd.RangeIndex(1, len(values) + 1)), False
    days = read_days(stamps, [entry.label for entry in column.entries], places, dates, log)
    if column.is_form:  # its order is that of the table's shape, and says nothing
        days, values, places = map(list, zip(*sorted(zip(days, values, places, strict=True)), strict=True))
    return timeline.place_on_calendar(values, days, stamps[0].unit, places, fill, log.notices)


def _finished(
    table: pd.DataFrame, column: Column, trading: bool, monthly: str | None, fill: str | None, notices: list[str]
) -> pd.Series:
    """The series without its padding, with its gaps filled or reported, and as months if that is asked for."""
    if table["value"].isna().all():
        raise InputError(f"every value of {quoted(column.name)} is missing. Pick another {option('column', 'NAME')}.")
    series = sources.correct_for_source(table["value"], column, notices)
    series = timeline.without_padding(series, column.is_form, fill, notices)
    is_rain = sources.is_daily_rain(series, column)
    advice = timeline.fill_advice(is_rain)
    if len(gaps := table["place"].reindex(series.index[series.isna()]).fillna("not in the file")):
        if not fill:
            where = listed(f"{period_label(period)} ({place})" for period, place in gaps.items())
            notices.append(f"{counted(len(gaps), 'value')} missing: {where}. {advice}")
        elif is_rain and fill != "zero":
            notices.append(f"Warning: this looks like daily rain, and this way of filling makes up rain. {advice}")
    series = timeline.fill_gaps(series, fill, notices) if fill else series
    frequency = getattr(series.index, "freqstr", None)
    if monthly and frequency == "D":
        series = timeline.to_months(series, monthly, trading, advice, notices)
        series = timeline.fill_gaps(series, fill, notices) if fill else series
    elif monthly and frequency != "M":
        raise InputError(f"it does not hold daily data. Leave out {option('monthly', monthly)}.")
    index = series.index.rename("date") if frequency else pd.RangeIndex(1, len(series) + 1)
    return pd.Series(series.to_numpy(dtype="float64", copy=True), index, name=column.name)


def _with_formula_hint(fault: str, sheets: list[Sheet]) -> str:
    if any(UNSAVED_FORMULA in row for sheet in sheets for row in sheet.grid):
        return f"{fault} It has formulas with no stored value ({UNSAVED_FORMULA}). Open it in Excel and save it again."
    return fault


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
    path: str | os.PathLike[str] | pd.DataFrame | pd.Series,
    *,
    column: str | int | None = None,
    sheet: str | int | None = None,
    cells: str | None = None,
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
    if isinstance(path, pd.DataFrame | pd.Series):
        source, name = pd.DataFrame(path), f"the {type(path).__name__}"
    else:
        source = Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser fails on Excel's "~$" files)
        name = " ".join(source.name.split()) or "that path"
    log = Log()
    sheets: list[Sheet] = []
    try:
        sheets = load_sheets(source, sheet, encoding, decimal, cells, log)
        found = find_column(sheets, column, log)
        table, trading = _on_calendar(found, _values(found, decimal, missing, log), dates, fill, log)
        if not log.questions:
            series = _finished(table, found, trading, monthly, fill, log.notices)
            return Reading(series, [_summary(series, name, trading), *dict.fromkeys(log.notices)])
    except InputError as error:
        fault = _with_formula_hint(str(error), sheets)
        raise InputError(f"Cannot read {name}: {log.refusal(fault)}") from error.__cause__
    raise InputError(f"Cannot read {name}: {log.refusal(None)}")


def read_series(
    path: str | os.PathLike[str] | pd.DataFrame | pd.Series,
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    cells: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    missing: str | Sequence[str] | None = None,
    monthly: str | None = None,
    fill: str | None = None,
    quiet: bool = False,
) -> pd.Series:
    """Read one series from a CSV, text or Excel file or a DataFrame, and print what was understood.

    Args:
        path: The file, as it was downloaded, or a DataFrame or Series that you have cut to shape.
        column: The name or number of the series, if there are several. In a table of several regions,
            the name of the region.
        sheet: The name or number of the sheet, if several have numbers. Sheets named by year are joined.
        cells: The only cells to read, such as "B5:M16", if the table is not found among the rest.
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
        cells=cells,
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
