"""Turn one series' cells into numbers: find their decimal mark and missing values."""

import math
import re
from collections.abc import Sequence

from forecastlib.errors import InputError
from forecastlib.tools.reading import sources
from forecastlib.tools.reading.cells import UNSAVED_FORMULA, StoredNumber
from forecastlib.tools.reading.dates import parse_stamp
from forecastlib.tools.reading.entries import Column, Entry
from forecastlib.tools.reading.numbers import (
    USUAL_CODES,
    has_measure,
    is_missing,
    is_number,
    parse_number,
    unit_in,
)
from forecastlib.tools.reading.wording import CHOICES, Log, listed, option, quoted


def _evident_marks(cells: list[str]) -> list[str]:
    """The decimal mark of each cell that can be read in one way only."""
    evident = []
    for cell in cells:
        if re.search("[.,]", cell) and not isinstance(cell, StoredNumber):
            marks = CHOICES["decimal"]
            possible = [mark for mark in marks if parse_number(cell, mark) is not None]
            if len(possible) == 1:
                evident.append(possible[0])
    return evident


def _decimal_mark(entries: list[Entry], column: Column, log: Log) -> str:
    """The decimal mark that a series' own cells show, or else the table's others."""
    marks = _evident_marks([entry.cell for entry in entries])
    if marks:
        return max(CHOICES["decimal"], key=marks.count)
    cells = [(entry.cell, entry.place) for entry in entries]
    if "column" in log.questions:  # the series that is then picked may have the doubt
        cells += [(cell, "another series") for cell in column.neighbours]
    doubts = [
        (cell, place)
        for cell, place in cells
        if parse_number(cell, "point") != parse_number(cell, "comma")
    ]
    if not doubts:
        return "point"
    elsewhere = set(_evident_marks(column.neighbours))
    if len(elsewhere) == 1:
        return elsewhere.pop()
    cell, place = doubts[0]
    if cell.lower().startswith("rp") and "." in cell:
        return "comma"
    if sources.has_three_decimals(column):
        log.note(
            f"{quoted(cell)} is read as decimals. If it is thousands, "
            f"use {option('decimal', 'comma')}."
        )
    else:
        doubt = f"{quoted(cell)} in {place} could have thousands or decimals."
        log.ask(
            "decimal",
            f"{doubt} Say which is the decimal mark with {option('decimal')}.",
        )
    return "point"


def _check_all_are_numbers(entries: list[Entry], decimal: str, log: Log) -> None:
    unread: dict[str, str] = {}
    for entry in entries:
        if entry.cell == UNSAVED_FORMULA:
            raise InputError(f"{entry.place} has no value.")
        if entry.cell and parse_number(entry.cell, decimal) is None:
            unread.setdefault(entry.cell, f"{quoted(entry.cell)} in {entry.place}")
    for cell, where in unread.items():
        if is_number(cell):
            advice = "Write all the values in one style."
            numbers = [entry.cell for entry in entries if is_number(entry.cell)]
            for mark in CHOICES["decimal"]:
                if all(parse_number(number, mark) is not None for number in numbers):
                    advice = f"Use {option('decimal', mark)}."
            raise InputError(
                f"{where} is not a number with a decimal {decimal}. {advice}"
            )
    if unread:
        first, *others = unread.values()
        fault = f"{first} is not a number"
        if others:
            fault += f", nor {listed(others)}"
        log.ask(
            "missing",
            f"{fault}. Correct it, or count it as a missing value with "
            f"{option('missing', 'TEXT')}.",
        )


def _check_one_unit(entries: list[Entry], log: Log) -> None:
    """Units are dropped, never converted, so all must be the same.

    Zero is often written without one.
    """
    if not any(unit_in(entry.cell) for entry in entries):
        return
    by_unit: dict[str, list[Entry]] = {}
    for entry in entries:
        if re.search("[1-9]", entry.cell) and is_number(entry.cell):
            by_unit.setdefault(unit_in(entry.cell), []).append(entry)
    bare = by_unit.pop("", [])
    if not by_unit:
        return
    usual, *others = sorted(by_unit.values(), key=len, reverse=True)
    example = usual[0]
    if bare and len(bare) > len(usual) and has_measure(example.cell):
        others.append(bare)
    if others:
        other = others[0][0]
        raise InputError(
            f"its values are not all in one unit: {quoted(example.cell)} in "
            f"{example.place}, but {quoted(other.cell)} in {other.place}. "
            "Convert them to one unit, and write it the same way in each."
        )
    if bare:
        where = listed(entry.place for entry in bare)
        log.note(
            "Check the values that have no unit. "
            f"They are taken to be like {quoted(example.cell)}: {where}."
        )
    elif has_measure(example.cell):
        log.note(
            f"The values are in one unit, as in {quoted(example.cell)}. "
            "Only their numbers are read."
        )


def _check_not_half_converted(entries: list[Entry], values: list[float]) -> None:
    """Refuse values of which Excel has misread some.

    Given another country's 1.234,5 and 1.250, it keeps the first as text and stores the
    second as 1.25.
    """
    pairs = list(zip(entries, values, strict=True))
    typed = [
        value
        for entry, value in pairs
        if not isinstance(entry.cell, StoredNumber) and value >= 1000
    ]
    low = min(typed, default=0) / 2
    high = max(typed, default=0) * 2
    for entry, value in pairs:
        if (
            isinstance(entry.cell, StoredNumber)
            and value % 1
            and value < low / 10
            and low < 1000 * value < high
        ):
            raise InputError(
                f"{entry.cell} in {entry.place} stands among thousands that are stored "
                "as text, so Excel may have taken a thousands mark for a decimal "
                "mark. Use the file as it was downloaded, or correct the values."
            )


def _without_usual_codes(values: list[float], column: Column, log: Log) -> list[float]:
    """Turn codes such as 8888 into NaN, if the file declares them or size shows it."""
    others = [value for value in values if value not in USUAL_CODES]
    largest = max((abs(value) for value in others if not math.isnan(value)), default=0)
    for code in sorted(USUAL_CODES.intersection(values)):
        where = listed(
            entry.place
            for entry, value in zip(column.entries, values, strict=True)
            if value == code
        )
        if abs(code) > 5 * largest or code in sources.declared_codes(column):
            values = [math.nan if value == code else value for value in values]
            advice = f"If it is a real value, use {option('missing', 'none')}."
            log.note(
                f"{code:g} is taken as a code for a missing value in {where}. {advice}"
            )
        elif abs(code) > largest or code < 0:
            advice = f"If it is a code, use {option('missing', f'{code:g}')}."
            log.note(f"{code:g} is taken as a real value in {where}. {advice}")
    return values


def read_values(
    column: Column, decimal: str | None, missing: str | Sequence[str] | None, log: Log
) -> list[float]:
    """Read every cell in the same style. A missing value becomes NaN."""
    if missing is None:
        missing = []
    elif isinstance(missing, str | int | float):
        missing = [missing]
    codes = [str(code).strip().casefold() for code in missing]
    entries = []
    for entry in column.entries:
        if is_missing(entry.cell) or entry.cell.casefold() in codes:
            entry = entry._replace(cell="")
        entries.append(entry)
    decimal = decimal or _decimal_mark(entries, column, log)
    _check_all_are_numbers(entries, decimal, log)
    _check_one_unit(entries, log)
    # The notices write a code such as -99.9 with a point, whatever the file has.
    code_numbers = {
        parse_number(code, decimal) or parse_number(code, "point") for code in codes
    }
    numbers = [parse_number(entry.cell, decimal) for entry in entries]
    values = [
        math.nan if number is None or number in code_numbers else number
        for number in numbers
    ]
    _check_not_half_converted(entries, values)
    first = entries[0]
    if (
        not first.stamp.year
        and parse_stamp(first.cell)
        and not any(2 * value >= values[0] for value in values[1:])
    ):
        log.note(
            f"Check {first.place}: if {first.cell} is a heading, "
            f"leave it out with {option('cells')}."
        )
    return values if "none" in codes else _without_usual_codes(values, column, log)
