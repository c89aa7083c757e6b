"""The notebooks as saved, their findings and solutions, and the studies on a reader's own file.

`findings/<notebook>.py` runs after a notebook's last cell. There `finding("words", condition)` says that the notebook
has those words in its text or in a figure's title, and that the run bears them out.
"""

import ast
import html
import json
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
import pandas as pd
import pytest

import forecastlib as fl
from forecastlib.datasets import HOME
from forecastlib.evaluation.contest import VERDICTS
from forecastlib.runner.execute import NotebookRun, parameter_names
from forecastlib.runner.reproduce import audit_of, find_notebooks

LESSONS = [path for path in find_notebooks([]) if path.parent.name == "notebooks"]
PRIMERS = find_notebooks(["primers"])
NOTEBOOKS = [*find_notebooks([]), *map(audit_of, LESSONS)]
FINDINGS = Path(__file__).parent / "findings"
BEFORE_FINDINGS = """
failed_findings = []
def finding(words, condition):
    if not condition:
        failed_findings.append(words)
"""
every_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def solutions(path):
    text = "\n".join(cell.source for cell in cells(path, "markdown"))
    return re.findall(r"<summary>Solution</summary>.*?```python\n(.*?)```", text, re.DOTALL)


def run(path, folder, extra_cells, **parameters):
    notebook = nbformat.read(path, 4)
    notebook.cells += map(nbformat.v4.new_code_cell, extra_cells)
    nbformat.write(notebook, folder / path.name)
    NotebookRun(folder / path.name, folder / "run", parameters, cores=1).execute()
    return folder / "run"


@every_notebook
def test_a_saved_notebook_is_run_clean_and_short(path):
    code = cells(path, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not [
        out for cell in code for out in cell.outputs if out.output_type == "error" or out.get("name") == "stderr"
    ]
    assert max(len(cell.source.splitlines()) for cell in code) <= 20
    assert path.stat().st_size < 2e6
    assert str(HOME) not in path.read_text(encoding="utf-8")


@every_lesson
def test_a_lesson_opens_with_the_verdicts_that_it_computes(path):
    verdicts = pd.read_csv(HOME / "results" / path.stem[2:] / "verdict.csv").iloc[0]
    opening = " ".join(cells(path, "markdown")[0].source.split())
    stated = re.findall(rf"\*\*({'|'.join(VERDICTS)})\*\*", opening)
    assert stated == [verdicts["verdict with its own models"], verdicts["verdict"]]
    assert {"data_file", "read_options", "seed", "seeds", "quick", "results_dir"} < parameter_names(path)


@pytest.mark.parametrize("path", LESSONS + PRIMERS, ids=lambda path: path.stem)
def test_a_teaching_cell_is_plain(path):
    for cell in cells(path, "code"):
        nodes = list(ast.walk(ast.parse(cell.source)))
        assert not [node for node in nodes if isinstance(node, ast.Lambda | ast.NamedExpr | ast.Starred | ast.IfExp)]
        assert not re.search(r"ledger|own_data|\|=", cell.source)
    assert len(solutions(path)) >= 3
    assert all("assert" in solution for solution in solutions(path))


def fixed_text(code, function, position):
    """The constant strings that calls of `function` have as one of their arguments."""
    calls = [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call) and len(node.args) > position]
    arguments = [call.args[position] for call in calls if ast.unparse(call.func).endswith(function)]
    return [argument.value for argument in arguments if isinstance(argument, ast.Constant)]


def plain(text):
    return " ".join(text.replace("*", "").split())


@every_notebook
def test_findings_quote_their_notebook_and_cover_its_titles(path):
    quotes = fixed_text((FINDINGS / f"{path.stem}.py").read_text(encoding="utf-8"), "finding", 0)
    titles = [title for cell in cells(path, "code") for title in fixed_text(cell.source, ".figure", 1)]
    text = plain(" ".join([*titles, *(cell.source for cell in nbformat.read(path, 4).cells)]))
    assert quotes
    assert [quote for quote in quotes if quote not in text] == []
    assert [title for title in titles if title not in quotes] == []


def test_the_recovery_opens_the_recovered_series_only_in_its_last_cell():
    code = cells(HOME / "notebooks/extras/recovering_banyuwangi.ipynb", "code")
    assert [cell for cell in code if re.search(r"load\(|read_|banyuwangi_rainfall\.csv", cell.source)] == code[-1:]


@pytest.fixture(scope="module")
def pool():
    with ThreadPoolExecutor(2) as pool:
        yield pool


def chosen(request, test):
    """The notebooks that this run of pytest gives to `test`, so that they can be started together."""
    items = [item for item in request.session.items if item.name.startswith(f"{test.__name__}[")]
    return [item.callspec.params["path"] for item in items]


def run_with_checks(path, folder):
    shutil.copytree(HOME / "results", folder / "run/results")  # an audit reads what its study saved
    findings = (FINDINGS / f"{path.stem}.py").read_text(encoding="utf-8")
    run(path, folder, [BEFORE_FINDINGS, findings, "assert not failed_findings, failed_findings", *solutions(path)])


@pytest.fixture(scope="module")
def checked(request, pool, tmp_path_factory):
    paths = chosen(request, test_the_findings_and_the_solutions_hold)
    return {path: pool.submit(run_with_checks, path, tmp_path_factory.mktemp("checked")) for path in paths}


@every_notebook
def test_the_findings_and_the_solutions_hold(path, checked):
    checked[path].result()


AFTER_OWN_RUN = """
fair = forecasts[forecasts["method"].str.contains("Fair|Regression|auto_arima")]
fair.drop(columns="actual").to_csv(study.folder.parent / "fair_forecasts.csv")
"""


def run_on(path, y, folder):
    """Run a study on `y`, saved as an Indonesian spreadsheet would. Returns its folder of results."""
    y.rename("Curah hujan").rename_axis("Bulan").to_csv(folder / "data saya.csv", sep=";", decimal=",")
    return run(path, folder, [AFTER_OWN_RUN], data_file=str(folder / "data saya.csv"), quick=True) / "results"


def fair_forecasts(results):
    return pd.read_csv(results / "fair_forecasts.csv")


@pytest.fixture(scope="module")
def own_runs(pool, tmp_path_factory):
    """Each study's results on another series with dry months, and on that series changed after the first origin."""
    y = fl.load("indramayu_rainfall")["2005":].round().mask(lambda rain: rain < 8, 0.0) * 1.5

    def both(path, folders):
        before = run_on(path, y, folders[0])
        return before, run_on(path, y.mask(y.index > fair_forecasts(before)["origin"].min(), 2 * y), folders[1])

    return {path: pool.submit(both, path, [tmp_path_factory.mktemp("own") for _ in range(2)]) for path in LESSONS}


@every_lesson
def test_on_a_readers_file_later_data_change_no_choice_and_no_earlier_forecast(path, own_runs):
    before, after = map(fair_forecasts, own_runs[path].result())
    first = before["origin"] == before["origin"].min()
    assert before.loc[first, "mean"].notna().all()
    pd.testing.assert_frame_equal(before[first], after[first], check_exact=True)
    assert not before[~first].equals(after[~first])


@every_lesson
def test_on_a_readers_file_nothing_of_the_thesis_is_shown_or_saved(path, own_runs):
    results = own_runs[path].result()[0]
    assert [folder.name for folder in results.iterdir() if folder.is_dir()] == [f"{path.stem[2:]}_own_data"]
    folder = results / f"{path.stem[2:]}_own_data"
    assert not (folder / "claims.csv").exists() and not (folder / "settings.json").exists()
    assert [table.name for table in folder.glob("*.csv") if "published" in table.read_text("utf-8").lower()] == []
    headline = pd.read_csv(folder / "headline.csv")
    assert headline["RMSE ours"].notna().all() and headline["data"].eq("Your own data").all()

    saved = cells(next(results.parent.rglob(path.name)), "code")
    shown = json.dumps([cell.outputs for cell in saved], ensure_ascii=False)
    calls = [cell.source for cell in saved if "of_data=False" not in cell.source]
    titles = [title for source in calls for title in fixed_text(source, ".figure", 1)]
    assert titles and [title for title in titles if html.escape(title) in shown] == []
    assert re.findall(r".{30}[Pp]ublished.{30}", re.sub(r'"image/png": "[^"]*"', "", shown)) == []
