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
    return tmp_path / "my course"


def write(course, last_cell):
    settings = new_code_cell("seed = 0\nresults_dir = None", metadata={"tags": ["parameters"]})
    notebook = new_notebook(cells=[settings, new_code_cell(SAVE + ";"), new_code_cell(last_cell)])
    nbformat.write(notebook, course / "notebooks/2_gold_price.ipynb")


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
    ("cell", "reason"), [("1 / 0", "ZeroDivisionError"), ("import os; os._exit(1)", "Kernel died")]
)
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
def test_an_interruption_names_the_cell_and_loses_nothing(course, stop):
    write(course, "import os, time\npathlib.Path('pid').write_text(str(os.getpid()))\ntime.sleep(600)")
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
