"""The layouts: the ways in which a table gives each row a date, or a part of one.

To add a layout, write a function like those below and put it in `LAYOUTS`. The tests read the example in its docstring.
"""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from forecastlib.reading.cells import Grid
from forecastlib.reading.dates import (
    MONTHS,
    QUARTERS,
    Stamp,
    are_compact_dates,
    day_of_year,
    dotted_year,
    number_as_date,
    parse_stamp,
)
from forecastlib.reading.headings import TIME_HEADING, TIME_WORDS, names_months
from forecastlib.reading.numbers import is_number, is_text

Cells = tuple[str, ...]  # one column, from top to bottom


class Axis(NamedTuple):
    """The stamp of each dated row, and the columns that the stamps come from, with the main one first."""

    stamps: dict[int, Stamp]
    columns: list[int]

    @property
    def sample(self) -> Stamp:
        return list(self.stamps.values())[-1]


def days_beside_months(columns: list[Cells], written: Axis | None) -> Axis | None:
    """A row for each day and a column for each month, named or numbered: the rain gauge's form.

    Tahun 2018
    Tanggal | Jan | Feb
    1       | 0   | 12.5
    2       | 4.5 | 0
    """
    for column in [column for column, cells in enumerate(columns) if any(cells)][:5]:
        cells = columns[column]
        days = _small_numbers(cells, 31)
        if not days or not any(names_months([other[row] for other in columns]) for row in range(min(days))[-4:]):
            continue
        # With no heading, 31 numbered rows are days only if nothing else names them, as with 31 districts or years.
        is_whole_form = set(days.values()) == set(range(1, 32))
        has_names = any(all(is_text(other[row]) for row in days) for other in columns)
        has_names |= bool(written and days.keys() & written.stamps.keys())
        if _counts(days) and (_is_headed(cells, TIME_WORDS["day"] + "|date") or (is_whole_form and not has_names)):
            return Axis({row: Stamp(day=day) for row, day in days.items()}, [column])
    return None


def written_dates(columns: list[Cells], written: Axis | None) -> Axis | None:
    """Days, months or quarters written out in one column, with or without their years.

    Periode       | Inflasi
    Desember 2018 | 3,13
    Januari 2019  | 2,82
    """
    return written if written and written.sample.unit != "Y" else None


def numbered_months(columns: list[Cells], written: Axis | None) -> Axis | None:
    """Months or quarters as numbers. Only the heading tells them from values.

    Tahun | Bulan | Hujan
    2018  | 12    | 265
    2019  | 1     | 401
    """
    for part, largest in (("month", 12), ("quarter", 4)):
        if found := _headed_numbers(columns, TIME_WORDS[part], largest):
            column, numbers = found
            return Axis({row: _part(part, number) for row, number in numbers.items()}, [column])
    return None


def year_and_day_of_year(columns: list[Cells], written: Axis | None) -> Axis | None:
    """The year, and the day of the year, as NASA POWER has them.

    YEAR | DOY | T2M
    2019 | 365 | 27.7
    2020 | 1   | 26.3
    2020 | 2   | 26.9
    """
    if not (written and _repeats(written) and (found := _headed_numbers(columns, "doy|day.?of.?year", 366))):
        return None
    column, days = found
    stamps = {row: day_of_year(stamp.year, days[row]) for row, stamp in written.stamps.items() if row in days}
    return Axis(stamps, [column, *written.columns]) if stamps else None


def years_then_a_count(columns: list[Cells], written: Axis | None) -> Axis | None:
    """No header, but each year is repeated and the next column counts to 12 (months) or to 4 (quarters).

    1990 | 11 | 352.8
    1990 | 12 | 354.2
    1991 | 1  | 354.7
    """
    if not written or not (numbers := _count_after(columns, written, 12)):
        return None
    if not (part := {12: "month", 4: "quarter"}.get(max(numbers.values()))):
        return None
    stamps = {row: written.stamps[row].plus(_part(part, number)) for row, number in numbers.items()}
    return Axis(stamps, [written.columns[0] + 1, *written.columns])


def years(columns: list[Cells], written: Axis | None) -> Axis | None:
    """A row for each year. The headings may add months or quarters.

    Tahun | Jan   | Feb
    2018  | 312.5 | 280
    2019  | 401   | 233.5
    """
    has_heading = any(_is_headed(cells, TIME_HEADING.pattern) for cells in columns)
    # Prices such as 1850, 1851, 1852 with nothing beside them are not years.
    others = (cells for column, cells in enumerate(columns) if written and column not in written.columns)
    return written if has_heading or any(is_number(cell) for cells in others for cell in cells) else None


# The first that fits is used. Each gets the columns, and the best column of dates that are written out.
LAYOUTS = (days_beside_months, written_dates, numbered_months, year_and_day_of_year, years_then_a_count, years)


def numbered_months_across(grid: Grid) -> Axis | None:
    """With no dates down the side, a header that counts to 12 over named rows is one of months.

    Tahun 2018
    Wilayah | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12
    Bogor   | 9 | 8 | 8 | 6 | 5 | 2 | 0 | 1 | 3 | 5  | 7  | 8
    """
    for row, (cells, below) in enumerate(pairwise(grid[:60])):
        months = _small_numbers(tuple(cells), 12)
        if months and list(months.values()) == list(range(1, 13)) * (len(months) // 12) and any(below[: min(months)]):
            axis = Axis({column: Stamp(month=month) for column, month in months.items()}, [row])
            return add_years(axis, [tuple(cells) for cells in grid])
    return None


def add_years(axis: Axis, columns: list[Cells]) -> Axis:
    """Years in a column of their own. Each may be written only once, beside its first month or above it.

    Tahun | Bulan    | Hujan
    2018  | November | 170.5
          | Desember | 265
    2019  | Januari  | 401
    """
    for column, cells in enumerate(columns):
        found = {row: stamp.year for row, stamp in _stamps_in(cells).items() if stamp.unit == "Y"}
        beside = [row for row in axis.stamps if cells[row] and column not in axis.columns]
        repeats = len({found.get(row) for row in beside}) <= len(axis.stamps) / 4 + 1
        is_placed_right = min(axis.stamps) - 1 not in found if beside else column <= axis.columns[0]
        looks_right = all(row in found for row in beside) and repeats and is_placed_right
        if axis.sample.lacks_month and not beside:
            continue  # a year above a form is its title
        # "Tahun" may also be merged over 2018, 2019, ..., and then stands above the first year's values.
        is_headed = _is_headed(cells, TIME_WORDS["year"]) and is_placed_right and any(row in found for row in beside)
        if found and (looks_right or is_headed):
            stamps, year = {}, 0
            for row in range(len(cells)):
                # Text that is no year ends the run, so a mistyped year cannot inherit the one above it.
                is_mistyped = cells[row] and row in axis.stamps and column not in axis.columns
                year = found.get(row, 0 if is_mistyped else year)
                if row in axis.stamps:
                    stamps[row] = axis.stamps[row]._replace(year=year)
            return Axis(stamps, [*axis.columns, column])
    return axis


def add_days(axis: Axis, columns: list[Cells]) -> Axis:
    """Day numbers in a column of their own. Each month may be written only once.

    Bulan    | Tanggal | Hujan
    Jan 2018 | 30      | 4.5
             | 31      | 0
    Feb 2018 | 1       | 12
    """
    unheaded = max(axis.columns) + 1, _count_after(columns, axis, 31)
    column, days = _headed_numbers(columns, TIME_WORDS["day"], 31) or unheaded
    if len(set(axis.stamps.values())) == len(days):  # one row a month: "hari" counts days, as in days of rain
        return axis
    stamps, month = {}, None
    for row, label in enumerate(columns[axis.columns[0]]):
        month = axis.stamps.get(row) if label else month
        if month and row in days:
            stamps[row] = month._replace(day=days[row])
    return Axis(stamps, [column, *axis.columns]) if stamps else axis


def find_axis(grid: Grid, month: Stamp | None = None) -> Axis | None:
    """Return the dates that run down the grid, if any do. `month` is for a sheet that holds just one."""
    columns = list(zip(*grid, strict=True))
    written = _best_written_dates(columns)
    axis = next(filter(None, (layout(columns, written) for layout in LAYOUTS)), None)
    if not axis and month and (found := _headed_numbers(columns, TIME_WORDS["day"], 31)):
        axis = Axis({row: month._replace(day=day) for row, day in found[1].items()}, [found[0]])
    if not axis:
        return None
    if not axis.sample.year:
        axis = add_years(axis, columns)
    if axis.sample.unit == "M":
        axis = add_days(axis, columns)
    return _without_lone_ends(axis, grid)


def _part(name: str, number: int) -> Stamp:
    return Stamp(month=number) if name == "month" else Stamp(quarter=number)


def _is_headed(cells: Cells, pattern: str) -> bool:
    return any(re.fullmatch(pattern, cell, re.IGNORECASE) for cell in cells[:60] if cell)


def _repeats(axis: Axis) -> bool:
    return len(set(axis.stamps.values())) < len(axis.stamps)


def _counts(numbers: dict[int, int]) -> bool:
    """Whether the numbers mostly go up or down by one, apart from repeats and fresh starts."""
    steps = [abs(later - earlier) for earlier, later in pairwise(numbers.values()) if later != earlier]
    return 2 * steps.count(1) >= len(steps) > 0


def _small_numbers(cells: Cells, largest: int) -> dict[int, int]:
    """The whole numbers from 1 to `largest` in a column, by row, if it has few other numbers."""
    spellings = {text: n for n in range(1, largest + 1) for text in (f"{n}", f"{n:02}", f"{n:03}", f"{n}.0")}
    if largest == 4:
        spellings |= QUARTERS
    numbers = {row: spellings[cell.lower()] for row, cell in enumerate(cells) if cell.lower() in spellings}
    return numbers if len(numbers) > 1 and len(numbers) > 0.8 * sum(map(is_number, cells)) else {}


def _headed_numbers(columns: list[Cells], heading: str, largest: int) -> tuple[int, dict[int, int]] | None:
    for column, cells in enumerate(columns):
        numbers = _small_numbers(cells, largest) if _is_headed(cells, heading) else {}
        # "Bulan" may also be merged over Jan, Feb, ..., and then stands above January's values.
        if numbers and not any(cell.lower() in MONTHS for cell in cells[: min(numbers)][-2:]):
            return column, numbers
    return None


def _count_after(columns: list[Cells], axis: Axis, largest: int) -> dict[int, int]:
    """The numbers in the column after repeated dates, if it counts and no heading says that it is something else."""
    column, first_row = max(axis.columns) + 1, min(axis.stamps)
    if column + 1 >= len(columns) or not _repeats(axis):
        return {}
    heading = columns[column][first_row - 1] if first_row else ""
    if heading and not (largest == 12 and re.match("period|bulan|month", heading, re.IGNORECASE)):
        return {}
    numbers = {row: number for row, number in _small_numbers(columns[column], largest).items() if row in axis.stamps}
    # Within each month, a count that stops short of 28 is one of weeks or ten-day periods.
    return numbers if _counts(numbers) and (largest == 12 or max(numbers.values()) >= 28) else {}


def _stamps_in(cells: Cells) -> dict[int, Stamp]:
    """The cells that say something about time. Under a heading such as "Date", so do 20180131, 43131 and 2.018."""
    is_time = _is_headed(cells, TIME_HEADING.pattern + r"|\w+[ _]date|tanggal[ _]\w+")
    is_time = is_time or are_compact_dates(cell for cell in cells if cell[:1].isdecimal())
    is_year = _is_headed(cells, TIME_WORDS["year"])
    stamps = {}
    for row, cell in enumerate(cells):
        stamp = parse_stamp(cell)
        if not stamp and is_time and is_number(cell):
            stamp = (dotted_year(cell) if is_year else None) or number_as_date(cell)
        if stamp:
            stamps[row] = stamp
    return stamps


def _with_years_carried(stamps: dict[int, Stamp]) -> dict[int, Stamp]:
    """Under "2018 Januari", a bare "Februari" is of 2018 too, and so on for as long as the months follow each other."""
    for row, stamp in stamps.items():
        above = stamps.get(row - 1)
        if above and above.unit == "M" and not above.short_year and stamp == Stamp(month=above.month + 1):
            stamps[row] = stamp.plus(above)
    return stamps


def _column_dates(cells: Cells) -> dict[int, Stamp]:
    """The stamps of a column's commonest kind. Values that merely look like years do not count."""
    stamps = _with_years_carried(_stamps_in(cells))
    kinds = Counter((stamp.unit, bool(stamp.year)) for stamp in stamps.values())
    commonest = max(kinds, key=kinds.__getitem__, default=None)
    stamps = {row: stamp for row, stamp in stamps.items() if (stamp.unit, bool(stamp.year)) == commonest}
    if (
        commonest
        and not commonest[1]
        and (len(set(stamps.values())) == 1 or sum(map(is_text, cells)) > 9 * len(stamps))
    ):
        return {}  # the same month again and again is a repeated header, and a few among many words are codes
    if commonest == ("Y", True):
        steps = [later.year - earlier.year for earlier, later in pairwise(stamps.values())]
        runs_like_years = steps.count(0) + max(steps.count(1), steps.count(-1)) > 0.6 * len(steps)
        is_headed = _is_headed(cells, TIME_HEADING.pattern)
        if not (is_headed or runs_like_years) or 2 * len(stamps) <= sum(map(is_number, cells)):
            return {}
    return stamps


def _best_written_dates(columns: list[Cells]) -> Axis | None:
    """Of the columns that are mostly dates, the one with the finest."""
    axes = [Axis(stamps, [column]) for column, cells in enumerate(columns) if len(stamps := _column_dates(cells)) > 1]
    most = max((len(axis.stamps) for axis in axes), default=0)

    def detail(axis: Axis) -> tuple[bool, int, bool, bool]:
        is_headed = _is_headed(columns[axis.columns[0]], TIME_HEADING.pattern)
        return 2 * len(axis.stamps) > most, "YQMD".index(axis.sample.unit), bool(axis.sample.year), is_headed

    return max(axes, key=detail, default=None)


def _without_lone_ends(axis: Axis, grid: Grid) -> Axis:
    """Leave out a date that stands alone above or below the table, such as the date of the download."""
    stamps, rows = dict(axis.stamps), list(axis.stamps)
    if len(rows) > 2:
        for end, neighbour in ((rows[0], rows[1]), (rows[-1], rows[-2])):
            if abs(end - neighbour) > 1 and sum(map(bool, grid[end])) == 1:
                del stamps[end]
    return Axis(stamps, axis.columns)
