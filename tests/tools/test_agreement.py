"""A run is compared with the reference results, and says what that showed."""

import json
import runpy
import shutil

import pytest

from forecastlib.course.parameters import CHANGED
from forecastlib.series.datasets import HOME
from forecastlib.tools.runner.agreement import (
    MORE_ROOM,
    REFERENCE,
    differences,
    tables_in,
)
from forecastlib.tools.runner.closing import closing_report

CHECK = runpy.run_path(str(HOME / ".ci/check_results.py"))["main"]


def account(tmp_path, reference, run):
    for folder, text in {"reference": reference, "run": run}.items():
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a.csv").write_text(text, encoding="utf-8")
    found = differences(tmp_path / "run", ["a.csv"], ["a.csv"], tmp_path / "reference")
    return "".join(difference.account for difference in found)


@pytest.mark.parametrize(
    ("reference", "run"),
    [
        ("x\n107.5941\n", "x\n107.5992\n"),
        ("x\n12\n", "x\n12.00001\n"),
        ("x\n5\n1e-16\n3\n", "x\n5\n-3e-15\n3\n"),
        ("x\n0.84 (p = 0.041)\n", "x\n0.85 (p = 0.041)\n"),
        ("x\n1\n", "\ufeffx\r\n1\r\n"),
    ],
)
def test_rounding_is_no_difference(reference, run, tmp_path):
    assert account(tmp_path, reference, run) == ""


@pytest.mark.parametrize(
    ("reference", "run", "words"),
    [
        (
            "x\n100\n",
            "x\n100.02\n",
            "by up to 0.02% (line 2, column 'x': '100.02' for '100')",
        ),
        ("x\n100\n200\n", "x\n101\n210\n", "2 cells differ, by up to 5% (line 3"),
        ("x\n70\n", "x\n71\n", "by up to 1.43%"),
        ("x\n0\n", "x\n0.5\n", "by up to 100%"),
        ("x,y\n1,2\n", "x,y\n1,\n", "in words or counts"),
        ("x\n1\n", "x\nnan\n", "in words or counts"),
        ("x\nholds\n", "x\ndoes not hold\n", "'does not hold' for 'holds'"),
        ("x\n70 of 246\n", "x\n71 of 246\n", "in words or counts"),
        ("x\n2005-01\n", "x\n2005-02\n", "in words or counts"),
        ("x\n0.84 (p = 0.041)\n", "x\n0.86 (p = 0.041)\n", "by up to 2.38%"),
        ("x\n1\n", "y\n1\n", "other columns"),
        ("x\n1\n", "x\n1\n1\n", "it has 2 rows, and the reference 1"),
        # Under pandas 2.2, an audit once had the right figures in the wrong cells.
        (
            "MAE,RMSE\n2.01 (p = 0.002),0.85 (p = 0.002)\n",
            "MAE,RMSE\n0.85 (p = 0.002),2.01 (p = 0.002)\n",
            "2 cells differ",
        ),
    ],
)
def test_anything_more_is_named_and_measured(reference, run, words, tmp_path):
    assert words in account(tmp_path, reference, run)


def test_the_results_agree_with_the_reference():
    assert len(tables_in(REFERENCE)) > 200
    assert CHECK(HOME / "results") == 0


@pytest.fixture
def results(tmp_path):
    return shutil.copytree(REFERENCE, tmp_path / "results")


def report(results, *folders):
    made = [table for table in tables_in(results) if table.startswith(folders)]
    return " ".join(closing_report(results, made).split())


def spoil(table):
    text = table.read_text(encoding="utf-8")
    table.write_text(text.replace("5.116547", "6.116547"), encoding="utf-8")


def test_the_check_fails_on_a_changed_a_missing_and_a_new_table(results, capsys):
    spoil(results / "gold_price/headline.csv")
    (results / "gold_price/grid.csv").rename(results / "gold_price/new.csv")
    assert CHECK(results) == 1
    printed = capsys.readouterr().out
    assert "gold_price/headline.csv: 1 cell differs, by up to 19.5%" in printed
    assert "gold_price/grid.csv: the run did not make it" in printed
    assert "gold_price/new.csv: the reference has no such table" in printed


def test_only_the_tables_that_the_manual_names_get_more_room(results):
    manual = (HOME / "docs/running.md").read_text(encoding="utf-8")
    assert [table for table in MORE_ROOM if f"`{table}`" not in manual] == []
    for table in ("readings.csv", "headline.csv"):
        path = results / "gold_price" / table
        text = path.read_text(encoding="utf-8")
        path.write_text(text.replace("5.116547", "5.126547"), encoding="utf-8")
    assert "in 1 of" in report(results, "gold_price/")
    assert "- gold_price/headline.csv" in report(results, "gold_price/")


def test_the_report_covers_the_studies_that_ran_and_no_others(results):
    spoil(results / "gold_price/headline.csv")
    text = report(results, "banyuwangi_rainfall/")
    assert "ARIMA 16 RMSE 1.351 1.352 out of sample" in text
    assert "Gold" not in text
    assert f"all {len(tables_in(results / 'banyuwangi_rainfall'))} tables" in text
    assert "AGREES" in text
    assert "If git shows changed" in text


def test_the_report_names_what_differs(results):
    spoil(results / "gold_price/headline.csv")
    text = report(results, "gold_price/")
    assert "DIFFERS from the reference results in 1 of" in text
    assert "gold_price/headline.csv: 1 cell differs, by up to 19.5%" in text
    assert "AGREES" not in text


def test_a_table_left_by_an_earlier_run_does_not_count_as_made(results):
    made = tables_in(results) - {"gold_price/grid.csv", "claims.csv"}
    assert "gold_price/grid.csv: the run did not make it" in closing_report(
        results, made
    )


def test_other_parameters_are_named_in_place_of_a_comparison(results):
    spoil(results / "gold_price/headline.csv")
    (results / "gold_price" / CHANGED).write_text(json.dumps({"quick": True}))
    text = report(results, "gold_price/")
    assert "Not compared with the reference results: gold_price." in text
    assert "quick=True" in text
    assert "AGREES" not in text
    assert "DIFFERS" not in text


def test_a_readers_own_file_is_not_compared(results):
    (results / "gold_price").rename(results / "gold_price_own_data")
    assert "a file of your own" in report(results, "gold_price_own_data/")
