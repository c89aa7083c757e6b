"""Tell apart series that are stacked in the same columns.

Their dates repeat, and a key column names them.

Wilayah     | Bulan   | Jumlah
Tanjungsari | 2020-01 | 8018
            | 2020-02 | 8750
Lembahbiru  | 2020-01 | 3165
            | 2020-02 | 3258
"""

from forecastlib.tools.reading.cells import spread
from forecastlib.tools.reading.headings import CODE_HEADING, FINER_HEADING, TIME_HEADING
from forecastlib.tools.reading.numbers import has_measure, is_text
from forecastlib.tools.reading.table import Table


def _possible_keys(table: Table) -> list[list[str]]:
    """The cells of each column of words, then of each column of codes.

    An empty cell repeats the one above.
    """
    words = []
    codes = []
    has_one_date = len(set(table.stamps.values())) == 1  # then each key has one row
    for column, heading in table.headings.items():
        cells = table.cells(column)
        distinct = set(cells) - {""}
        is_time = (
            heading.part or heading.says(TIME_HEADING) or heading.says(FINER_HEADING)
        )
        if (
            distinct
            and not is_time
            and (2 * len(distinct) <= len(cells) or has_one_date)
        ):
            names = [cell for cell in distinct if is_text(cell) or has_measure(cell)]
            if 2 * len(names) > len(distinct):
                words.append(spread(cells))
            elif heading.says(CODE_HEADING):
                codes.append(spread(cells))
    return words + codes


def _find_keys(table: Table) -> list[list[str]]:
    """The cells of the columns that name the series.

    Take the column that tells most rows apart, then the next, until no date is repeated
    within a series.
    """
    dates = list(table.stamps.values())
    candidates = _possible_keys(table)
    keys: list[list[str]] = []

    def told_apart(*more: list[str]) -> int:
        return len(set(zip(dates, *keys, *more, strict=True)))

    while candidates:
        before = told_apart()
        if before == len(dates):
            break
        best = max(candidates, key=told_apart)
        # A remark or a wind direction may happen to tell a mistyped date from its twin.
        # A key explains many repeats.
        gained = told_apart(best) - before
        if gained < min(2, before) or gained < 0.1 * before:
            break
        keys.append(best)
    if not keys:
        return []
    # If many dates still repeat, as those of single sales do, the keys do not explain
    # the table.
    different_rows = {(table.stamps[row], *table.grid[row]) for row in table.rows}
    if told_apart() <= 0.8 * len(different_rows):
        return []
    return sorted(keys, key=candidates.index)


def rows_by_key(table: Table) -> dict[tuple[str, ...], list[int]]:
    """The rows of each series.

    A table that is not stacked has one, with an empty key.
    """
    keys = _find_keys(table) if table.stamps else []
    groups: dict[tuple[str, ...], list[int]] = {}
    for i, row in enumerate(table.rows):
        groups.setdefault(tuple(cells[i] for cells in keys), []).append(row)
    return groups
