"""Text files: their encoding and their separator."""

from __future__ import annotations

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from forecastlib.errors import InputError
from forecastlib.reading.cells import MAX_CELLS, MAX_ROWS, Grid, make_grid, tidy, too_large
from forecastlib.reading.dates import parse_stamp
from forecastlib.reading.numbers import is_missing, is_number
from forecastlib.reading.wording import option, quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# In text laid out with spaces, a cell ends either at two spaces or at any space.
_SPACED_CELL = {"  ": re.compile(r"\S+(?: \S+)*"), " ": re.compile(r"\S+")}
_SEPARATORS = ("\t", ";", "|", ",", "  ", " ")
_SAMPLE_LINES, _SAMPLE_WIDTH = 300, 400


def _guess_encoding(content: bytes, notices: list[str]) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", content[1::2]), ("utf-16-be", content[::2])):
        if high_bytes.count(0) > 0.4 * len(content):
            return encoding
    if content.decode("utf-8", "ignore").encode("utf-8") == content:
        return "utf-8"
    encoding = "cp1252"
    # A detector has too little to go on in a table of numbers, so ask it only when the text is not Western.
    if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):
        from charset_normalizer import from_bytes

        best = from_bytes(content[:100_000]).best()
        encoding = best.encoding if best else "latin-1"
    notices.append(f"The text is read as {encoding}. If names look wrong, use {option('encoding', 'NAME')}.")
    return encoding


def decode(content: bytes, encoding: str | None, notices: list[str]) -> str:
    """Return the text of a file, with "\\n" line ends."""
    encoding = encoding or _guess_encoding(content, notices)
    try:
        text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except LookupError:
        raise InputError(f"{option('encoding', quoted(encoding))} is unknown. Try utf-8, utf-16 or cp1252.") from None
    except ValueError:
        raise InputError(f"it is not {encoding} text. Name its encoding with {option('encoding', 'NAME')}.") from None
    if text.startswith("%PDF") or re.search("[\x00-\x08]", text):
        raise InputError("it is neither text nor an Excel workbook. Save the table as CSV or .xlsx.")
    if re.match(r"\s*(?:<[!?a-z]|mime-version:)", text, re.IGNORECASE):
        raise InputError("it is a web page (HTML or XML), whatever its name. Open it in Excel and save it as .xlsx.")
    if re.match(r'\s*(?:\[\s*)?\{\s*"', text):
        raise InputError("it is JSON, not a table. Download the data as CSV or .xlsx.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _data_cells(cells: list[str]) -> int:
    """How many of the cells hold a number, a date or a missing-value mark."""
    return sum(
        bool(cell) and bool(is_number(cell) or parse_stamp(cell) or is_missing(cell)) for cell in map(tidy, cells)
    )


def _split_line(line: str, separator: str) -> list[str]:
    if separator in _SPACED_CELL:
        return _SPACED_CELL[separator].findall(line)
    return next(csv.reader([line[:_SAMPLE_WIDTH]], delimiter=separator, skipinitialspace=True), [])


def _is_one_column(sample: list[str], decimal: str | None) -> bool:
    """Whether a line such as 3,07 is one number. It can also be a year or a row number, and a value."""
    lines = [line for line in sample if re.search(r"\d", line)]
    numbers = [line for line in lines if not re.search(r"\t|\d +[-\d]", line.rstrip()) and is_number(tidy(line))]
    if len(numbers) < 0.6 * len(lines) or not numbers:
        return False
    if decimal == "comma":
        return True
    starts = [int(found[1]) for line in numbers if (found := re.match(r"\s*(\d{1,9}),", line))]
    above = [line for line in sample[: sample.index(numbers[0])] if line.strip()]
    if starts and above and re.search(r"\S,\S", above[-1]):
        return False
    if len(starts) < 3 or len(set(starts)) < len(starts) or max(starts) - min(starts) > 1.2 * len(starts):
        return True
    if decimal or parse_stamp(str(starts[0])):
        return False
    if starts == list(range(1, len(starts) + 1)):
        raise InputError(
            f"{quoted(numbers[0])} in row {sample.index(numbers[0]) + 1} could be one number, or a row number and a "
            f"value. Say which is the decimal mark with {option('decimal', 'point|comma')}."
        )
    return True


def _find_separator(sample: list[str]) -> str:
    """The first separator that cuts about as many lines into dates and numbers as any other does."""
    scores = {mark: sum(_data_cells(_split_line(line, mark)) >= 2 for line in sample) for mark in _SEPARATORS}
    marks = [mark for mark in _SEPARATORS if scores[mark] > 0.6 * max(scores.values())]
    present = [mark for mark in _SEPARATORS[:4] if 2 * sum(mark in line for line in sample) > sum(map(bool, sample))]
    if present and marks and marks[0] in _SPACED_CELL and present[0] != ",":
        return present[0]
    if marks[:1] == ["  "] and any(  # GISS has single spaces between some of its numbers
        not parse_stamp(cell) and _data_cells(cell.split()) == len(cell.split()) > 1
        for line in sample
        for cell in _split_line(line, "  ")
    ):
        return " "
    return (marks or present or ["\t"])[0]


def _separated_rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    start = 1
    unclosed = "row {} has a quotation mark that is not closed, or a cell that is far too long. Correct it."
    try:
        for row in reader:
            for swallowed in lines[start : reader.line_num]:
                if _data_cells(_split_line(swallowed, separator)) >= 2 and any(
                    tidy(swallowed) in tidy(cell) for cell in row
                ):
                    raise InputError(unclosed.format(start))
            start = reader.line_num + 1
            yield row
    except csv.Error:
        raise InputError(unclosed.format(start)) from None


def _spaced_rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    """Split text laid out with spaces. Nothing marks an empty cell, so a short row must line up with a full one."""
    pattern = _SPACED_CELL[separator]

    def is_data(cells: list[str]) -> bool:
        return len(cells) > 1 and _data_cells(cells[:50]) > 0.7 * len(cells[:50])

    rows = make_grid(pattern.findall(line) for line in lines)
    rows = [[cell for cell in row if cell] for row in rows]
    widths = Counter(len(row) for row in rows[:_SAMPLE_LINES] if is_data(row))
    width = max(widths, key=lambda count: (widths[count], count), default=1)
    full = next((line for line, row in zip(lines, rows, strict=True) if len(row) == width and is_data(row)), "")
    columns = list(pattern.finditer(full))
    for number, (line, row) in enumerate(zip(lines, rows, strict=True), 1):
        if len(row) == width:
            yield row
        elif not is_data(row):
            yield [line]
        else:
            cells = list(pattern.finditer(line))
            placed = [
                next((cell[0] for cell in cells if cell.start() == column.start() or cell.end() == column.end()), "")
                for column in columns
            ]
            if [cell for cell in placed if cell] != [cell[0] for cell in cells] or "  " not in line:
                raise InputError(
                    f"row {number} has {len(row)} cells where others have {width}. Write - for each missing value."
                )
            yield placed


def split_text(text: str, decimal: str | None) -> tuple[Grid, str]:
    """Return the cells of a text, and the separator between them."""
    if text.count("\n") > MAX_ROWS:
        raise too_large(f"more than {MAX_ROWS:,} rows")
    if max(*map(text.count, ",;|\t"), sum(1 for _ in islice(re.finditer(" +", text), MAX_CELLS + 1))) > MAX_CELLS:
        raise too_large(f"more than {MAX_CELLS:,} cells")
    lines = text.removesuffix("\n").split("\n")
    sample = [line[:_SAMPLE_WIDTH] for line in lines[:_SAMPLE_LINES]]
    if declared := re.fullmatch(r'"?sep=([,;|\t])"?', lines[0], re.IGNORECASE):
        separator = declared[1]
    else:
        separator = "\t" if _is_one_column(sample, decimal) else _find_separator(sample)
    if separator in _SPACED_CELL:
        # Older GISS tables fill a missing cell with five asterisks, which leaves no space before it.
        return make_grid(_spaced_rows([line.replace("*****", " ****") for line in lines], separator)), separator
    return make_grid(_separated_rows(lines, separator)), separator
