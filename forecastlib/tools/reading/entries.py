"""Collect the cells of one series from its tables, and put each one's date together from its parts."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from forecastlib.errors import InputError
from forecastlib.tools.reading import checks
from forecastlib.tools.reading.captions import find_year
from forecastlib.tools.reading.cells import Sheet
from forecastlib.tools.reading.choices import (
    BY_COLUMNS,
    BY_ROWS,
    Choice,
    list_choices,
    pick,
)
from forecastlib.tools.reading.dates import Stamp
from forecastlib.tools.reading.numbers import is_measurement
from forecastlib.tools.reading.split_years import in_calendar_years
from forecastlib.tools.reading.table import Table, find_tables
from forecastlib.tools.reading.wording import Log, listed, option, quoted, quoted_name


class Entry(NamedTuple):
    """One value as the file has it: when, the text of its date, its own text, and where it is."""

    stamp: Stamp  # empty if the table has no dates
    label: str
    cell: str
    place: str

    @property
    def where(self) -> str:
        return f"{quoted(self.label)} in {self.place}"


@dataclass
class Column:
    """The cells of one series, and what the rest of the file can tell about them."""

    name: str
    labels: set[str]
    entries: list[Entry]
    neighbours: list[str]  # the table's other values
    notes: str  # its titles, headings and notes
    separator: str
    is_form: (
        bool  # it has a slot for every period, whether or not that has been published
    )
    cells: str  # the range of its values
    others: list[str]  # the names of the table's other series


def _without_repeats(table: Table, rows: list[int], log: Log) -> list[int]:
    """Leave out a row that is a copy of another, date and all. Its row number may differ."""
    if len({table.stamps[row] for row in rows}) == len(rows):
        return rows
    columns = table.time_columns + [
        column for column in table.columns if not table.numbers_rows(column)
    ]
    firsts: dict[object, int] = {}
    for row in rows:
        firsts.setdefault(
            (table.stamps[row], *(table.grid[row][column] for column in columns)), row
        )
    if copies := sorted(set(rows) - set(firsts.values())):
        where = listed(
            f"{table.place(row)} ({quoted(table.label(row))})" for row in copies
        )
        log.note(
            f"Left out, as an exact repeat of an earlier {table.row_word}: {where}."
        )
    return list(firsts.values())


def _heading_parts(table: Table, choice: Choice, log: Log) -> dict[int, Stamp | None]:
    """What each column of the series adds to the date of a row."""
    if choice.heading == BY_ROWS:
        return {
            column: Stamp(month=month) for month, column in enumerate(choice.columns, 1)
        }
    parts = {column: table.headings[column].part for column in choice.columns}
    months = [part.month for part in parts.values() if part and not part.year]
    if len(months) == 12 and months[-1] == months[0] - 1:
        log.note(
            "Check the years: the months do not start with January, yet all are given the year of their row."
        )
    return parts


def _dated_entries(table: Table, choice: Choice, log: Log) -> Iterator[Entry]:
    """Each value's date is what its row says, plus what its heading says, plus the year of the whole table."""
    parts, caption = _heading_parts(table, choice, log), None
    sample = table.stamps[table.rows[0]].plus(parts[choice.columns[0]])
    if not any(stamp.year for stamp in (sample, *table.stamps.values())):
        caption = find_year(
            table.title(),
            table.text(table.header),
            table.sheet,
            sample.unit == "D",
            log,
        )
    places = [
        (row, column)
        for row in _without_repeats(table, choice.rows, log)
        for column in parts
    ]
    stamps = [
        table.stamps[row].plus(parts[column]).plus(caption) for row, column in places
    ]
    for (row, column), stamp in zip(
        places, in_calendar_years(stamps, log), strict=True
    ):
        part = parts[column]
        cell = table.grid[row][column]
        label = table.label(row)
        place = table.place(row, column if part else None)
        if not stamp.year:
            values = table.block(choice.rows, choice.columns)
            raise InputError(
                f"{quoted(label)} in {place} has no year. Write the year beside it or, if the table "
                "is of one year, in a title above it, the sheet's name or the file's name. "
                f"Or read just the values, with no dates, with {option('cells', values)}."
            )
        if stamp.lacks_month:
            raise InputError(
                f"{place} has a day but no month. Write the month as the heading of its column."
            )
        if (
            stamp.day
            and not stamp.either_order
            and not stamp.first_day()
            and (part or table.sheet.is_joined)
        ):
            if is_measurement(cell):
                raise InputError(
                    f"{place} has {quoted(cell)} for {stamp}, a day that does not exist. Correct it."
                )
            continue  # a form has a slot for 31 February
        yield Entry(stamp, label, cell, place)


def _undated_entries(table: Table, choice: Choice) -> list[Entry]:
    is_block = len(choice.columns) > 1
    cells = [
        (row, column)
        for row in table.rows
        if not is_block or any(table.grid[row])
        for column in choice.columns
    ]
    if choice.heading == BY_COLUMNS:
        cells.sort(key=lambda cell: cell[1])
    return [
        Entry(
            Stamp(),
            "",
            table.grid[row][col],
            table.place(row, col if is_block else None),
        )
        for row, col in cells
    ]


def _show(table: Table, log: Log) -> None:
    roles = dict.fromkeys(table.header[-1:], "heading")
    roles |= {row: str(table.stamps.get(row, "no date")) for row in table.rows[:3]}
    log.show(
        (f"{table.place(row)} ({role})", table.grid[row]) for row, role in roles.items()
    )


def _ranges(rows: list[int]) -> list[str]:
    """Name runs of rows as the user counts them: 0, 1, 2 and 7 are "1-3" and "8"."""
    runs = [
        [row + 1 for _, row in run]
        for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])
    ]
    return [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]


def _read_table(table: Table, wanted: str | int | None, log: Log) -> Column:
    _show(table, log)
    checks.header_is_not_data(table)
    checks.no_dates_are_overlooked(table)
    checks.no_number_is_split(table)
    if wanted is None:
        checks.no_year_is_mistyped(table)
    choices = list_choices(table)
    choice = pick(table, choices, wanted, log)
    checks.no_second_table(table, choice.columns)
    checks.no_data_is_skipped(table, choice.columns)
    checks.no_units_differ(table, choice.rows, choice.columns[-1])

    entries = (
        list(_dated_entries(table, choice, log))
        if table.stamps
        else _undated_entries(table, choice)
    )
    if skipped := _ranges([table.sheet.rows_above + row for row in table.skipped]):
        log.note(
            f"Skipped as titles, notes or totals: {table.row_word} {listed(skipped)}."
        )
    if others := [other for other in choices if other is not choice]:
        names = listed(quoted_name(other.name) for other in others)
        log.note(f"Not read: {names}. To read one of them, use {option('column')}.")
    value_columns = {column for other in choices for column in other.columns}
    heading = table.headings[choice.columns[0]]
    return Column(
        name=choice.name if heading.texts or choice.key else "value",
        labels=choice.labels,
        entries=entries,
        neighbours=[
            table.grid[row][column] for row in table.rows for column in value_columns
        ],
        notes=table.text(table.skipped + table.header),
        separator=table.sheet.separator,
        is_form=table.turned or bool(heading.part) or len(choice.columns) > 1,
        cells=table.block(choice.rows, choice.columns),
        others=[other.name for other in others],
    )


def _way_to_pick(tables: list[Table]) -> str:
    """The option that picks one of several tables, and what it may be given."""
    if tables[0].sheet.is_joined:
        names = dict.fromkeys(quoted(table.sheet.name) for table in tables)
        return f"{option('sheet')}: {listed(names)}"
    ranges = [table.span_of_rows(0, len(table.grid) - 1) for table in tables]
    return f"{option('cells')}: {listed(ranges)}"


def find_column(sheets: list[Sheet], wanted: str | int | None, log: Log) -> Column:
    """Pick one series out of each table, and join them end to end."""
    tables = [table for sheet in sheets for table in find_tables(sheet)]
    whole = _read_table(tables[0], wanted, log)
    for table in tables[1:]:
        piece = _read_table(table, wanted, log)
        first, later = whole.entries[0].stamp, piece.entries[0].stamp
        is_same_series = (
            piece.name.casefold() == whole.name.casefold()
            or str(wanted).casefold()
            in piece.labels & whole.labels  # a region's row number may change
            or any(
                stamp.lacks_month for stamp in table.stamps.values()
            )  # a form's heading is typed anew each year
        )
        if not (
            is_same_series and first.year and later.year and first.unit == later.unit
        ):
            raise InputError(
                f"the table at {table.place(table.rows[0])} does not continue the first, in its dates or its heading. "
                f"Pick one with {_way_to_pick(tables)}."
            )
        whole.entries += piece.entries
        whole.neighbours += piece.neighbours
    if len(tables) > len(sheets):
        log.note(
            f"Joined the tables that start at {listed(table.place(table.rows[0]) for table in tables)}."
        )
    _show(tables[0], log)
    if len(whole.entries) < 2:
        raise InputError(
            f"{quoted(whole.name)} has only one value. A series needs at least two."
        )
    return whole
