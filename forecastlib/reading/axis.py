"""Find the columns that give each row its date."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from forecastlib.reading.cells import Grid
from forecastlib.reading.dates import QUARTERS, Stamp, iso_stamp, parse_stamp
from forecastlib.reading.numbers import is_number

_HEADINGS = {
    "year": "year|yr|tahun|thn",
    "quarter": "quarter|qtr|triwulan|kuartal|tw",
    "month": "month|mo|bulan|bln",
    "day": "day|dy|hari|tanggal|tgl",
}
TIME_HEADING = re.compile("|".join([*_HEADINGS.values(), "date|time|waktu|periode?|week|minggu"]), re.IGNORECASE)
_HEADING_ROWS = 60

Stamps = dict[int, Stamp]


@dataclass(frozen=True)
class Axis:
    """The stamp of each dated row, and the columns that the stamps come from, with the main one first."""

    stamps: Stamps
    columns: list[int]


def _has_heading(cells: tuple[str, ...], pattern: str) -> bool:
    return any(re.fullmatch(pattern, cell, re.IGNORECASE) for cell in cells[:_HEADING_ROWS] if cell)


def _column_stamps(cells: tuple[str, ...]) -> Stamps:
    """The stamps of a column's commonest kind. Values that merely look like years do not count."""
    is_named = _has_heading(cells, TIME_HEADING.pattern)
    stamps = {
        row: stamp
        for row, cell in enumerate(cells)
        if (stamp := parse_stamp(cell) or (iso_stamp(cell) if is_named and is_number(cell) else None))
    }
    kinds = Counter((stamp.unit, bool(stamp.year)) for stamp in stamps.values())
    commonest = max(kinds, key=kinds.__getitem__, default=None)
    stamps = {row: stamp for row, stamp in stamps.items() if (stamp.unit, bool(stamp.year)) == commonest}
    if commonest and not commonest[1] and len(set(stamps.values())) == 1:
        return {}  # the same month again and again is a repeated header
    if commonest == ("Y", True):
        steps = [later.year - earlier.year for earlier, later in pairwise(stamps.values())]
        runs_like_years = steps.count(0) + max(steps.count(1), steps.count(-1)) > 0.6 * len(steps)
        if not (is_named or runs_like_years) or 2 * len(stamps) <= sum(map(is_number, cells)):
            return {}
    return stamps


def _numbered(columns: list[tuple[str, ...]], part: str, largest: int) -> tuple[int, dict[int, int]] | None:
    """A column of month, quarter or day numbers. Only its heading tells it from a column of values."""
    spellings = {text: number for number in range(1, largest + 1) for text in (f"{number}", f"{number:02}")}
    if part == "quarter":
        spellings |= QUARTERS
    for column, cells in enumerate(columns):
        if _has_heading(cells, _HEADINGS[part]):
            numbers = {row: spellings[cell.lower()] for row, cell in enumerate(cells) if cell.lower() in spellings}
            if len(numbers) > 1 and len(numbers) > 0.8 * sum(map(is_number, cells)):
                return column, numbers
    return None


def _with_years(axis: Axis, columns: list[tuple[str, ...]]) -> Axis:
    """Give months or quarters their years, which may be written only once each, or on rows of their own."""
    for column, cells in enumerate(columns):
        years = {
            row: stamp.year for row, cell in enumerate(cells) if (stamp := parse_stamp(cell)) and stamp.unit == "Y"
        }
        beside = [row for row in axis.stamps if cells[row] and column not in axis.columns]
        repeats = len({years.get(row) for row in beside}) <= len(axis.stamps) / 4 + 1
        is_placed_right = min(axis.stamps) - 1 not in years if beside else column <= axis.columns[0]
        looks_right = all(row in years for row in beside) and repeats and is_placed_right
        if years and (
            looks_right or (beside and _has_heading(cells, _HEADINGS["year"]) and column not in axis.columns)
        ):
            stamps, year = {}, 0
            for row, cell in enumerate(cells):
                # Text that is no year ends the run, so a mistyped year cannot inherit the one above it.
                year = years.get(row, 0 if cell and row in axis.stamps and column not in axis.columns else year)
                if row in axis.stamps:
                    stamps[row] = axis.stamps[row]._replace(year=year)
            return Axis(stamps, [*axis.columns, column])
    return axis


def _with_days(axis: Axis, columns: list[tuple[str, ...]]) -> Axis:
    """Join a column of day numbers to the months, which may be written only once each."""
    if not (found := _numbered(columns, "day", 31)) or next(iter(axis.stamps.values())).unit != "M":
        return axis
    column, days = found
    months = [(stamp.year, stamp.month) for stamp in axis.stamps.values()]
    if len(set(months)) == len(days):  # one row a month: "hari" counts days, as in days of rain
        return axis
    stamps, month = {}, None
    for row, label in enumerate(columns[axis.columns[0]]):
        month = axis.stamps.get(row) if label else month
        if month and row in days:
            stamps[row] = month._replace(day=days[row])
    return Axis(stamps, [column, *axis.columns]) if stamps else axis


def _without_lone_ends(axis: Axis, grid: Grid) -> Axis:
    """Leave out a date that stands alone above or below the table, such as the date of the download."""
    stamps, rows = dict(axis.stamps), list(axis.stamps)
    if len(rows) > 2:
        for end, neighbour in ((rows[0], rows[1]), (rows[-1], rows[-2])):
            if abs(end - neighbour) > 1 and sum(map(bool, grid[end])) == 1:
                del stamps[end]
    return Axis(stamps, axis.columns)


def find_axis(grid: Grid) -> Axis | None:
    """Return the dates that run down the grid, if any do."""
    columns = list(zip(*grid, strict=True))
    axes = [Axis(stamps, [column]) for column, cells in enumerate(columns) if len(stamps := _column_stamps(cells)) > 1]
    most = max((len(axis.stamps) for axis in axes), default=0)

    def detail(axis: Axis) -> tuple[bool, int, bool, bool]:
        stamp = next(iter(axis.stamps.values()))
        is_named = _has_heading(columns[axis.columns[0]], TIME_HEADING.pattern)
        return 2 * len(axis.stamps) > most, "YQMD".index(stamp.unit), bool(stamp.year), is_named

    axis = max(axes, key=detail, default=None)
    if not axis or next(iter(axis.stamps.values())).unit == "Y":
        if sum(any(map(is_number, cells)) for cells in columns) == 1 and not any(map(TIME_HEADING.fullmatch, grid[0])):
            return None  # prices such as 1850, 1851, 1852 with nothing beside them are not years
        if found := _numbered(columns, "month", 12):
            axis = Axis({row: Stamp(month=number) for row, number in found[1].items()}, [found[0]])
        elif found := _numbered(columns, "quarter", 4):
            axis = Axis({row: Stamp(quarter=number) for row, number in found[1].items()}, [found[0]])
    if not axis:
        return None
    if not next(iter(axis.stamps.values())).year:
        axis = _with_years(axis, columns)
    return _without_lone_ends(_with_days(axis, columns), grid)
