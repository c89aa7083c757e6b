"""ARIMA, backpropagation, RBF networks and hybrids, as in five Indonesian theses."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any

import lazy_loader

__version__ = "0.3.0"

# The names are listed in __init__.pyi. Each is imported on first use, so that
# `import forecastlib` does not wait for numba.
_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    """What `fl.name` means: a public name, or a module of an earlier release."""
    if name in __all__:
        return _public(name)
    module_name = f"{__name__}.{name}"
    if not name.startswith("_") and _OldPaths.find_spec(module_name, __path__):
        return import_module(module_name)
    other_libraries = import_module("forecastlib.other_libraries")
    raise other_libraries.unknown(name, "module 'forecastlib'")


class _OldPaths:
    """Looks among the paths of earlier releases for a module that is not there."""

    @staticmethod
    def find_spec(name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        """Where an old module now is, or None to leave the import to Python."""
        if not name.startswith("forecastlib."):
            return None
        # An update can leave an old folder behind for its __pycache__. Python would
        # find that, but with no origin.
        found = PathFinder.find_spec(name, path)
        if found is not None and found.origin:
            return None
        old_paths = import_module("forecastlib.tools.legacy.paths")
        return old_paths.redirect(name)


sys.meta_path.insert(0, _OldPaths)
