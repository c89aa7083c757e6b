"""List the series that a table offers, and pick the one that is meant."""

import re
from typing import NamedTuple

from forecastlib.errors import InputError
from forecastlib.tools.reading.cells import UNSAVED_FORMULA
from forecastlib.tools.reading.headings import CODE_HEADING, TIME_WORDS, TOTAL_OR_NOTE
from forecastlib.tools.reading.keys import rows_by_key
from forecastlib.tools.reading.table import Table
from forecastlib.tools.reading.wording import Log, listed, option, quoted, quoted_name

BY_ROWS = "by-rows"
BY_COLUMNS = "by-columns"
_OPENING = {"open", "pembukaan", "buka"}
_CLOSING = {"close", "price", "last", "close/last", "terakhir", "penutupan", "tutup"}


class Choice(NamedTuple):
    """One series: where the rows with one key meet the columns with one heading."""

    name: str
    key: str
    heading: str
    labels: set[str]  # each cell of its key and its heading, in lower case
    rows: list[int]
    columns: list[int]


def _columns_by_name(table: Table) -> dict[str, list[int]]:
    """The columns of values.

    Those whose headings differ only in a part of the date share a name.
    """
    found: dict[str, list[int]] = {}
    for column, heading in table.headings.items():
        if heading.part or (
            table.has_values(column) and not table.numbers_rows(column)
        ):
            name = " ".join(heading.words)
            if heading.part and not name:
                name = "value"
            is_taken = name in found and not (
                heading.part and table.headings[found[name][0]].part
            )
            if not name or is_taken:
                name = f"{name} {table.column_word} {column + 1}".strip()
            found.setdefault(name, []).append(column)
    if table.turned:
        # A title that names a year looks like a row of that year, but has no values.
        with_values = {
            name: columns
            for name, columns in found.items()
            if any(map(table.has_values, columns))
        }
        found = with_values or found
    if table.header:
        return found
    block = [columns[0] for columns in found.values()]  # may be one series, wrapped
    if len(block) > 1 and not table.stamps:
        found |= {BY_ROWS: block, BY_COLUMNS: block}
    elif len(block) == 12 and table.stamps[table.rows[0]].unit == "Y":
        found[BY_ROWS] = block
    return found


def _is_key(
    table: Table, column: int, groups: dict[tuple[str, ...], list[int]]
) -> bool:
    """Whether a column names the series, though it looks like values: 3 kg, 12 kg."""
    return all(table.grid[rows[0]][column] in key for key, rows in groups.items())


def list_choices(table: Table) -> list[Choice]:
    """Every key with every heading."""
    groups = rows_by_key(table)
    named = _columns_by_name(table)
    if len(groups) > 1:
        for name, columns in list(named.items()):
            is_code = table.headings[columns[0]].says(CODE_HEADING)
            if is_code or _is_key(table, columns[0], groups):
                del named[name]
    if not named:
        raise InputError(
            f"it has dates from {table.place(table.rows[0])} on, "
            "but no numbers beside them. Check that the values were saved. "
            "If their cells hold a word too, delete it with Find and Replace."
        )
    choices = []
    for key, rows in groups.items():
        for heading, columns in named.items():
            key_suffices = key and (len(named) == 1 or heading == "value")
            name = " ".join(key if key_suffices else [*key, heading])
            labels = {
                text.casefold() for text in (*key, *table.headings[columns[0]].texts)
            }
            choices.append(Choice(name, " ".join(key), heading, labels, rows, columns))
    return choices


def _matching(choices: list[Choice], wanted: str) -> list[Choice]:
    """The series that fit what is wanted, in the strictest way that any does.

    That is a whole name; else a cell of it; else a position; else a word of it; else
    cells joined by commas.
    """
    text = " ".join(wanted.casefold().split())
    word = re.compile(rf"(?<!\w){re.escape(text)}(?!\w)")
    position = re.sub(r"^(?:.* )?(?:column|row) ", "", text)
    pieces = {piece.strip() for piece in text.split(",")}
    single = [
        choice for choice in choices if choice.heading not in (BY_ROWS, BY_COLUMNS)
    ]
    return (
        [choice for choice in choices if wanted == choice.name]
        or [choice for choice in choices if text == choice.name.casefold()]
        or [
            choice
            for choice in single
            if text in choice.labels or text == choice.heading.casefold()
        ]
        or [choice for choice in single if position == str(choice.columns[0] + 1)]
        or [choice for choice in single if word.search(choice.name.casefold())]
        or [choice for choice in single if pieces <= choice.labels]
    )


def _is_bookkeeping(table: Table, choice: Choice) -> bool:
    """Whether a column has only codes, unsaved formulas, or part of the date again."""
    cells = [table.grid[row][choice.columns[0]] for row in choice.rows]
    for part, words in TIME_WORDS.items():
        if table.stamps and re.search(words, choice.heading, re.IGNORECASE):
            repeated = [str(getattr(table.stamps[row], part)) for row in choice.rows]
            if [cell.lstrip("0") for cell in cells] == repeated:
                return True
    has_only_formulas = set(cells) - {""} == {UNSAVED_FORMULA}
    return table.headings[choice.columns[0]].says(CODE_HEADING) or has_only_formulas


def _likeliest(table: Table, choices: list[Choice]) -> list[Choice]:
    """The series that are most likely meant.

    Months are preferred to their annual total, the closing price to the others, and a
    column called "value" to the rest.
    """
    crossed = [choice for choice in choices if table.headings[choice.columns[0]].part]
    if crossed:
        without_totals = [
            choice for choice in crossed if not TOTAL_OR_NOTE.fullmatch(choice.heading)
        ]
        choices = without_totals or crossed
    if any(choice.labels & _OPENING for choice in choices):
        closing_prices = [choice for choice in choices if choice.labels & _CLOSING]
        return closing_prices or choices
    if crossed:
        return choices
    measured = [choice for choice in choices if not _is_bookkeeping(table, choice)]
    choices = measured or choices
    called_value = [choice for choice in choices if choice.heading.lower() == "value"]
    return called_value or choices


def _described(choices: list[Choice]) -> str:
    """List the series.

    Many keys with many columns each are listed as the two lists that they are.
    """
    keys = dict.fromkeys(quoted_name(choice.key) for choice in choices)
    headings = dict.fromkeys(quoted_name(choice.heading) for choice in choices)
    if len(keys) > 1 and len(headings) > 1:
        example = f"name both, as in {choices[0].name!r}"
        return f"{listed(keys)}, each with {listed(headings)} ({example})"
    return listed(quoted_name(choice.name) for choice in choices)


def pick(
    table: Table, choices: list[Choice], wanted: str | int | None, log: Log
) -> Choice:
    """The series that is asked for, or the only one that the file can mean."""
    matches = choices if wanted is None else _matching(choices, str(wanted))
    likeliest = _likeliest(table, matches or choices)
    if matches and len(likeliest) == 1:
        return likeliest[0]
    if matches:
        start = "it has" if wanted is None else f"{quoted(str(wanted))} fits"
        question = f"{start} more than one series: {_described(likeliest)}."
    else:
        question = (
            f"{quoted(str(wanted))} fits no series. It has {_described(choices)}."
        )
    question += f" Pick one with {option('column')}."
    if choices[-1].heading == BY_COLUMNS:
        question += (
            f" Its {len(table.rows)} rows of {len(choices[-1].columns)} numbers have "
            "no dates or headings. If they are one series, "
            f"{BY_ROWS} reads along each row in turn, and {BY_COLUMNS} down each "
            "column."
        )
    elif choices[-1].heading == BY_ROWS:
        question += (
            " If the twelve numbers beside each year are its months, "
            f"{BY_ROWS} reads them all."
        )
    log.ask("column", question)
    return likeliest[0]
