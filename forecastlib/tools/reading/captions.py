"""Parts of a date that stand in a table's title, or its sheet's or file's name."""

import re

from forecastlib.errors import InputError
from forecastlib.tools.reading.cells import Sheet
from forecastlib.tools.reading.dates import MONTHS, YEAR, Stamp, split_year_in
from forecastlib.tools.reading.wording import Log, quoted

_WHOLE_DATE = re.compile(rf"{YEAR}[-_./]\d\d[-_./]\d\d|\d\d?[-_./]\d\d?[-_./]{YEAR}")
# "Tahun 2018", but not "Tahun 2018 - 2020".
_STATED_YEAR = re.compile(
    rf"\b(?:tahun|year)[ :]+({YEAR})\b(?!\D{{1,8}}{YEAR})", re.IGNORECASE
)


def split_name(name: str) -> tuple[Stamp, str]:
    """Split a sheet's name, such as "Hujan Jan 2018", into a date and other words."""
    stamp = Stamp()
    others = []
    for word in re.findall(r"[^\W\d_]+|\d+", name.casefold()):
        if re.fullmatch(YEAR, word) and not stamp.year:
            stamp = stamp._replace(year=int(word))
        elif word in MONTHS and not stamp.month:
            stamp = stamp._replace(month=MONTHS[word])
        else:
            others.append(word)
    return stamp, " ".join(others)


def _years_in(text: str) -> set[str]:
    """The years that a text names.

    A whole date does not count: it is usually that of the download.
    """
    without_dates = _WHOLE_DATE.sub("", text)
    return set(re.findall(rf"(?<!\d)(?<!\d[.,]){YEAR}(?!\d)", without_dates))


def find_year(title: str, header: str, sheet: Sheet, is_daily: bool, log: Log) -> Stamp:
    """The year of a table that has none, from the nearest place that names any.

    Empty if it is unclear.
    """
    of_sheet = _years_in(sheet.name)
    places = {
        "the title": _years_in(title),
        "the header": _years_in(header),
        "the sheet's name": of_sheet,
        "the file's name": _years_in(sheet.file_name),
        "a date in the title": set(re.findall(rf"\b{YEAR}\b", title)),
    }
    place = "the title"
    for candidate, named_years in places.items():
        if named_years:
            place = candidate
            break
    # A title may also give the station's height, or when it was built.
    years = (
        places[place] & of_sheet
        or places[place] & set(_STATED_YEAR.findall(title))
        or places[place]
    )
    texts = {"the title": title, "the header": header, "the sheet's name": sheet.name}
    split = split_year_in(texts.get(place, sheet.file_name))
    if split and split[:4] in years and years <= {split[:4], str(int(split[:4]) + 1)}:
        log.note(f"The year, {split}, is taken from {place}.")
        return Stamp(int(split[:4]), split_year=True)
    if len(years) != 1:
        return Stamp()
    (year,) = years
    if of_sheet and year not in of_sheet:
        conflict = f"{place} says {year}, but the sheet is named {quoted(sheet.name)}."
        if is_daily:
            raise InputError(f"{conflict} Correct one of them.")
        log.note(f"Check the year: {conflict}")
    if sheet.is_joined:
        log.note(f"The year is taken from {place}.")
    else:
        log.note(f"The year, {year}, is taken from {place}.")
    return Stamp(int(year))
