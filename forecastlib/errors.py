"""The errors and the warnings that forecastlib raises on purpose."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("cautions", default=None)


class InputError(ValueError):
    """Something a user can put right. The message names the cause and the way out."""


class OtherNameError(InputError, AttributeError, TypeError):
    """A name or an argument from another library was used. The message gives ours."""


class NotWrittenError(InputError, OSError):
    """A file could not be written, so it and those that go with it are unchanged."""


class UndefinedMeasureWarning(UserWarning):
    """An accuracy measure cannot be computed for these data, so it is missing."""


class Caution(UserWarning):
    """A result is given, but there is a reason to doubt it."""


def caution(message: str) -> None:
    """Warn at the user's own line, unless cautions are being collected."""
    collected = _collected.get()
    if collected is not None:
        collected.append(message)
        return
    # Climb through the callers to the first one outside forecastlib.
    depth = 1
    while sys._getframe(depth).f_globals.get("__name__", "").startswith("forecastlib."):
        depth += 1
    warnings.warn(message, Caution, stacklevel=depth + 1)


@contextmanager
def collecting_cautions() -> Iterator[list[str]]:
    """Gather the cautions of the work inside in a list, instead of showing them.

    Many fits can then be answered with one sentence.
    """
    collected: list[str] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)
