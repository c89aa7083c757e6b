"""Years that run into the next calendar year, as school years and wet seasons do."""

import re
from collections.abc import Sequence

from forecastlib.errors import InputError
from forecastlib.tools.reading.cells import Grid
from forecastlib.tools.reading.dates import YEAR, Stamp, parse_stamp, split_year_in
from forecastlib.tools.reading.wording import Log


def _in_full(cell: str) -> str:
    """2000/01 or 2000-2001 as 2000/2001. Nothing, if the cell cannot be such a year."""
    years = split_year_in(cell)
    if not years:
        return ""
    first = int(years[:4])
    in_full = f"{first}/{first + 1}"
    if not parse_stamp(cell.replace(years, in_full)):  # it has other words too
        return ""
    return in_full


def _has_split_years(line: Sequence[str]) -> bool:
    """Whether most dates of a row or column are split years.

    Among months, just one a year looks so.
    """
    split = {cell for cell in line if _in_full(cell)}
    others = {
        cell
        for cell in set(line) - split
        if re.match(rf"{YEAR}\b", cell) and parse_stamp(cell)
    }
    return len(split) > max(1, len(others))


def write_in_full(grid: Grid) -> Grid:
    """Write split years as 2000/2001.

    Only its neighbours show that 2000/01 is not January.
    """
    places = []
    for row, cells in enumerate(grid):
        places += [(row, column) for column, cell in enumerate(cells) if _in_full(cell)]
    rows = {row for row, _ in places}
    rows = {row for row in rows if _has_split_years(grid[row])}
    columns = {column for _, column in places}
    columns = {
        column
        for column in columns
        if _has_split_years([cells[column] for cells in grid])
    }
    written = [list(cells) for cells in grid]
    for row, column in places:
        if row in rows or column in columns:
            written[row][column] = _in_full(grid[row][column])
    return written


def _opening_month(stamps: list[Stamp]) -> int:
    """The month in which each year begins.

    Zero, unless the months run in order through a New Year.
    """
    months_by_year: dict[int, list[int]] = {}
    for stamp in stamps:
        months = months_by_year.setdefault(stamp.year, [])
        if stamp.month not in months:
            months.append(stamp.month)
    fullest = max(months_by_year.values(), key=len)
    opening = fullest[0]
    if fullest[-1] >= opening or len(fullest) < 3:
        return 0
    for months in months_by_year.values():
        months_since_opening = [(month - opening) % 12 for month in months]
        if months_since_opening != sorted(months_since_opening):
            return 0
    return opening


def in_calendar_years(stamps: list[Stamp], log: Log) -> list[Stamp]:
    """Give the months after New Year to the second year.

    A whole year goes by the first.
    """
    split = [stamp for stamp in stamps if stamp.split_year]
    if not split:
        return stamps
    year = split[0].year
    example = f"{year}/{year + 1}"
    if split[0].unit == "Y":
        log.note(
            f"Each year is named by the one in which it begins: {example} is {year}."
        )
        return stamps
    opening = _opening_month(split)
    if not opening:
        raise InputError(
            f"it does not show which parts of {example} fall in {year}, "
            f"and which in {year + 1}. Write one year in its place, such as {year}, "
            "or give each value its own date."
        )
    log.note(
        f"The year {example} is read as starting in {year}-{opening:02}. "
        f"Its January is that of {year + 1}."
    )
    dated = []
    for stamp in stamps:
        if stamp.split_year and stamp.month < opening:
            stamp = stamp._replace(year=stamp.year + 1)
        dated.append(stamp)
    return dated
