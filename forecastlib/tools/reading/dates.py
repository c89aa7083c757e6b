"""Dates and parts of dates, in English or Indonesian."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

_MONTH_NAMES = (
    "jan january januari djanuari",
    "feb february februari peb pebruari febr",
    "mar march maret mrt",
    "apr april",
    "may mei",
    "jun june juni djuni",
    "jul july juli djuli",
    "aug august agustus agu ags agt agus agust agst",
    "sep sept september",
    "oct october okt oktober",
    "nov november nop nopember",
    "dec december des desember",
)
MONTHS = {
    name: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
}
QUARTERS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "1": 1, "2": 2, "3": 3, "4": 4}
YEAR = r"(?:1[7-9]|2[01])\d\d"

_WEEKDAY = (
    r"^(?:senin|selasa|rabu|kamis|jum'?at|sabtu|minggu|ahad|"
    r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*),? "
)
# Indonesia writes 16.00.00.
_TIME = r"\d\d?:\d\d(?::[\d.]+)?|\d\d?\.\d\d\.\d\d|(?<=[-/]\d{4} )\d\d?\.\d\d"
_CLOCK = rf"(?:t|,? )(?:{_TIME}) ?(?:[ap]m|z|utc|wib|wita?|[-+]\d\d:?\d\d)?$"
_FOOTNOTE = r" ?\*+\)?$| \d\)$| ?\([a-z]\)$| \[yr\d+\]$|(?<=^\d{4}) ?(?:x+|[epr])\)?$"
_LIST_NUMBER = r"^\d\d?\. (?=[a-z/ ]+$)"  # BPS writes "05. M e i"
_DECORATION = re.compile(
    f"{_WEEKDAY}|{_CLOCK}|{_FOOTNOTE}|"
    rf"^'|^tahun |^bulan |^(?:t\.?a\.?|fy) ?(?=\d)|{_LIST_NUMBER}"
)
_YEAR = rf"(?P<year>{YEAR})"
_MONTH = r"(?P<month>0?[1-9]|1[0-2])"
_DAY = r"(?P<day>0?[1-9]|[1-3]\d)"
_QUARTER = (
    r"(?:triwulan|triw|trw|tw|kuartal|kwartal|quarter|qtr|[qkt])"
    r"\W*(?P<quarter>iv|i{1,3}|[1-4])"
)
_ROMAN = r"(?P<quarter>iv|i{1,3})"
_TWO_YEARS = re.compile(rf"(?<!\d)({YEAR}) ?[-–/] ?({YEAR}|\d\d)(?![-/]?\d)")
_SPELLINGS = {  # an example of each, and its pattern in lower case
    "2018": rf"{_YEAR}(?:[.,]0+)?",
    "2018-01-31": rf"{_YEAR}([-/. ]){_MONTH}\2{_DAY}",
    "2018-01 or 2018M01": rf"{_YEAR}(?:[-/: ]| ?m){_MONTH}",
    "01/2018": rf"{_MONTH}[-/ ]{_YEAR}",
    "2018Q1 or Q1": rf"(?:{_YEAR}\W*)?{_QUARTER}",
    "Triwulan I 2018": rf"{_QUARTER}\W+(?:tahun )?{_YEAR}",
    "2018-IV": rf"{_YEAR}\W{_ROMAN}",
    "IV/2018": rf"{_ROMAN}\W{_YEAR}",
}


class Stamp(NamedTuple):
    """What a cell says about time. Zero means that it does not give that part."""

    year: int = 0
    quarter: int = 0
    month: int = 0
    day: int = 0
    # 01/02/2018 is held as day-first until the whole column settles it.
    either_order: bool = False
    short_year: bool = False
    split_year: bool = False  # 2000/2001: held as 2000 until its months are known

    @property
    def unit(self) -> str:
        """The finest part that it gives: "D", "M", "Q" or "Y"."""
        if self.day or self.either_order:
            return "D"
        if self.month:
            return "M"
        if self.quarter:
            return "Q"
        return "Y"

    @property
    def lacks_month(self) -> bool:
        """Whether this is just a day's number, as on a rain gauge's form."""
        return bool(self.day) and not (self.month or self.either_order)

    def __str__(self) -> str:
        if self.either_order:
            return f"date {self.day}/{self.month}/{self.year}"
        if self.year and self.month and self.day:
            return f"{self.year}-{self.month:02}-{self.day:02}"
        if self.year and self.month:
            return f"{self.year}-{self.month:02}"
        return " ".join(
            f"{name} {number}"
            for name, number in zip(self._fields, self[:4], strict=False)
            if number
        )

    def plus(self, other: "Stamp | None") -> "Stamp":
        """This stamp, with the parts that it lacks taken from the other."""
        if not other:
            return self
        parts = zip(self, other, strict=True)
        return Stamp._make(mine or theirs for mine, theirs in parts)

    def first_day(self, order: str = "day-first") -> date | None:
        """The day on which its period begins, or None if there is no such day."""
        if self.either_order and order == "day-first":
            month = self.month
            day = self.day
        elif self.either_order:
            month = self.day
            day = self.month
        else:
            quarter = max(self.quarter, 1)
            month = self.month or 3 * quarter - 2
            day = max(self.day, 1)
        try:
            return date(self.year, month, day)
        except ValueError:
            return None


def _full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 4:
        return year
    if year < 50:
        return 2000 + year
    return 1900 + year


def _with_month_name(text: str) -> Stamp | None:
    """Read "Jan", "Jan-18", "31 Januari 2018" or "January 31st, 2018".

    BPS also writes "M e i" and "Maret/March".
    """
    joined = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|(?<=\b[a-z]) (?=[a-z]\b)", "", text)
    words = re.findall(r"[a-z]+|\d+", joined)
    months = {MONTHS.get(word, 0) for word in words if not word.isdecimal()}
    if len(months) != 1 or 0 in months or not re.fullmatch(r"[a-z0-9 ,./'_-]+", text):
        return None
    month = months.pop()
    numbers = [word for word in words if word.isdecimal()]
    if not numbers:
        return Stamp(month=month)
    if len(numbers[0]) == 4:
        year = numbers.pop(0)
    else:
        year = numbers.pop()
    day = " ".join(numbers)
    if not re.fullmatch(rf"{YEAR}|\d\d", year):
        return None
    if not re.fullmatch(r"|0?[1-9]|[1-3]\d", day):
        return None
    return Stamp(_full_year(year), 0, month, int(day or "0"), short_year=len(year) == 2)


def split_year_in(text: str) -> str:
    """The part of a text that is like 2000/2001, 2000/01 or 2000-2001, if any."""
    for found in _TWO_YEARS.finditer(text):
        next_year = str(int(found[1]) + 1)
        if next_year.endswith(found[2]):
            return found[0]
    return ""


@lru_cache(maxsize=65536)
def parse_stamp(cell: str) -> Stamp | None:
    """Read a whole cell as a date, month, quarter or year.

    Return None for anything else.
    """
    if not 0 < len(cell) < 50:
        return None
    text = _DECORATION.sub("", cell.casefold())
    text = re.sub(r"(?<=\d) ?([-/]) ?(?=\d)", r"\1", text)  # PIHPS has 02/ 01/ 2023
    for pattern in _SPELLINGS.values():
        found = re.fullmatch(pattern, text)
        if found:
            parts = found.groupdict(default="0")
            return Stamp(
                year=int(parts.get("year", "0")),
                quarter=QUARTERS.get(parts.get("quarter", ""), 0),
                month=int(parts.get("month", "0")),
                day=int(parts.get("day", "0")),
            )
    # 2000/01 was taken for a month above.
    if re.fullmatch(rf"{YEAR}/\d+", text) and split_year_in(text):
        return Stamp(int(text[:4]), split_year=True)
    found = re.fullmatch(rf"(\d\d?)([-/. ])(\d\d?)\2({YEAR}|\d\d)", text)  # 01/02/2018
    if found:
        day, _, month, year = found.groups()
        return Stamp(
            year=_full_year(year),
            month=int(month),
            day=int(day),
            either_order=True,
            short_year=len(year) == 2,
        )
    found = re.fullmatch(rf"({YEAR})-?w(\d\d)", text)
    if found:
        return _iso_stamp(f"{found[1]}-W{found[2]}-7")  # a week goes by its last day
    return _with_month_name(text)


def _iso_stamp(text: str) -> Stamp | None:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        return None
    return Stamp(day.year, 0, day.month, day.day)


def number_as_date(cell: str) -> Stamp | None:
    """Read 201801, 20180131 or Excel's count of days, 43131.

    Only its column shows that it is a date.
    """
    found = re.fullmatch(rf"({YEAR})\.?(0[1-9]|1[0-2])", cell)
    if found:
        return Stamp(int(found[1]), month=int(found[2]))
    found = re.fullmatch(r"([1-6]\d{4})(?:[.,]\d+)?", cell)
    if found:
        day = date(1899, 12, 30) + timedelta(int(found[1]))
        return _iso_stamp(str(day))
    if re.fullmatch(rf"{YEAR}\d{{4}}", cell):
        return _iso_stamp(cell)
    return None


def are_compact_dates(cells: Iterable[str]) -> bool:
    """Whether a dozen numbers or more are all like 201801 or 20180131.

    No measurements are, whatever their heading.
    """
    distinct = set(cells)
    return len(distinct) >= 12 and all(
        re.fullmatch(r"\d{6}|\d{8}", cell) and number_as_date(cell) for cell in distinct
    )


def dotted_year(cell: str) -> Stamp | None:
    """Read a year that was given a thousands mark, as in 2.018.

    It may be 2.02, once Excel has taken 2.020 for a fraction.
    """
    found = re.fullmatch(r"([12])[., ](\d{2,3})", cell)
    return parse_stamp(found[1] + found[2].ljust(3, "0")) if found else None


def day_of_year(year: int, number: int) -> Stamp:
    day = date(year, 1, 1) + timedelta(number - 1)
    if day.year != year:
        return Stamp(year, 0, 12, 32)  # refused as no date
    return Stamp(year, 0, day.month, day.day)
