"""The import paths of earlier releases. Saved notebooks, `repeat.py` and pickled fits still name them."""

from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

# Each old module, and the modules that hold its names now. A path that ends in a dot stands for all below it.
MOVED = {
    "alignment": ["series.alignment"],
    "cli": ["tools.cli"],
    "cli.": ["tools.cli."],
    "datasets": ["series.datasets"],
    "dates": ["series.dates"],
    "evaluation.anatomy": ["tools.compare.anatomy"],
    "evaluation.backtest": ["tools.compare.backtest"],
    "evaluation.candidates": ["tools.compare.candidates"],
    "evaluation.cautions": ["tools.compare.cautions"],
    "evaluation.compare": ["tools.compare.comparison"],
    "evaluation.retest": ["evaluation.scoring", "tools.legacy.retest"],
    "evaluation.traits": ["tools.compare.traits"],
    "models.arima.automatic": ["tools.compare.order_search"],
    "models.seasonal_curve": ["tools.compare.seasonal_curve"],
    "models.short_series": ["tools.compare.short_series"],
    "models.smoothing": ["tools.compare.smoothing"],
    "progress": ["display.progress"],
    "reading": ["tools.reading"],
    "reading.": ["tools.reading."],
    "reports": [],
    "reports.chapter": [],
    "reports.chapter.": ["tools.report."],
    "reports.diagrams": ["course.diagrams", "tools.legacy.diagrams"],
    "reports.explorer": ["tools.explorer"],
    "reports.html": ["tools.report.figures", "tools.report.html"],
    "reports.ledger": ["course.ledger"],
    "reports.plots": ["tools.report.plots", "tools.legacy.plots"],
    "reports.results": ["course.results"],
    "reports.study": ["tools.legacy.study"],
    "reports.tables": ["course.tables"],
    "runner": [],
    "runner.": ["tools.runner."],
    "stats.square_root": ["tools.compare.square_root"],
    "writing": ["course.writing"],
}


class _Gatherer(Loader):
    """Fills a module of the old name with the very objects that the new modules hold."""

    def __init__(self, homes: list[str]) -> None:
        self.homes = homes

    def exec_module(self, module: ModuleType) -> None:
        for home in map(import_module, self.homes):
            vars(module).update({name: value for name, value in vars(home).items() if not name.startswith("__")})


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
