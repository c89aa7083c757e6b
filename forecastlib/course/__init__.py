"""The notebooks' chores: loading data, giving figures one look, and saving what is made. No method lives here."""

from typing import Any

import lazy_loader

import forecastlib

# The names are listed in __init__.pyi, and each is imported on first use.
_public, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = [*_names, "Explorer"]


def __getattr__(name: str) -> Any:
    return (
        forecastlib.Explorer if name == "Explorer" else _public(name)
    )  # older notebooks import it from here
