"""Numbers in English or Indonesian style, and the codes for a missing one."""

import math
import re

from forecastlib.tools.reading.cells import UNSAVED_FORMULA, StoredNumber

_MISSING = re.compile(r"|[-–—.*]+|#?n[/.]?a\.?|nan|null|none", re.IGNORECASE)
_CURRENCY = re.compile(r"(rp\.?|idr|usd|us\$|[$€£]) ?", re.IGNORECASE)
_MARKS = re.compile(r" ?%$|(?<=\d)[,.]-$|(?<=\d) ?\*+$")
# Only known words are units: "11 Aceh" is a region, "31 Mar" a date, and 150.2M is in
# millions.
_MEASURE_WORDS = (
    r"mm|milimeter|cm|(?-i:m)|meters?|metres?|km|inch(?:es)?|inci|in|ft|"
    r"[ck]?m[23]|ha|hektare?|"
    r"mg|[μu]g|(?-i:g)|gr|grams?|kg|kilogram|kw|kuintal|kwintal|tons?|tonnes?|oz|lbs?|"
    r"ml|(?-i:l)|lt|ltr|liters?|litres?|barel|barrels?|[°o] ?[cf]|°|c|derajat|celsius|"
    r"[kmg]wh?|watt|hpa|mb|mbar|knots?|mph|ppm|ppb|"
    r"persen|percent|poin|points?|rupiah|dolar|dollars?|"
    r"orang|org|jiwa|people|persons?|penumpang|pengunjung|wisatawan|"
    r"siswa|mahasiswa|pasien|kasus|cases?|"
    r"units?|buah|pcs|ekor|butir|lembar|botol|dus|sak|karung|kali|"
    r"hari|days?|jam|hours?|"
    r"ribu|rb|juta|jt|mil[iy]ar|triliun|thousand|million|billion"
)
MEASURE = re.compile(
    rf"(?:{_MEASURE_WORDS})(?: (?:{_MEASURE_WORDS}))?(?: ?/ ?[a-z]+[23]?)?\.?",
    re.IGNORECASE,
)
_ENDS_IN_MEASURE = re.compile(rf"(?<=\d) ?({MEASURE.pattern})\**$", re.IGNORECASE)
_SAME_UNIT = {
    "rp": "Rp",
    "idr": "Rp",
    "rupiah": "Rp",
    "usd": "$",
    "us$": "$",
    "persen": "%",
    "percent": "%",
}
_STYLES = {
    name: re.compile(
        # With thousands marks, or else
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[{group} ]\d{{3}})+(?:[{mark}]\d+)?"
        # without, and perhaps with an exponent.
        rf"|(?:\d+(?:[{mark}]\d+)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?)"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
# 999.9 is the code in GISS station files. The negative ones are usual in other climate
# records.
USUAL_CODES = {8888.0, 9999.0, 999.9, -99.9, -99.99, -999.0, -9999.0}


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def _is_bare(cell: str) -> bool:
    """Whether a cell has only digits and their marks.

    Most cells do, and looking in them for a unit would double the time.
    """
    return not cell.strip("0123456789.,-/")


def has_measure(cell: str) -> bool:
    """Whether a cell is like "120 mm".

    That may also be a heading, or the size of a product.
    """
    return (
        not _is_bare(cell) and bool(_ENDS_IN_MEASURE.search(cell)) and is_number(cell)
    )


def unit_in(cell: str) -> str:
    """The currency, per cent sign or measure written with a number, in one spelling."""
    if _is_bare(cell):
        return ""
    written = (
        _CURRENCY.findall(cell) + _ENDS_IN_MEASURE.findall(cell) + re.findall("%", cell)
    )
    units = [unit.lower().rstrip(".") for unit in written]
    return "".join(_SAME_UNIT.get(unit, unit) for unit in units).replace(" ", "")


def parse_number(cell: str, decimal: str) -> float | None:
    """Read a cell with the decimal mark "point" or "comma".

    Return None if it is no such number.
    """
    if isinstance(cell, StoredNumber):
        decimal = "point"
    text = cell
    if not _is_bare(cell):
        text = _CURRENCY.sub("", _ENDS_IN_MEASURE.sub("", cell))
    text = _MARKS.sub("", text).replace("−", "-").replace("–", "-")
    if not _STYLES[decimal].fullmatch(text):
        return None
    if decimal == "point":
        text = text.replace(",", "")
    else:
        text = text.replace(".", "").replace(",", ".")
    number = float(text.replace(" ", ""))
    return number if math.isfinite(number) else None


def is_number(cell: str) -> bool:
    if not 0 < len(cell) < 100:
        return False
    return any(parse_number(cell, decimal) is not None for decimal in _STYLES)


def is_text(cell: str) -> bool:
    return not (is_missing(cell) or is_number(cell) or cell == UNSAVED_FORMULA)


def is_measurement(cell: str) -> bool:
    """Whether a cell holds a number other than the zeros and codes that pad a form."""
    if not is_number(cell):
        return False
    readings = {parse_number(cell, decimal) for decimal in _STYLES}
    return readings.isdisjoint({0, *USUAL_CODES})
