"""The import paths of earlier releases.

Saved notebooks, `repeat.py` and pickled fits still name them.
"""

import tomllib
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

MOVED = tomllib.loads(
    Path(__file__).with_name("moved.toml").read_text(encoding="utf-8")
)


class _Gatherer(Loader):
    """Fills a module of the old name with the very objects that the new ones hold."""

    def __init__(self, homes: list[str]) -> None:
        self.homes = homes

    def exec_module(self, module: ModuleType) -> None:
        for home in map(import_module, self.homes):
            vars(module).update(
                {
                    name: value
                    for name, value in vars(home).items()
                    if not name.startswith("__")
                }
            )


def redirect(name: str) -> ModuleSpec | None:
    """How to import the old module `name`, or None if there never was one."""
    old = name.removeprefix("forecastlib.")
    package, _, last = old.rpartition(".")
    if old in MOVED:
        homes = [f"forecastlib.{home}" for home in MOVED[old]]
    else:
        homes = [f"forecastlib.{home}{last}" for home in MOVED.get(f"{package}.", [])]
        if not any(map(find_spec, homes)):
            return None
    return ModuleSpec(name, _Gatherer(homes), is_package=True)
