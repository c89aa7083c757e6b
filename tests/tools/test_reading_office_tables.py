"""What offices, pandas and Excel do to a table.

Odd month names, numbered columns, codes and swapped dates.
"""

from datetime import datetime

import pandas as pd
import pytest
from reading_helpers import (
    MONTHS,
    NAMES,
    TWO_YEARS,
    YEAR_ROWS,
    daily,
    form,
    said,
    save_xlsx,
    text_of,
    values,
)

from forecastlib.errors import InputError
from forecastlib.tools.cli import main
from forecastlib.tools.reading import read_file


@pytest.mark.parametrize(
    "months",
    [
        "I,II,III,IV,V,VI,VII,VIII,IX,X,XI,XII",
        "J,F,M,A,M,J,J,A,S,O,N,D",
        MONTHS.replace("Desember", "Dsmbr").replace("Januari", "Januray"),
        MONTHS.replace("Mei", "M e i").replace("Juni", "06. Juni"),
    ],
)
def test_months_however_they_are_headed(read, months):
    assert values(read(text_of([["Tahun", months], *YEAR_ROWS]))) == TWO_YEARS
    rain = read(
        text_of([["Tahun 2015"], [], *form(2015, months=months.split(","))]),
        monthly="sum",
    )
    assert rain.series.tolist() == list(range(1, 13))


def test_years_with_twelve_unheaded_numbers(read):
    with pytest.raises(InputError, match="are its months, by-rows reads them"):
        read(text_of(YEAR_ROWS))
    assert values(read(text_of(YEAR_ROWS), column="by-rows")) == TWO_YEARS


def test_a_year_that_starts_in_october_is_pointed_out(read):
    assert "Check the years" in said(
        read(text_of([["Tahun", *NAMES[9:], *NAMES[:9]], *YEAR_ROWS]))
    )
    assert "Check the years" not in said(read(text_of([["Tahun", *NAMES], *YEAR_ROWS])))


@pytest.mark.parametrize("number", ["{}", "-{}", "({})"])
def test_a_row_that_numbers_the_columns(read, number):
    assert (
        values(
            read(
                text_of(
                    [["Tahun", *NAMES], map(number.format, range(1, 14)), *YEAR_ROWS]
                )
            )
        )
        == TWO_YEARS
    )


def test_a_year_written_only_in_januarys_cell(read):
    labels = [
        f"{year} {name}" if name == "Januari" else name
        for year in (2018, 2019)
        for name in NAMES
    ]
    assert (
        values(
            read(
                text_of(
                    [["Periode", "x"], *zip(labels, TWO_YEARS.values(), strict=True)]
                )
            )
        )
        == TWO_YEARS
    )


@pytest.mark.parametrize("header", [[], [["periode_data", "x"]]])
def test_compact_dates_need_no_heading_and_are_not_decimals(read, header):
    rows = [
        [month.replace("-", ""), int(value)]
        for month, value in reversed(TWO_YEARS.items())
    ]
    assert values(read(text_of([*header, *rows]))) == {
        month: int(value) for month, value in TWO_YEARS.items()
    }


def test_a_long_number_before_a_comma_is_not_a_decimal(read):
    assert read(
        "seconds,close\n1546300800,101\n1546387200,102", column="close"
    ).series.tolist() == [101, 102]


def test_an_exponent_leaves_no_doubt_about_the_decimal_mark(read):
    assert read("Tahun;x\n2018;2,390E+03\n2019;2,891E+03").series.tolist() == [
        2390,
        2891,
    ]


def test_codes_row_numbers_and_parts_of_the_date_are_not_the_series(read):
    rows = [
        [i, 32, month, month[:4], month[5:], value]
        for i, (month, value) in enumerate(TWO_YEARS.items())
    ]
    text = text_of([["", "kode_provinsi", "Periode", "Tahun", "Bulan", "Hujan"], *rows])
    assert values(read(text)) == TWO_YEARS
    assert set(read(text, column="kode_provinsi").series) == {32}
    with pytest.raises(InputError, match="more than one series: 'Hujan', 'Hari'"):
        read("Bulan,Hujan,Hari\n2018-01,312,20\n2018-02,280,18")


def test_a_key_whose_dates_hardly_repeat(read):
    one_year = [
        ["PARAMETER", "YEAR", *NAMES],
        ["RH2M", 2018, *[80] * 12],
        ["T2M", 2018, *range(20, 32)],
    ]
    assert read(text_of(one_year), column="T2M").series.tolist() == list(range(20, 32))
    rows = [
        [name, *row]
        for name, row in zip(
            ["Lama"] * 12 + ["Baru"] * 12, TWO_YEARS.items(), strict=True
        )
    ]
    assert values(read(text_of([["Pos", "Bulan", "x"], *rows]))) == TWO_YEARS


def test_parts_of_the_date_are_passed_over_in_a_short_stacked_table(read):
    rows = [
        [f"2022-0{m}-01", 2022, m, NAMES[m - 1], land, 10 * m + i]
        for m in (1, 2)
        for i, land in enumerate(["Laos", "Peru"])
    ]
    text = text_of(
        [["tanggal", "tahun", "nomor_bulan", "bulan", "paspor", "jumlah"], *rows]
    )
    assert values(read(text, column="Peru")) == {"2022-01": 11, "2022-02": 21}


def test_a_monthly_summary_beside_daily_values_is_a_second_table(read):
    text = (
        "Tanggal,RR,,Bulan,Jumlah\n2018-01-01,5,,Januari,300\n"
        "2018-01-02,6,,Februari,280\n2018-01-03,7,,Maret,190"
    )
    with pytest.raises(InputError, match="column 4 starts a second table"):
        read(text, column="Jumlah")


def test_the_second_half_of_each_month_is_not_skipped_as_a_total(read):
    rows = [row for name in NAMES for row in ([name, "I", 5], ["", "II", 6])]
    with pytest.raises(InputError, match="row 3, there is a value but no date"):
        read(text_of([["Bulan", "Paruh", 2018], *rows]))


def test_ten_day_periods_are_not_offered_as_separate_series(read):
    rows = [
        [2025, month, f"Dasarian {third}", month + third]
        for month in (6, 7)
        for third in (1, 2, 3)
    ]
    with pytest.raises(
        InputError,
        match=r"2025-06 appears more than once.*several values, use --monthly",
    ):
        read(text := text_of([["Tahun", "Bulan", "Dasarian", "CH"], *rows]))
    assert read(text, monthly="sum").series.tolist() == [24, 27]


def test_one_date_for_each_region_is_no_series(read):
    with pytest.raises(InputError, match="'Garut' has only one value"):
        read("Wilayah,Bulan,x\nBogor,2025-07,5\nGarut,2025-07,6", column="Garut")


@pytest.mark.parametrize("january", [1, 2000, 25000, 201801])
def test_values_under_a_merged_time_heading_are_not_dates(read, january):
    header = [
        ["Penjualan 2019"],
        ["No", "Merek", "Bulan", *[""] * 11, "Setahun"],
        ["", "", *NAMES],
    ]
    rows = [
        [i + 1, f"Tipe {i + 1}x", january + 3 * i, *range(2, 13), 99] for i in range(3)
    ]
    series = read(text_of([*header, *rows]), column="Tipe 2x").series
    assert (
        series.tolist() == [january + 3, *range(2, 13)]
        and str(series.index[0]) == "2019-01"
    )
    with pytest.raises(
        InputError, match="more than one series: '1 Tipe 1x', '2 Tipe 2x', '3 Tipe 3x'"
    ):
        read(text_of([*header, *rows]))


def test_a_region_may_change_its_row_from_sheet_to_sheet(tmp_path):
    (_, *first), (_, *second) = YEAR_ROWS
    header = ["No", "Kecamatan", *NAMES]
    sheets = {
        "2018": [header, [1, "Ciawi", *first], [2, "Dramaga", *[7] * 12]],
        "2019": [header, [1, "Caringin", *[7] * 12], [2, "Ciawi", *second]],
    }
    assert (
        values(read_file(save_xlsx(tmp_path / "a.xlsx", sheets), column="Ciawi"))
        == TWO_YEARS
    )


@pytest.mark.parametrize("frequency", ["D", "MS"])
def test_dates_that_excel_swapped_are_swapped_back_only_on_request(tmp_path, frequency):
    days = pd.date_range("2018-01-01", periods=40, freq=frequency)
    cells = [
        datetime(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}"
        for day in days
    ]
    file = save_xlsx(
        tmp_path / "a.xlsx",
        {"Data": [["Tanggal", "x"], *zip(cells, range(50, 90), strict=True)]},
    )
    with pytest.raises(
        InputError, match=r"swapped the day and month.*row 3.*--dates day-first"
    ):
        read_file(file)
    series = read_file(file, dates="day-first").series
    assert series.tolist() == list(range(50, 90)) and list(
        series.index.start_time
    ) == list(days)


def test_the_first_days_of_a_form_are_not_taken_for_swapped_dates(read):
    with pytest.raises(InputError, match="most days are absent"):
        read(text_of([["Tahun 2015"], [], *form(2015)[:5]]), dates="day-first")


def test_a_year_above_bare_values(read):
    assert "if 2018 is a heading" in said(read("2018\n312\n280\n199"))
    assert "heading" not in said(read("2018\n1950\n2100\n1999"))
    assert values(read_file(pd.Series([5, 6, None], name=2018))) == {
        "1": 5,
        "2": 6,
        "3": None,
    }


def test_a_year_that_is_missing_does_not_take_its_row_with_it(read):
    with pytest.raises(InputError, match="row 2 has values but no year"):
        read("Tahun,Jan,Feb\nNaN,5,6\n2019,7,8")


def test_one_row_of_world_bank_years(read):
    text = "Country Name,2016 [YR2016],2017 [YR2017],2018 [YR2018]\nIndonesia,..,17,18"
    assert values(read(text)) == {"2017": 17, "2018": 18}


def test_a_way_out_for_months_with_no_year(read):
    text = "Bulan,x\nJan,5\nFeb,6"
    with pytest.raises(InputError, match=r"has no year.*--cells B:B"):
        read(text)
    assert read(text, cells="B:B").series.tolist() == [5, 6]


def test_compare_takes_a_range_and_does_not_advise_interpolating_rain(tmp_path, capsys):
    file = tmp_path / "rain.csv"
    file.write_text(daily("2020-01-01", "2020-12-31", changed={"2020-01-05": "-"}))
    assert (
        main(
            [
                "compare",
                str(file),
                "--cells",
                "A1:B100",
                "--horizon",
                "3",
                "--out",
                str(tmp_path / "out"),
            ]
        )
        == 1
    )
    printed = "".join(capsys.readouterr())
    assert (
        ", 99 days" in printed
        and "zero for daily rain" in printed
        and "--fill linear" not in printed
    )
