"""ARIMA, backpropagation, RBF networks and their hybrids, as five Indonesian theses used them."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any

import lazy_loader

__version__ = "0.3.0"

# The names are listed in __init__.pyi. Each is imported on first use, so that this import does not wait for numba.
_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    if name in __all__:
        return _public(name)
    if not name.startswith("_") and _OldPaths.find_spec(f"{__name__}.{name}", __path__):
        return import_module(f"{__name__}.{name}")
    raise import_module("forecastlib.other_libraries").unknown(
        name, "module 'forecastlib'"
    )


class _OldPaths:
    """When an import asks for a module of ours that is not there, look among the paths of earlier releases."""

    @staticmethod
    def find_spec(name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        # An update can leave an old folder behind for its __pycache__. Python would find that, but with no origin.
        if not name.startswith("forecastlib.") or getattr(
            PathFinder.find_spec(name, path), "origin", None
        ):
            return None
        return import_module("forecastlib.tools.legacy.paths").redirect(name)


sys.meta_path.insert(0, _OldPaths)
