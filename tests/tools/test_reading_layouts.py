"""Key columns, dates put together from parts, the ways out, and what a refusal says."""

import inspect
import zipfile
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from reading_helpers import INPUTS, NAMES, daily, form, said, save_xlsx, text_of, values

import forecastlib as fl
from forecastlib.errors import InputError
from forecastlib.tools.cli import main
from forecastlib.tools.reading import keys, layouts, read_file, read_series

EXAMPLES = {
    layouts.days_beside_months: ("2018-01-01", 0, "2018-02-02", 0),
    layouts.written_dates: ("2018-12", 3.13, "2019-01", 2.82),
    layouts.numbered_months: ("2018-12", 265, "2019-01", 401),
    layouts.numbers_under_years: ("2018-11", 576, "2019-01", 594),
    layouts.year_and_day_of_year: ("2019-12-31", 27.7, "2020-01-02", 26.9),
    layouts.years_then_a_count: ("1990-11", 352.8, "1991-01", 354.7),
    layouts.unheaded_quarters: ("2021Q1", 145, "2022Q1", 151),
    layouts.years: ("2018-01", 312.5, "2019-02", 233.5),
    layouts.numbered_months_across: ("2018-01", 9, "2018-12", 8),
    layouts.add_years: ("2018-11", 170.5, "2019-01", 401),
    layouts.add_days: ("2018-01-30", 4.5, "2018-02-01", 12),
    keys: ("2020-01", 3165, "2020-02", 3258),
}


@pytest.mark.parametrize("piece", EXAMPLES, ids=lambda p: p.__name__)
def test_the_example_in_each_docstring_is_read(read, piece):
    example = inspect.getdoc(piece).split("\n\n")[-1]
    found = list(
        values(
            read(example, fill="zero", column="Lembahbiru" if piece is keys else None)
        ).items()
    )
    assert (*found[0], *found[-1]) == EXAMPLES[piece]


def test_every_layout_has_its_example_tested():
    assert set(layouts.LAYOUTS) <= set(EXAMPLES)


def test_a_country_code_is_not_a_month(read):
    with pytest.raises(
        InputError, match=r"more than one series: 'Indoria.*'Marolia.*'Thalia"
    ):
        read_file(INPUTS / "country_code_mar.csv")
    assert (
        values(read_file(INPUTS / "country_code_mar.csv", column="MAR"))["2005"]
        == 5.1662
    )
    with pytest.raises(InputError, match="'IDN', 'MAR'"):
        read("Year,IDN,MAR\n2018,1,2\n2019,3,4")


def test_two_codes_among_many_are_not_months(read):
    codes = ["MAR", "MAY", *(f"X{letter}" for letter in "ABCDEFGHIJKLMNOPQRST")]
    rows = [[f"Land {code}", code, i, i + 1, i + 2] for i, code in enumerate(codes)]
    assert read(
        text_of([["Name", "Code", 2018, 2019, 2020], *rows]), column="XA"
    ).series.tolist() == [2, 3, 4]
    with pytest.raises(
        InputError, match="'Land MAR MAR', 'Land MAY MAY', 'Land XA XA'"
    ):
        read(text_of([["Name", "Code", 2018, 2019, 2020], *rows]))


@pytest.mark.parametrize(
    ("title", "year"),
    [
        ("Exported 2023-06-10", 2022),
        ("Tahun: 2019; Elevasi 1850", 2019),
        ("Bujur 110.2015", 2022),
        ("Hujan 2020", 2020),
    ],
)
def test_the_year_comes_from_the_nearest_place_that_names_one(tmp_path, title, year):
    file = tmp_path / "hujan_2022.csv"
    file.write_text(f"{title}\n\nBulan,x\nJan,5\nFeb,6")
    assert str(read_file(file).series.index[0]) == f"{year}-01"


def test_numbered_headings_are_not_values(read):
    text = text_of([range(1, 13), range(20, 32), range(40, 52)])
    assert read(text, column="2").series.tolist() == [21, 41]


def test_numbered_rows_are_not_months_or_days(read):
    districts = [
        [number, f"Kec {chr(64 + number)}x", *range(number, number + 12)]
        for number in range(1, 32)
    ]
    assert (
        read(
            text_of([["2020"], [], ["No", "Nama", *NAMES], *districts]), column="Kec Cx"
        ).series.iloc[0]
        == 3
    )
    years = [[number, 1989 + number, *[number] * 12] for number in range(1, 32)]
    assert "monthly, 1990-01 to 2020-12" in said(
        read(text_of([["No", "Tahun", *NAMES], *years]))
    )
    with pytest.raises(InputError, match=r"more than one series.*Kec Ax"):
        read(
            text_of([["No", "Nama", 2018, 2019], *(row[:4] for row in districts[:12])])
        )


OWID = "Entity,Code,Year,co2,gdp\n" + "".join(
    f"{entity},{year},{base + year % 10},{10 * base}\n"
    for entity, base in (("Indonesia,IDN", 10), ("Morocco,MAR", 20), ("World,", 30))
    for year in (2011, 2012, 2013)
)


@pytest.mark.parametrize("column", ["Morocco co2", "co2, Morocco"])
def test_a_key_and_a_heading_name_a_series_together(read, column):
    assert values(read(OWID, column=column)) == {"2011": 21, "2012": 22, "2013": 23}


def test_keys_and_headings_are_listed_apart(read):
    with pytest.raises(
        InputError, match="'Indonesia', 'Morocco', 'World', each with 'co2', 'gdp'"
    ):
        read(OWID)


def test_two_keys_and_codes_as_keys(read):
    rows = [
        [town, item, f"2020-0{m}", 10 * i + m]
        for m in (1, 2)
        for i, (town, item) in enumerate(("AX", "AY", "BX", "BY"))
    ]
    assert read(
        text_of([["kota", "barang", "bulan", "harga"], *rows]), column="B X"
    ).series.tolist() == [21, 22]
    rows = [
        [f"2020-01-0{day}", day + code % 10, "NNSS"[day - 1], code]
        for code in (96001, 96005)
        for day in (1, 2, 3)
    ]
    assert read(
        text_of([["date", "RR", "wind", "station_id"], *rows]), column=96005
    ).series.tolist() == [6, 7, 8]


def test_a_remark_does_not_hide_a_repeated_date(read):
    with pytest.raises(InputError, match="2018-02 appears more than once"):
        read("t,x,wind\n2018-01,1,N\n2018-02,2,N\n2018-02,3,S\n2018-04,4,S")


def test_only_a_whole_row_is_a_repeat(read):
    text = "No,t,x,y\n1,2018-01,1,7\n2,2018-02,2,8\n3,2018-02,2,{}\n4,2018-03,3,9"
    reading = read(text.format(8), column="x")
    assert reading.series.tolist() == [
        1,
        2,
        3,
    ] and "exact repeat of an earlier row: row 4" in said(reading)
    with pytest.raises(InputError, match="2018-02 appears more than once"):
        read(text.format(5), column="x")


def test_sheets_named_by_year_are_joined(tmp_path):
    sheets = {
        "Rekap": [[1], [2], [3]],
        "CH 2016": form(2016),
        "CH 2015": form(2015, absent=0),
    }
    reading = read_file(save_xlsx(tmp_path / "rain.xlsx", sheets), monthly="sum")
    assert (
        reading.series.tolist() == list(range(1, 13)) * 2
        and str(reading.series.index[0]) == "2015-01"
    )
    assert "Joined the sheets 'CH 2015', 'CH 2016', but not 'Rekap'" in said(reading)
    assert (
        len(read_series(INPUTS / "day_by_month_sheets.xlsx", quiet=True)) == 365 + 366
    )


def test_sheets_named_by_month_are_joined(tmp_path):
    sheets = {
        name: [[name[:3]], ["Tgl", "RR"], *([day, day] for day in range(1, 32))]
        for name in ("Jan 2020", "Des 2019")
    }
    assert (
        values(read_file(save_xlsx(tmp_path / "rain.xlsx", sheets)))["2020-01-05"] == 5
    )


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        (
            {"Hujan 2015": form(2015), "Suhu 2016": form(2016)},
            "more than one sheet has numbers",
        ),
        (
            {"2015": [[1], [2], [3]], "2016": [[4], [5], [6]]},
            "does not continue the first.*--sheet",
        ),
        (
            {
                "2015": [["Bulan", "Hujan"], *zip(NAMES, range(12), strict=True)],
                "2016": [["Bulan", "Suhu"], *zip(NAMES, range(12), strict=True)],
            },
            "does not continue",
        ),
        (
            {
                "2015": [["Bulan", "Hujan 2015"], *zip(NAMES, range(12), strict=True)],
                "2016": [["Bulan", "Suhu 2016"], *zip(NAMES, range(12), strict=True)],
            },
            "does not continue",
        ),
        (
            {"2016": [["Tahun 2015"], [], *form(2016)]},
            "says 2015, but the sheet is named '2016'",
        ),
        (
            {"2016": [["Tahun 2015"], *form(2016)]},
            "says 2015, but the sheet is named '2016'",
        ),
        ({"Sheet1": form(2015)}, "has no year.*the file's name"),
        (
            {"2015": form(2015, absent=2.5)},
            "row 30 column 3 has '2.5' for 2015-02-29, a day that does not exist",
        ),
    ],
)
def test_workbooks_that_would_be_misread(tmp_path, sheets, message):
    with pytest.raises(InputError, match=message):
        read_file(save_xlsx(tmp_path / "rain 2024-05-12.xlsx", sheets))


@pytest.mark.parametrize(
    "title",
    [["Tahun {}"], ["Tahun", ":", "{}"], ["", "", "", "", "Curah hujan {} (mm)"]],
)
@pytest.mark.parametrize("gap", [[], [[]]])
def test_one_form_under_another(read, title, gap):
    rows = [
        row
        for year in (2015, 2016)
        for row in ([cell.format(year) for cell in title], *gap, *form(year), [])
    ]
    assert read(text_of(rows), monthly="sum").series.tolist() == list(range(1, 13)) * 2


@pytest.mark.parametrize(
    "text",
    [
        "Tahun;Jan;Feb\n;;(mm)\n2018;5;6\n2019;7;8",
        "Thn.;Jan;Feb\nSatuan;mm;mm\n2018;5;6\n2019;7;8",
        "Tahun;Bulan;;Jumlah\n;Jan;Feb;\n;mm;mm;mm\n2018;5;6;11\n2019;7;8;15",
        "Tahun;Jan (mm);Feb (mm)\n2018;5;6\n2019;7;8",
        "Tahun;Jan;Feb\n2.018;5;6\n2.019;7;8",
        "Bulan;Tahun;\n;2018;2019\nJan;5;7\nFeb;6;8",
        "Bulan;Tahun;\n;2.018;2.019\n;(mm);(mm)\nJan;5;7\nFeb;6;8",
        "Bulan;2.018;2.019\nJan;5;7\nFeb;6;8",
    ],
)
def test_units_and_dotted_years_in_a_year_by_month_table(read, text):
    found = {
        month: value
        for month, value in values(read(text, fill="zero")).items()
        if value
    }
    assert found == {"2018-01": 5, "2018-02": 6, "2019-01": 7, "2019-02": 8}


@pytest.mark.parametrize(
    "labels",
    [
        "30/01/2018 16.00.00|31/01/2018 16.00.00",
        "30/ 01/ 2018|31/ 01/ 2018",
        "43130|43131.5",
        "43130|2018-01-31",
    ],
)
def test_more_spellings_of_dates(read, labels):
    assert values(read("Date;x\n{};5\n{};6".format(*labels.split("|")))) == {
        "2018-01-30": 5,
        "2018-01-31": 6,
    }


@pytest.mark.parametrize(
    "text",
    [
        "date,price\n2018-01,12.500\n2018-02,12.750\n2018-03,13.000",
        "date,visitors\n2018-01,1.234\n2018-02,987\n2018-03,1.111",
        "Bulan,Wisman\n2018-01,1.234\n2018-02,1.987\n2018-03,1.111",
        "date;x\n2018-01;1.234\n2018-02;1.987\n2018-03;1.111",
    ],
)
def test_three_digits_are_decimals_only_where_nothing_suggests_thousands(read, text):
    with pytest.raises(InputError, match="could have thousands or decimals"):
        read(text)


def test_a_code_that_the_notes_declare_is_missing(read):
    text = (
        "# Monthly means\n# (-99.99 missing data)\n1990  11  352.8\n1990  12  -99.99\n"
        "1991   1  354.7"
    )
    assert list(values(read(text)).values()) == [352.8, None, 354.7]


@pytest.mark.parametrize("fill", ["zero", "previous", "linear"])
def test_padding_is_never_filled(read, fill):
    rows = [
        [f"2018-{month:02}", month if month in (4, 5, 7) else ""]
        for month in range(1, 13)
    ]
    reading = read(text_of([["t", "x"], *rows]), fill=fill)
    assert list(values(reading)) == ["2018-04", "2018-05", "2018-06", "2018-07"]
    assert "2018-01 to 2018-03, 2018-08 to 2018-12" in said(reading)


def test_blank_dry_days_at_the_ends_of_a_form_are_not_padding(read):
    reading = read(
        text_of([["Tahun 2015"], [], *form(2015, dry="-")]), fill="zero", monthly="sum"
    )
    assert reading.series.tolist() == list(range(1, 13))


def test_filling_a_whole_year_is_called_what_it_is(read):
    assert "A year or more of this series is made up" in said(
        read("t,x\n2018-01,1\n2018-02,1\n2019-06,1", fill="zero")
    )


@pytest.mark.parametrize("heading", ["rain", "Lembahbiru"])
def test_daily_rain_is_not_advised_to_be_interpolated(read, heading):
    text = daily(
        "2020-01-01", "2020-01-31", changed={"2020-01-05": "-", "2020-01-09": 40}
    ).replace("rain", heading)
    assert "--fill zero" in said(read(text)) and "linear" not in said(read(text))
    assert "makes up rain" in said(read(text, fill="linear"))
    with pytest.raises(InputError, match="no complete month") as refusal:
        read(text, monthly="sum")
    assert "linear" not in str(refusal.value)


def test_a_daily_temperature_may_be_interpolated(read):
    assert "--fill linear" in said(
        read("t,suhu\n2020-01-01,27\n2020-01-02,-\n2020-01-03,28")
    )


def test_formulas_with_no_stored_value(tmp_path):
    rows = [
        ["Tahun", "x", "twice"],
        [2018, 1, "=B2*2"],
        [2019, 2, "=B3*2"],
        ["Total", "=SUM(B2:B3)"],
    ]
    reading = read_file(save_xlsx(tmp_path / "a.xlsx", {"Data": rows}))
    assert reading.series.tolist() == [1, 2] and "Not read: 'twice'" in said(reading)
    for sheet, column in (
        (rows, "twice"),
        ([[1], [2], [3], ["=A3+1"]], None),
        ([*rows[:3], [2020, "=B3+1"]], "x"),
    ):
        with pytest.raises(
            InputError, match=r"formulas with no stored value.*save it again"
        ):
            read_file(save_xlsx(tmp_path / "a.xlsx", {"Data": sheet}), column=column)


def test_tables_side_by_side_are_read_from_the_ranges_that_the_message_gives(capsys):
    file = INPUTS / "year_by_month_side_by_side.xlsx"
    with pytest.raises(InputError, match=r"second table.*--cells A:P .* --cells Q:AD"):
        read_file(file)
    assert [
        read_file(file, cells=cells).series.iloc[0] for cells in ("A:P", "Q:AD")
    ] == [203, 40]
    assert main(["read", str(file), "--cells", "b4:n6"]) == 0
    assert capsys.readouterr().out.splitlines()[1::23] == ["2011-01,203", "2012-12,145"]


def test_a_block_of_bare_numbers():
    file = INPUTS / "rows_of_twelve_no_labels.txt"
    with pytest.raises(
        InputError, match=r"3 rows of 12 numbers have no dates or headings.*by-rows"
    ):
        read_file(file)
    block = np.loadtxt(file)
    assert read_file(file, column="by-rows").series.tolist() == block.ravel().tolist()
    assert (
        read_file(file, column="by-columns", cells="B2:C3").series.tolist()
        == block[1:, 1:3].T.ravel().tolist()
    )


def test_a_range_keeps_the_row_numbers_of_the_file(read):
    text = 'an "unclosed note\n1 2 3\nt,x\n2018,5\n2019,six\n2020,7\nrubbish,8'
    with pytest.raises(InputError, match="'six' in row 5"):
        read(text, cells="A3:B6")
    assert read(text, cells="A3:B6", missing="six").series.count() == 2
    for cells, message in (
        ("B5-M16", "not a range of cells"),
        ("H1:J9", "range H1:J9 is empty"),
    ):
        with pytest.raises(InputError, match=message):
            read(text, cells=cells)


MONTHLY = pd.period_range("2018-01", periods=3, freq="M")


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(
            {"Bulan": MONTHLY.to_timestamp(), "x": [1.234, None, 3]},
            index=[1900, 1901, 1902],
        ),
        pd.DataFrame({"x": [1.234, pd.NA, 3]}, index=MONTHLY),
        pd.Series(
            [1.234, np.nan, 3], index=MONTHLY.to_timestamp().tz_localize("Asia/Jakarta")
        ),
        pd.DataFrame(
            [["Jan 2018", 1.234], ["Feb 2018", "-"], ["Mar 2018", 3]],
            index=[4, 5, 9],
            columns=[2, 3],
        ),
        pd.DataFrame({"Jan": [1.234], "Feb": [None], "Mar": [3]}, index=[2018]),
        pd.DataFrame(
            {"x": [1.234, None, 3]},
            pd.MultiIndex.from_product([[2018], [1, 2, 3]], names=["Tahun", "Bulan"]),
        ),
        pd.DataFrame(
            {("Close", "A"): [1.234, None, 3], ("Open", "A"): [7, 8, 9]},
            MONTHLY.rename("Date"),
        ),
        pd.DataFrame(
            [[1.234, None, 3, *[None] * 9], [None] * 12],
            index=[2018, 2019],
            columns=range(1, 13),
        ),
    ],
)
def test_a_dataframe(frame):
    before = frame.copy()
    assert values(read_file(frame)) == {"2018-01": 1.234, "2018-02": None, "2018-03": 3}
    assert frame.equals(before)


def test_a_range_far_down_the_sheet_keeps_its_headings(read):
    text = "notes\n" * 80 + "Tahun,Bulan,x\n2018,1,5\n2018,2,6"
    assert values(read(text, cells="A81:C83")) == {"2018-01": 5, "2018-02": 6}


def test_a_dataframe_without_dates_and_an_empty_one():
    assert read_series(
        pd.DataFrame([5, 6, 7], index=[10, 11, 12]), quiet=True
    ).to_dict() == {1: 5, 2: 6, 3: 7}
    with pytest.raises(InputError, match="Cannot read the DataFrame: it is empty"):
        read_series(pd.DataFrame())


def test_one_message_lists_every_option(tmp_path):
    rows = [
        ["t", "a", "b"],
        ["01/01/2018", "1", "1.234"],
        ["01/02/2018", "TTU", "2.345"],
        ["01/03/2018", "3", "3.456"],
    ]
    file = save_xlsx(tmp_path / "a.xlsx", {"Utara": rows, "Selatan": rows})
    with pytest.raises(
        InputError, match=r"--sheet.*--column.*--decimal.*--missing.*--dates"
    ):
        read_file(file)
    assert (
        read_file(
            file, sheet=2, column="b", decimal="comma", dates="day-first"
        ).series.sum()
        == 7035
    )


def test_a_refusal_shows_the_first_rows_as_they_were_understood(tmp_path):
    rows = [
        ["Judul"],
        [],
        ["t", "a", "b"],
        [datetime(2018, 1, 1), 1, 2],
        [datetime(2018, 2, 1), 3, 4],
    ]
    with pytest.raises(InputError) as refusal:
        read_file(save_xlsx(tmp_path / "a.xlsx", {"Data": rows}))
    assert (
        "row 3 (heading): 't' | 'a' | 'b'; "
        "row 4 (2018-01-01): '2018-01-01' | '1' | '2';" in str(refusal.value)
    )


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.MPX", None, "Minitab.*Save Worksheet As"),
        ("a.mpj", b"\xd0\xcf\x11\xe0" + bytes(600), "Minitab.*Save Worksheet As"),
        ("a.csv", b"$FL2@(#) IBM SPSS", "SPSS.*Export"),
        ("a.wf1", b"\x01\x02\x03", "EViews.*export"),
    ],
)
def test_files_of_other_programs(tmp_path, name, content, message):
    with zipfile.ZipFile(tmp_path / name, "w") as archive:
        archive.writestr("sheets/0/sheet.json", "{}")
    if content:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_file(tmp_path / name)


@pytest.mark.parametrize(
    "start", ["Year / Month ,Index\n2018,586\n", "Year / Month,Index\n2018,586\n\n"]
)
def test_a_stray_space_or_empty_row_does_not_hide_months_under_years(tmp_path, start):
    (tmp_path / "index.csv").write_text(
        start + "11,576\n12,586\n2019,594\n1,594\n", encoding="utf-8"
    )
    series = fl.read_series(tmp_path / "index.csv", quiet=True)
    assert series.rename(index=str).to_dict() == {
        "2018-11": 576,
        "2018-12": 586,
        "2019-01": 594,
    }
