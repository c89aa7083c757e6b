"""Dates and parts of dates, in English or Indonesian."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from dateutil import parser

from forecastlib.errors import InputError
from forecastlib.reading.wording import Log, option, quoted

_MONTH_NAMES = (
    "jan january januari djanuari, feb february februari peb pebruari febr, mar march maret mrt, apr april, "
    "may mei, jun june juni djuni, jul july juli djuli, aug august agustus agu ags agt agus agust agst, "
    "sep sept september, oct october okt oktober, nov november nop nopember, dec december des desember"
)
MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES.split(","), 1) for name in names.split()}
QUARTERS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "1": 1, "2": 2, "3": 3, "4": 4}
YEAR = r"(?:1[7-9]|2[01])\d\d"

_ORDER_OPTION = option("dates", "day-first|month-first")
_WEEKDAY = r"^(?:senin|selasa|rabu|kamis|jum'?at|sabtu|minggu|ahad|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*),? "
_TIME = r"\d\d?:\d\d(?::[\d.]+)?|\d\d?\.\d\d\.\d\d|(?<=[-/]\d{4} )\d\d?\.\d\d"  # Indonesia writes 16.00.00
_CLOCK = rf"(?:t|,? )(?:{_TIME}) ?(?:[ap]m|z|utc|wib|wita?|[-+]\d\d:?\d\d)?$"
_FOOTNOTE = r" ?\*+\)?$| \d\)$| ?\([a-z]\)$| \[yr\d+\]$"
_LIST_NUMBER = r"^\d\d?\. (?=[a-z/ ]+$)"  # BPS writes "05. M e i"
_DECORATION = re.compile(f"{_WEEKDAY}|{_CLOCK}|{_FOOTNOTE}|^'|^tahun |^bulan |{_LIST_NUMBER}")
_QUARTER = re.compile(
    rf"(?:({YEAR})\W*)?(?:triwulan|triw|trw|tw|kuartal|kwartal|quarter|qtr|[qkt])\W*(iv|i{{1,3}}|[1-4])"
    rf"(?:\W+(?:tahun )?({YEAR}))?"
)


class Stamp(NamedTuple):
    """What a cell says about time. Zero means that it does not give that part."""

    year: int = 0
    quarter: int = 0
    month: int = 0
    day: int = 0
    either_order: bool = False  # 01/02/2018: held as day-first until the whole column settles it
    short_year: bool = False

    @property
    def unit(self) -> str:
        return "D" if self.day or self.either_order else "M" if self.month else "Q" if self.quarter else "Y"

    @property
    def lacks_month(self) -> bool:
        """Whether this is just the number of a day, as down the side of a rain gauge's form."""
        return bool(self.day) and not (self.month or self.either_order)

    def __str__(self) -> str:
        if self.either_order:
            return f"date {self.day}/{self.month}/{self.year}"
        if self.year and self.month:
            return f"{self.year}-{self.month:02}" + (f"-{self.day:02}" if self.day else "")
        return " ".join(f"{name} {number}" for name, number in zip(self._fields, self[:4], strict=False) if number)

    def plus(self, other: "Stamp | None") -> "Stamp":
        """This stamp, with the parts that it lacks taken from the other."""
        return Stamp._make(mine or theirs for mine, theirs in zip(self, other, strict=True)) if other else self

    def first_day(self, order: str = "day-first") -> date | None:
        month, day = self.month or 3 * (self.quarter or 1) - 2, self.day or 1
        if self.either_order:
            month, day = (self.month, self.day) if order == "day-first" else (self.day, self.month)
        try:
            return date(self.year, month, day)
        except ValueError:
            return None


def _full_year(digits: str) -> int:
    return int(digits) + (0 if len(digits) == 4 else 2000 if int(digits) < 50 else 1900)


def _with_month_name(text: str) -> Stamp | None:
    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|(?<=\b[a-z]) (?=[a-z]\b)", "", text))
    months = {MONTHS.get(word, 0) for word in words if not word.isdecimal()}  # BPS writes "Maret/March"
    if len(months) != 1 or 0 in months or not re.fullmatch(r"[a-z0-9 ,./'_-]+", text):
        return None
    month, numbers = months.pop(), [word for word in words if word.isdecimal()]
    if not numbers:
        return Stamp(month=month)
    year = numbers.pop(0 if len(numbers[0]) == 4 else -1)
    if not re.fullmatch(rf"{YEAR}|\d\d", year) or not re.fullmatch(r"|0?[1-9]|[1-3]\d", " ".join(numbers)):
        return None
    return Stamp(_full_year(year), 0, month, int(numbers[0]) if numbers else 0, short_year=len(year) == 2)


@lru_cache(maxsize=65536)
def parse_stamp(cell: str) -> Stamp | None:
    """Read a whole cell as a date, month, quarter or year. Return None for anything else."""
    if not 0 < len(cell) < 50:
        return None
    text = re.sub(r"(?<=\d) ?([-/]) ?(?=\d)", r"\1", _DECORATION.sub("", cell.casefold()))  # PIHPS has 02/ 01/ 2023
    if re.fullmatch(rf"{YEAR}(?:[.,]0)?", text):
        return Stamp(int(text[:4]))
    if found := re.fullmatch(rf"({YEAR})([-/. ])(0?[1-9]|1[0-2])\2(0?[1-9]|[1-3]\d)", text):
        return Stamp(int(found[1]), 0, int(found[3]), int(found[4]))
    if found := re.fullmatch(rf"(\d\d?)([-/. ])(\d\d?)\2({YEAR}|\d\d)", text):
        return Stamp(_full_year(found[4]), 0, int(found[3]), int(found[1]), True, len(found[4]) == 2)
    if found := re.fullmatch(rf"({YEAR})(?:[-/: ]| ?m)(0?[1-9]|1[0-2])", text):
        return Stamp(int(found[1]), month=int(found[2]))
    if found := re.fullmatch(rf"(0?[1-9]|1[0-2])[-/ ]({YEAR})", text):
        return Stamp(int(found[2]), month=int(found[1]))
    if found := _QUARTER.fullmatch(text):
        return Stamp(int(found[1] or found[3] or 0), QUARTERS[found[2]])
    if found := re.fullmatch(rf"({YEAR})\W(iv|i+)|(iv|i+)\W({YEAR})", text):
        return parse_stamp(f"{found[1] or found[4]} Q{found[2] or found[3]}")
    if re.fullmatch(rf"{YEAR}-?w\d\d", text):
        return _iso_stamp(text.upper() + ("-7" if "-" in text else "7"))
    return _with_month_name(text)


def _iso_stamp(text: str) -> Stamp | None:
    try:
        moment = parser.isoparse(text)
    except (ValueError, OverflowError):
        return None
    return Stamp(moment.year, 0, moment.month, moment.day) if len(text) >= 8 and re.match(YEAR, text) else None


def number_as_date(cell: str) -> Stamp | None:
    """Read 201801, 20180131 or Excel's count of days, 43131. Only its column shows that it is a date."""
    if found := re.fullmatch(rf"({YEAR})\.?(0[1-9]|1[0-2])", cell):
        return Stamp(int(found[1]), month=int(found[2]))
    if found := re.fullmatch(r"([1-6]\d{4})(?:[.,]\d+)?", cell):
        day = date(1899, 12, 30) + timedelta(int(found[1]))
        return Stamp(day.year, 0, day.month, day.day)
    return _iso_stamp(cell)


def are_compact_dates(cells: Iterable[str]) -> bool:
    """Whether a dozen numbers or more are all like 201801 or 20180131. No measurements are, whatever their heading."""
    distinct = set(cells)
    return len(distinct) >= 12 and all(re.fullmatch(r"\d{6}|\d{8}", cell) and number_as_date(cell) for cell in distinct)


def dotted_year(cell: str) -> Stamp | None:
    """Read a year that was given a thousands mark: 2.018, or 2.02 once Excel has taken 2.020 for a fraction."""
    found = re.fullmatch(r"([12])[., ](\d{2,3})", cell)
    return parse_stamp(found[1] + found[2].ljust(3, "0")) if found else None


def day_of_year(year: int, number: int) -> Stamp:
    day = date(year, 1, 1) + timedelta(number - 1)
    return Stamp(year, 0, day.month, day.day) if day.year == year else Stamp(year, 0, 12, 32)  # refused as no date


def _steps(days: Sequence[date]) -> list[int]:
    return [(later - earlier).days for earlier, later in pairwise(days)]


def in_order(days: Sequence[date]) -> bool:
    """Whether the dates run oldest first or newest first."""
    return len({step > 0 for step in _steps(days) if step}) <= 1


def _is_even(days: Sequence[date]) -> bool:
    steps = [abs(step) for step in _steps(days) if step] or [0]
    return in_order(days) and max(steps) <= 6 * min(steps) + 14


def _swapped_back(labels: Sequence[str], days: list[date]) -> list[date] | None:
    """Excel with American settings stores 05/01/2018 as 1 May. Undo that, if only then the dates run in order."""
    swapped = [
        day.replace(month=day.day, day=day.month) if day.day <= 12 and label.startswith(str(day)) else day
        for label, day in zip(labels, days, strict=True)
    ]
    is_better = (in_order(swapped) and not in_order(days)) or (_is_even(swapped) and not _is_even(days))
    return swapped if is_better and len(days) > 12 else None


def read_days(
    stamps: Sequence[Stamp], labels: Sequence[str], places: Sequence[str], order: str | None, log: Log
) -> list[date]:
    """Return the first day of each stamp, with one order of day and month for the whole file."""
    orders = [order] if order else ["day-first", "month-first"]
    attempts = {name: [stamp.first_day(name) for stamp in stamps] for name in orders}
    valid = {name: [day for day in days if day] for name, days in attempts.items() if None not in days}
    if not valid:
        closest = min(orders, key=lambda name: attempts[name].count(None))
        bad = attempts[closest].index(None)
        problem = f"{quoted(labels[bad])} in {places[bad]} is not a date"
        if stamps[bad].either_order:
            raise InputError(f"{problem} when read {closest}. Correct it, or set {_ORDER_OPTION}.")
        raise InputError(f"{problem}. Correct it.")
    if len(valid) == 2 and valid["day-first"] != valid["month-first"]:
        even = {name: days for name, days in valid.items() if _is_even(days)}
        yearly = len({(stamp.month, stamp.day) for stamp in stamps}) == 1
        if len(even) != 1 and not yearly:
            bad = next(i for i, stamp in enumerate(stamps) if stamp.either_order and stamp.day != stamp.month)
            doubt = f"{quoted(labels[bad])} in {places[bad]} could have the day or the month first."
            log.ask("dates", f"{doubt} Say which with {_ORDER_OPTION}.")
        valid = even or valid
        log.notices.append(
            f"The dates are read {next(iter(valid))}, which spaces them evenly. To change that, use {_ORDER_OPTION}."
        )
    found_order, days = next(iter(valid.items()))
    if swapped := _swapped_back(labels, days):
        bad = next(i for i, day in enumerate(days) if day != swapped[i])
        swap = f"{days[bad]} in {places[bad]} stands for {swapped[bad]}"
        if not order:
            doubt = f"Excel seems to have swapped the day and month of some dates, so that {swap}."
            log.ask("dates", f"{doubt} To swap them back, use {option('dates', found_order)}.")
        log.notices.append(f"Days and months that Excel had swapped are swapped back: {swap}.")
        days = swapped
    if any(stamp.short_year for stamp in stamps):
        # Jan-18 and Jan-19 may be two days with no year, and 18-01-05 may have its year first.
        steps = sorted(abs(step) for step in _steps(days)) or [0]
        if not in_order(days) or steps[len(steps) // 2] > 360:
            raise InputError(
                f"the year of {quoted(labels[0])} in {places[0]} is unclear. Write years with four digits."
            )
    if len({stamp.either_order for stamp in stamps}) == 2 and not in_order(days):
        bad = next(i for i, stamp in enumerate(stamps) if stamp.either_order)
        raise InputError(
            f"the dates are out of order and in two styles, such as {quoted(labels[bad])} in {places[bad]}. Excel may "
            "have swapped the day and month of some. Use the file as it was downloaded, or write dates as 2018-01-31."
        )
    return days
