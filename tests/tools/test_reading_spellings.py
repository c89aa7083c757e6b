"""Split years, exponents, units, rows of means, and Statistics Indonesia's quarters."""

import pytest
from reading_helpers import NAMES, TWO_YEARS, YEAR_ROWS, said, text_of, values

from forecastlib.errors import InputError

FROM_OCTOBER = NAMES[9:] + NAMES[:9]


def down(labels, cells=(5, 6, 7)):
    return "Tahun;x\n" + "".join(
        f"{label};{cell}\n" for label, cell in zip(labels, cells, strict=True)
    )


@pytest.mark.parametrize(
    "years",
    [
        "1.999E+03|2.000E+03|2.001E+03",
        "1,999E+03|2,000E+03|2,001E+03",
        "1999.00|2000.00|2001.00",
        "1999/2000|2000/2001|2001/2002",
        "1999/00|2000/01|2001/02",
        "1999-00|2000-01|2001-02",
        "1999-2000|2000 – 2001|2001-2002*",
        "TA 1999/2000|TA 2000/2001|TA 2001/2002",
    ],
)
def test_spellings_of_years(read, years):
    expected = {"1999": 5, "2000": 6, "2001": 7}
    assert values(read(down(years.split("|")))) == expected
    assert (
        values(read(f"Kota|{years}\nBogor|5|6|7\nGarut|1|1|1", column="Bogor"))
        == expected
    )


def test_a_file_from_matlabs_save_ascii(read):
    lines = [
        f"   {int(key[:4]):.7e}   {int(key[5:]):.7e}   {value:.7e}"
        for key, value in TWO_YEARS.items()
    ]
    assert values(read("\n".join(lines))) == TWO_YEARS


def test_a_rounded_year_is_not_guessed(read):
    rows = [["2.02E+03", name, 5] for name in NAMES]
    with pytest.raises(InputError, match=r"2\.02E\+03 is a year, it has been rounded"):
        read(text_of([["Tahun", "Bulan", "x"], *rows]))


def test_months_are_not_taken_for_split_years(read):
    assert list(values(read(down(["2000/01", "2000/02", "2000/03"])))) == [
        "2000-01",
        "2000-02",
        "2000-03",
    ]
    assert list(values(read(down(["2011-11", "2011-12", "2012-01"])))) == [
        "2011-11",
        "2011-12",
        "2012-01",
    ]
    months = [
        f"{year}/{month:02}" for year in range(2000, 2003) for month in range(1, 13)
    ]
    assert "monthly, 2000-01 to 2002-12" in said(read(down(months, range(100, 136))))


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Musim", *FROM_OCTOBER],
            ["2000/01", *range(20, 32)],
            ["2001/02", *range(32, 44)],
        ],
        [
            ["Bulan", "2000-2001", "2001-2002"],
            *zip(FROM_OCTOBER, range(20, 32), range(32, 44), strict=True),
        ],
        [
            ["Tahun", "Bulan", "x"],
            *(["2000/2001", name, 20 + i] for i, name in enumerate(FROM_OCTOBER)),
        ],
        [["Bulan", "Hujan 2000/01"], *zip(FROM_OCTOBER, range(20, 32), strict=True)],
        [
            ["Musim tanam 2000/2001"],
            [],
            ["Bulan", "x"],
            *zip(FROM_OCTOBER, range(20, 32), strict=True),
        ],
    ],
)
def test_months_after_new_year_belong_to_the_second_year(read, rows):
    found = values(read(text_of(rows)))
    assert (found["2000-10"], found["2001-01"], found["2001-09"]) == (20, 23, 31)


@pytest.mark.parametrize("parts", [NAMES, FROM_OCTOBER[::-1], ["I", "II", "III", "IV"]])
def test_a_split_year_that_does_not_show_where_it_begins(read, parts):
    text = text_of(
        [
            ["Tahun", *parts],
            ["2000/2001", *[5] * len(parts)],
            ["2001/2002", *[6] * len(parts)],
        ]
    )
    with pytest.raises(InputError, match="which parts of 2000/2001 fall in 2000"):
        read(text)


@pytest.mark.parametrize(
    "word",
    [
        "Rata2",
        "RATA²",
        "Rata 2",
        "Ratarata",
        "Rataan",
        "Rt2",
        "Jlh",
        "Std. Dev",
        "Means",
    ],
)
def test_a_row_and_a_column_of_means(read, word):
    rows = [
        ["Tahun", *NAMES, word],
        *([*row, 99] for row in YEAR_ROWS),
        [word, *[99] * 13],
    ]
    assert values(read(text_of(rows))) == TWO_YEARS
    assert values(read(text_of(zip(*rows, strict=True)))) == TWO_YEARS


@pytest.mark.parametrize(
    "unit", [" mm", "mm", " °C", " ribu ton", " m³/s", " kWh", " Orang"]
)
@pytest.mark.parametrize("separator", [",", ";", "  "])
def test_a_unit_in_every_cell(read, unit, separator):
    rows = [
        ["Bulan", "x"],
        ["Jan 2018", f"120{unit}"],
        ["Feb 2018", "0"],
        ["Mar 2018", f"7.5{unit}"],
    ]
    reading = read("\n".join(map(separator.join, rows)))
    assert values(reading) == {"2018-01": 120, "2018-02": 0, "2018-03": 7.5}
    assert "one unit" in said(reading)


def test_units_without_dates_and_between_single_spaces(read):
    assert read("120 mm\n12,5 mm").series.tolist() == [120, 12.5]
    assert values(read("2018-01 120 mm\n2018-02 13 mm")) == {
        "2018-01": 120,
        "2018-02": 13,
    }


@pytest.mark.parametrize(
    "cells",
    [
        "120 mm|13 cm|5 mm",
        "Rp 5 juta|Rp 6 miliar|Rp 7 juta",
        "Rp 5|$ 6|Rp 7",
        "120|13 cm|5",
    ],
)
def test_mixed_units_are_refused(read, cells):
    with pytest.raises(InputError, match=r"not all in one unit.*row 3"):
        read(down([2018, 2019, 2020], cells.split("|")))


def test_mixed_units_in_a_column_of_their_own(read):
    with pytest.raises(InputError, match="not all in one unit"):
        read("Tahun,x,Satuan\n2018,900,kg\n2019,1.1,ton")


def test_a_value_without_the_unit_is_pointed_out(read):
    assert "like '120 mm': row 3" in said(
        read(down([2018, 2019, 2020], ["120 mm", "13", "5 mm"]))
    )


def test_a_measure_may_name_a_series(read):
    assert read(
        "t,10 cm,20 cm\n2018,5,6\n2019,7,8", column="20 cm"
    ).series.tolist() == [6, 8]
    text = "t,Tabung,Harga\n2018,3 kg,6\n2018,12 kg,60\n2019,3 kg,8\n2019,12 kg,80"
    assert read(text, column="12 kg").series.tolist() == [60, 80]


def quarters_across(quarters, total, title="PDRB"):
    after_year = [""] * (3 + len(total))
    sums = [99] * len(total)
    return [
        [title],
        ["Sektor", 2021, *after_year, "2022*", *after_year],
        ["", *quarters, *total, *quarters, *total],
        ["Tani", 11, 12, 13, 14, *sums, 15, 16, 17, 18, *sums],
        ["Jasa", *[7] * (8 + 2 * len(total))],
    ]


@pytest.mark.parametrize("total", [[], ["Total"], ["Tahunan"]])
@pytest.mark.parametrize(
    "spelling",
    ["{roman}", "{roman}*", "Triwulan {roman}", "TW {roman}", "Q{number}", "{number}"],
)
def test_quarters_under_their_years(read, spelling, total):
    quarters = [
        spelling.format(roman=roman, number=i)
        for i, roman in enumerate(["I", "II", "III", "IV"], 1)
    ]
    rows = quarters_across(quarters, total)
    for table in (rows, zip(*rows[1:], strict=True)):
        found = values(read(text_of(table), column="Tani"))
        assert list(found.values()) == list(range(11, 19))
        assert list(found)[::7] == ["2021Q1", "2022Q4"]


def test_quarters_above_the_numbers_of_the_columns(read):
    rows = quarters_across(["I", "II", "III", "IV"], ["Jumlah"])
    rows.insert(3, [f"({number})" for number in range(1, 12)])
    # Statistics Indonesia's mark for very provisional.
    text = text_of(rows).replace("2022*", "2022xx")
    assert read(text, column="Tani").series.tolist() == list(range(11, 19))


@pytest.mark.parametrize("codes", [["I", "II", "III", "IV"], [1, 2, 3, 4]])
def test_four_regions_a_year_are_not_quarters(read, codes):
    rows = [
        [year, code, 50 + i] for year in (2018, 2019) for i, code in enumerate(codes)
    ]
    with pytest.raises(InputError, match="more than one series"):
        read(text_of([["Tahun", "Wilayah", "x"], *rows]))


def test_other_things_that_count_to_four_are_not_quarters(read):
    with pytest.raises(InputError):
        read(
            text_of(
                quarters_across(
                    ["I", "II", "III", "IV"], [], "Pegawai menurut golongan"
                )
            ),
            column="Tani",
        )
    sectors = [
        [roman, f"Sektor {name}", 5, 6]
        for roman, name in zip(["I", "II", "III", "IV"], "ABCD", strict=True)
    ]
    text = text_of([["Jumlah empat triwulan"], ["No", "Nama", 2018, 2019], *sectors])
    assert values(read(text, column="Sektor B")) == {"2018": 5, "2019": 6}
