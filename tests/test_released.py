"""What users stored with a release keeps working. Each release's files are taken from git history."""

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

import pandas as pd
import pytest

import forecastlib as fl
from forecastlib.course import ledger
from forecastlib.series.datasets import HOME
from forecastlib.tools.legacy.study import Study

RELEASES = ["ef85c3e", "7053b55"]


def released_files(release, folder):
    """Every file of one folder in a release, by its path."""
    if not shutil.which("git"):
        pytest.skip("git is not installed.")
    archive = subprocess.run(["git", "archive", release, folder], cwd=HOME, capture_output=True, check=False)
    if archive.returncode:
        pytest.skip("This copy has no git history.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        return {member.name: files.extractfile(member).read() for member in files if member.isfile()}


def unpack(release, folder, into):
    files = released_files(release, folder)
    for name, content in files.items():
        (into / name).parent.mkdir(parents=True, exist_ok=True)
        (into / name).write_bytes(content)
    return files


def code_of(notebook):
    cells = [cell for cell in json.loads(notebook)["cells"] if cell["cell_type"] == "code"]
    return ["".join(cell["source"]) for cell in cells if "injected-parameters" not in cell["metadata"].get("tags", [])]


def columns(content):
    return list(pd.read_csv(io.BytesIO(content), nrows=0))


@pytest.mark.released
@pytest.mark.parametrize("release", RELEASES)
def test_a_released_course_folder_still_runs(release, tmp_path):
    notebooks = unpack(release, "notebooks", tmp_path)
    names = [name for name in notebooks if name.endswith(".ipynb") and "audits" not in name]
    command = [sys.executable, "-m", "forecastlib", "reproduce", *names, "--quick", "--out", tmp_path]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    assert [name for name in released_files(release, "results") if not (tmp_path / name).exists()] == []
    for name in (name for name in notebooks if name.endswith(".ipynb")):
        assert code_of((tmp_path / name).read_bytes()) == code_of(notebooks[name]), name


@pytest.mark.parametrize("release", RELEASES)
def test_released_result_files_and_their_columns_remain(release):
    for name, content in released_files(release, "results").items():
        assert (HOME / name).exists(), name
        if name.endswith(".csv"):
            today = columns((HOME / name).read_bytes())
            assert [column for column in today if column in columns(content)] == columns(content), name


def test_a_claim_added_later_does_not_stop_a_released_notebook(tmp_path, monkeypatch):
    claims = fl.published("claims", dtype=str, keep_default_na=False)
    claims.loc[len(claims), ["study", "key"]] = "gold_price", "added_later"
    monkeypatch.setattr(ledger, "published", lambda *_, **__: claims)
    study = Study("gold_price", str(tmp_path))
    study.ledger.figure("rows", 2192)
    study.claims()
    assert pd.read_csv(tmp_path / "gold_price/claims.csv")["verdict"].tolist() == ["reproduced"]


@pytest.mark.parametrize("release", RELEASES)
def test_what_a_releases_notebooks_and_docs_import_is_still_there(release):
    notebooks = [text for name, text in released_files(release, "notebooks").items() if name.endswith(".ipynb")]
    code = "\n".join(cell for notebook in notebooks for cell in code_of(notebook))
    imports = set(re.findall(r"^from forecastlib.*", code, re.MULTILINE))
    index = released_files(release, "docs")["docs/api.md"].decode()
    for name, module in re.findall(r"\[`(\w+)`\]\(\.\./(forecastlib/[\w/]+?)(?:/__init__)?\.py\)", index):
        imports.add(f"from {module.replace('/', '.')} import {name}")
    assert len(imports) > 50
    for line in imports:
        exec(line, {})
    for name in set(re.findall(r"\bfl\.(\w+)", code)):
        assert hasattr(fl, name), name


def test_every_module_of_the_last_release_imports_and_its_public_calls_keep_their_arguments():
    for path, source in released_files(RELEASES[-1], "forecastlib").items():
        if path.endswith(".py") and "statsmodels_versions" not in path:
            module = importlib.import_module(path.removesuffix(".py").removesuffix("/__init__").replace("/", "."))
            for node in ast.parse(source).body:
                if getattr(node, "name", "") in fl.__all__ and not path.endswith(("lanes.py", "wording.py")):
                    assert getattr(module, node.name) is getattr(fl, node.name)
                    if isinstance(node, ast.FunctionDef):
                        old = [argument.arg for argument in node.args.args + node.args.kwonlyargs]
                        assert list(inspect.signature(getattr(fl, node.name)).parameters)[: len(old)] == old


def test_an_old_path_is_redirected_past_a_folder_that_an_update_left_behind(tmp_path):
    shutil.copytree(HOME / "forecastlib", tmp_path / "forecastlib", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "forecastlib/reading/__pycache__").mkdir(parents=True)
    script = "import forecastlib as fl; fl.reading.read_file; from forecastlib.reading.dates import Stamp"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("forecastlib.reading.never_was")


STORE_FITS = """
import pickle, pathlib, forecastlib as fl
assert fl.__version__ == "0.1.0"
y, short = fl.load("indonesian_inflation")[:120], [100 + 30 * (t % 12 < 5) + t % 7 for t in range(27)]
arima, network = fl.Arima((1, 1, 1)), fl.Backprop(epochs=50)
models = [arima, network, fl.Hybrid(arima, fl.Rbf()), fl.Transformed(arima, fl.Log()), fl.regression_like(network)]
compared = [fl.compare(y, 3), fl.compare(short, 3, 12), fl.compare(fl.load("global_temperature_2013"), 3)]
compared.append(fl.compare(fl.load("banyuwangi_rainfall"), 3))
fits = [model.fit(y) for model in models] + [fit for result in compared for fit in result.fits.values()]
stored = [(fit, fit.forecast(3), fit.one_step(fit.train)) for fit in fits]
pathlib.Path("fits.pickle").write_bytes(pickle.dumps((stored, compared[1], fl.Contest(compared[0].forecasts))))
fl.write_report(compared[1], "report")
"""


@pytest.mark.released
def test_pickled_fits_and_a_reports_script_from_the_last_release_give_their_numbers(tmp_path):
    def printed(*arguments, cwd, package):
        environment = os.environ | {"PYTHONPATH": str(package)}
        return subprocess.check_output([sys.executable, *arguments], cwd=cwd, env=environment, text=True)

    for folder in ("forecastlib", "data"):
        unpack("7053b55", folder, tmp_path)
    printed("-c", STORE_FITS, cwd=tmp_path, package=tmp_path)
    stored, comparison, contest = pickle.loads((tmp_path / "fits.pickle").read_bytes())
    for fit, forecast, one_step in stored:
        pd.testing.assert_frame_equal(fit.forecast(3), forecast)
        pd.testing.assert_series_equal(fit.one_step(fit.train), one_step)
        assert fit.label in repr(fit)
    assert contest.verdict("ARIMA", ["No change"]).answer
    fl.write_report(comparison, tmp_path / "again")

    assert "forecastlib.models.short_series" in (tmp_path / "report/repeat.py").read_text(encoding="utf-8")
    then, now = (printed("repeat.py", cwd=tmp_path / "report", package=package) for package in (tmp_path, HOME))
    assert now == then
