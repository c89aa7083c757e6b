"""What users stored with a release keeps working. Its files come from git history."""

import ast
import importlib
import inspect
import io
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
import tarfile

import nbformat
import pandas as pd
import pytest
from notebook_helpers import cells, solutions

import forecastlib as fl
from forecastlib.course import ledger
from forecastlib.series.datasets import HOME
from forecastlib.tools.legacy.paths import MOVED
from forecastlib.tools.legacy.study import Study
from forecastlib.tools.runner.execute import NotebookRun
from forecastlib.tools.runner.notebook_files import parameter_names
from forecastlib.tools.runner.reproduce import find_notebooks

RELEASES = {"ef85c3e": "0.1.0", "7053b55": "0.1.0", "242f162": "0.2.0"}
# The first release promised only the modules that its notebooks and docs import.
WITH_PICKLES = ["7053b55", "242f162"]
WITH_HANDOUTS = ["242f162"]
# No released notebook, doc or pickle names these.
GONE = ("statsmodels_versions.py", "lanes.py")


def released_files(release, folder):
    """Every file of one folder in a release, by its path."""
    if not shutil.which("git"):
        pytest.skip("git is not installed.")
    archive = subprocess.run(
        ["git", "archive", release, folder], cwd=HOME, capture_output=True, check=False
    )
    if archive.returncode:
        pytest.skip("This copy has no git history.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        return {
            member.name: files.extractfile(member).read()
            for member in files
            if member.isfile()
        }


def unpack(release, folder, into):
    files = released_files(release, folder)
    for name, content in files.items():
        (into / name).parent.mkdir(parents=True, exist_ok=True)
        (into / name).write_bytes(content)
    return files


def code_of(notebook):
    cells = [
        cell for cell in json.loads(notebook)["cells"] if cell["cell_type"] == "code"
    ]
    return [
        "".join(cell["source"])
        for cell in cells
        if "injected-parameters" not in cell["metadata"].get("tags", [])
    ]


def columns(content):
    return list(pd.read_csv(io.BytesIO(content), nrows=0))


@pytest.mark.released
@pytest.mark.parametrize("release", RELEASES)
def test_a_released_course_folder_still_runs(release, tmp_path):
    notebooks = unpack(release, "notebooks", tmp_path)
    names = [
        name for name in notebooks if name.endswith(".ipynb") and "audits" not in name
    ]
    command = [
        sys.executable,
        "-m",
        "forecastlib",
        "reproduce",
        *names,
        "--quick",
        "--out",
        tmp_path,
    ]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    assert [
        name
        for name in released_files(release, "results")
        if not (tmp_path / name).exists()
    ] == []
    for name in (name for name in notebooks if name.endswith(".ipynb")):
        assert code_of((tmp_path / name).read_bytes()) == code_of(notebooks[name]), name


@pytest.mark.parametrize("release", RELEASES)
def test_released_result_files_and_their_columns_remain(release):
    for name, content in released_files(release, "results").items():
        assert (HOME / name).exists(), name
        if name.endswith(".csv"):
            today = columns((HOME / name).read_bytes())
            assert [
                column for column in today if column in columns(content)
            ] == columns(content), name


def test_a_claim_added_later_does_not_stop_a_released_notebook(tmp_path, monkeypatch):
    claims = fl.published("claims", dtype=str, keep_default_na=False)
    claims.loc[len(claims), ["study", "key"]] = "gold_price", "added_later"
    monkeypatch.setattr(ledger, "published", lambda *_, **__: claims)
    study = Study("gold_price", str(tmp_path))
    study.ledger.figure("rows", 2192)
    study.claims()
    assert pd.read_csv(tmp_path / "gold_price/claims.csv")["verdict"].tolist() == [
        "reproduced"
    ]


@pytest.mark.parametrize("release", RELEASES)
def test_what_a_releases_notebooks_and_docs_import_is_still_there(release):
    notebooks = [
        text
        for name, text in released_files(release, "notebooks").items()
        if name.endswith(".ipynb")
    ]
    code = "\n".join(cell for notebook in notebooks for cell in code_of(notebook))
    imports = set(re.findall(r"^from forecastlib.*", code, re.MULTILINE))
    index = released_files(release, "docs")["docs/api.md"].decode()
    for name, module in re.findall(
        r"\[`(\w+)`\]\(\.\./(forecastlib/[\w/]+?)(?:/__init__)?\.py\)", index
    ):
        imports.add(f"from {module.replace('/', '.')} import {name}")
    assert len(imports) > 50
    for line in imports:
        exec(line, {})
    for name in set(re.findall(r"\bfl\.(\w+)", code)):
        assert hasattr(fl, name), name


@pytest.mark.parametrize("release", WITH_PICKLES)
def test_every_module_of_a_release_imports_and_its_public_calls_keep_their_arguments(
    release,
):
    for path, source in released_files(release, "forecastlib").items():
        if path.endswith(".py") and not path.endswith(GONE):
            module = importlib.import_module(
                path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            )
            for node in ast.parse(source).body:
                name = getattr(node, "name", "")
                if name in fl.__all__ and not path.endswith("wording.py"):
                    assert getattr(module, name) is getattr(fl, name)
                    if isinstance(node, ast.FunctionDef):
                        arguments = node.args.args + node.args.kwonlyargs
                        old = [argument.arg for argument in arguments]
                        today = list(inspect.signature(getattr(fl, name)).parameters)
                        assert today[: len(old)] == old


def test_every_moved_module_leads_to_modules_that_exist():
    assert MOVED
    for old, homes in MOVED.items():
        for home in homes:
            path = HOME.joinpath("forecastlib", *home.split("."))
            is_package = (path / "__init__.py").exists()
            # A name that ends in a dot stands for the modules of a package.
            is_module = path.with_suffix(".py").exists() and not home.endswith(".")
            assert is_package or is_module, f"{old} leads to {home}"


DESCRIBE_NAMES = """
import inspect, json, forecastlib as fl
def arguments(thing):
    try:
        every = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        every = []
    by_place = [each.name for each in every if each.kind < each.KEYWORD_ONLY]
    return by_place, [each.name for each in every]
names = {}
for name in fl.__all__:
    thing = getattr(fl, name)
    names[name] = arguments(thing)
    if inspect.isclass(thing):
        for member in dir(thing):
            if not member.startswith("_"):
                names[f"{name}.{member}"] = arguments(getattr(thing, member))
print(json.dumps(names))
"""


def printed(*arguments, cwd, package):
    """What Python prints when it runs with the package in the folder `package`."""
    environment = os.environ | {"PYTHONPATH": str(package)}
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, cwd=cwd, env=environment, text=True)


@pytest.mark.released
@pytest.mark.parametrize("release", RELEASES)
def test_a_releases_public_names_keep_their_methods_and_arguments(release, tmp_path):
    for folder in ("forecastlib", "data"):
        unpack(release, folder, tmp_path)
    then = json.loads(printed("-c", DESCRIBE_NAMES, cwd=tmp_path, package=tmp_path))
    now = json.loads(printed("-c", DESCRIBE_NAMES, cwd=HOME, package=HOME))
    assert len(then) > 50
    assert set(then) - set(now) == set()
    for name, (by_place, by_name) in then.items():
        assert now[name][0][: len(by_place)] == by_place, name
        assert set(by_name) <= set(now[name][1]), name


@pytest.mark.parametrize("release", RELEASES)
def test_a_releases_make_targets_and_notebook_parameters_remain(release, tmp_path):
    def targets(makefile):
        return set(re.findall(r"^([a-z-]+):", makefile.decode(), re.MULTILINE))

    old_targets = targets(released_files(release, "Makefile")["Makefile"])
    assert old_targets <= targets((HOME / "Makefile").read_bytes())
    unpack(release, "notebooks", tmp_path)
    for old in tmp_path.glob("notebooks/**/*.ipynb"):
        for today in find_notebooks([old.stem]):
            assert parameter_names(old) <= parameter_names(today), old.name


MAKE_STUDENT_COPY = """
import sys, nbformat
from student_copy import student_copy
nbformat.write(student_copy(nbformat.read(sys.argv[1], 4), []), "copy.ipynb")
"""


@pytest.mark.released
@pytest.mark.parametrize("release", WITH_HANDOUTS)
@pytest.mark.parametrize(
    "lesson", ["primers/4_backpropagation", "3_global_temperature"]
)
def test_a_released_students_copy_runs_and_accepts_its_solutions(
    release, lesson, tmp_path
):
    for folder in ("notebooks", "docs/handouts"):
        unpack(release, folder, tmp_path)
    original = tmp_path / f"notebooks/{lesson}.ipynb"
    printed(
        "-c",
        MAKE_STUDENT_COPY,
        original,
        cwd=tmp_path,
        package=tmp_path / "docs/handouts",
    )
    copy = nbformat.read(tmp_path / "copy.ipynb", 4)
    checks = [cell.source for cell in copy.cells if cell.id.startswith("check-")]
    for solution, check in zip(solutions(original), checks, strict=True):
        copy.cells += map(nbformat.v4.new_code_cell, [solution, check])
    nbformat.write(copy, tmp_path / "copy.ipynb")
    NotebookRun(tmp_path / "copy.ipynb", tmp_path / "run", {}, cores=1).execute()
    finished = cells(tmp_path / "run/copy.ipynb", "code")
    said = [cell.outputs[0].text for cell in finished if cell.source in checks]
    assert len(checks) >= 3
    assert said[len(checks) :] == ["Right!\n"] * len(checks)


def test_an_old_path_is_redirected_past_a_folder_that_an_update_left_behind(tmp_path):
    shutil.copytree(
        HOME / "forecastlib",
        tmp_path / "forecastlib",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    (tmp_path / "forecastlib/reading/__pycache__").mkdir(parents=True)
    script = (
        "import forecastlib as fl; fl.reading.read_file; "
        "from forecastlib.reading.dates import Stamp"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("forecastlib.reading.never_was")


STORE_FITS = """
import pickle, pathlib, sys, forecastlib as fl
assert fl.__version__ == sys.argv[1]
y, short = fl.load("indonesian_inflation")[:120], \
[100 + 30 * (t % 12 < 5) + t % 7 for t in range(27)]
arima, network = fl.Arima((1, 1, 1)), fl.Backprop(epochs=50)
models = [arima, network, fl.Hybrid(arima, fl.Rbf()), fl.Transformed(arima, \
fl.Log()), fl.regression_like(network)]
compared = [fl.compare(y, 3), fl.compare(short, 3, 12), \
fl.compare(fl.load("global_temperature_2013"), 3)]
compared.append(fl.compare(fl.load("banyuwangi_rainfall"), 3))
fits = [model.fit(y) for model in models] + [fit for result in compared \
for fit in result.fits.values()]
stored = [(fit, fit.forecast(3), fit.one_step(fit.train)) for fit in fits]
pathlib.Path("fits.pickle").write_bytes(pickle.dumps((stored, compared[1], \
fl.Contest(compared[0].forecasts))))
fl.write_report(compared[1], "report")
"""


@pytest.mark.released
@pytest.mark.parametrize("release", WITH_PICKLES)
def test_a_releases_pickled_fits_and_report_script_give_their_numbers(
    release, tmp_path
):
    for folder in ("forecastlib", "data"):
        unpack(release, folder, tmp_path)
    printed("-c", STORE_FITS, RELEASES[release], cwd=tmp_path, package=tmp_path)
    stored, comparison, contest = pickle.loads((tmp_path / "fits.pickle").read_bytes())
    for fit, forecast, one_step in stored:
        pd.testing.assert_frame_equal(fit.forecast(3), forecast)
        pd.testing.assert_series_equal(fit.one_step(fit.train), one_step)
        assert fit.label in repr(fit)
    assert contest.verdict("ARIMA", ["No change"]).answer
    fl.write_report(comparison, tmp_path / "again")

    assert ".short_series import" in (tmp_path / "report/repeat.py").read_text(
        encoding="utf-8"
    )
    then, now = (
        printed("repeat.py", cwd=tmp_path / "report", package=package)
        for package in (tmp_path, HOME)
    )
    assert without_later_remarks(now) == without_later_remarks(then)


def without_later_remarks(summary):
    """Today an average names ETS's form, and compare's RBF says that it is bounded."""
    summary = summary.replace("; ETS(A,N,N),", "; ETS,")
    return re.sub(r" *Inputs and outputs are held within .*\n", "", summary)
