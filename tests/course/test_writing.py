"""Files are written all or not at all, and CSV files suit Excel."""

import codecs
import errno
import io
import os
import sys
from pathlib import Path

import pandas as pd
import pytest

from forecastlib.course.tables import csv_bytes
from forecastlib.course.writing import write_all
from forecastlib.errors import NotWrittenError
from forecastlib.tools.cli import main


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def changes(tmp_path):
    for name in "a.csv", "gone.csv", "z.csv":
        (tmp_path / name).write_bytes(b"old")
    names = {
        "a.csv": b"new",
        "gone.csv": None,
        "figures/more/b.png": b"new",
        "z.csv": b"new",
    }
    return {tmp_path / name: content for name, content in names.items()}


def test_files_are_replaced_made_and_deleted(tmp_path, changes):
    write_all(changes)
    assert {
        path: content for path, content in contents(tmp_path).items() if content
    } == {path: content for path, content in changes.items() if content}


@pytest.mark.parametrize(
    ("step", "error", "raised"),
    [
        ("open", PermissionError(errno.EACCES, "Permission denied"), NotWrittenError),
        (
            "write_bytes",
            OSError(errno.ENOSPC, "No space left on device"),
            NotWrittenError,
        ),
        ("replace", PermissionError(errno.EACCES, "Access is denied"), NotWrittenError),
        ("replace", KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failure_at_the_last_file_leaves_everything_as_it_was(
    tmp_path, changes, monkeypatch, step, error, raised
):
    def failing(path, *arguments, **options):
        if "z.csv" in path.name:
            raise error
        return real(path, *arguments, **options)

    before = contents(tmp_path)
    real = getattr(Path, step)
    with monkeypatch.context() as patch, pytest.raises(raised) as failure:
        patch.setattr(Path, step, failing)
        write_all(changes)
    assert contents(tmp_path) == before
    assert raised is KeyboardInterrupt or f"Cannot write {tmp_path / 'z.csv'} (" in str(
        failure.value
    )


@pytest.mark.skipif(
    sys.platform != "win32",
    reason="Only Windows keeps an open file from being replaced",
)
def test_a_file_that_is_open_elsewhere(tmp_path, changes):
    before = contents(tmp_path)
    with (
        (tmp_path / "z.csv").open("rb"),
        pytest.raises(NotWrittenError, match=r"z\.csv.*Excel"),
    ):
        write_all(changes)
    assert contents(tmp_path) == before


def test_an_unchanged_file_is_not_touched(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(b"same")
    os.utime(path, (1e9, 1e9))
    write_all({path: b"same"})
    assert path.stat().st_mtime == 1e9


def test_a_file_in_place_of_a_folder_is_named(tmp_path, changes):
    (tmp_path / "figures").write_bytes(b"mine")
    before = contents(tmp_path)
    with pytest.raises(NotWrittenError, match="figures is a file"):
        write_all(changes)
    assert contents(tmp_path) == before


def test_compare_writes_all_of_its_report_or_none(tmp_path, capsys):
    (tmp_path / "report.html").mkdir()
    (tmp_path / "accuracy.csv").write_bytes(b"earlier")
    before = contents(tmp_path)
    source = Path(__file__).parents[1] / "inputs/years_as_rows.csv"
    assert main(["compare", str(source), "--horizon", "2", "--out", str(tmp_path)]) == 1
    assert contents(tmp_path) == before
    assert f"Cannot write {tmp_path / 'report.html'}" in capsys.readouterr().err


def test_text_beyond_ascii_is_marked_for_excel_and_still_parses():
    table = pd.DataFrame({"claim": ["“No change” at 14 °C"], "ours": [1.5]})
    assert csv_bytes(table).startswith(codecs.BOM_UTF8)
    pd.testing.assert_frame_equal(pd.read_csv(io.BytesIO(csv_bytes(table))), table)
    assert csv_bytes(table.assign(claim="plain")) == b"claim,ours\nplain,1.5\n"
