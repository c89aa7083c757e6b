"""Excel workbooks, and the limits on the size of a file."""

import zipfile
from datetime import datetime

import openpyxl
import pytest
import xlwt
from reading_helpers import YEARS, save_xls, save_xlsx

from forecastlib.errors import InputError
from forecastlib.tools.reading import read_file

SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture(params=[save_xlsx, save_xls])
def workbook(request, tmp_path):
    """The extension is wrong on purpose: the content decides."""
    return lambda sheets, **style: request.param(tmp_path / "book.csv", sheets, **style)


def altered_xlsx(folder, member, old, new):
    file = folder / "altered.xlsx"
    with (
        zipfile.ZipFile(save_xlsx(folder / "plain.xlsx", {"Data": YEARS})) as plain,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as altered,
    ):
        assert old in plain.read(member)
        for name in plain.namelist():
            altered.writestr(
                name,
                plain.read(name).replace(old, new)
                if name == member
                else plain.read(name),
            )
    return file


def test_stored_dates_and_numbers_are_not_ambiguous(workbook):
    rows = [
        ["Tanggal", "x"],
        [datetime(2018, 1, 1), 1.234],
        [datetime(2018, 2, 1), 2.345],
    ]
    series = read_file(workbook({"Data": rows})).series
    assert (series.index.astype(str).tolist(), series.tolist()) == (
        ["2018-01", "2018-02"],
        [1.234, 2.345],
    )


def test_percentages_are_read_as_excel_shows_them(workbook):
    file = workbook(
        {"Data": [["Tahun", "x"], [2018, 0.0347], [2019, 0.07]]}, number_format="0.00%"
    )
    assert read_file(file).series.tolist() == [3.47, 7]


def test_numbers_that_excel_half_converted_are_refused(workbook):
    with pytest.raises(InputError, match=r"row 3"):
        read_file(
            workbook(
                {
                    "Data": [
                        ["Tahun", "x"],
                        [2018, "1.234,5"],
                        [2019, 1.25],
                        [2020, "1.301,5"],
                    ]
                }
            )
        )


def test_sheets(workbook):
    assert read_file(
        workbook({"Notes": [["Sumber: BPS"]], "Data": YEARS})
    ).series.tolist() == [1.234, 2.5]
    file = workbook({"Utara": YEARS, "Selatan": [[7], [8], [9]]})
    with pytest.raises(
        InputError,
        match=r"'Utara', 'Selatan'. Pick one with --sheet NAME \(sheet= in Python\)",
    ):
        read_file(file)
    assert (
        read_file(file, sheet="selatan").series.tolist()
        == read_file(file, sheet=2).series.tolist()
        == [7, 8, 9]
    )
    with pytest.raises(InputError, match="no sheet 'Barat'"):
        read_file(file, sheet="Barat")


def test_csv_lines_in_the_first_column(workbook):
    file = workbook({"Data": [["date,value"], ["2018-01,312.5"], ["2018-02,280"]]})
    assert read_file(file).series.tolist() == [312.5, 280]


def test_bank_indonesia(workbook):
    rows = [[], ["Data Inflasi"], [], ["No", "Periode", "Data Inflasi"]]
    rows += [
        [1, "Februari 2003", "5.5 %"],
        [2, "Januari 2003", "6.25 %"],
        [3, "Desember 2002", "0 %"],
    ]
    reading = read_file(workbook({"Data Inflasi": rows}))
    assert reading.series.tolist() == [6.25, 5.5]
    assert (
        "2003-01 to 2003-02" in reading.notices[0]
        and "Dropped 2002-12" in reading.notices[-1]
    )


def test_bmkg(workbook):
    rows = [
        [None, "ID WMO", ":  90000"],
        [None, "Elevasi", ":  7"],
        [],
        ["Tanggal", "Tavg", "RR", "ddd_car"],
    ]
    rows += [
        ["30-01-2021", 27.1, 4.5, "N"],
        ["31-01-2021", 9999, 8888, "C"],
        ["01-02-2021", 26.8, 0, "W"],
    ]
    rows += [
        ["02-02-2021"],
        [],
        ["Keterangan :"],
        ["8888: data tidak terukur"],
        ["RR: Curah hujan (mm)"],
    ]
    file = workbook({"Data Harian": rows})
    reading = read_file(file, column="rr")
    assert reading.series.fillna(-1).tolist() == [4.5, -1, 0, -1]
    assert "2021-01-31 (row 6), 2021-02-02 (row 8)" in reading.notices[-1]
    with pytest.raises(InputError, match="'Tavg', 'RR'"):
        read_file(file)


def test_damaged_and_empty_workbooks(workbook):
    file = workbook({"Data": YEARS})
    file.write_bytes(file.read_bytes()[:1500])
    with pytest.raises(InputError, match="may be damaged"):
        read_file(file)
    with pytest.raises(InputError, match="it is empty"):
        read_file(workbook({"Data": []}))


def test_a_zip_archive_is_not_a_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "data.xlsx", "w") as archive:
        archive.writestr("data.csv", "1\n2\n")
    with pytest.raises(InputError, match="zip archive"):
        read_file(tmp_path / "data.xlsx")


def test_a_workbook_without_a_default_style_gives_no_warning(tmp_path):
    # Openpyxl writes with lxml, if that is installed.
    end = b"/>" if openpyxl.LXML else b" />"
    style = b'<cellStyle name="Normal" xfId="0" builtinId="0" hidden="0"' + end
    assert read_file(
        altered_xlsx(tmp_path, "xl/styles.xml", style, b"")
    ).series.tolist() == [1.234, 2.5]


def test_a_small_workbook_that_unpacks_to_something_huge(tmp_path):
    file = altered_xlsx(
        tmp_path, SHEET, b"<sheetData>", b"<sheetData>" + b" " * (51 * 2**20)
    )
    assert file.stat().st_size < 100_000
    with pytest.raises(InputError, match="unpacks to more than 50 MB"):
        read_file(file)


@pytest.mark.parametrize("declared", [b"A1:XFD1048576", b"A1:A1"])
def test_the_size_that_a_sheet_declares_is_ignored(tmp_path, declared):
    assert read_file(
        altered_xlsx(tmp_path, SHEET, b"A1:B3", declared)
    ).series.tolist() == [1.234, 2.5]


@pytest.mark.parametrize(
    ("column", "row", "message"),
    [("A", 1048576, "200,000 rows"), ("XFD", 999, "000 cells")],
)
def test_a_cell_far_away_is_refused(tmp_path, column, row, message):
    far = f'<row r="{row}"><c r="{column}{row}"><v>1</v></c></row></sheetData>'.encode()
    with pytest.raises(InputError, match=message):
        read_file(altered_xlsx(tmp_path, SHEET, b"</sheetData>", far))


def test_xml_entities_are_not_expanded(tmp_path):
    file = altered_xlsx(
        tmp_path,
        SHEET,
        b"<worksheet",
        b'<!DOCTYPE worksheet [<!ENTITY a "aaaa">]><worksheet',
    )
    with pytest.raises(InputError, match="may be damaged"):
        read_file(file)


@pytest.mark.parametrize(
    ("piece", "times", "message"),
    [
        (b"1,", 16_385, "16,384 columns"),
        (b"1", 21 * 2**20, "20 MB"),
        (b"1\n", 200_001, "200,000 rows"),
        (b"1,", 2_000_001, "2,000,000 cells"),
    ],
)
def test_text_limits(tmp_path, piece, times, message):
    (tmp_path / "big.csv").write_bytes(piece * times)
    with pytest.raises(InputError, match=f"too large: more than {message}"):
        read_file(tmp_path / "big.csv")


@pytest.mark.parametrize(
    "places", [["A1048576"], ["XFD1048576"], [f"XFD{row}" for row in range(1, 400)]]
)
def test_empty_cells_with_a_format_do_not_count(tmp_path, places):
    book = openpyxl.load_workbook(
        save_xlsx(tmp_path / "a.xlsx", {"Data": [*YEARS, ["Total", "=SUM(B2:B3)"]]})
    )
    for place in places:
        book.active[place].number_format = "0.00"
    book.save(tmp_path / "a.xlsx")
    assert read_file(tmp_path / "a.xlsx").series.tolist() == [1.234, 2.5]


def test_a_cell_with_only_a_space_does_not_count(tmp_path):
    far = (
        b'<row r="300000"><c r="A300000" t="inlineStr"><is><t> '
        b"</t></is></c></row></sheetData>"
    )
    assert read_file(
        altered_xlsx(tmp_path, SHEET, b"</sheetData>", far)
    ).series.tolist() == [1.234, 2.5]


@pytest.mark.parametrize("empty_row", [b"\n", b",\r\n", b'"",""\n', b" \n"])
def test_a_million_empty_rows_do_not_count(tmp_path, empty_row):
    (tmp_path / "a.csv").write_bytes(b't,x\n2018,5\n2019,"6"\n' + empty_row * 1_000_000)
    assert read_file(tmp_path / "a.csv").series.tolist() == [5, 6]


def test_empty_columns_do_not_count(tmp_path):
    lines = [f"{year},5{',' * 16_382}\n" for year in range(1800, 2000)]
    (tmp_path / "a.csv").write_text("".join(lines))
    assert read_file(tmp_path / "a.csv").series.tolist() == [5] * 200


def test_empty_cells_of_an_old_workbook_do_not_count(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, (year, value) in enumerate(YEARS):
        sheet.write(row, 0, year)
        sheet.write(row, 1, value)
    for row in range(9000):
        sheet.write(row, 255, None)
    book.save(str(tmp_path / "a.xls"))
    assert read_file(tmp_path / "a.xls").series.tolist() == [1.234, 2.5]
