"""Text files: their encoding and their separator."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from forecastlib.errors import InputError
from forecastlib.tools.reading.cells import (
    MAX_CELLS,
    MAX_ROWS,
    Grid,
    make_grid,
    tidy,
    too_large,
    too_many_rows,
)
from forecastlib.tools.reading.dates import are_compact_dates, parse_stamp
from forecastlib.tools.reading.numbers import MEASURE, is_missing, is_number
from forecastlib.tools.reading.wording import Log, option, quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# In text laid out with spaces, a cell ends either at two spaces or at any space but
# that in "120 mm".
_SPACED_CELL = {
    "  ": re.compile(r"\S+(?: \S+)*"),
    " ": re.compile(rf"\S+(?:(?<=\d) (?i:{MEASURE.pattern})(?!\S))?"),
}
_SEPARATORS = ("\t", ";", "|", ",", "  ", " ")
_PADDING = "\t;|, "
_SAMPLE_LINES = 300
_SAMPLE_WIDTH = 400


def _guess_encoding(content: bytes, log: Log) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    for encoding, high_bytes in (
        ("utf-16-le", content[1::2]),
        ("utf-16-be", content[::2]),
    ):
        if high_bytes.count(0) > 0.4 * len(content):
            return encoding
    if content.decode("utf-8", "ignore").encode("utf-8") == content:
        return "utf-8"
    encoding = "cp1252"
    # A detector has too little to go on in a table of numbers, so ask it only when the
    # text is not Western.
    if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):
        from charset_normalizer import from_bytes

        best = from_bytes(content[:100_000]).best()
        encoding = best.encoding if best else "latin-1"
    log.note(
        f"The text is read as {encoding}. If names look wrong, "
        f"use {option('encoding')}."
    )
    return encoding


def _without_empty_end(text: str) -> str:
    """Excel saves every row that was ever formatted, as a line of separators."""
    last_filled = len(text.rstrip(_PADDING + '"\n'))
    end_of_line = text.find("\n", last_filled)
    if end_of_line < 0:
        return text
    return text[:end_of_line]


def decode(content: bytes, encoding: str | None, log: Log) -> str:
    """Return the text of a file, with "\\n" line ends."""
    encoding = encoding or _guess_encoding(content, log)
    try:
        text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except LookupError:
        raise InputError(
            f"{option('encoding', quoted(encoding))} is unknown. Try utf-8, "
            "utf-16 or cp1252."
        ) from None
    except ValueError:
        raise InputError(
            f"it is not {encoding} text. Name its encoding with {option('encoding')}, "
            "such as utf-8, utf-16 or cp1252."
        ) from None
    if text.startswith("%PDF") or re.search("[\x00-\x08]", text):
        raise InputError(
            "it is neither text nor an Excel workbook. Save the table as CSV or .xlsx."
        )
    if re.match(r"\s*(?:<[!?a-z]|mime-version:)", text, re.IGNORECASE):
        raise InputError(
            "it is a web page (HTML or XML), whatever its name. "
            "Open it in Excel and save it as .xlsx."
        )
    if re.match(r'\s*(?:\[\s*)?\{\s*"', text):
        raise InputError("it is JSON, not a table. Download the data as CSV or .xlsx.")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = _without_empty_end(text)
    rows = text.count("\n") + 1
    if rows > MAX_ROWS:
        raise too_many_rows(rows)
    return text


def _data_cells(cells: list[str]) -> int:
    """How many of the cells hold a number, a date or a missing-value mark."""
    return sum(
        bool(cell) and bool(is_number(cell) or parse_stamp(cell) or is_missing(cell))
        for cell in map(tidy, cells)
    )


def _is_data(cells: list[str]) -> bool:
    return len(cells) > 1 and _data_cells(cells[:50]) > 0.7 * len(cells[:50])


def _split_line(line: str, separator: str) -> list[str]:
    if separator in _SPACED_CELL:
        return _SPACED_CELL[separator].findall(line)
    start = line[:_SAMPLE_WIDTH]
    reader = csv.reader([start], delimiter=separator, skipinitialspace=True)
    return next(reader, [])


def _is_one_column(
    sample: list[str], first_row: int, decimal: str | None, log: Log
) -> bool:
    """Whether a line such as 3,07 is one number.

    It can also be a year or a row number, and a value.
    """
    lines = [line for line in sample if re.search(r"\d", line)]
    numbers = [
        line
        for line in lines
        if not re.search(r"\t|\d +[-\d]", line.rstrip()) and is_number(tidy(line))
    ]
    if len(numbers) < 0.6 * len(lines) or not numbers:
        return False
    if decimal == "comma":
        return True
    matches = [re.match(r"\s*(\d{1,18}),", line) for line in numbers]
    starts = [int(found[1]) for found in matches if found]
    above = [line for line in sample[: sample.index(numbers[0])] if line.strip()]
    header_has_comma = starts and above and re.search(r",\S", above[-1])
    if header_has_comma or are_compact_dates(map(str, starts)):
        return False
    are_distinct = len(starts) >= 3 and len(starts) == len(set(starts))
    count_up = are_distinct and max(starts) - min(starts) <= 1.2 * len(starts)
    if not count_up:
        return True
    if decimal or parse_stamp(str(starts[0])):
        return False
    if starts == list(range(1, len(starts) + 1)):
        place = f"{quoted(numbers[0])} in row {first_row + sample.index(numbers[0])}"
        doubt = f"{place} could be one number, or a row number and a value."
        log.ask(
            "decimal",
            f"{doubt} Say which is the decimal mark with {option('decimal')}.",
        )
    return True


def _has_single_spaces(sample: list[str]) -> bool:
    """Whether a single space parts two cells, as in GISS tables.

    They may be two numbers, or two headings of a year's months and means.
    """
    widths = set()
    for line in sample:
        cells = _split_line(line, "  ")
        for cell in cells:
            words = cell.split()
            if not parse_stamp(cell) and _data_cells(words) == len(words) > 1:
                return True
        if cells == line.split() and _is_data(cells):
            widths.add(len(cells))
    headers = [
        line for line in sample if len(line.split()) > 12 and not re.search(r"\d", line)
    ]
    return any(
        len(line.split()) in widths and line.split() != _split_line(line, "  ")
        for line in headers
    )


def _find_separator(sample: list[str]) -> str:
    """The first separator that is about as good as any other.

    A good one cuts many lines into dates and numbers.
    """
    scores = {
        mark: sum(_data_cells(_split_line(line, mark)) >= 2 for line in sample)
        for mark in _SEPARATORS
    }
    marks = [mark for mark in _SEPARATORS if scores[mark] > 0.6 * max(scores.values())]
    present = [
        mark
        for mark in _SEPARATORS[:4]
        if 2 * sum(mark in line for line in sample) > sum(map(bool, sample))
    ]
    if present and marks and marks[0] in _SPACED_CELL and present[0] != ",":
        return present[0]  # the spaces are within its cells
    if marks[:1] == ["  "] and _has_single_spaces(sample):
        return " "
    return (marks or present or ["\t"])[0]


def _separated_rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    trimmed = (line.rstrip(separator) + "\n" for line in lines)
    reader = csv.reader(trimmed, delimiter=separator, skipinitialspace=True)
    start = 1
    unclosed = (
        "row {} has a quotation mark that is not closed, "
        "or a cell that is far too long. Correct it."
    )
    try:
        for row in reader:
            # A heading may run over several lines, but data may not.
            for line in lines[start : reader.line_num]:
                if _data_cells(_split_line(line, separator)) >= 2 and any(
                    tidy(line) in tidy(cell) for cell in row
                ):
                    raise InputError(unclosed.format(start))
            start = reader.line_num + 1
            yield row
    except csv.Error:
        raise InputError(unclosed.format(start)) from None


def _without_joined_stars(line: str) -> str:
    """A line with spaces for the asterisks that join its cells.

    GISS fills a missing cell with them, up to its neighbours.
    """
    if re.search(r"\d\*{3}|\*{6}", line) and line.lstrip()[:1].isdecimal():
        return line.replace("*", " ")
    return line


def _cell_under(column: re.Match[str], cells: list[re.Match[str]]) -> str:
    """The text of the cell that starts or ends where the column does, if any."""
    for cell in cells:
        if cell.start() == column.start() or cell.end() == column.end():
            return cell[0]
    return ""


def _spaced_rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    """Split text laid out with spaces.

    Nothing marks an empty cell, so a short row must line up with a full one.
    """
    pattern = _SPACED_CELL[separator]
    has_comments = sum(line.startswith("#") for line in lines) > 1
    rows = [
        [cell for cell in row if cell] for row in make_grid(map(pattern.findall, lines))
    ]
    lines = lines[: len(rows)]  # the others are empty
    widths = Counter(len(row) for row in rows[:_SAMPLE_LINES] if _is_data(row))
    width = max(widths, key=lambda count: (widths[count], count), default=1)
    full = ""
    for line, row in zip(lines, rows, strict=True):
        if len(row) == width and _is_data(row):
            full = line
            break
    columns = list(pattern.finditer(full))
    for number, (line, row) in enumerate(zip(lines, rows, strict=True), 1):
        is_comment = has_comments and line.startswith("# ")
        if len(row) == width and not is_comment:
            yield row
        elif is_comment or not _is_data(row):
            yield [line]
        else:
            cells = list(pattern.finditer(line))
            placed = [_cell_under(column, cells) for column in columns]
            lines_up = [text for text in placed if text] == [cell[0] for cell in cells]
            if not lines_up or "  " not in line:
                raise InputError(
                    f"row {number} has {len(row)} cells where others have {width}. "
                    "Write - for each missing value."
                )
            yield placed


def split_text(lines: list[str], decimal: str | None, log: Log) -> tuple[Grid, str]:
    """Return the cells of a text's lines, and the separator between them."""
    log.show((f"row {number}", [line]) for number, line in enumerate(lines, 1))
    text = "\n".join(line.rstrip(_PADDING) for line in lines)
    spaces = sum(1 for _ in islice(re.finditer(" +", text), MAX_CELLS + 1))
    other_separators = max(map(text.count, ",;|\t"))
    if max(spaces, other_separators) >= MAX_CELLS:
        raise too_large(f"more than {MAX_CELLS:,} cells")
    start = next((row for row, line in enumerate(lines) if line), 0)
    sample = [line[:_SAMPLE_WIDTH] for line in lines[start : start + _SAMPLE_LINES]]
    declared = re.fullmatch(r'"?sep=([,;|\t])"?', lines[0], re.IGNORECASE)
    if declared:
        separator = declared[1]
    elif _is_one_column(sample, start + 1, decimal, log):
        separator = "\t"
    else:
        separator = _find_separator(sample)
    if separator in _SPACED_CELL:
        lines = [_without_joined_stars(line) for line in lines]
        rows = _spaced_rows(lines, separator)
    else:
        rows = _separated_rows(lines, separator)
    return make_grid(rows), separator
