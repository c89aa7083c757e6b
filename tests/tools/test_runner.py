"""Running notebooks: the right interpreter, the same bytes twice, and nothing lost on failure."""

import json
import os
import signal
import subprocess
import sys
import time

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from forecastlib.errors import InputError
from forecastlib.series.datasets import HOME
from forecastlib.tools.runner import notebook_files
from forecastlib.tools.runner.reproduce import find_notebooks
from forecastlib.tools.runner.staging import staging_folder

SAVE = "import pathlib, sys\n(folder := pathlib.Path(results_dir, 'gold_price')).mkdir(parents=True)\n"
SAVE += "(folder / 'table.csv').write_text(sys.prefix)"
COMMAND = [sys.executable, "-m", "forecastlib", "reproduce", "gold", "--out", "my course"]


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A folder with a space in its name, on a machine whose `python3` kernel is something else."""
    (kernel := tmp_path / "jupyter/kernels/python3").mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Other", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    monkeypatch.chdir(tmp_path)
    for folder in ("notebooks", "results/gold_price"):
        (tmp_path / "my course" / folder).mkdir(parents=True)
    (tmp_path / "my course/results/gold_price/table.csv").write_text("earlier", encoding="utf-8")
    if (audit := HOME / "notebooks/audits/2_gold_price_audit.ipynb").exists():
        notebook_files.copy_in([audit], tmp_path / "my course")
    return tmp_path / "my course"


def write(course, last_cell, data_file=None):
    parameters = f"seed = 0\ndata_file = {data_file!r}\nresults_dir = None"
    settings = new_code_cell(parameters, metadata={"tags": ["parameters"]})
    notebook = new_notebook(cells=[settings, new_code_cell(SAVE + ";"), new_code_cell(last_cell)])
    nbformat.write(notebook, course / "notebooks/2_gold_price.ipynb")
    return course / "notebooks/2_gold_price.ipynb"


def contents(course):
    return {path: path.read_bytes() for path in course.rglob("*") if path.is_file()}


def run(*extra):
    return subprocess.run([*COMMAND, *extra], capture_output=True, text=True, check=False)


def test_our_interpreter_runs_and_a_second_run_changes_nothing(course):
    write(course, "print('seed', seed)")
    assert run("--set", "seed=7").returncode == 0
    first = contents(course)
    assert (course / "results/gold_price/table.csv").read_text() == sys.prefix
    text = (course / "notebooks/2_gold_price.ipynb").read_text(encoding="utf-8")
    assert "seed 7" in text
    assert "papermill" not in text
    assert course.parent.name not in text
    assert run("--set", "seed=7").returncode == 0
    assert contents(course) == first


@pytest.mark.parametrize(
    ("cell", "reason"),
    [("1 / 0", "ZeroDivisionError"), ("import os; os._exit(1)", "Kernel died"), ("sys.exit()", "incomplete")],
)
@pytest.mark.slow
def test_a_failure_names_the_cell_and_loses_nothing(course, cell, reason):
    write(course, cell)
    before, result = contents(course), run()
    assert result.returncode == 1
    assert f"2_gold_price.ipynb, cell 3 ({cell})" in result.stderr
    assert reason in result.stderr
    assert "Traceback" not in result.stderr
    assert contents(course) == before


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals to one process")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.slow
def test_an_interruption_names_the_cell_and_loses_nothing(course, stop):
    write(course, "import os, time\npathlib.Path('../../pid').write_text(str(os.getpid()))\ntime.sleep(600)")
    before, marker = contents(course), course.parent / "pid"
    # A shell starts background jobs deaf to Ctrl-C, and children inherit that.
    listen = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)} if os.name == "posix" else {}
    with subprocess.Popen(COMMAND, stderr=subprocess.PIPE, text=True, **listen) as process:
        while process.poll() is None and not (marker.exists() and marker.read_text()):
            time.sleep(0.1)
        process.send_signal(stop)
        message = process.communicate(timeout=120)[1]
    assert process.returncode == 130
    assert "2_gold_price.ipynb, cell 3" in message
    assert "Traceback" not in message
    assert contents(course) == before
    assert not psutil.pid_exists(int(marker.read_text()))


@pytest.mark.slow
def test_a_notebook_saved_during_the_run_is_kept_and_so_is_the_run(course):
    edit = (
        "own = pathlib.Path('2_gold_price.ipynb')\nown.write_text(own.read_text().replace('seed = ' + '0', 'seed = 5'))"
    )
    notebook, result = write(course, edit + "\nprint('it', 'ran')"), run()
    kept = course / "set-aside/2_gold_price-1/2_gold_price.ipynb"
    assert result.returncode == 0, result.stderr
    assert "seed = 5" in nbformat.read(notebook, 4).cells[0].source
    assert "it ran" in kept.read_text(encoding="utf-8")
    assert str(kept.relative_to(course)) in result.stdout


LOAD = """import shutil
from forecastlib.course import Lesson
shutil.rmtree(folder)
study = Lesson("gold_price", results_dir)
study.save("table", study.load("gold_price", data_file))"""


@pytest.mark.slow
def test_a_run_on_your_own_file_replaces_neither_results_nor_notebook(course):
    write(course, LOAD)
    (course.parent / "mine.csv").write_text("year,value\n2001,11\n2002,12\n2003,13\n", encoding="utf-8")
    (course / "notebooks/mine.csv").write_text("not this one", encoding="utf-8")
    before, result = contents(course), run("--set", "data_file=mine.csv")
    assert result.returncode == 0, result.stderr
    assert before.items() <= contents(course).items()
    own = course / "results/gold_price_own_data"
    assert "2003,13" in (own / "table.csv").read_text(encoding="utf-8")
    assert "data_file = 'mine.csv'" in (own / "2_gold_price.ipynb").read_text(encoding="utf-8")
    assert own.name in result.stdout


@pytest.mark.parametrize("place", ["my course/notebooks", "."])
@pytest.mark.slow
def test_a_file_named_in_the_notebook_is_found_beside_it_or_where_the_command_runs(course, place):
    write(course, "print(pathlib.Path(data_file).read_text())", data_file="mine.csv")
    (course.parent / "mine.csv").write_text("found in .!", encoding="utf-8")
    (course.parent / place / "mine.csv").write_text(f"found in {place}!", encoding="utf-8")
    assert run().returncode == 0
    assert f"found in {place}!" in (course / "notebooks/2_gold_price.ipynb").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_file_that_cannot_be_written_stops_the_run_before_it_starts(course):
    write(course, "pass")
    (course / "results/claims.csv").mkdir()
    before, result = contents(course), run()
    assert (result.returncode, contents(course)) == (1, before)
    assert "claims.csv" in result.stderr
    assert "Running 1" not in result.stdout


@pytest.mark.slow
def test_a_file_blocked_during_the_run_changes_nothing_and_the_run_is_kept(course):
    write(course, "(folder / 'z.csv').write_text('new')\npathlib.Path('../results/gold_price/z.csv').mkdir()")
    before, result = contents(course), run()
    assert result.returncode == 1
    assert before.items() <= contents(course).items()
    assert (course / "set-aside/2_gold_price-1/results/gold_price/z.csv").read_text() == "new"
    assert os.path.join("results", "gold_price", "z.csv") in result.stderr  # noqa: PTH118
    assert "set-aside" in result.stderr
    assert ".running" not in result.stderr


def test_a_killed_runs_folder_is_cleared_but_not_a_live_runs(tmp_path):
    script = "import pathlib, sys, time\nfrom forecastlib.tools.runner.staging import staging_folder\n"
    script += (
        "with staging_folder(pathlib.Path(sys.argv[1])) as folder: print(folder.name, flush=True); time.sleep(600)"
    )
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], stdout=subprocess.PIPE, text=True) as other:
        theirs = tmp_path / other.stdout.readline().strip()
        with staging_folder(tmp_path):
            survived = (theirs / "lock").exists()
        for process in [*psutil.Process(other.pid).children(), other]:  # on Windows a venv's python is a launcher
            process.kill()
            process.wait()
    assert survived
    with staging_folder(tmp_path) as ours:
        assert list(tmp_path.iterdir()) == [ours]
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("minor", [0, 5])
@pytest.mark.slow
def test_a_notebook_without_cell_ids_runs(course, minor):
    notebook = json.loads((path := write(course, "print(6 * 7)")).read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        del cell["id"]
    path.write_text(json.dumps(notebook | {"nbformat_minor": minor}), encoding="utf-8")
    result = run()
    assert (result.returncode, result.stderr) == (0, "")
    assert nbformat.read(path, 4).cells[-1].outputs[0].text == "42\n"


@pytest.mark.parametrize("text", ["", '{"cells": [', "[]", "{}"])
def test_a_damaged_notebook_is_named(tmp_path, text):
    (tmp_path / "cut.ipynb").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"cut\.ipynb is not a whole notebook"):
        notebook_files.read_notebook(tmp_path / "cut.ipynb")


def test_an_older_releases_notebook_is_told_from_an_edited_one(tmp_path, monkeypatch, capsys):
    def save(path, source):
        path.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(new_notebook(cells=[new_code_cell(source)]), path)

    def is_called_older():
        notebook_files.copy_in([ours], tmp_path / "course")
        return "older release" in capsys.readouterr().out

    monkeypatch.setattr(notebook_files, "HOME", tmp_path / "home")
    ours, theirs = (tmp_path / folder / "notebooks/1.ipynb" for folder in ("home", "course"))
    save(ours, "first")
    assert not is_called_older()
    save(theirs, "first, edited")
    assert not is_called_older()
    save(ours, "second")
    assert is_called_older()
    assert "first, edited" in theirs.read_text(encoding="utf-8")
    theirs.rename(theirs.with_name("mine.ipynb"))
    assert not is_called_older()
    assert "second" in theirs.read_text(encoding="utf-8")
    save(theirs, "from forecastlib.reports.study import Study")
    (tmp_path / "course" / notebook_files.ORIGINALS).unlink()
    assert is_called_older()


def test_sweeps_on_two_workers_leave_nothing_to_complain_of_at_exit(course):
    write(course, "import forecastlib as fl\nfor _ in range(3): fl.sweep(lambda x: x, {'x': [1, 2]}, workers=2)")
    result = run()
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.slow
def test_a_failure_after_a_sweep_is_reported_alone(course):
    write(course, "import forecastlib as fl\nfl.sweep(lambda x: x, {'x': [1, 2]}, workers=2)\n1 / 0")
    assert len(run().stderr.splitlines()) == 2


@pytest.mark.slow
def test_a_file_left_open_is_written_out(course):
    write(course, "log = (folder / 'log.txt').open('w')\nlog.write('kept')")
    assert run().returncode == 0
    assert (course / "results/gold_price/log.txt").read_text() == "kept"


@pytest.mark.slow
def test_the_parameters_that_are_shown_are_those_that_ran(course):
    given = "{1: (72, 36, 12), 'b': {2.5}, 'c': '{seed}'}"
    notebook = write(course, "print(repr(seed))")
    assert run("--set", f"seed={given}").returncode == 0
    cells = nbformat.read(notebook, 4).cells
    assert (cells[1].source, cells[-1].outputs[0].text) == (f"seed = {given}", given + "\n")


def test_parameters_are_seen_however_they_are_assigned(tmp_path):
    code = "%time\nseed: int = 0\nresults_dir: str | None = None\nlow, high = 1, 2\ndata_file: str = 'a.csv'\nseed == 1"
    notebook = new_notebook(cells=[new_code_cell(code, metadata={"tags": ["parameters"]})])
    nbformat.write(notebook, tmp_path / "a.ipynb")
    assert notebook_files.parameter_names(tmp_path / "a.ipynb") == {"seed", "results_dir", "low", "high", "data_file"}
    assert notebook_files.own_data_file(notebook) == "a.csv"


@pytest.mark.parametrize(
    ("name", "notebooks"),
    [
        ("box_jenkins", ["2_identifying_arima", "3_fitting_arima"]),
        ("primers/1_box_jenkins.ipynb", ["2_identifying_arima", "3_fitting_arima"]),
        ("2_backpropagation", ["4_backpropagation"]),
        ("3_rbf_and_hybrids", ["6_rbf_and_hybrids"]),
        ("4_comparing_forecasts", ["5_comparing_forecasts"]),
        ("comparing", ["5_comparing_forecasts"]),
        ("4", ["4_indonesian_inflation"]),
    ],
)
def test_a_released_name_still_picks_its_notebooks(name, notebooks):
    assert [path.stem for path in find_notebooks([name])] == notebooks
