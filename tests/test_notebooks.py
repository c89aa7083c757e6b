"""The notebooks as saved, their exercises' solutions, and their re-tests on a reader's own file."""

import re
from concurrent.futures import ThreadPoolExecutor

import nbformat
import pandas as pd
import pytest

import forecastlib as fl
from forecastlib.datasets import HOME
from forecastlib.runner.execute import NotebookRun, parameter_names
from forecastlib.runner.reproduce import find_notebooks

NOTEBOOKS = find_notebooks([])
LESSONS = [path for path in NOTEBOOKS if path.parent.name == "notebooks"]
every_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def solutions(path):
    text = "\n".join(cell.source for cell in cells(path, "markdown"))
    return re.findall(r"<summary>Solution</summary>.*?```python\n(.*?)```", text, re.DOTALL)


def run(path, folder, extra_cells, **parameters):
    notebook = nbformat.read(path, 4)
    notebook.cells += map(nbformat.v4.new_code_cell, extra_cells)
    nbformat.write(notebook, folder / path.name)
    NotebookRun(folder / path.name, folder / "run", {"quick": True, **parameters}, cores=1).execute()
    return folder / "run"


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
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
def test_a_lesson_opens_with_the_verdict_that_it_computes(path):
    verdict = pd.read_csv(HOME / "results" / path.stem[2:] / "verdict.csv")["verdict"][0]
    assert f"**{verdict}**" in cells(path, "markdown")[0].source
    assert {"data_file", "seed", "seeds", "quick"} < parameter_names(path)
    assert len(solutions(path)) >= 3


def test_the_recovery_opens_the_recovered_series_only_in_its_last_cell():
    code = cells(HOME / "notebooks/extras/recovering_banyuwangi.ipynb", "code")
    assert [cell for cell in code if re.search(r"load\(|read_|banyuwangi_rainfall\.csv", cell.source)] == code[-1:]


@pytest.fixture(scope="module")
def pool():
    with ThreadPoolExecutor(2) as pool:
        yield pool


@pytest.fixture(scope="module")
def solved(pool, tmp_path_factory):
    return {path: pool.submit(run, path, tmp_path_factory.mktemp("solved"), solutions(path)) for path in LESSONS}


@every_lesson
def test_the_solutions_run_and_their_assertions_hold(path, solved):
    ran = cells(solved[path].result() / path.name, "code")[-len(solutions(path)) :]
    assert all("assert" in cell.source and cell.execution_count for cell in ran)


def retest_on(path, y, folder):
    """Run a lesson on `y`, saved as an Indonesian spreadsheet would, and return its re-test's forecasts."""
    y.rename("Curah hujan").rename_axis("Bulan").to_csv(folder / "data saya.csv", sep=";", decimal=",")
    save = f"retest.forecasts.drop(columns=['actual', 'loss', 'held']).to_csv({str(folder / 'forecasts.csv')!r})"
    results = run(path, folder, [save], data_file=str(folder / "data saya.csv")) / "results" / path.stem[2:]
    assert pd.read_csv(results / "headline.csv")["data"].eq("Your own data").all()
    return pd.read_csv(folder / "forecasts.csv")


@pytest.fixture(scope="module")
def before_and_after(pool, tmp_path_factory):
    # Another series than any lesson's, with a dry month, so that MAPE is undefined.
    y = fl.load("indramayu_rainfall")["2005":].round().mask(lambda rain: rain < 4, 0.0) * 1.5

    def both(path, folders):
        before = retest_on(path, y, folders[0])
        return before, retest_on(path, y.mask(y.index > before["origin"].min(), 2 * y), folders[1])

    return {path: pool.submit(both, path, [tmp_path_factory.mktemp("own") for _ in range(2)]) for path in LESSONS}


@every_lesson
def test_on_a_readers_file_later_data_change_no_choice_and_no_earlier_forecast(path, before_and_after):
    before, after = before_and_after[path].result()
    first = before["origin"] == before["origin"].min()
    pd.testing.assert_frame_equal(before[first], after[first], check_exact=True)
    assert not before[~first].equals(after[~first])
