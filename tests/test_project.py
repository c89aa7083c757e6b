"""The repository's files keep in step with each other."""

import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import nbformat
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import forecastlib as fl
from forecastlib.datasets import HOME, SERIES
from forecastlib.runner.summary import front_page

PROJECT = tomllib.loads((HOME / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]


def read(name):
    return (HOME / name).read_text(encoding="utf-8")


def test_conda_gets_the_same_packages():
    *conda, by_pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    expected = [*PROJECT["dependencies"], *EXTRAS["lab"], *EXTRAS["dev"]]
    # A later bound replaces an earlier one. Those for one platform are about wheels, which conda does not use.
    expected = {Requirement(line).name: line for line in expected if ";" not in line}
    listed = [line.replace("jupyter_", "jupyter-") for line in conda + by_pip["pip"]]
    assert sorted(listed) == sorted([*expected.values(), "python>=3.11,<3.14", "pip", "-e ."])
    assert "pmdarima>=2.1" in by_pip["pip"]


def test_the_lock_pins_every_requirement():
    pins = [Requirement(line) for line in read("requirements.lock").splitlines()]
    for wanted in map(Requirement, PROJECT["dependencies"] + [line for extra in EXTRAS.values() for line in extra]):
        assert any(pin.name == wanted.name and next(iter(pin.specifier)).version in wanted.specifier for pin in pins)
    assert "://" not in read("requirements.lock")


def test_colabs_versions_meet_every_requirement():
    colab = dict(line.lower().replace("_", "-").split("==") for line in read(".ci/colab.txt").splitlines()[1:])
    wanted = [need for need in map(Requirement, PROJECT["dependencies"]) if need.name in colab]
    assert len(wanted) > 20
    assert [need for need in wanted if colab[need.name] not in need.specifier] == []


def test_every_import_is_declared():
    sources = [path.read_text(encoding="utf-8") for path in (HOME / "forecastlib").rglob("*.py")]
    for path in (HOME / "notebooks").rglob("*.ipynb"):
        sources += [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    imported = set()
    for node in (node for source in sources for node in ast.walk(ast.parse(source))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            imported.add(getattr(node, "module", node.names[0].name).split(".")[0])
    declared, owners = {Requirement(line).name for line in PROJECT["dependencies"]}, packages_distributions()
    outside = imported - sys.stdlib_module_names - {"forecastlib"}
    assert [name for name in outside if not declared & set(map(canonicalize_name, owners[name]))] == []


def test_the_readme_shows_the_committed_results():
    assert "<!-- headline -->" in read("README.md")
    assert front_page(read("README.md"), HOME / "results") == read("README.md")


def test_every_data_file_is_credited():
    assert {path.stem for path in (HOME / "data").glob("*.csv")} == set(SERIES)
    assert [path.name for path in (HOME / "data").rglob("*.csv") if path.name not in read("data/README.md")] == []


def test_layers_import_downwards_only():
    layers = ["errors", "settings dates habits progress writing", "series", "alignment display"]
    layers += ["datasets reading stats", "models", "evaluation", "reports", "course", "runner", "cli", "__main__"]
    height = {name: level for level, names in enumerate(layers) for name in names.split()}
    for path in (HOME / "forecastlib").rglob("*.py"):
        own = height.get(path.relative_to(HOME / "forecastlib").parts[0].removesuffix(".py"), 0)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("forecastlib."):
                assert height[node.module.split(".")[1]] <= own, f"{path.name} imports {node.module}"


def test_loading_a_series_imports_no_heavy_library():
    script = "import sys, forecastlib as fl; fl.load('gold_price'); fl.read_series; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numba", "scipy", "statsmodels", "sklearn", "matplotlib", "pmdarima"} & set(loaded)


@pytest.mark.parametrize("name", fl.__all__)
def test_every_public_name_loads_and_is_documented(name):
    assert getattr(fl, name).__doc__


@pytest.mark.parametrize("page", ["README.md", "docs/other-tools.md", "docs/comparing.md"])
def test_the_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks, namespace = re.findall(r"```python\n(.*?)```", read(page), re.DOTALL), {}
    assert blocks
    for block in blocks:
        exec(block, namespace)
