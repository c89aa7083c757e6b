"""Text files: layouts, dates, numbers, gaps and the command line."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from reading_helpers import INPUTS, MONTHS, daily, said, values

from forecastlib.errors import InputError
from forecastlib.tools.cli import main
from forecastlib.tools.reading import read_file, read_series

DATA = Path(__file__).parents[2] / "data"
SAMPLE_OPTIONS = {
    "day_by_month_sheets": "--sheet 2016",
    "empty_years_at_both_ends": "--monthly sum --fill zero",
    "pihps_dates_across": "--column Beras --decimal point",
    "power_monthly_parameters": "--column T2M",
    "power_year_doy": "--column PRECTOTCORR",
    "regions_stacked": "--column Lembahbiru",
    "roman_quarters_across": "--column Pendidikan",
    "year_in_file_name, 2022": "--column Tanjungsari",
    "exchange_year_rows_two_row_header": "--column Index",
    "rate_set_twice_in_a_month": "--monthly mean",
    "year_month_without_header": "--column 4",
}
THREE_MONTHS = {"2018-01": 312.5, "2018-02": 280, "2018-03": 199.5}


@pytest.mark.parametrize(
    "expected", sorted(INPUTS.glob("*.expected.csv")), ids=lambda path: path.name
)
def test_command_prints_each_sample_as_expected(expected, capsys):
    (sample,) = set(INPUTS.glob(expected.name.replace("expected.csv", "*"))) - {
        expected
    }
    assert (
        main(["read", str(sample), *SAMPLE_OPTIONS.get(sample.stem, "").split()]) == 0
    )
    printed = capsys.readouterr()
    assert printed.out == expected.read_text(encoding="utf-8").replace(".0\n", "\n")
    assert printed.err.startswith("Read ") and str(INPUTS) not in printed.err


def test_command_leaves_a_missing_month_empty_or_fills_it(capsys):
    main(["read", str(INPUTS / "missing_month.csv")])
    printed = capsys.readouterr()
    assert "2018-02,280\n2018-03,\n2018-04,120\n" in printed.out
    assert (
        "2018-03 (not in the file)" in printed.err
        and "--fill" in printed.err
        and "fill=" in printed.err
    )
    main(["read", str(INPUTS / "missing_month.csv"), "--fill", "linear"])
    assert "2018-03,200\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("repeated_month.csv", "2018-06 appears more than once: in row 7, row 8"),
        (
            "two_series.csv",
            "'north', 'south'. Pick one with --column NAME (column= in Python)",
        ),
        ("absent.csv", "no such file"),
        (".", "it is a folder"),
    ],
)
def test_command_gives_one_line_for_a_mistake(name, message, capsys):
    assert main(["read", str(INPUTS / name)]) == 1
    printed = capsys.readouterr()
    assert message in printed.err and printed.err.count("\n") == 1 and not printed.out


def test_read_series_returns_a_named_series_and_prints_unless_quiet(capsys):
    series = read_series(INPUTS / "two_series.csv", "SOUTH")
    assert capsys.readouterr().out.startswith(
        "Read 'south' from two_series.csv: monthly, 2018-01 to 2018-12, 12 months"
    )
    assert (series.name, series.dtype, series.index.name, series.index.freqstr) == (
        "south",
        "float64",
        "date",
        "M",
    )
    assert read_series(INPUTS / "two_series.csv", 2, quiet=True).iloc[0] == 312.5
    assert capsys.readouterr().out == ""
    pd.testing.assert_index_equal(
        read_series(INPUTS / "values_only.txt").index, pd.RangeIndex(1, 5), exact=True
    )


@pytest.mark.parametrize("file", sorted(DATA.glob("*.csv")), ids=lambda path: path.name)
def test_own_data_needs_no_options(file):
    table = pd.read_csv(file, dtype=str)
    assert values(read_file(file)) == dict(
        zip(table["date"], map(float, table["value"]), strict=True)
    )


def test_importing_loads_no_spreadsheet_library():
    code = (
        "import sys, forecastlib.tools.reading; "
        "print({'openpyxl', 'xlrd', 'charset_normalizer'} & set(sys.modules))"
    )
    assert (
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, check=True
        ).stdout.strip()
        == b"set()"
    )


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"],
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, line_end):
    reading = read(
        line_end.join(
            ["Bulan\tSuhu °C", "2018-01\t312,5", "2018-02\t280", "2018-03\t199,5"]
        ).encode(encoding)
    )
    assert (reading.series.name, values(reading)) == ("Suhu °C", THREE_MONTHS)


def test_other_code_pages(read):
    text = (
        "Среднее количество осадков по месяцам, данные станции\nДата;Осадки\n"
        "2018-01;1\n2018-02;2\n"
    )
    assert read(text.encode("cp1251")).series.name == "Осадки"
    assert (
        read("t;Suhu °C\n2018;1\n2019;2".encode("cp850"), encoding="cp850").series.name
        == "Suhu °C"
    )


@pytest.mark.parametrize(
    "text",
    [
        "2018-01,312.5\n2018-02,280\n2018-03,199.5",
        "sep=;\n DATE ; Rain \n2018-01 ; 312,5\n\n2018-02;280\n2018-03;199,5\n;\n",
        "| date | rain |\n|---|---|\n| 2018-01 | 312.5 |\n| 2018-02 | 280 |\n"
        "| 2018-03 | 199.5 |",
        "date rain\n2018-01 312,5\n2018-02 280\n2018-03 199,5",
        "Bulan  Curah hujan\nJan 2018  312,5\nFeb 2018  280\nMar 2018  199,5",
        "Jan 2018 312.5\nFeb 2018 280\nMar 2018 199.5",
        "Title\nElevasi,5\n\n,No,,Bulan,Hujan\n,1,,Jan-18,312.5\n,2,,Feb-18,280\n"
        ",3,,Mar-18,199.5\n,,,Total,792\n",
        "2024-05\nrain,date\n199.5,2018-03\n280,2018-02\n312.5,2018-01",
        ",date,rain\n0,2018-01-31,312.5\n1,2018-02-28,280\n2,2018-03-31,199.5",
        "date,rain\n,mm\n2018M01,312.5\n2018M02,280\n2018M03,199.5",
        "Tahun,Bulan,Hujan\n2018,1,312.5\n2018,2,280\n2018,3,199.5",
        "Tahun,Bulan,Hujan\n2018,1,312.5\n,2,280\n,3,199.5",
        "Bulan,Tahun,Hujan\nDjanuari,2018,312.5\nPEBRUARI,2018,280\nmrt,2018,199.5",
        "Periode,Hujan\n(1),(2)\n2018,792\nJanuari,312.5\nFebruari,280\nMaret,199.5",
        "Curah Hujan Tahun 2018\nBulan,Hujan\nJanuari/January,312.5\n"
        "Februari/February,280\nMaret/March,199.5",
        "period,rain\n201801,312.5\n201802,280\n201803,199.5",
        "Year,Jan,Feb,Mar,Apr,Total\n2018,312.5,280,199.5,,792",
        "Bulan,Jan 2018,Feb 2018,Mar 2018\nHujan,312.5,280,199.5",
        '"date,""rain"""\n"2018-01,""312,5"""\n"2018-02,""280"""\n"2018-03,""199,5"""',
        'date,"rain\n(mm)"\n2018-01,312.5\n2018-02,280\n2018-03,199.5',
        "date,rain\n2018-01,312.5\n2018-02,280\ndate,rain\n2018-03,199.5",
        "date,rain\n2018-02,280\n2018-01,312.5\n2018-03,199.5",
    ],
)
def test_layouts(read, text):
    assert values(read(text)) == THREE_MONTHS


@pytest.mark.parametrize(
    ("labels", "periods"),
    [
        ("30/01/2018|31/01/2018|01/02/2018", "2018-01-30|2018-01-31|2018-02-01"),
        ("1/30/2018 12:00:00 AM|1/31/2018 12:00:00 AM", "2018-01-30|2018-01-31"),
        ("30.01.18|31.01.18", "2018-01-30|2018-01-31"),
        ("Selasa, 30 Januari 2018|Rabu, 31 Januari 2018", "2018-01-30|2018-01-31"),
        ("30-Nop-98|1-Des-98", "1998-11-30|1998-12-01"),
        ("January 30th, 2018|January 31st, 2018", "2018-01-30|2018-01-31"),
        (
            "2018-01-30T00:00:00+07:00|2018-01-31T00:00:00+07:00",
            "2018-01-30|2018-01-31",
        ),
        ("20180130|20180131", "2018-01-30|2018-01-31"),
        ("11/01/2018|12/01/2018|01/01/2019", "2018-11|2018-12|2019-01"),
        ("12/2018|1/2019", "2018-12|2019-01"),
        ("2018-01-05|2018-01-12|2018-01-19", "2018-01-05|2018-01-12|2018-01-19"),
        ("2020-W53|2021-W01", "2021-01-03|2021-01-10"),
        ("2018-09-30|2018-12-31|2019-03-31", "2018Q3|2018Q4|2019Q1"),
        ("2018Q4|Q1 2019|TW II-2019|2019 Kuartal 3", "2018Q4|2019Q1|2019Q2|2019Q3"),
        ("2018-IV|I/2019", "2018Q4|2019Q1"),
        ("2021|2022*|2023**)", "2021|2022|2023"),
        ("01/07/2018|01/07/2019", "2018|2019"),
    ],
)
def test_dates(read, labels, periods):
    text = "date;x\n" + "".join(
        f"{label};{number}.5\n" for number, label in enumerate(labels.split("|"))
    )
    assert values(read(text)) == {
        period: number + 0.5 for number, period in enumerate(periods.split("|"))
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Tahun,Bulan,Tanggal,x\n2018,1,31,5\n,2,1,6\n,,2,7",
            {"2018-01-31": 5, "2018-02-01": 6, "2018-02-02": 7},
        ),
        (
            "Tahun,Triwulan,x\n2018,IV,5\n2019,I,6\n,II,7",
            {"2018Q4": 5, "2019Q1": 6, "2019Q2": 7},
        ),
        (
            "Tahun,I,II,III,IV\n2018,,,,5\n2019,6,7,,",
            {"2018Q4": 5, "2019Q1": 6, "2019Q2": 7},
        ),
        ("Tahun,Bulan,x\n2018,Des,5\n2019,Jan,6", {"2018-12": 5, "2019-01": 6}),
        ("Bulan,2018\n1,5\n2,6", {"2018-01": 5, "2018-02": 6}),
        (
            "Jumlah,Tahun\n2019,2018\n2020,2019\n2021,2020",
            {"2018": 2019, "2019": 2020, "2020": 2021},
        ),
        ("Bulan,2018\nJan,1850\nFeb,1850", {"2018-01": 1850, "2018-02": 1850}),
        ("2018,312\n2019,280\n2020,199", {"2018": 312, "2019": 280, "2020": 199}),
        ("No,x\n1,312\n2,280\n3,199", {"1": 312, "2": 280, "3": 199}),
        ("Hujan, mm\n3,5\n4\n2,25", {"1": 3.5, "2": 4, "3": 2.25}),
        ("harga\n1850\n1851\n1852", {"1": 1850, "2": 1851, "3": 1852}),
        ("x\n3.5\n\n4\nNA\n", {"1": 3.5, "2": None, "3": 4, "4": None}),
        ("3.5, 4, 2", {"1": 3.5, "2": 4, "3": 2}),
        (
            "Year   Q3   Q4   Sum\n2018         2     2\n2019    3    4     7",
            {"2018Q4": 2, "2019Q1": None, "2019Q2": None, "2019Q3": 3, "2019Q4": 4},
        ),
    ],
)
def test_split_dates_and_bare_values(read, text, expected):
    assert values(read(text)) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("1.234,5|2.000", [1234.5, 2000]),
        ("1,234.5|2,000", [1234.5, 2000]),
        ("1.234.567|2.000", [1234567, 2000]),
        ("0.125|1.250", [0.125, 1.25]),
        ("Rp 14.480|Rp. 14.500,-", [14480, 14500]),
        ("3,47 %|−0,5%", [3.47, -0.5]),
        ("-.19|1.5e3", [-0.19, 1500]),
        ("1\u00a0234,5|１２", [1234.5, 12]),
        ("5,1*|6²", [5.1, 6]),
    ],
)
def test_numbers(read, cells, expected):
    assert (
        read("Tahun;x\n2018;{}\n2019;{}".format(*cells.split("|"))).series.tolist()
        == expected
    )


def test_options_settle_what_the_file_does_not(read):
    assert read("Tahun;x\n2018;1.234\n2019;980", decimal="comma").series.tolist() == [
        1234,
        980,
    ]
    assert read("Tahun;x\n2018;1.234\n2019;980", decimal="point").series.tolist() == [
        1.234,
        980,
    ]
    assert read(
        "Tahun;x;y\n2018;1.234;0,5\n2019;980;1", column="x"
    ).series.tolist() == [1234, 980]
    assert read("1,5\n2,3\n3,7", decimal="comma").series.tolist() == [1.5, 2.3, 3.7]
    assert read("1,5\n2,3\n3,7", decimal="point").series.tolist() == [5, 3, 7]
    assert values(read("t,x\n01/01/2018,5\n01/02/2018,6", dates="day-first")) == {
        "2018-01": 5,
        "2018-02": 6,
    }
    assert values(read("t,x\n01/01/2018,5\n01/02/2018,6", dates="month-first")) == {
        "2018-01-01": 5,
        "2018-01-02": 6,
    }
    assert read(
        "t,x\n2018,5\n2019,TTU\n2020,-1", missing=["ttu", "-1"]
    ).series.isna().tolist() == [False, True, True]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        (" \n,,\n", "it is empty"),
        ("date,value\n", "no numbers"),
        ("date,value\n2018-01,\n2018-02,", "no numbers beside them"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "neither text nor"),
        ("<html><table><tr><td>2018</td></tr></table>", "web page"),
        ('[{"date": "2018-01", "value": 1}]', "JSON"),
        (
            "t;x\n2018;1.234\n2019;980",
            r"'1\.234' in row 2 .* --decimal point\|comma \(decimal= in Python\)",
        ),
        (
            "t;x\n2018;1,5\n2019;2.5\n2020;3,5",
            r"'2\.5' in row 3 is not a number with a decimal comma",
        ),
        ("1,5\n2,3\n3,7", "row 1 could be one number"),
        (
            "date,value\n2018-01,312,5\n2018-02,280\n",
            "row 2 has more cells than the header",
        ),
        (
            "t,x\n2018,5\n2019,about 6\n2020,7",
            "'about 6' in row 3 is not a number.*--missing",
        ),
        ("t,x\n2018,5\n2019,inf\n2020,1e999", "'inf' in row 3"),
        ("t,x\n2018,#DIV/0!\n2019,5\n2020,6", "'#DIV/0!' in row 2"),
        ("x\n5\nsix\n7", "'six' in row 3"),
        ("x\nabout 5\n6\n7", "row 2"),
        ("x\n5\n6\n7x", "row 4"),
        (
            "t,x\n01/01/2018,5\n01/02/2018,6\n01/03/2018,7",
            "'01/02/2018' in row 3 .* --dates",
        ),
        (
            "t,x\n27/02/2018,5\n28/02/2018,6\n29/02/2018,7",
            "'29/02/2018' in row 4 is not a date",
        ),
        ("t,x\nJan-17,5\nJan-18,6\nJan-19,7", "year of 'Jan-17' in row 2 is unclear"),
        (
            "t,x\n2018-11-01,5\n2018-12-01,6\n13/01/2018,7",
            "out of order and in two styles",
        ),
        (
            "t,x\nJanvier 2018,5\nFeb 2018,6\nMar 2018,7",
            "row 2, 'Janvier 2018' is not a date",
        ),
        (
            "t,x,y\nJanvier 2018,5,1\nFeb 2018,6,1\nMar 2018,7,1",
            "row 2, 'Janvier 2018' is not a date",
        ),
        (
            "Bulan,2018,2019\nJanvier,5,1\nFeb,6,1\nMar,7,1",
            "row 2, 'Janvier' is not a date",
        ),
        ("Tahun,Jan,Feb\n2O18,5,6\n2019,7,8", "row 2 has values but no year"),
        ("t,x\n2018-01,5", "only row 2 has a value"),
        ("No,x\n1,5\n2,6\n4,7", "numbering breaks at row 4"),
        ("12 150\n15 160\n30 170", "more than one series"),
        ("date,x\n2018-01,5\n2018-02,6\n\ndate,y\n2018-03,70\n2018-04,80", "row 5"),
        ("Tahun,Ekspor,Impor\n2018,1,5\n2019,2,6", "'Ekspor', 'Impor'"),
        ("t,x\n2018-01,5\n2018-O2,6\n2018-03,7", "row 3, '2018-O2' is not a date"),
        ("t,x\n2018-11,5\n2018-12,6\n2018-13,7", "row 4, '2018-13' is not a date"),
        (
            "t,x\n2018-11,5\n2018-12,6\n\nJanvier 2019,7",
            "row 5, 'Janvier 2019' is not a date",
        ),
        ("t,x\n2018-01,5\n,6\n2018-02,7", "row 3, there is a value but no date"),
        ("t,x\nweek 3,5\nweek 2,6\nweek 1,7", "'week 3' in row 2 is not a date"),
        ("date,x\n431,5\n432,6", "'431' in row 2 is not a date"),
        ("Bulan,x\nJan,5\nFeb,6", "'Jan' in row 2 has no year"),
        ("Tahun,Bulan,x\n2018,Jan,5\n2O19,Feb,6\n2019,Mar,7", "row 3 has no year"),
        (
            "t,x\n2018-01,5\n2018-02,6\n2081-03,7",
            r"jump from 2018-02 \(row 3\) to 2081-03 \(row 4\)",
        ),
        ("t,x\n2018-03,5\n2018-09,6\n2019-03,7", "181 days apart"),
        (
            "t,x\n2018-01-01 10:00,5\n2018-01-01 11:00,6",
            "2018-01-01 appears more than once",
        ),
        ('t,x,note\n2018,5,a\n2019,6,"b\n2020,7,c\n', "row 3 has a quotation mark"),
        (
            "Year Jan Feb Mar\n2018 1 2 3\n2019 5 6\n2020 7 8 9",
            "row 3 has 3 cells where others have 4",
        ),
        ("t,x,x\n2018,5,6\n2019,7,8", "'x', 'x column 3'"),
    ],
)
def test_refusals(read, content, message, tmp_path):
    with pytest.raises(InputError, match=message) as refusal:
        read(content)
    assert "\n" not in str(refusal.value) and str(tmp_path) not in str(refusal.value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": "z"}, "'z' fits no series. It has 'x'"),
        ({"sheet": "a"}, "has no sheets"),
        ({"encoding": "nonsense"}, "is unknown"),
        ({"encoding": "utf-32"}, "not utf-32 text"),
        ({"fill": "mean"}, r"--fill linear\|previous\|zero"),
        ({"monthly": "sum"}, "does not hold daily data"),
    ],
)
def test_wrong_options(read, options, message):
    with pytest.raises(InputError, match=message):
        read("t,x\n2018,5\n2019,6", **options)


@pytest.mark.parametrize(
    ("fill", "expected"),
    [("linear", [2, 4, 6]), ("previous", [2, 2, 6, 6]), ("zero", [0, 2, 0, 6, 0])],
)
def test_fill(read, fill, expected):
    reading = read("t,x\n2017,-\n2018,2\n2020,6\n2021,n/a", fill=fill)
    assert reading.series.tolist() == expected
    assert f"({fill})" in said(reading) and all(
        year in said(reading) for year in ("2017", "2019", "2021")
    )


def test_a_second_table_does_not_get_the_dates_of_the_first(read):
    text = "Bulan,x,,Bulan,y\nJan 2018,5,,Jan 2019,7\nFeb 2018,6,,Feb 2019,8"
    assert values(read(text, column="x")) == {"2018-01": 5, "2018-02": 6}
    with pytest.raises(InputError, match="column 4 starts a second table"):
        read(text, column="y")


def test_a_code_is_missing_only_where_it_cannot_be_a_value(read):
    assert values(read("t,x\n2018,5\n2019,9999"))["2019"] is None
    assert values(read("t,x\n2018,5\n2019,9999", missing="none"))["2019"] == 9999
    rupiah = read("t,kurs\n2018,9500\n2019,9999")
    assert values(rupiah)["2019"] == 9999 and "--missing 9999" in said(rupiah)


def test_trading_days_lack_closed_days_and_report_a_long_closure(read):
    closed = dict.fromkeys(
        pd.date_range("2022-04-29", "2022-05-06").strftime("%Y-%m-%d")
    )
    reading = read(daily("2022-04-01", "2022-05-31", "B", closed))
    assert reading.series.tolist() == [1] * 37
    assert "37 trading days" in reading.notices[
        0
    ] and "2022-04-29 to 2022-05-08" in said(reading)


def test_a_lost_weekend_in_calendar_days_is_a_gap(read):
    reading = read(
        daily(
            "2022-04-01", "2022-04-30", changed={"2022-04-09": None, "2022-04-10": None}
        )
    )
    assert [day for day, value in values(reading).items() if value is None] == [
        "2022-04-09",
        "2022-04-10",
    ]


def test_incomplete_months_are_never_passed_off_as_totals(read):
    text = daily("2020-01-20", "2020-05-02", changed={"2020-03-05": 8888})
    sums = read(text, monthly="sum")
    assert values(sums) == {"2020-02": 29, "2020-03": None, "2020-04": 30}
    assert "2020-01, 2020-05" in said(sums) and "2020-03 lacks 1 day" in said(sums)
    assert values(read(text, monthly="sum", fill="zero")) == {
        "2020-02": 29,
        "2020-03": 30,
        "2020-04": 30,
    }
    means = read(text, monthly="mean")
    assert means.series.tolist() == [1, 1, 1] and "2020-03 lacks 1 day" in said(means)
    with pytest.raises(InputError, match="no complete month"):
        read(daily("2020-01-20", "2020-02-10"), monthly="sum")


def test_monthly_means_of_trading_days(read):
    text = daily("2022-06-02", "2022-08-10", "B", {"2022-06-02": 22})
    assert values(read(text, monthly="mean")) == {"2022-06": 2, "2022-07": 1}


def test_bps_table_with_a_row_for_each_region(read):
    text = (
        f"38 Provinsi{',' * 26}\n,Inflasi Bulanan (M-to-M) (Persen){',' * 25}\n"
        f",2023{',' * 13}2024{',' * 12}\n"
        f",{MONTHS},Tahunan,{MONTHS},Tahunan\n"
        f"PROV ACEH,{'0.5,' * 12}6.2,0.1,-0.2{',-' * 11}\n"
        f"PROV BALI,{'0.25,' * 12}3,0.3,0.4{',-' * 11}\n"
        f"INDONESIA,{'0.75,' * 12}9,0.6,0.7{',-' * 11}\n\nCatatan\nSumber: BPS\n"
    )
    with pytest.raises(InputError, match="'PROV ACEH', 'PROV BALI', 'INDONESIA'"):
        read(text)
    reading = read(text, column="aceh")
    assert reading.series.tolist() == [0.5] * 12 + [0.1, -0.2]
    assert (
        "'PROV ACEH' from data.csv: monthly, 2023-01 to 2024-02" in reading.notices[0]
    )


def test_bps_annual_and_quarterly_tables(read):
    annual = (
        "Provinsi,Penduduk (Ribu Jiwa),,\n,2022,2021,2020\nPAPUA,30,20,10\n"
        "PAPUA BARAT,3,2,1\n"
    )
    assert values(read(annual, column="Papua")) == {"2020": 10, "2021": 20, "2022": 30}
    quarters = (
        "Lapangan Usaha,PDB,,,,\n,2023,,,,2024\n"
        ",Triwulan II,Triwulan III,Triwulan IV,Tahunan,Triwulan I\n"
    )
    assert values(read(quarters + "Pertanian,2,3,4,9,5")) == {
        "2023Q2": 2,
        "2023Q3": 3,
        "2023Q4": 4,
        "2024Q1": 5,
    }


def test_bps_months_down_with_two_measures_for_each_year(read):
    rows = "".join(
        f"{month};10{i};0,{i};20{i};1,{i}\n"
        for i, month in enumerate(MONTHS.split(","))
    )
    text = (
        "Indeks Harga Konsumen, 2018-2019\nBulan;2018;;2019;\n"
        f";IHK;Inflasi;IHK;Inflasi\n{rows}Tingkat Inflasi;;3;;2"
    )
    reading = read(text, column="inflasi")
    assert (
        len(reading.series),
        values(reading)["2018-02"],
        values(reading)["2019-03"],
    ) == (24, 0.1, 1.2)


def test_investing_com_in_indonesian(read):
    reading = read(
        '\ufeff"Tanggal","Terakhir","Pembukaan","Vol.","Perubahan%"\n'
        '"15/03/2021","14.400","14.390","","0,14%"\n'
        '"12/03/2021","14.380","14.410","0,82K","-0,10%"\n'
        '"11/03/2021","14.395","14.400","","0,00%"'
    )
    assert values(reading) == {
        "2021-03-11": 14395,
        "2021-03-12": 14380,
        "2021-03-15": 14400,
    }


def test_giss_csv(read):
    text = (
        "Land-Ocean: Global Means\n"
        "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,J-D,D-N,DJF,MAM,JJA,"
        "SON\n"
        f"1880{',-.19' * 12},-.18,***,***,-.1,-.1,-.1\n1881,.05,***,1.10{',***' * 15}\n"
    )
    assert list(values(read(text)).values()) == [-0.19] * 12 + [0.05, None, 1.1]
    assert values(read(text, column="J-D")) == {"1880": -0.18, "1881": None}


@pytest.mark.parametrize("unpublished", [" ****", "*****"])
def test_giss_text_in_hundredths(read, unpublished):
    header = (
        "Year   Jan  Feb  Mar  Apr  May  Jun  Jul  Aug  Sep  Oct  Nov  Dec    J-D D-N "
        "   DJF  MAM  JJA  SON  Year\n"
    )
    reading = read(
        "        GLOBAL Land-Ocean Temperature Index in 0.01 degrees Celsius   base "
        "period: 1951-1980\n\n"
        "             Notes: 1950 DJF = Dec 1949 - Feb 1950 ;  ***** = missing\n\n"
        f"{' ' * 69}AnnMean\n{header}"
        f"1899 {'  -31' * 12}    -31 ***   ****  -31  -31  -31  1899\n"
        f"1900 {'    7' * 12}      7   4     -6    7    7    7  1900\n\n{header}"
        f"1901   111  -12{unpublished * 10}   **** ***     35 **** **** ****  1901\n"
        f"{header}\n"
        "Divide by 100 to get changes in degrees Celsius (deg-C).\n\n"
        "Example      --      Table Value :      40\n"
    )
    assert reading.series.tolist() == [-0.31] * 12 + [0.07] * 12 + [1.11, -0.12]
    assert "1899-01 to 1901-02" in reading.notices[0] and "divided by 100" in said(
        reading
    )
