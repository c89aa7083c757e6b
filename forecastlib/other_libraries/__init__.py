"""Calls that statsmodels, scikit-learn and R teach, each with the message that names ours."""

import inspect
import re
import tomllib
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

from forecastlib.errors import OtherNameError

Call = TypeVar("Call", bound=Callable[..., Any])

_HABITS = tomllib.loads(
    Path(__file__).with_name("ours.toml").read_text(encoding="utf-8")
)
OURS = {name: ours for names, ours in _HABITS.items() for name in names.split()}


def unknown(name: str, owner: str) -> AttributeError:
    """The error for a name that `owner` does not have."""
    if name in OURS:
        return OtherNameError(f"forecastlib has no {name}. Use {OURS[name]}.")
    return AttributeError(f"{owner} has no attribute {name!r}")


def _check_arguments(
    names: Iterable[str], call: Callable[..., Any], owner: str
) -> None:
    """Answer a foreign argument with ours if `call` takes that, and otherwise with those that it does take."""
    foreign = [name for name in names if f"{name}=" in OURS]
    if not foreign:
        return
    taken = [
        name
        for name in inspect.signature(call).parameters
        if name not in ("self", "args", "kwargs")
    ]
    for name in foreign:
        if name in taken:
            continue
        fault = f"{owner} has no argument {name}."
        for advice in OURS[f"{name}="].split("; "):
            ours = re.split(r"\W", advice)[0]
            if ours in taken:
                raise OtherNameError(f"{fault} Use {advice}.")
        raise OtherNameError(f"{fault} It takes {', '.join(taken) or 'no settings'}.")


def naming_our_arguments(call: Call) -> Call:
    """Make `call` answer another library's argument with ours, where Python would only say that it is unexpected."""

    @wraps(call)
    def checked(*values: Any, **named: Any) -> Any:
        _check_arguments(named, call, call.__name__)
        return call(*values, **named)

    return cast(Call, checked)


class Settings:
    """What models and transforms share: they take settings only, and say so when they are given a series."""

    _usage = "fl.{}(...).fit(y)"

    if not TYPE_CHECKING:  # or else editors would accept any argument

        def __new__(cls, *values: Any, **named: Any) -> Any:
            if values and (is_series(values[0]) or "order" in named):
                usage = cls._usage.format(cls.__name__)
                raise OtherNameError(
                    f"fl.{cls.__name__} takes settings only. The series comes afterwards: {usage}."
                )
            _check_arguments(named, cls.__init__, f"fl.{cls.__name__}")
            return super().__new__(cls)


def is_series(value: Any) -> bool:
    """Whether what was given for a setting is plainly data. A list of whole numbers may be lags."""
    is_list = isinstance(value, list) or getattr(value, "ndim", 0) == 1
    return hasattr(value, "iloc") or (
        is_list and len(value) > 4 and any(isinstance(item, float) for item in value)
    )
