"""Does a run agree with the reference results? The one comparison that all checks use.

The reference is a copy of every table of a default run. It lies apart from `results/`,
which each run overwrites, and an installed package carries it.
"""

import csv
import io
import math
import re
import statistics
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from forecastlib.series.datasets import HOME

REFERENCE = HOME / "reference"
TOLERANCE = 1e-4  # as a share of the number
# scikit-learn trains a network for this table, and magnifies the processor's rounding.
MORE_ROOM = {"gold_price/readings.csv": 0.01}
# A number that should be 0 is all rounding, so a tiny one is measured against this
# share of its column's usual size.
TINY = 1e-3
_DECIMAL = re.compile(r"(-?\d+\.\d+(?:e[-+]?\d+)?)")


class Difference(NamedTuple):
    """How one table departs from its reference."""

    table: str
    account: str


def tables_in(folder: Path) -> set[str]:
    """The names of the tables in a folder of results, such as gold_price/grid.csv."""
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*.csv")}


def differences(
    results: Path, made: Iterable[str], expected: Iterable[str], reference: Path
) -> list[Difference]:
    """Compare the tables that a run `made` in `results` with those `expected` of it."""
    made = set(made)
    expected = set(expected)
    found = []
    for table in sorted(made | expected):
        if table not in made:
            account = "the run did not make it"
        elif table not in expected:
            account = "the reference has no such table"
        else:
            tolerance = MORE_ROOM.get(table, TOLERANCE)
            account = _compare(
                _read(reference / table), _read(results / table), tolerance
            )
        if account:
            found.append(Difference(table, account))
    return found


def _read(path: Path) -> list[list[str]]:
    text = path.read_text(encoding="utf-8-sig")
    return list(csv.reader(io.StringIO(text)))


def _compare(reference: list[list[str]], run: list[list[str]], tolerance: float) -> str:
    """What differs between two tables, in words. It is empty if they agree."""
    if reference == run:
        return ""
    if reference[:1] != run[:1]:
        return "it has other columns"
    if [len(row) for row in reference] != [len(row) for row in run]:
        return f"it has {len(run) - 1} rows, and the reference {len(reference) - 1}"

    gaps = []
    for column, heading in enumerate(reference[0]):
        expected_cells = [row[column] for row in reference[1:]]
        cells = [row[column] for row in run[1:]]
        floor = TINY * _usual_size(expected_cells)
        pairs = zip(expected_cells, cells, strict=True)
        for line, (expected, cell) in enumerate(pairs, start=2):
            gap = _gap(expected, cell, floor)
            if gap > tolerance:
                place = f"line {line}, column '{heading}'"
                gaps.append((gap, f"{place}: {_side_by_side(expected, cell)}"))
    if not gaps:
        return ""

    largest, example = max(gaps)
    if largest == math.inf:
        size = "in words or counts"
    else:
        size = f"by up to {100 * largest:.3g}%"
    if len(gaps) == 1:
        return f"1 cell differs, {size} ({example})"
    return f"{len(gaps)} cells differ, {size} ({example})"


def _number_in(cell: str) -> float | None:
    """The cell's value, if it holds one finite number and nothing else."""
    try:
        value = float(cell)
    except ValueError:
        return None
    if not math.isfinite(value):
        return None
    return value


def _usual_size(cells: list[str]) -> float:
    numbers = [_number_in(cell) for cell in cells]
    sizes = [abs(number) for number in numbers if number]
    return statistics.median(sizes or [0.0])


def _gap(expected: str, cell: str, floor: float) -> float:
    """How far apart two cells are, as a share. Other words are infinitely far."""
    if expected == cell:
        return 0.0
    expected_number = _number_in(expected)
    number = _number_in(cell)
    if expected_number is not None and number is not None:
        return _share(expected_number, number, floor)

    # Splitting leaves the words, with any whole numbers, at the even places.
    expected_pieces = _DECIMAL.split(expected)
    pieces = _DECIMAL.split(cell)
    if expected_pieces[::2] != pieces[::2]:
        return math.inf
    largest = 0.0
    for one, other in zip(expected_pieces[1::2], pieces[1::2], strict=True):
        if not _are_neighbours(one, other):
            largest = max(largest, _share(float(one), float(other), 0.0))
    return largest


def _share(expected: float, number: float, floor: float) -> float:
    if expected == number:
        return 0.0
    size = max(abs(expected), floor) or abs(number)
    return abs(number - expected) / size


def _are_neighbours(one: str, other: str) -> bool:
    """Whether two numbers in a sentence are one in the last digit apart.

    The least change can turn 0.8449 into 0.8451, and so 0.84 into 0.85.
    """
    first = Decimal(one)
    second = Decimal(other)
    last_digit = min(int(first.as_tuple().exponent), int(second.as_tuple().exponent))
    return abs(first - second) <= Decimal(10) ** last_digit


def _side_by_side(expected: str, cell: str) -> str:
    """Two cells, from the word at which they part if they are long."""
    start = 0
    if len(expected) > 40:
        for expected_word, word in zip(
            expected.split(" "), cell.split(" "), strict=False
        ):
            if word != expected_word:
                break
            start += len(word) + 1
    return f"'{cell[start : start + 40]}' for '{expected[start : start + 40]}'"
