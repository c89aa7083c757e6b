"""The repository's files keep in step with each other."""

import ast
import re
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement

import forecastlib as fl
from forecastlib.datasets import HOME, SERIES
from forecastlib.runner.summary import front_page

PROJECT = tomllib.loads((HOME / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]


def read(name):
    return (HOME / name).read_text(encoding="utf-8")


def test_conda_gets_the_same_packages():
    *conda, by_pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    expected = [*PROJECT["dependencies"], *EXTRAS["lab"], *EXTRAS["dev"], f"python{PROJECT['requires-python']}"]
    assert sorted(conda + by_pip["pip"]) == sorted([*expected, "pip", "-e ."])


def test_the_lock_pins_every_requirement():
    pins = {
        pin.name: next(iter(pin.specifier)).version for pin in map(Requirement, read("requirements.lock").splitlines())
    }
    for wanted in map(Requirement, PROJECT["dependencies"] + [line for extra in EXTRAS.values() for line in extra]):
        assert pins[wanted.name] in wanted.specifier
    assert "://" not in read("requirements.lock")


def test_the_readme_shows_the_committed_results():
    assert "<!-- headline -->" in read("README.md")
    assert front_page(read("README.md"), HOME / "results") == read("README.md")


def test_every_data_file_is_credited():
    assert {path.stem for path in (HOME / "data").glob("*.csv")} == set(SERIES)
    assert [path.name for path in (HOME / "data").rglob("*.csv") if path.name not in read("data/README.md")] == []


def test_layers_import_downwards_only():
    layers = ["errors", "settings dates habits", "series", "alignment display", "datasets reading stats", "models"]
    layers += ["evaluation", "reports", "course", "runner", "cli", "__main__"]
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
