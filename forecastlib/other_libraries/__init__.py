"""Calls that statsmodels, scikit-learn and R teach, with messages that name ours."""

import inspect
import re
import tomllib
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

from forecastlib.errors import OtherNameError

Call = TypeVar("Call", bound=Callable[..., Any])


def _read_advice() -> dict[str, str]:
    """What to use instead of each foreign name. An argument's name ends in "="."""
    text = Path(__file__).with_name("ours.toml").read_text(encoding="utf-8")
    advice_for = {}
    for names, advice in tomllib.loads(text).items():
        for name in names.split():
            advice_for[name] = advice
    return advice_for


OURS = _read_advice()


def unknown(name: str, owner: str) -> AttributeError:
    """The error for a name that `owner` does not have."""
    if name in OURS:
        return OtherNameError(f"forecastlib has no {name}. Use {OURS[name]}.")
    return AttributeError(f"{owner} has no attribute {name!r}")


def _check_arguments(
    names: Iterable[str], call: Callable[..., Any], owner: str
) -> None:
    """Refuse a foreign argument that `call` does not take.

    The message names ours if `call` takes that, and otherwise all that it does take.
    """
    foreign = [name for name in names if f"{name}=" in OURS]
    if not foreign:
        return
    parameters = inspect.signature(call).parameters
    taken = [name for name in parameters if name not in ("self", "args", "kwargs")]
    for name in foreign:
        if name not in taken:
            advice = _advice_on_argument(name, taken)
            raise OtherNameError(f"{owner} has no argument {name}. {advice}")


def _advice_on_argument(name: str, taken: list[str]) -> str:
    """A sentence on which of the arguments `taken` to use instead of `name`."""
    for advice in OURS[f"{name}="].split("; "):
        first_word = re.split(r"\W", advice)[0]
        if first_word in taken:
            return f"Use {advice}."
    if not taken:
        return "It takes no settings."
    return f"It takes {', '.join(taken)}."


def naming_our_arguments(call: Call) -> Call:
    """Make `call` answer another library's argument with ours.

    Python would only say that the argument is unexpected.
    """

    @wraps(call)
    def checked(*values: Any, **named: Any) -> Any:
        _check_arguments(named, call, call.__name__)
        return call(*values, **named)

    return cast(Call, checked)


class Settings:
    """Models and transforms take settings only, and say so when given a series."""

    _usage = "fl.{}(...).fit(y)"

    if not TYPE_CHECKING:  # or else editors would accept any argument

        def __new__(cls, *values: Any, **named: Any) -> Any:
            if values and (is_series(values[0]) or "order" in named):
                usage = cls._usage.format(cls.__name__)
                raise OtherNameError(
                    f"fl.{cls.__name__} takes settings only. "
                    f"The series comes afterwards: {usage}."
                )
            _check_arguments(named, cls.__init__, f"fl.{cls.__name__}")
            return super().__new__(cls)


def is_series(value: Any) -> bool:
    """Whether what was given for a setting is plainly data."""
    if hasattr(value, "iloc"):  # a pandas Series or DataFrame
        return True
    is_list = isinstance(value, list) or getattr(value, "ndim", 0) == 1
    if not is_list or len(value) <= 4:
        return False
    # A list of whole numbers may be lags.
    return any(isinstance(item, float) for item in value)
