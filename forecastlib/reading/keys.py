"""Tell apart series that are stacked in the same columns. Their dates repeat, and a key column names them.

Wilayah     | Bulan   | Jumlah
Tanjungsari | 2020-01 | 8018
            | 2020-02 | 8750
Lembahbiru  | 2020-01 | 3165
            | 2020-02 | 3258
"""

import re
from typing import NamedTuple

from forecastlib.reading.cells import spread
from forecastlib.reading.headings import TIME_HEADING
from forecastlib.reading.numbers import is_text
from forecastlib.reading.table import Table

# Numbers can name a series only under a heading that says so.
_CODE_HEADING = re.compile(
    r"(?:.*[ _])?(?:id|kode|code|wmo)(?:[ _].*)?|station|stasiun|store|item|lat(?:itude)?|lon(?:gitude)?", re.IGNORECASE
)


class Group(NamedTuple):
    """The rows of one series, its key, and other words that all those rows have, such as a country's code."""

    rows: list[int]
    key: list[str]
    aliases: list[str]


def holds_codes(table: Table, column: int) -> bool:
    return any(map(_CODE_HEADING.fullmatch, table.headings[column].texts))


def _name_columns(table: Table) -> dict[int, list[str]]:
    """The cells of each column that could be a key, words before codes. An empty cell repeats the one above."""
    words, codes = {}, {}
    for column in table.columns:
        cells = [table.grid[row][column] for row in table.rows]
        distinct = set(cells) - {""}
        heading = table.headings[column]
        repeats = 2 * len(distinct) <= len(cells) or len(set(table.stamps.values())) == 1  # one year has a row for each
        if heading.part or any(map(TIME_HEADING.fullmatch, heading.texts)) or not (distinct and repeats):
            continue
        if 2 * sum(map(is_text, distinct)) > len(distinct):
            words[column] = spread(cells)
        elif holds_codes(table, column):
            codes[column] = spread(cells)
    return words | codes


def _find_keys(table: Table, candidates: list[list[str]]) -> list[list[str]]:
    """Take the column that tells most rows apart, then the next, until no date is repeated within a series."""
    dates = [table.stamps[row] for row in table.rows]
    keys: list[list[str]] = []

    def told_apart(*more: list[str]) -> int:
        return len(set(zip(dates, *keys, *more, strict=True)))

    while candidates and (before := told_apart()) < len(dates):
        best = max(candidates, key=told_apart)
        # A remark or a wind direction may happen to tell a mistyped date from its twin. A key explains many repeats.
        if told_apart(best) - before < max(min(2, before), 0.1 * before):
            break
        keys.append(best)
    different_rows = {(table.stamps[row], *table.grid[row]) for row in table.rows} if keys else set()
    return sorted(keys, key=candidates.index) if told_apart() > 0.8 * len(different_rows) else []


def find_groups(table: Table, wanted: str | None) -> list[Group]:
    """Split the rows by their keys. If the dates show none, the column that has the `wanted` name is the key."""
    if not table.stamps:
        return [Group(table.rows, [], [])]
    candidates = _name_columns(table)
    keys = _find_keys(table, list(candidates.values()))
    keys = keys or [cells for cells in candidates.values() if wanted in {cell.casefold() for cell in cells}][:1]
    members: dict[tuple[str, ...], list[int]] = {}
    for i, row in enumerate(table.rows):
        members.setdefault(tuple(cells[i] for cells in keys), []).append(row)
    groups = []
    for key, rows in members.items():
        texts = ({table.grid[row][column] for row in rows} - {""} for column in candidates)
        groups.append(Group(rows, list(key), [only.pop() for only in texts if len(only) == 1]))
    return groups
