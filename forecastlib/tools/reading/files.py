"""Turn a file or a DataFrame into the sheets that hold the series.

A file's content tells its format.
"""

import re
from dataclasses import replace
from pathlib import Path

import pandas as pd

from forecastlib.errors import InputError
from forecastlib.tools.reading.captions import split_name
from forecastlib.tools.reading.cells import (
    UNSAVED_FORMULA,
    Grid,
    Sheet,
    as_text,
    cell_range,
    make_grid,
    too_large,
)
from forecastlib.tools.reading.dates import YEAR, Stamp
from forecastlib.tools.reading.headings import TIME_HEADING
from forecastlib.tools.reading.numbers import is_number
from forecastlib.tools.reading.text import decode, split_text
from forecastlib.tools.reading.wording import Log, listed, option, quoted
from forecastlib.tools.reading.workbooks import XLS_START, XLSX_START, read_workbook

MAX_FILE_MB = 20
_ROUNDED_YEAR = re.compile(r"(?:1[.,]9|2[.,]0)\d[eE]\+?0*3")
# For each program: its extensions, how its files begin, and how to get a column out of
# it.
_OTHER_PROGRAMS = {
    "Minitab": (
        ".mpx .mwx .mpj .mtw",
        (),
        "choose File > Save Worksheet As, and export it as Excel or CSV",
    ),
    "SPSS": (".sav .zsav .por", (b"$FL2", b"$FL3"), "choose File > Export > Excel"),
    "EViews": (
        ".wf1 .wf2",
        (b"New MicroTSP", b"EViews File"),
        "choose File > Save As, and export it as Excel or CSV",
    ),
    "SAS": (".sas7bdat .xpt", (), "run PROC EXPORT with DBMS=CSV"),
    "MATLAB": (
        ".mat",
        (b"MATLAB 5", b"MATLAB 7"),
        "export it with writematrix(x, 'data.csv')",
    ),
    "LibreOffice": (".ods", (), "choose File > Save As, and export it as .xlsx"),
}


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("it is a folder. Name the file inside it.")
        with path.open("rb") as file:
            content = file.read(MAX_FILE_MB * 2**20 + 1)
    except FileNotFoundError:
        raise InputError(
            "there is no such file. Check its folder, its name and its extension."
        ) from None
    except OSError as error:
        raise InputError(
            f"it cannot be opened ({error.strerror}). Check the name, "
            "and close it in Excel."
        ) from None
    if len(content) > MAX_FILE_MB * 2**20:
        raise too_large(f"more than {MAX_FILE_MB} MB")
    return content


def _refuse_other_programs(content: bytes, extension: str) -> None:
    for program, (extensions, starts, how) in _OTHER_PROGRAMS.items():
        if content.startswith(starts) or extension.lower() in extensions.split():
            raise InputError(
                f"it is a file of {program}'s own, which is not read. In {program}, "
                f"{how}. Or copy the column, with its dates, and paste it into Excel."
            )


def _has_numbers(sheet: Sheet) -> bool:
    """Whether a sheet has at least three numbers near its top."""
    return sum(is_number(cell) for row in sheet.grid[:1000] for cell in row) >= 3


def _date_in_name(sheet: Sheet) -> Stamp:
    stamp, _ = split_name(sheet.name)
    return stamp


def _sheets_to_read(sheets: list[Sheet], log: Log) -> list[Sheet]:
    """The only sheet with numbers, or those named alike but for a year or month."""
    filled = [sheet for sheet in sheets if _has_numbers(sheet)]
    if not filled:
        return [sheet for sheet in sheets if any(map(any, sheet.grid))][:1]
    if len(filled) == 1:
        if len(sheets) > 1:
            log.note(
                f"The sheet is {quoted(filled[0].name)}. "
                "The others have no table of numbers."
            )
        return filled
    dated = [sheet for sheet in filled if any(_date_in_name(sheet))]
    dated.sort(key=_date_in_name)
    other_words = {split_name(sheet.name)[1] for sheet in dated}
    if 2 * len(dated) > len(filled) and len(other_words) == 1:
        joined = listed(quoted(sheet.name) for sheet in dated)
        others = listed(quoted(sheet.name) for sheet in filled if sheet not in dated)
        if others:
            joined += f", but not {others}"
        log.note(
            f"Joined the sheets {joined}. To read just one, use {option('sheet')}."
        )
        return [replace(sheet, is_joined=True) for sheet in dated]
    names = listed(quoted(sheet.name) for sheet in filled)
    log.ask(
        "sheet",
        f"more than one sheet has numbers: {names}. Pick one with {option('sheet')}.",
    )
    return filled[:1]


def _frame_grid(frame: pd.DataFrame) -> Grid:
    """A DataFrame as cells, without the labels 0, 1, 2, ... that pandas made up."""

    def is_made_up(labels: pd.Index) -> bool:
        are_years = all(re.fullmatch(YEAR, str(label)) for label in labels)
        return (
            labels.name is None
            and pd.api.types.is_integer_dtype(labels)
            and (has_dates or not are_years)
        )

    has_dates = any(TIME_HEADING.fullmatch(str(label)) for label in frame.columns)
    index_names = [] if is_made_up(frame.index) else list(frame.index.names)
    if not index_names and frame.shape[1] == 1:
        # With no dates, a name such as 2018 would pass for a value, and an empty end
        # for no value at all.
        name = frame.columns[0]
        heading = name if isinstance(name, str) else "value"
        cells = [[as_text(value) or "-"] for value in frame[name]]
        return make_grid([[heading], *cells])
    rows = []
    if not is_made_up(frame.columns) or (
        index_names and list(frame.columns) == list(range(1, 13))
    ):
        for level in range(frame.columns.nlevels):
            header = list(index_names)
            for label in frame.columns.get_level_values(level):
                is_unnamed = str(label).startswith("Unnamed: ")
                header.append(None if is_unnamed else label)
            rows.append(header)
    for label, *values in frame.itertuples(name=None):
        labels = label if isinstance(label, tuple) else (label,)
        rows.append([*labels[: len(index_names)], *values])
    return make_grid(map(as_text, row) for row in rows)


def _read(
    path: Path, sheet: str | int | None, encoding: str | None, log: Log
) -> list[Sheet] | str:
    """The sheets of a workbook, or the text of any other file."""
    content = _content(path)
    _refuse_other_programs(content, "")
    try:
        if content.startswith((XLSX_START, XLS_START)):
            return [
                Sheet(grid, name=name, file_name=path.stem)
                for name, grid in read_workbook(content, sheet)
            ]
        return decode(content, encoding, log)
    except InputError:
        # The name counts only once the content has failed.
        _refuse_other_programs(content, path.suffix)
        raise


def _keep_only(grid: Grid, rows: range, columns: range) -> Grid:
    """The grid with the other cells emptied.

    They are not cut away, so that rows and columns keep their numbers in messages.
    """
    return [
        [
            cell if row in rows and column in columns else ""
            for column, cell in enumerate(cells)
        ]
        for row, cells in enumerate(grid)
    ]


def _hint_at_excel(sheets: list[Sheet], log: Log) -> None:
    """Note unsaved formulas and rounded years, in case the file is refused."""
    if any(UNSAVED_FORMULA in row for sheet in sheets for row in sheet.grid):
        log.hint = (
            f" It has formulas with no stored value ({UNSAVED_FORMULA}). "
            "Open it in Excel and save it again."
        )
    rounded: list[str] = []
    for row in sheets[0].grid[:100]:
        rounded += filter(_ROUNDED_YEAR.fullmatch, row[:20])
    if rounded:
        log.hint += (
            f" If {rounded[0]} is a year, it has been rounded. In Excel, "
            "give its cells the format General."
        )


def load_sheets(
    source: Path | pd.DataFrame,
    sheet: str | int | None,
    encoding: str | None,
    decimal: str | None,
    cells: str | None,
    log: Log,
) -> list[Sheet]:
    """Return the sheet to read, or the sheets to join.

    Cells outside the range are emptied.
    """
    rows, columns = cell_range(cells)
    if isinstance(source, pd.DataFrame):
        sheets = [Sheet(_frame_grid(source))]
    else:
        content = _read(source, sheet, encoding, log)
        if isinstance(content, str):
            all_lines = enumerate(content.split("\n"))
            lines = [line if row in rows else "" for row, line in all_lines]
            grid, separator = split_text(lines, decimal, log)
            sheets = [Sheet(grid, separator, file_name=source.stem)]
        else:
            sheets = content
    if sheet is not None and not sheets[0].name:
        raise InputError(
            f"it is not a workbook and has no sheets. Leave out {option('sheet')}."
        )

    sheets = [replace(one, grid=_keep_only(one.grid, rows, columns)) for one in sheets]
    sheets = _sheets_to_read(sheets, log)
    grid = sheets[0].grid if sheets else []
    if not any(cell.strip(",;") for row in grid for cell in row):
        if cells:
            raise InputError(f"the range {cells} is empty.")
        raise InputError("it is empty. Download or save it again.")
    _hint_at_excel(sheets, log)
    if len(grid[0]) == 1 and not any(is_number(row[0]) for row in grid):
        # Excel puts whole lines in column A when it opens a CSV file that has another
        # country's separator.
        grid, separator = split_text([row[0] for row in grid], decimal, log)
        sheets = [replace(sheets[0], grid=grid, separator=separator)]
    log.show((f"row {number}", row) for number, row in enumerate(grid, 1))
    return sheets
