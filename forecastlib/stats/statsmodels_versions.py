"""The one difference between statsmodels 0.14, which Google Colab has, and 0.15."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any


def as_tuple(function: Callable[..., Any], *values: Any, **options: Any) -> tuple[Any, ...]:
    """Call a statsmodels test for its plain tuple. 0.15 warns unless it is asked for that, and 0.14 cannot be asked."""
    if "result_object" in inspect.signature(function).parameters:
        options["result_object"] = False
    return tuple(function(*values, **options))
