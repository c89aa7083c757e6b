"""Numbers in English or Indonesian style, and the codes that stand for a missing one."""

import math
import re

from forecastlib.tools.reading.cells import UNSAVED_FORMULA, StoredNumber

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
USUAL_CODES = {8888.0, 9999.0, 999.9, -99.9, -99.99, -999.0, -9999.0}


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
    return is_number(cell) and not {parse_number(cell, decimal) for decimal in _STYLES} & {0, *USUAL_CODES}
