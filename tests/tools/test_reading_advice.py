"""Each test meets a message, does what it says, and gets the right series."""

import re

import numpy as np
import pandas as pd
import pytest
from reading_helpers import NAMES, YEARS, daily, said, save_xlsx, text_of, values

import forecastlib as fl
from forecastlib.argument_checks import one_of
from forecastlib.tools.reading import read_file

MONTHS = pd.period_range("2018-01", periods=4, freq="M")


def refusal(call, *arguments, **options):
    with pytest.raises(fl.InputError) as caught:
        call(*arguments, **options)
    return str(caught.value)


def advised(message):
    """The last option that a message gives with its value."""
    name, value = re.findall(r"--(\w+) (\S+) \(\w+= in Python\)", message)[-1]
    return {name: value}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Bulan,x\nJan,5\nFeb,6\nMar,7\nJumlah,18", {}),
        ("Kota,Jan,Feb,Mar,Jumlah\nBogor,5,6,7,18\nGarut,1,1,1,3", {"column": "Bogor"}),
        ("t,x\n2018-01,5\n2018-02,6\n2018-03,7\nLainnya,9", {}),
        ("t,x\nweek 1,5\nweek 2,6\nweek 3,7", {}),
        ("t,x\n2018-03,5\n2018-09,6\n2019-03,7", {}),
        ("t,x\n01/29/2018,5\n01/30/2018,6\n01/31/2018,7", {"dates": "day-first"}),
        ("t;x\n2018;5,0\n2019;6,0\n2020;7,0", {"decimal": "point"}),
    ],
)
def test_the_option_that_a_refusal_gives_reads_the_file(read, text, options):
    message = refusal(read, text, **options)
    assert read(text, **advised(message)).series.tolist() == [5, 6, 7]


@pytest.mark.parametrize(
    ("text", "options", "useless"),
    [
        ("t,x\n2018-01,5\n2018-O2,6\n2018-03,7", {}, "--cells"),
        ("t,x\n27/02/2018,5\n28/02/2018,6\n29/02/2018,7", {}, "--dates"),
        ("t;x\n2018;1,5\n2019;2.5\n2020;3,5", {}, "--decimal"),
        ("t,x\n2018,0\n2019,0", {"missing": "0"}, "--column"),
        (daily("2020-01-20", "2020-02-10"), {"monthly": "sum"}, "--fill"),
    ],
)
def test_no_option_is_advised_that_cannot_help(read, text, options, useless):
    assert useless not in refusal(read, text, **options)


def test_a_code_is_accepted_as_the_notice_writes_it(read):
    text = "t;x\n2018;500,5\n2019;-99,9\n2020;600,5"
    assert values(read(text, **advised(said(read(text)))))["2019"] is None


@pytest.mark.parametrize(
    "names",
    [["a", "A"], [f"{'Produk Domestik Regional Bruto ' * 2}{end}" for end in "AB"]],
)
def test_every_listed_name_picks_its_series(read, names):
    text = text_of([["t", *names], [2018, 5, 7], [2019, 6, 8]])
    listed = re.findall("'(.*?)'", refusal(read, text).partition("Pick one")[0])
    assert [read(text, column=name).series.iloc[0] for name in listed] == [5, 7]


def test_only_sheets_with_numbers_are_offered(tmp_path):
    file = save_xlsx(
        tmp_path / "a.xlsx", {"Sampul": [["BPS"]], "Utara": YEARS, "Selatan": YEARS}
    )
    assert "numbers: 'Utara', 'Selatan'." in refusal(read_file, file)


def test_tables_that_do_not_join_are_listed_by_range(read):
    rows = [
        ["Tahun 2015"],
        ["Bulan", "Hujan"],
        *zip(NAMES, range(20, 32), strict=True),
        [],
    ]
    rows += [["Tahun 2016"], ["Bulan", "Suhu"], *zip(NAMES, range(40, 52), strict=True)]
    ranges = re.findall(r"\d+:\d+", refusal(read, text_of(rows)))
    assert [read(text_of(rows), cells=cells).series.iloc[0] for cells in ranges] == [
        20,
        40,
    ]


def test_a_range_may_start_at_either_corner(read):
    assert read("t,x\n2018,5\n2019,6", cells="B3:A1").series.tolist() == [5, 6]


@pytest.mark.parametrize(
    "y",
    [
        [1, 2, np.nan, 4],
        np.array([1, 2, np.nan, 4]),
        pd.Series([1, 2, np.nan, 4], MONTHS),
        pd.Series([1, 2, 4], MONTHS.delete(2)),
        pd.Series([1, 2, 4], [10, 11, 13]),
        pd.Series(
            [1, 2, 3, 4], ["01/01/2018", "01/02/2018", "01/03/2018", "01/04/2018"]
        ),
        pd.Series(
            [1, 2, 3, 4], ["Januari 2018", "Februari 2018", "Maret 2018", "April 2018"]
        ),
        pd.Series([1, 2, 3, 4], pd.MultiIndex.from_product([[2018], [1, 2, 3, 4]])),
        pd.Series([1, 2, 3, 4, 9], pd.PeriodIndex([*MONTHS, None], freq="M")),
    ],
)
def test_the_line_of_python_in_a_message_mends_the_series(y):
    line = re.search(r"y = (.*?[)\]])(?:[,.] |\.$| read)", refusal(fl.Naive().fit, y))[
        1
    ]
    assert fl.Naive().fit(eval(line, {"fl": fl, "y": y})).train.tolist() == [1, 2, 3, 4]


def test_false_reasons_and_useless_advice_in_the_core():
    assert "fill" not in refusal(fl.describe, [1, np.inf, 3])
    assert "fill" not in refusal(fl.describe, [np.nan, np.nan])
    assert "smaller" not in refusal(fl.terasvirta, [1, 3, 2]) + refusal(
        fl.acf, [1], lags=1
    )
    assert "actual value is missing" in refusal(fl.mae, [np.nan, np.nan], [1, 2])
    assert (
        "repeat exactly every 2"
        in fl.accuracy([1, 2], [1, 3], train=[1, 2, 1, 2], period=2)["note"]
    )
    assert "none to choose from" in refusal(one_of, "The claim", "a", [])
    assert "name of a file" in refusal(fl.read_series, None)


def test_the_shift_that_a_log_asks_for_is_enough():
    y = [3, -2.5, 0]
    shift = re.search(r"shift=(\d+)", refusal(fl.Log().apply, y))[1]
    assert np.isfinite(fl.Log(shift=int(shift)).apply(y)).all()


@pytest.mark.parametrize(
    ("call", "foreign", "advice"),
    [
        (fl.Backprop, "random_state", "Use seed"),
        (fl.Rbf, "size", "Use neurons"),
        (fl.Ets, "m", "Use period"),
        (fl.Arima, "m", "Use seasonal"),
        (fl.Arima, "maxiter", "It takes order, seasonal"),
        (fl.Ets, "alpha", "It takes period"),
        (fl.acf, "alpha", "It takes y, lags"),
        (fl.Drift, "m", "It takes no settings"),
    ],
)
def test_only_an_argument_that_the_call_takes_is_advised(call, foreign, advice):
    assert advice in refusal(call, **{foreign: 1})
