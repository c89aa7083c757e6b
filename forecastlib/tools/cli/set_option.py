"""Reads `--set NAME=VALUE` as it was meant, whether or not it is written as Python."""

import ast
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from forecastlib.course.parameter_checks import NO, YES, check_kinds, rule_for
from forecastlib.course.parameters import ABOUT_FILES, DEFAULTS
from forecastlib.errors import InputError
from forecastlib.series.datasets import HOME
from forecastlib.tools.runner.notebook_files import parameter_names, read_notebook
from forecastlib.tools.runner.reproduce import find_notebooks

_WORDS = {"true": True, "false": False, "none": None, "null": None}


def read_setting(text: str) -> tuple[str, Any]:
    """The name and the value in one `--set`.

    >>> read_setting("quick=no"), read_setting("activations=relu,tanh")
    (('quick', False), ('activations', ['relu', 'tanh']))
    """
    name, equals, value = text.partition("=")
    name = name.strip()
    value = value.strip()
    if not equals or not name:
        raise InputError(f"--set takes NAME=VALUE, such as seed=1, not {text!r}.")
    if name == "results_dir":
        raise InputError(
            "--set cannot change results_dir. Choose the folder with --out."
        )
    if name == "data_file" and value.lower() != "none":
        return name, value
    word = value.strip("'\"").lower()
    if name in ("quick", "original") and word in YES + NO:
        return name, word in YES
    if name in ("network_inputs", "hybrid_inputs"):
        return name, _as_lag_sets(value)
    rule = rule_for("", name)
    if rule is not None and rule.is_list:
        return name, _as_list(value)
    return name, _value(value)


def _value(text: str) -> Any:
    """What `text` means in Python, or else the text itself."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    try:
        code = ast.parse(text, mode="eval")
        return _plain_value(code.body)
    except (ValueError, SyntaxError, TypeError, OverflowError):
        return text


def _plain_value(code: ast.expr) -> Any:
    """A literal, or a range as the notebooks write one. No other code is run."""
    if isinstance(code, ast.Call) and not code.keywords:
        arguments = [_plain_value(argument) for argument in code.args]
        function = ast.unparse(code.func)
        if function == "list":
            return list(*arguments)
        if function == "range" and len(range(*arguments)) <= 10_000:
            return list(range(*arguments))
    return ast.literal_eval(code)


def _items(text: str) -> list[str]:
    """The items of a list that has lost its quotes, as it does in a shell."""
    return [item.strip(" '\"") for item in text.strip("[]()").split(",")]


def _as_list(text: str) -> Any:
    """The list that `text` stands for. A lone item needs no brackets."""
    value = _value(text)
    if isinstance(value, str):
        return [_value(item) for item in _items(text)]
    if isinstance(value, int | float):
        return [value]
    return value


def _as_lag_sets(text: str) -> Any:
    """Lags such as `1 12` are text in the notebook, so a lone lag must be text too."""
    value = _value(text)
    if isinstance(value, list | tuple):
        # 1,12 could be one set or two, so it is refused later, with an example.
        return value
    return _items(text)


def check_settings(
    names: Sequence[str], out: Path, parameters: Mapping[str, Any]
) -> None:
    """Refuse a value that one of the notebooks would, before any of them is run."""
    for notebook in find_notebooks(names):
        name = notebook.stem.lstrip("0123456789_")
        copy = out / notebook.relative_to(HOME)
        if copy.exists():
            notebook = copy
        # A reader's own notebook in this place may give the names other meanings.
        cells = read_notebook(notebook).cells
        is_ours = any(f'("{name}"' in cell.source for cell in cells)
        if not is_ours or name not in DEFAULTS:
            continue
        known = parameter_names(notebook) & {*DEFAULTS[name], *ABOUT_FILES}
        given = {key: value for key, value in parameters.items() if key in known}
        try:
            check_kinds(name, given)
        except InputError as error:
            raise InputError(f"In {notebook.stem}: {error}") from None
