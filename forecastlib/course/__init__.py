"""The notebooks' chores: loading data, styling figures, and saving what is made.

No method lives here.
"""

from typing import Any

import lazy_loader

import forecastlib

# The names are listed in __init__.pyi, and each is imported on first use.
_public, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = [*_names, "Explorer"]


def __getattr__(name: str) -> Any:
    if name == "Explorer":  # older notebooks import it from here
        return forecastlib.Explorer
    return _public(name)
