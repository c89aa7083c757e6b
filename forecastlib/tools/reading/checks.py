"""Refuse a table that would be misread. Each check names the cause and the way out."""

import re

from forecastlib.errors import InputError
from forecastlib.tools.reading.dates import YEAR, Stamp, dotted_year, parse_stamp
from forecastlib.tools.reading.headings import TIME_HEADING, TOTAL_OR_NOTE, counts_to
from forecastlib.tools.reading.numbers import (
    MEASURE,
    has_measure,
    is_missing,
    is_number,
)
from forecastlib.tools.reading.table import Table
from forecastlib.tools.reading.wording import listed, option, quoted


def _faulty_date(table: Table, row: int) -> InputError:
    label = table.label(row)
    what = "there is a value but no date"
    if label:
        what = f"{quoted(label)} is not a date like the others"
    if table.names_time(row) and table.rows[0] < row < table.rows[-1]:
        end = max(dated for dated in table.rows if dated < row)
        upper = table.span_of_rows(0, end)
        lower = table.span_of_rows(end + 1, table.rows[-1])
        return InputError(
            f"{table.place(row)} starts a second table with other headings. "
            f"Pick one of them with {option('cells', upper)} or --cells {lower}."
        )
    advice = "Correct it, or delete it."
    if row > table.rows[-1]:  # a range cannot leave out a row in its middle
        above = table.span_of_rows(0, row - 1)
        advice = (
            f"Correct it, delete it, or leave it out with {option('cells', above)}."
        )
    return InputError(f"in {table.place(row)}, {what}. {advice}")


def header_is_not_data(table: Table) -> None:
    """A first row of data with a mistyped date must not pass as part of the header."""
    if not table.stamps or not table.header or table.turned:
        return
    row = table.header[-1]
    cells = [table.grid[row][column] for column in table.columns]
    numbers = [cell for cell in cells if is_number(cell)]
    if not any(has_measure(cell) for cell in table.grid[table.rows[0]]):
        # A depth of "10 cm" is a heading.
        numbers = [cell for cell in numbers if not has_measure(cell)]
    are_years = all(parse_stamp(cell) or dotted_year(cell) for cell in numbers)
    are_headings = are_years or counts_to(numbers, 12) or counts_to(numbers, 31)
    if not (
        are_headings
        or table.numbers_columns(row)
        or table.names_time(row)
        or table.is_total(row)
    ):
        raise _faulty_date(table, row)


def no_dates_are_overlooked(table: Table) -> None:
    """Values beside dates that were not understood must not pass as a bare column.

    They may be newest first.
    """
    if table.stamps:
        return
    if len(table.rows) == 1:
        raise InputError(
            f"only {table.place(table.rows[0])} has a value. "
            "A series needs at least two."
        )
    for column in table.columns:
        all_cells = zip(table.rows, table.cells(column), strict=True)
        cells = {row: cell for row, cell in all_cells if cell}
        if not cells:
            continue
        unread = [
            row
            for row, cell in cells.items()
            if re.search(r"\d", cell) and not is_number(cell)
        ]
        if table.numbers_rows(column):
            wrong = table.miscounted_rows(column)
            if wrong:
                raise InputError(
                    "it has no dates, and its numbering breaks at "
                    f"{table.place(wrong[0])}. Number the values 1, 2, 3, ... "
                    "from the oldest, and write - for a missing one."
                )
        elif table.headings[column].says(TIME_HEADING) or 2 * len(unread) > len(cells):
            row = min(unread or cells)
            values = [
                other
                for other in table.columns
                if other != column and table.has_values(other)
            ]
            block = ""
            if values:
                block = table.block(table.rows, values[-1:])
            raise InputError(
                f"{quoted(cells[row])} in {table.place(row)} is not a date that can be "
                "read. Write dates as 2018-01-31, 2018-01, 2018Q1 or 2018, "
                f"or read just the values with {option('cells', block)}."
            )


def no_number_is_split(table: Table) -> None:
    """In a comma-separated file, 312,5 without quotes falls into two cells."""
    named = []
    for row in table.header:
        named += [column for column, cell in enumerate(table.grid[row]) if cell]
    if table.sheet.separator != "," or table.turned or not named:
        return
    width = max([*named, *table.time_columns]) + 1
    for row in table.rows:
        if any(map(is_number, table.grid[row][width:])):
            raise InputError(
                f"{table.place(row)} has more cells than the header, "
                "perhaps from a comma inside a number. Put such numbers in quotes, "
                "or separate the cells with semicolons."
            )


def no_year_is_mistyped(table: Table) -> None:
    """Among years, a column headed 2O18 must not be left out as another series."""
    parts = [
        heading.part
        for column, heading in table.headings.items()
        if heading.part and table.has_values(column)
    ]
    if not any(part.year and not part.month for part in parts):
        return
    for column, heading in table.headings.items():
        name = " ".join(heading.words)
        is_suspect = not heading.part and (
            not name or is_missing(name) or re.search(r"\d", name)
        )
        if (
            is_suspect
            and not TOTAL_OR_NOTE.match(name)
            and table.has_values(column)
            and not table.numbers_rows(column)
        ):
            raise InputError(
                f"{table.column_word} {column + 1} has values but no year as its "
                "heading. Correct it, or delete it."
            )


def no_data_is_skipped(table: Table, columns: list[int]) -> None:
    """A row with a value and a faulty date must not pass as a note."""
    days = [stamp.day for stamp in table.stamps.values() if stamp.lacks_month]
    if days and days == list(range(1, 32)) * (len(days) // 31):
        return  # a form with all 31 days: the other rows are its many kinds of total
    first = table.rows[0]
    last = table.rows[-1]
    twelve_months = [Stamp(month=month) for month in range(1, 13)]
    end = last + 1
    if list(table.stamps.values()) == twelve_months:
        end = last  # the row after a lone year's December is its total, by any name
    header = [table.grid[row] for row in table.header]
    for row in table.skipped:
        has_value = any(is_number(table.grid[row][column]) for column in columns)
        like_a_date = bool(re.match(r"\d{1,4}[-/]\d", table.label(row)))
        if first < row <= end:  # within the table, or just under it
            suspect = has_value or like_a_date or (row < last and table.names_time(row))
        else:
            ends_in_a_year = bool(re.fullmatch(rf"[^:]*{YEAR}", table.label(row)))
            suspect = has_value and (like_a_date or (row > last and ends_in_a_year))
        if suspect and table.grid[row] not in header and not table.is_total(row):
            raise _faulty_date(table, row)


def no_units_differ(table: Table, rows: list[int], column: int) -> None:
    """Units may stand in the next column, as they do when spaces separate the cells."""
    if column + 1 not in table.columns:
        return
    row_by_unit = {table.grid[row][column + 1].lower(): row for row in reversed(rows)}
    row_by_unit.pop("", None)
    if len(row_by_unit) > 1 and all(map(MEASURE.fullmatch, row_by_unit)):
        where = listed(
            f"{quoted(unit)} in {table.place(row)}" for unit, row in row_by_unit.items()
        )
        raise InputError(
            f"its values are not all in one unit: {where}. Convert them to one unit."
        )


def _repeats_part_of_date(table: Table, column: int) -> bool:
    """Whether a column gives each row's own year or month again."""
    for row, own in table.stamps.items():
        part = parse_stamp(table.grid[row][column])
        months = (0, own.month, own.day) if own.either_order else (0, own.month)
        if (
            not part
            or part.day
            or part.year not in (0, own.year)
            or part.month not in months
        ):
            return False
    return bool(table.stamps)


def no_second_table(table: Table, columns: list[int]) -> None:
    """A table beside the first must not get the first's dates or join its series."""
    cells = table.grid[table.rows[0]]
    dates = [cells[column] for column in table.time_columns]
    parts = {table.headings[column].part for column in columns}
    parts_repeat = len(parts) < len(columns)
    for column in range(max(table.time_columns, default=columns[-1]) + 2, columns[-1]):
        if cells[column] in dates:
            # GISS repeats the year after its months; a second table has the months
            # again.
            starts_table = parts_repeat and column not in columns
        else:
            stamp = parse_stamp(cells[column])
            is_date = stamp is not None and (
                stamp.unit != "Y" or table.headings[column].says(TIME_HEADING)
            )
            starts_table = is_date and not _repeats_part_of_date(table, column)
        if starts_table:
            start = column
            for left in range(column, 0, -1):
                if not cells[left - 1]:
                    start = left
                    break
            first_table = table.span([0, start - 1])
            second_table = table.span([start, len(cells) - 1])
            raise InputError(
                f"{table.column_word} {column + 1} starts a second table with its own "
                f"dates. Pick one of them with {option('cells', first_table)} or "
                f"--cells {second_table}."
            )
