"""Writing tables as CSV and HTML. Text from a user's file stays text in each."""

import html
from pathlib import Path

import pandas as pd

from forecastlib.course.writing import write_all


def _has_labels(table: pd.DataFrame) -> bool:
    """Whether the rows have labels, and not just numbers that count them."""
    is_unnamed = table.index.names == [None]
    return not (is_unnamed and pd.api.types.is_integer_dtype(table.index))


def _inert(cell: object) -> object:
    """The cell, with a quote in front if a spreadsheet would run it as a formula."""
    if not isinstance(cell, str):
        return cell
    if not cell.lstrip().startswith(("=", "+", "-", "@")):
        return cell
    is_number = pd.notna(pd.to_numeric(cell, errors="coerce"))
    if is_number:
        return cell
    return f"'{cell}"


def csv_bytes(table: pd.DataFrame, digits: int = 7) -> bytes:
    """The table as the content of a CSV file, with `digits` significant digits."""
    if _has_labels(table):
        table = table.reset_index()
    table = table.rename(columns=_inert)
    table = table.map(_inert)
    text = table.to_csv(index=False, float_format=f"%.{digits}g", lineterminator="\n")
    if text.isascii():
        return text.encode("ascii")
    # Excel garbles curly quotes and accents unless a byte-order mark tells it that
    # the file is UTF-8.
    return text.encode("utf-8-sig")


def write_csv(table: pd.DataFrame, path: Path, digits: int = 7) -> None:
    write_all({Path(path): csv_bytes(table, digits)})


def _needs_decimals(value: object) -> bool:
    """Whether this is a number that is neither whole nor very large."""
    if not isinstance(value, float) or pd.isna(value):
        return False
    return not value.is_integer() and abs(value) < 10_000


def _cell_text(value: object, digits: int) -> str:
    if value is True:
        return "yes"
    if value is False:
        return "no"
    if not isinstance(value, float):
        return str(value)
    if pd.isna(value):
        return "–"
    return f"{value:.{digits}f}"


def _column_text(column: pd.Series, digits: int) -> list[str]:
    """The cells as text: all with `digits` decimals, or none if no cell needs them."""
    values = column.tolist()
    if not any(_needs_decimals(value) for value in values):
        digits = 0
    return [_cell_text(value, digits) for value in values]


def to_html(table: pd.DataFrame, digits: int = 3, caption: str = "") -> str:
    """The table as HTML, rounded and uncut, with `caption` in small print below."""
    columns = {}  # by number, because two may have the same name
    for number, (_, column) in enumerate(table.items()):
        columns[number] = _column_text(column, digits)
    as_text = pd.DataFrame(columns, index=table.index)
    as_text.columns = table.columns
    with pd.option_context("display.max_colwidth", None):
        markup = as_text.to_html(index=_has_labels(table), border=0)

    # Without these classes, Jupyter would set whatever lies between two dollar signs
    # as mathematics.
    classes = "tex2jax_ignore mathjax_ignore"
    markup = f'<div class="{classes}" style="overflow-x: auto">{markup}</div>'
    if caption:
        markup += f"<p><small><em>{html.escape(caption.strip())}</em></small></p>"
    return markup
