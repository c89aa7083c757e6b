"""Numbers in English or Indonesian style, and the codes that stand for a missing one."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

from forecastlib.errors import InputError
from forecastlib.reading.cells import StoredNumber
from forecastlib.reading.wording import listed, option, quoted

_MISSING = re.compile(r"|[-–—.*]+|#?n[/.]?a\.?|nan|null|none", re.IGNORECASE)
_UNITS = re.compile(r"(?:rp\.?|idr|usd|us\$|[$€£]) ?| ?%$|(?<=\d)[,.]-$|(?<=\d) ?\*+$", re.IGNORECASE)
_STYLES = {
    name: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group} ]\d{{3}})+|\d+)(?:[{mark}]\d+)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_BMKG_CODES = {8888.0, 9999.0}
# 999.9 is the code in GISS station files. The negative ones are usual in other climate records.
_USUAL_CODES = _BMKG_CODES | {999.9, -99.9, -999.0, -9999.0}


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def parse_number(cell: str, decimal: str) -> float | None:
    """Read a cell with the decimal mark "point" or "comma". Return None if it is no such number."""
    if isinstance(cell, StoredNumber):
        decimal = "point"
    text = _UNITS.sub("", cell).replace("−", "-").replace("–", "-")
    if not _STYLES[decimal].fullmatch(text):
        return None
    text = text.replace(",", "") if decimal == "point" else text.replace(".", "").replace(",", ".")
    number = float(text.replace(" ", ""))
    return number if math.isfinite(number) else None


def is_number(cell: str) -> bool:
    return 0 < len(cell) < 100 and any(parse_number(cell, decimal) is not None for decimal in _STYLES)


def _evident_marks(cells: Iterable[str]) -> list[str]:
    """The decimal mark of each cell that can be read in one way only."""
    marks = []
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, StoredNumber):
            possible = [decimal for decimal in _STYLES if parse_number(cell, decimal) is not None]
            if len(possible) == 1:
                marks.append(possible[0])
    return marks


def _decimal_mark(cells: Sequence[str], places: Sequence[str], neighbours: Iterable[str]) -> str:
    if marks := _evident_marks(cells):
        return max(_STYLES, key=marks.count)
    for cell, place in zip(cells, places, strict=True):
        if parse_number(cell, "point") != parse_number(cell, "comma"):
            if len(elsewhere := set(_evident_marks(neighbours))) == 1:
                return elsewhere.pop()
            if cell.lower().startswith("rp") and "." in cell:
                return "comma"
            raise InputError(
                f"{quoted(cell)} in {place} could have thousands or decimals. "
                f"Say which is the decimal mark with {option('decimal', 'point|comma')}."
            )
    return "point"


def read_numbers(
    cells: Sequence[str], places: Sequence[str], neighbours: Iterable[str], decimal: str | None, codes: Sequence[str]
) -> list[float]:
    """Read the cells of one series, all in one style. The table's other cells can show which style it is."""
    code_texts = {code.casefold() for code in codes}
    cells = ["" if is_missing(cell) or cell.casefold() in code_texts else cell for cell in cells]
    decimal = decimal or _decimal_mark(cells, places, neighbours)
    code_numbers = {parse_number(code, decimal) for code in codes}
    values = []
    for cell, place in zip(cells, places, strict=True):
        value = parse_number(cell, decimal) if cell else math.nan
        if value is None and is_number(cell):
            raise InputError(
                f"{quoted(cell)} in {place} is not a number with a decimal {decimal}. "
                f"Write all the values in one style, or set {option('decimal', 'point|comma')}."
            )
        if value is None:
            raise InputError(
                f"{quoted(cell)} in {place} is not a number. "
                f"Correct it, or count it as a missing value with {option('missing', 'TEXT')}."
            )
        values.append(math.nan if value in code_numbers else value)
    _check_not_half_converted(cells, values, places)
    return values


def _check_not_half_converted(cells: Sequence[str], values: list[float], places: Sequence[str]) -> None:
    """Given another country's 1.234,5 and 1.250, Excel keeps the first as text and stores the second as 1.25."""
    stored = {i for i, cell in enumerate(cells) if isinstance(cell, StoredNumber)}
    typed = [value for i, value in enumerate(values) if i not in stored and value >= 1000]
    low, high = min(typed, default=0) / 2, max(typed, default=0) * 2
    for i in sorted(stored):
        if values[i] % 1 and values[i] < low / 10 and low < 1000 * values[i] < high:
            raise InputError(
                f"{cells[i]} in {places[i]} stands among thousands that are stored as text, so Excel may have taken a "
                "thousands mark for a decimal mark. Use the file as it was downloaded, or correct the values."
            )


def blank_codes(values: list[float], places: Sequence[str], from_bmkg: bool, notices: list[str]) -> list[float]:
    """Turn numbers such as 8888 into NaN, where the source or their size shows that they are codes."""
    largest = max((abs(value) for value in values if value not in _USUAL_CODES and not math.isnan(value)), default=0)
    for code in sorted(_USUAL_CODES.intersection(values)):
        where = listed(place for place, value in zip(places, values, strict=True) if value == code)
        if abs(code) > 5 * largest or (from_bmkg and code in _BMKG_CODES):
            values = [math.nan if value == code else value for value in values]
            notices.append(
                f"{code:g} is taken as a code for a missing value in {where}. "
                f"If it is a real value, use {option('missing', 'none')}."
            )
        elif abs(code) > largest:
            notices.append(
                f"{code:g} is taken as a real value in {where}. If it is a code, use {option('missing', f'{code:g}')}."
            )
    return values
