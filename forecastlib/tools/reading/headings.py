"""Split each column's heading into a part of a date, and words that name a series.

      | 2018 |         | 2019 |
Bulan | IHK  | Inflasi | IHK  | Inflasi

Here the last column adds the year 2019 to each row's month, and belongs to the series
"Inflasi".
"""

import re
from itertools import pairwise
from typing import NamedTuple

from forecastlib.tools.reading.cells import spread
from forecastlib.tools.reading.dates import (
    QUARTERS,
    YEAR,
    Stamp,
    dotted_year,
    parse_stamp,
    split_year_in,
)

TIME_WORDS = {
    "year": "year|yr|tahun|thn",
    "quarter": "quarter|qtr|triwulan|kuartal|tw",
    "month": "month|mo|bulan|bln",
    "day": "day|dy|hari|tanggal|tgl",
}
_TIME_WORD = "|".join([*TIME_WORDS.values(), "date|time|waktu|periode?|week|minggu"])
# Also "Tahun / Bulan".
TIME_HEADING = re.compile(f"(?:{_TIME_WORD})(?: ?/ ?(?:{_TIME_WORD}))?", re.IGNORECASE)
# These split a month or a year into periods that are not read. They do not name
# different series.
FINER_HEADING = re.compile(
    "dasarian|dekad[e]?|decade|pentad|semester|jam|hour", re.IGNORECASE
)
# Numbers can name a series only under a heading that says so. "Unnamed: 0" is an old
# index that pandas saved.
CODE_HEADING = re.compile(
    r"(?:.*[ _])?(?:id|kode|code|wmo)(?:[ _].*)?|station|stasiun|store|item|"
    r"lat(?:itude)?|lon(?:gitude)?|unnamed: 0.*",
    re.IGNORECASE,
)
TOTAL_OR_NOTE = re.compile(
    r"(?:(?:grand |sub ?)?totals?|t o t a l|jumlah|j u m l a h|jml|jmlh|jlh|juml|sum|"
    r"tahunan|setahun|annual|"
    r"rata(?:2|an|[-_ ]*rata)?|r a t a|rt2|rerata|purata|"
    r"averages?|avg|means?|median|"
    r"st(?:d|d?\.? ?dev)|standard? devia(?:si|tion)|simpangan baku|"
    r"ma[xk]s?(?:imum|imal)?|min(?:imum|imal)?|"
    r"tertinggi|terendah|terbesar|terkecil|highest|lowest|"
    r"tingkat inflasi|tahun kalender|"
    r"sumber|source|catatan|notes?|keterangan)\b",
    re.IGNORECASE,
)
_SHORT_MONTHS = [
    "jan",
    "feb",
    "mar",
    "apr",
    "may",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct",
    "nov",
    "dec",
]
_ROMAN_MONTHS = [
    "I",
    "II",
    "III",
    "IV",
    "V",
    "VI",
    "VII",
    "VIII",
    "IX",
    "X",
    "XI",
    "XII",
]


class Heading(NamedTuple):
    texts: list[str]  # all of it, from the top down
    part: Stamp | None
    words: list[str]  # what is left without the part

    def says(self, pattern: re.Pattern[str]) -> bool:
        return any(map(pattern.fullmatch, self.texts))


def _named_month(text: str) -> Stamp | None:
    """A month or a quarter with no year. A unit may follow, as in "Jan (mm)"."""
    stamp = parse_stamp(re.sub(r" ?\(\D+\)$", "", text))
    return stamp if stamp and not stamp.year else None


def counts_to(line: list[str], last: int) -> bool:
    """Whether a line numbers its cells 1, 2, ... up to `last`.

    A year's total may be its 13th month.
    """
    numbers = {int(text) for text in line if re.fullmatch(r"\d\d?", text)}
    return {1, 2, last - 1, last} <= numbers and max(numbers) <= max(last, 13)


def _spelled_out(line: list[str]) -> list[str]:
    """The line with its months under their usual names.

    Twelve headings in a row are the months if they run from I to XII, or start with J,
    F, M, ... however spelt.
    """
    line = list(line)
    for start in range(len(line) - 11):
        twelve = line[start : start + 12]
        initials = "".join(
            text[0].lower() for text in twelve if text.rstrip(".").isalpha()
        )
        if twelve == _ROMAN_MONTHS or re.fullmatch("j[fp]mamjjasond", initials):
            line[start : start + 12] = _SHORT_MONTHS
    return line


def names_months(line: list[str]) -> bool:
    """Whether a line has two months or more, or counts to 12."""
    line = _spelled_out(line)
    months = set()
    for text in line:
        stamp = _named_month(text) or parse_stamp(text)
        if stamp and stamp.unit == "M":
            months.add(stamp.month)
    return len(months) > 1 or counts_to(line, 12)


def _unmerged(line: list[str]) -> list[str]:
    """The line with each merged cell's text in all of its cells.

    Months that stand side by side are not merged, so December does not run on over the
    total.
    """
    for left, right in pairwise(line):
        if _named_month(left) and _named_month(right):
            return line
    return spread(line)


def _named_months(line: list[str]) -> dict[int, Stamp]:
    """The months or quarters that a line names, by position."""
    stamps = enumerate(map(_named_month, line))
    return {i: stamp for i, stamp in stamps if stamp}


def _named_parts(line: list[str]) -> dict[int, Stamp]:
    """Months or quarters by name.

    One or two among many words are labels: MAR is Morocco, and Mei a person.
    """
    parts = _named_months(_spelled_out(line))
    labels = {text for text in line if text and not TOTAL_OR_NOTE.match(text)}
    months = len(set(parts.values()))
    return parts if months >= min(2, len(labels)) and 9 * months >= len(labels) else {}


def _numbered_parts(
    line: list[str], other_lines: list[list[str]], row: Stamp
) -> dict[int, Stamp]:
    """Days 1 to 31, months 1 to 12, or quarters I to IV.

    Beside a name for each, they merely number the regions.
    """
    numbers = {
        i: int(text) for i, text in enumerate(line) if re.fullmatch(r"\d\d?", text)
    }
    if row.unit == "M":
        if not counts_to(line, 31):
            return {}
        parts = {i: Stamp(day=n) for i, n in numbers.items()}
    elif counts_to(line, 12):
        parts = {i: Stamp(month=n) for i, n in numbers.items() if n != 13}
        parts |= _named_months(line)
    else:
        romans = {
            i: QUARTERS.get(text.lower())
            for i, text in enumerate(line)
            if text.isalpha() and not row.day
        }
        parts = {i: Stamp(quarter=quarter) for i, quarter in romans.items() if quarter}
    names = {tuple(other[i] for other in other_lines) for i in parts}
    return parts if len(names) < len(parts) else {}


def _finer_parts(
    line: list[str], other_lines: list[list[str]], row: Stamp
) -> dict[int, Stamp]:
    """The months, quarters or days that a header line adds to the rows, by position."""
    if row.unit == "Y" or row.lacks_month:
        return _named_parts(line) or _numbered_parts(line, other_lines, row)
    return _numbered_parts(line, other_lines, row) if row.unit == "M" else {}


def _split_year(texts: list[str], row: Stamp) -> tuple[Stamp | None, list[str]]:
    """Split a column's texts, such as "Produksi 2018", into a year and the rest."""
    for i, text in enumerate(texts):
        whole = parse_stamp(text) or dotted_year(text)
        others = texts[:i] + texts[i + 1 :]
        if whole and whole.year and (not whole.short_year or row.lacks_month):
            month = whole.month if row.lacks_month else 0
            return Stamp(whole.year, month=month, split_year=whole.split_year), others
        split = split_year_in(text)
        if "/" in split:
            rest = text.replace(split, "").strip()
            return Stamp(int(split[:4]), split_year=True), [*others, rest]
        years = re.findall(rf"\b{YEAR}\b", text)
        if len(years) == 1:
            return Stamp(int(years[0])), [*others, text.replace(years[0], "").strip()]
    return None, texts


def _without_stray_words(
    line: list[str], finer: dict[int, Stamp], row: Stamp
) -> list[str]:
    """A unit or a title over only some months does not make them another series."""
    texts = {line[i] for i in finer}
    is_stray = len(texts - {""}) == 1 or (
        row.lacks_month and not all(map(parse_stamp, texts))
    )
    return _without(line, finer) if len(texts) > 1 and is_stray else line


def _without(line: list[str], positions: dict[int, Stamp]) -> list[str]:
    return ["" if i in positions else text for i, text in enumerate(line)]


def read_headings(lines: list[list[str]], row: Stamp | None) -> list[Heading]:
    """Read the header's lines.

    `row` is any row's stamp: a heading can give only what the rows lack.
    """
    lines = [_unmerged(line) for line in lines[:-1]] + lines[-1:]
    texts = [[text for text in column if text] for column in zip(*lines, strict=True)]
    if not row:
        return [Heading(column, None, column) for column in texts]

    for depth, line in enumerate(lines):
        other_lines = lines[:depth] + lines[depth + 1 :]
        finer = _finer_parts(line, other_lines, row)
        if finer:  # only one line gives the months, quarters or days
            lines[depth] = _without(line, finer)
            break
    if len(set(finer.values())) == len(finer):
        lines = [_without_stray_words(line, finer, row) for line in lines]

    headings = []
    for i, column in enumerate(texts):
        words = [line[i] for line in lines]
        part = finer.get(i)
        if not row.year:
            year, words = _split_year(words, row)
            if year:
                part = year.plus(part)
        if row.plus(part).lacks_month:
            part = None  # a total under the year's merged heading
        headings.append(Heading(column, part, [word for word in words if word]))
    return headings
