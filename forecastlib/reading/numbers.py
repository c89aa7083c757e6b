"""Numbers in English or Indonesian style, and the codes that stand for a missing one."""

import math
import re
from collections.abc import Iterable, Sequence

from forecastlib.errors import InputError
from forecastlib.reading.cells import UNSAVED_FORMULA, StoredNumber
from forecastlib.reading.wording import Log, listed, option, quoted

_MISSING = re.compile(r"|[-–—.*]+|#?n[/.]?a\.?|nan|null|none", re.IGNORECASE)
_UNITS = re.compile(r"(?:rp\.?|idr|usd|us\$|[$€£]) ?| ?%$|(?<=\d)[,.]-$|(?<=\d) ?\*+$", re.IGNORECASE)
_STYLES = {
    name: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[{group} ]\d{{3}})+(?:[{mark}]\d+)?"  # with thousands marks, or else
        rf"|(?:\d+(?:[{mark}]\d+)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?)"  # without, and perhaps with an exponent
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
# 999.9 is the code in GISS station files. The negative ones are usual in other climate records.
_USUAL_CODES = {8888.0, 9999.0, 999.9, -99.9, -99.99, -999.0, -9999.0}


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


def is_text(cell: str) -> bool:
    return not (is_missing(cell) or is_number(cell) or cell == UNSAVED_FORMULA)


def is_measurement(cell: str) -> bool:
    """Whether a cell holds a number other than the zeros and codes with which a form is padded."""
    return is_number(cell) and not {parse_number(cell, decimal) for decimal in _STYLES} & {0, *_USUAL_CODES}


def _evident_marks(cells: Iterable[str]) -> list[str]:
    """The decimal mark of each cell that can be read in one way only."""
    marks = []
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, StoredNumber):
            possible = [decimal for decimal in _STYLES if parse_number(cell, decimal) is not None]
            if len(possible) == 1:
                marks.append(possible[0])
    return marks


def _is_doubtful(cell: str) -> bool:
    return parse_number(cell, "point") != parse_number(cell, "comma")


def decimal_mark(cells: list[str], places: list[str], neighbours: list[str], likely_point: bool, log: Log) -> str:
    """The decimal mark of a series, as its own cells show it, or else the table's other cells."""
    if marks := _evident_marks(cells):
        return max(_STYLES, key=marks.count)
    doubts = [(cell, place) for cell, place in zip(cells, places, strict=True) if _is_doubtful(cell)]
    if not doubts and "column" in log.questions:
        doubts = [(cell, "another series") for cell in neighbours if _is_doubtful(cell)]
    if not doubts:
        return "point"
    if len(elsewhere := set(_evident_marks(neighbours))) == 1:
        return elsewhere.pop()
    cell, place = doubts[0]
    if cell.lower().startswith("rp") and "." in cell:
        return "comma"
    if likely_point:
        log.notices.append(f"{quoted(cell)} is read as decimals. If it is thousands, use {option('decimal', 'comma')}.")
    else:
        doubt = f"{quoted(cell)} in {place} could have thousands or decimals."
        log.ask("decimal", f"{doubt} Say which is the decimal mark with {option('decimal', 'point|comma')}.")
    return "point"


def read_numbers(cells: list[str], places: list[str], decimal: str, codes: list[str], log: Log) -> list[float]:
    """Read the cells of one series, all in one style. Empty cells and the codes are missing values."""
    code_numbers = {parse_number(code, decimal) for code in codes}
    values = []
    unread: dict[str, str] = {}
    for cell, place in zip(cells, places, strict=True):
        value = parse_number(cell, decimal) if cell else math.nan
        if cell == UNSAVED_FORMULA:
            raise InputError(f"{place} has no value.")
        if value is None and is_number(cell):
            raise InputError(
                f"{quoted(cell)} in {place} is not a number with a decimal {decimal}. "
                f"Write all the values in one style, or set {option('decimal', 'point|comma')}."
            )
        if value is None:
            unread.setdefault(cell, f"{quoted(cell)} in {place}")
        values.append(math.nan if value is None or value in code_numbers else value)
    if unread:
        first, *others = unread.values()
        fault = f"{first} is not a number" + (f", nor {listed(others)}" if others else "")
        log.ask("missing", f"{fault}. Correct it, or count it as a missing value with {option('missing', 'TEXT')}.")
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


def blank_codes(values: list[float], places: Sequence[str], declared: set[float], notices: list[str]) -> list[float]:
    """Turn numbers such as 8888 into NaN, where the file declares them as codes or their size shows it."""
    largest = max((abs(value) for value in values if value not in _USUAL_CODES and not math.isnan(value)), default=0)
    for code in sorted(_USUAL_CODES.intersection(values)):
        where = listed(place for place, value in zip(places, values, strict=True) if value == code)
        if abs(code) > 5 * largest or code in declared:
            values = [math.nan if value == code else value for value in values]
            notices.append(
                f"{code:g} is taken as a code for a missing value in {where}. "
                f"If it is a real value, use {option('missing', 'none')}."
            )
        elif abs(code) > largest or code < 0:
            notices.append(
                f"{code:g} is taken as a real value in {where}. If it is a code, use {option('missing', f'{code:g}')}."
            )
    return values
