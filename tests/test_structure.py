"""The package's three parts: what each may import, and what loads when."""

import ast
import dataclasses
import inspect
import subprocess
import sys

import pytest

import forecastlib as fl
from forecastlib import course
from forecastlib.series.datasets import HOME

PACKAGE = HOME / "forecastlib"
# A module may import from its own line and those before it.
LAYERS = [
    "errors",
    "other_libraries",
    "argument_checks",
    "series",
    "display",
    "stats",
    "models",
    "evaluation",
    "course",
    "tools",
    "__main__",
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names.split()}


def imported_parts(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = (
                [alias.name for alias in node.names]
                if isinstance(node, ast.Import)
                else []
            )
        yield from (
            name.split(".")[1] for name in names if name.startswith("forecastlib.")
        )


def test_imports_run_one_way():
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        own = HEIGHT[path.relative_to(PACKAGE).parts[0].removesuffix(".py")]
        parts = set(imported_parts(path.read_text(encoding="utf-8"))) - {"__version__"}
        assert [part for part in parts if HEIGHT[part] > own] == [], path


def test_only_legacy_code_imports_legacy_code():
    users = [
        path
        for path in PACKAGE.rglob("*.py")
        if "from forecastlib.tools.legacy" in path.read_text("utf-8")
    ]
    assert {path.parent.name for path in users} == {"legacy"}


def is_packed(node):
    """Whether it is a walrus, a conditional expression, or `a, b = x, y` (no swap)."""
    if isinstance(node, ast.Assign) and isinstance(node.value, ast.Tuple):
        target = node.targets[0]
        if isinstance(target, ast.Tuple):
            names = sorted(map(ast.unparse, target.elts))
            return names != sorted(map(ast.unparse, node.value.elts))
    return isinstance(node, ast.NamedExpr | ast.IfExp)


def test_the_core_and_the_course_take_one_step_a_line():
    packed = []
    for path in sorted(set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("tools/**/*.py"))):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if is_packed(node):
                packed.append(f"{path.relative_to(HOME)}:{node.lineno}")
    assert packed == []


@pytest.mark.parametrize(
    ("code", "not_loaded"),
    [
        (
            "fl.load('gold_price'); fl.read_series",
            "numba scipy statsmodels sklearn matplotlib pmdarima",
        ),
        (
            "from forecastlib.course import use_course_style as u; u()",
            "numba ipywidgets forecastlib.tools",
        ),
        (
            "from forecastlib.course import Lesson, Audit, draw_network",
            "ipywidgets forecastlib.tools",
        ),
        (
            "print(fl.Hybrid(fl.Arima((1, 1, 0)), "
            "fl.Rbf()).fit(fl.load('indonesian_inflation')).forecast(3))",
            "forecastlib.tools forecastlib.course matplotlib",
        ),
        (
            "y = fl.load('global_temperature_2013'); "
            "fl.regression_like(fl.Rbf()).fit(y); fl.Ets().fit(y); "
            "fl.Theta().fit(y); fl.search_arima(y); fl.auto_arima",
            "forecastlib.tools forecastlib.course",
        ),
    ],
)
def test_only_what_is_needed_loads(code, not_loaded):
    script = f"import sys, forecastlib as fl; {code}; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not set(not_loaded.split()) & set(loaded)


def is_documented(thing):
    """Whether a docstring was written.

    Python gives a dataclass or a named tuple its signature as one.
    """
    return bool(ast.get_docstring(ast.parse(inspect.getsource(thing)).body[0]))


@dataclasses.dataclass
class Undocumented:
    size: int


def test_a_dataclass_without_a_docstring_is_noticed():
    assert Undocumented.__doc__ and not is_documented(Undocumented)


@pytest.mark.parametrize(
    ("module", "name"),
    [(module, name) for module in (fl, course) for name in module.__all__],
)
def test_every_public_name_loads_and_is_documented(module, name):
    assert is_documented(getattr(module, name))
    assert f"[`{name}`]" in (HOME / "docs/api.md").read_text(encoding="utf-8")
