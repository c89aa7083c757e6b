"""Running notebooks: the right Python, the same bytes twice, no loss on failure."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import psutil
import pytest
from nbformat.v4 import (
    new_code_cell,
    new_markdown_cell,
    new_notebook,
    new_output,
    new_raw_cell,
)
from notebook_helpers import dead_links, text_of

from forecastlib.errors import InputError, NotWrittenError
from forecastlib.series.datasets import HOME
from forecastlib.tools.runner import notebook_files
from forecastlib.tools.runner.reproduce import find_notebooks, reproduce
from forecastlib.tools.runner.staging import remove_abandoned, staging_folder

SAVE = (
    "import pathlib, sys\n"
    "(folder := pathlib.Path(results_dir, 'gold_price')).mkdir(parents=True)\n"
)
SAVE += "(folder / 'table.csv').write_text(sys.prefix)"
COMMAND = [
    sys.executable,
    "-m",
    "forecastlib",
    "reproduce",
    "gold",
    "--out",
    "my course",
]


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A folder with a space in its name, where `python3` names some other kernel."""
    (kernel := tmp_path / "jupyter/kernels/python3").mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Other", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    monkeypatch.chdir(tmp_path)
    for folder in ("notebooks", "results/gold_price"):
        (tmp_path / "my course" / folder).mkdir(parents=True)
    (tmp_path / "my course/results/gold_price/table.csv").write_text(
        "earlier", encoding="utf-8"
    )
    if (audit := HOME / "notebooks/audits/2_gold_price_audit.ipynb").exists():
        notebook_files.copy_in([audit], tmp_path / "my course")
    return tmp_path / "my course"


def write(course, last_cell, data_file=None, later=()):
    parameters = f"seed = 0\ndata_file = {data_file!r}\nresults_dir = None"
    settings = new_code_cell(parameters, metadata={"tags": ["parameters"]})
    notebook = new_notebook(
        cells=[settings, new_code_cell(SAVE + ";"), new_code_cell(last_cell), *later]
    )
    nbformat.write(notebook, course / "notebooks/2_gold_price.ipynb")
    return course / "notebooks/2_gold_price.ipynb"


def contents(course):
    return {path: path.read_bytes() for path in course.rglob("*") if path.is_file()}


def run(*extra):
    return subprocess.run(
        [*COMMAND, *extra], capture_output=True, text=True, check=False
    )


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


@pytest.mark.slow
def test_a_run_ends_by_saying_how_it_compares_and_its_status_does_not_hang_on_that(
    course,
):
    note = "from forecastlib.course.parameters import off_defaults, record_changes\n"
    note += "record_changes(folder, off_defaults('gold_price', {'seed': seed}))"
    write(course, note)
    off_default = run("--set", "seed=7")
    assert "this run had seed=7" in " ".join(off_default.stdout.split())
    assert "DIFFERS" not in off_default.stdout

    default = run()
    assert default.returncode == 0
    assert "This run DIFFERS from the reference results" in default.stdout
    assert "gold_price/grid.csv: the run did not make it" in default.stdout
    assert not (course / "results/gold_price/changed_parameters.json").exists()


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("import os; os._exit(1)", "Kernel died"),
        ("sys.exit()", "incomplete"),
        ("exit()", "incomplete"),
        (
            "from matplotlib.pyplot import title; title('$a^$');",
            "ValueError",
        ),  # it fails only when it is drawn
    ],
)
@pytest.mark.slow
def test_a_failure_names_the_cell_and_loses_nothing(course, cell, reason):
    write(
        course,
        cell,
        later=[new_markdown_cell("Then"), new_code_cell("import time; time.sleep(1)")],
    )
    before = contents(course)
    result = run()
    assert result.returncode == 1
    assert f"2_gold_price.ipynb, cell 3 ({cell})" in result.stderr
    assert reason in result.stderr
    assert "Traceback" not in result.stderr
    assert contents(course) == before


@pytest.mark.skipif(
    sys.platform == "win32", reason="Windows cannot send these signals to one process"
)
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.slow
def test_an_interruption_names_the_cell_and_loses_nothing(course, stop):
    write(
        course,
        "import os, time\npathlib.Path('../../pid').write_text(str(os.getpid()))\n"
        "time.sleep(600)",
    )
    before = contents(course)
    marker = course.parent / "pid"
    # A shell starts background jobs deaf to Ctrl-C, and children inherit that.
    listen = (
        {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
        if os.name == "posix"
        else {}
    )
    with subprocess.Popen(
        COMMAND, stderr=subprocess.PIPE, text=True, **listen
    ) as process:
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
        "own = pathlib.Path('2_gold_price.ipynb')\n"
        "own.write_text(own.read_text().replace('seed = ' + '0', 'seed = 5'))"
    )
    notebook = write(course, edit + "\nprint('it', 'ran')")
    result = run()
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
    (course.parent / "mine.csv").write_text(
        "year,value\n2001,11\n2002,12\n2003,13\n", encoding="utf-8"
    )
    (course / "notebooks/mine.csv").write_text("not this one", encoding="utf-8")
    before = contents(course)
    result = run("--set", "data_file=mine.csv")
    assert result.returncode == 0, result.stderr
    assert before.items() <= contents(course).items()
    own = course / "results/gold_price_own_data"
    assert "2003,13" in (own / "table.csv").read_text(encoding="utf-8")
    assert "data_file = 'mine.csv'" in (own / "2_gold_price.ipynb").read_text(
        encoding="utf-8"
    )
    assert own.name in result.stdout


@pytest.mark.parametrize("place", ["my course/notebooks", "."])
@pytest.mark.slow
def test_a_file_named_in_the_notebook_is_found_beside_it_or_where_the_command_runs(
    course, place
):
    write(course, "print(pathlib.Path(data_file).read_text())", data_file="mine.csv")
    (course.parent / "mine.csv").write_text("found in .!", encoding="utf-8")
    (course.parent / place / "mine.csv").write_text(
        f"found in {place}!", encoding="utf-8"
    )
    assert run().returncode == 0
    assert f"found in {place}!" in (course / "notebooks/2_gold_price.ipynb").read_text(
        encoding="utf-8"
    )


@pytest.mark.slow
def test_a_file_that_cannot_be_written_stops_the_run_before_it_starts(course):
    write(course, "pass")
    (course / "results/claims.csv").mkdir()
    before = contents(course)
    result = run()
    assert (result.returncode, contents(course)) == (1, before)
    assert "claims.csv" in result.stderr
    assert "Running 1" not in result.stdout


@pytest.mark.slow
def test_a_file_blocked_during_the_run_changes_nothing_and_the_run_is_kept(course):
    write(
        course,
        "(folder / 'z.csv').write_text('new')\n"
        "pathlib.Path('../results/gold_price/z.csv').mkdir()",
    )
    before = contents(course)
    result = run()
    assert result.returncode == 1
    assert before.items() <= contents(course).items()
    assert (
        course / "set-aside/2_gold_price-1/results/gold_price/z.csv"
    ).read_text() == "new"
    assert str(Path("results", "gold_price", "z.csv")) in result.stderr
    assert "set-aside" in result.stderr
    assert ".running" not in result.stderr


def test_a_live_run_keeps_its_notebook_and_folder_but_a_killed_one_does_not(tmp_path):
    script = (
        "import pathlib, sys, time\n"
        "from forecastlib.tools.runner.staging import staging_folder\n"
    )
    script += (
        "with staging_folder(pathlib.Path(sys.argv[1]), 'gold'): print(flush=True); "
        "time.sleep(600)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, tmp_path], stdout=subprocess.PIPE, text=True
    ) as other:
        try:
            other.stdout.readline()
            theirs = set(tmp_path.rglob("*"))
            remove_abandoned(tmp_path)
            refusal = pytest.raises(
                NotWrittenError, match="Another run is working on gold"
            )
            with (
                staging_folder(tmp_path, "rain"),
                refusal,
                staging_folder(tmp_path, "gold"),
            ):
                pass
            assert theirs and set(tmp_path.rglob("*")) == theirs
        finally:
            for process in [
                *psutil.Process(other.pid).children(),
                other,
            ]:  # on Windows a venv's python is a launcher
                process.kill()
                process.wait()
    remove_abandoned(tmp_path)
    assert list(tmp_path.iterdir()) == []
    with staging_folder(tmp_path, "gold") as ours:
        assert ours.is_dir()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_of_two_runs_at_once_one_is_refused_and_the_other_leaves_a_matching_pair(
    course,
):
    cell = (
        "import time\n(folder / 'table.csv').write_text(str(seed))\n"
        "print('seed', seed)\n"
    )
    notebook = write(
        course, cell + "while not pathlib.Path('../../go').exists(): time.sleep(0.1)"
    )
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    runs = {
        seed: subprocess.Popen([*COMMAND, "--set", f"seed={seed}"], **quiet)
        for seed in (1, 2)
    }
    deadline = time.monotonic() + 300
    while (
        all(process.poll() is None for process in runs.values())
        and time.monotonic() < deadline
    ):
        time.sleep(0.1)
    (course.parent / "go").touch()
    messages = "".join(process.communicate()[1] for process in runs.values())
    [winner] = [seed for seed, process in runs.items() if process.returncode == 0]
    assert "Another run is working on 2_gold_price" in messages
    assert (course / "results/gold_price/table.csv").read_text() == str(winner)
    assert nbformat.read(notebook, 4).cells[-1].outputs[0].text == f"seed {winner}\n"


def executed(notebook, course):
    nbformat.write(notebook, course / "notebooks/2_gold_price.ipynb")
    result = run()
    assert result.returncode == 0, result.stderr
    return nbformat.read(course / "notebooks/2_gold_price.ipynb", 4)


@pytest.mark.slow
def test_a_run_changes_only_the_outputs_and_obeys_the_tags(course):
    marks = {
        "editable": False,
        "deletable": False,
        "tags": [],
        "slideshow": {},
        "points": 0,
        "note": "",
        "x": None,
    }
    kept = [new_output("stream", name="stdout", text="from an hour's run")]
    cells = [
        new_markdown_cell(
            "![](attachment:a.png)",
            attachments={"a.png": {"image/png": "AAAA"}},
            metadata=marks,
        ),
        new_raw_cell(
            "\\newpage", metadata={"raw_mimetype": "text/latex", "editable": False}
        ),
        new_code_cell(
            "1 / 0",
            outputs=kept,
            execution_count=9,
            metadata={"tags": ["skip-execution"]},
        ),
        new_code_cell("x = 6", execution_count=1, metadata=marks),
        new_code_cell(
            "1 / 0", execution_count=2, metadata={"tags": ["raises-exception"]}
        ),
        new_code_cell("print(x * 7)", execution_count=3),
    ]
    metadata = {
        "authors": [{"name": "Bu Sri"}],
        "rise": {"scroll": False},
        "colab": {"provenance": []},
        "kernelspec": {"name": "kuliah", "display_name": "Kuliah"},
        "language_info": {"name": "python"},
    }
    notebook = new_notebook(cells=cells, metadata=metadata)
    after = executed(notebook, course)
    assert after.cells[5].outputs.pop().text == "42\n"
    assert after.cells[4].outputs.pop().ename == "ZeroDivisionError"
    assert after == notebook


@pytest.mark.slow
def test_a_users_settings_change_no_output(course, tmp_path, monkeypatch):
    sources = [
        "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
        "import shutil, warnings\n"
        "warnings.showwarning = lambda text, *_: print(text)\nwarnings.warn('Careful')",
        "print(__debug__, 'mine' in dir(), shutil.get_terminal_size().columns)",
    ]
    notebook = new_notebook(cells=list(map(new_code_cell, sources)))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    plain = executed(notebook, course)
    (tmp_path / "matplotlibrc").write_text(
        "backend: pdf\nlines.linewidth: 9\nsavefig.dpi: 20", encoding="utf-8"
    )
    (tmp_path / "start.py").write_text("mine = 1", encoding="utf-8")
    settings = {
        "MPLBACKEND": "Agg",
        "MATPLOTLIBRC": tmp_path,
        "PYTHONSTARTUP": tmp_path / "start.py",
    }
    settings |= {"PYTHONWARNINGS": "ignore", "PYTHONOPTIMIZE": 1, "COLUMNS": 33}
    for name, value in settings.items():
        monkeypatch.setenv(name, str(value))
    assert "image/png" in plain.cells[0].outputs[0].data
    assert executed(notebook, course) == plain


def test_every_link_works_in_a_folder_made_for_one_notebook(tmp_path):
    notebook_files.copy_in(find_notebooks(["smoothing"]), tmp_path)
    assert dead_links(tmp_path) == []
    assert not (tmp_path / "docs/exams").exists()
    (tmp_path / "docs/glossary.md").unlink()
    assert dead_links(tmp_path) != []


@pytest.mark.slow
def test_links_work_from_the_results_page_and_from_a_run_on_your_own_file(course):
    links = new_markdown_cell(
        "[Terms](../docs/glossary.md), "
        "[a primer](primers/1_smoothing.ipynb#Holt-Winters)"
    )
    write(
        course,
        "import shutil\n"
        f"shutil.copytree({str(HOME / 'results/gold_price')!r}, folder, "
        "dirs_exist_ok=True)",
    )
    audit = course / "notebooks/audits/2_gold_price_audit.ipynb"
    nbformat.write(
        new_notebook(cells=[new_markdown_cell("[Results](../../results/README.md)")]),
        audit,
    )
    assert run().returncode == 0
    assert "](gold_price/)" in (course / "results/README.md").read_text(
        encoding="utf-8"
    )
    write(course, LOAD, later=[links])
    (course.parent / "mine.csv").write_text(
        "year,value\n2001,11\n2002,12\n2003,13\n", encoding="utf-8"
    )
    assert run("--set", "data_file=mine.csv").returncode == 0
    assert "glossary.md" in text_of(
        course / "results/gold_price_own_data/2_gold_price.ipynb"
    )
    assert dead_links(course) == []


def test_a_file_given_as_the_folder_is_refused(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(
        NotWrittenError,
        match=r"notes.txt \(it is a file, not a folder\). Choose .* --out",
    ):
        reproduce(["gold"], tmp_path / "notes.txt", {})


def test_a_page_follows_an_upgrade_unless_it_is_the_users(tmp_path, monkeypatch):
    home = tmp_path / "home"
    course = tmp_path / "course"
    monkeypatch.setattr(notebook_files, "HOME", home)
    for folder in (home, course):
        (folder / "docs").mkdir(parents=True)
    (course / "docs/own.md").write_text("mine")
    for release in ("first", "second"):
        for name in ("own", "edited", "untouched"):
            (home / f"docs/{name}.md").write_text(release)
        notebook_files.copy_in([], course)
        if release == "first":
            (course / "docs/edited.md").write_text("mine")
    pages = {page.stem: page.read_text() for page in course.glob("docs/*")}
    assert pages == {"own": "mine", "edited": "mine", "untouched": "second"}


@pytest.mark.parametrize(
    ("name", "advice"),
    [("gold", "Choose from data_file, seed."), ("smoothing", "leave out --set.")],
)
def test_an_unknown_parameter_is_answered_with_those_that_can_be_set(
    course, name, advice
):
    write(course, "pass")
    nbformat.write(new_notebook(), course / "notebooks/primers/1_smoothing.ipynb")
    with pytest.raises(InputError) as refusal:
        reproduce([name], course, {"sead": 1})
    assert str(refusal.value).endswith(advice)


@pytest.mark.parametrize("minor", [0, 5])
@pytest.mark.slow
def test_a_notebook_without_cell_ids_runs(course, minor):
    notebook = json.loads(
        (path := write(course, "print(6 * 7)")).read_text(encoding="utf-8")
    )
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


def test_an_older_releases_notebook_is_told_from_an_edited_one(
    tmp_path, monkeypatch, capsys
):
    def save(path, source):
        path.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(new_notebook(cells=[new_code_cell(source)]), path)

    def is_called_older():
        notebook_files.copy_in([ours], tmp_path / "course")
        return "older release" in capsys.readouterr().out

    monkeypatch.setattr(notebook_files, "HOME", tmp_path / "home")
    ours, theirs = (
        tmp_path / folder / "notebooks/1.ipynb" for folder in ("home", "course")
    )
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
    write(
        course,
        "import forecastlib as fl\n"
        "for _ in range(3): fl.sweep(lambda x: x, {'x': [1, 2]}, workers=2)",
    )
    result = run()
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.slow
def test_a_failure_after_a_sweep_is_reported_alone(course):
    write(
        course,
        "import forecastlib as fl\nfl.sweep(lambda x: x, {'x': [1, 2]}, workers=2)\n"
        "1 / 0",
    )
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
    assert (cells[1].source, cells[-1].outputs[0].text) == (
        f"seed = {given}",
        given + "\n",
    )


def test_parameters_are_seen_however_they_are_assigned(tmp_path):
    code = (
        "%time\nseed: int = 0\nresults_dir: str | None = None\nlow, high = 1, 2\n"
        "data_file: str = 'a.csv'\nseed == 1"
    )
    notebook = new_notebook(
        cells=[new_code_cell(code, metadata={"tags": ["parameters"]})]
    )
    nbformat.write(notebook, tmp_path / "a.ipynb")
    assert notebook_files.parameter_names(tmp_path / "a.ipynb") == {
        "seed",
        "results_dir",
        "low",
        "high",
        "data_file",
    }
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
