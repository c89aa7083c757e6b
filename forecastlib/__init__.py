"""ARIMA, backpropagation, RBF networks and their hybrids, as five Indonesian theses used them."""

from __future__ import annotations

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Each name is imported on first use, so `import forecastlib` does not wait for numba or statsmodels.
_MODULES = {
    "errors": "InputError",
    "datasets": "load published",
    "reading": "read_series",
    "series": "season_length",
    "stats.transforms": "MinMax ZScore DecimalScaling Log BoxCox Difference",
    "stats.identify": "describe acf pacf significant_lags adf terasvirta",
    "stats.checks": "ljung_box normality check_residuals",
    "stats.metrics": "pe mape mse rmse mae mase accuracy",
    "models.arima.model": "Arima",
    "models.arima.automatic": "auto_arima search_arima",
    "models.networks.lagged": "patterns",
    "models.networks.backprop": "Backprop",
    "models.networks.rbf": "Rbf",
    "models.benchmarks": "Naive Drift SeasonalMean",
    "models.smoothing": "Ets Theta Deseasonalised",
    "models.combine": "Hybrid HybridFit Average Transformed",
    "evaluation.sweep": "sweep",
    "evaluation.rolling": "rolling choose",
    "evaluation.retest": "Retest",
    "evaluation.significance": "diebold_mariano",
    "evaluation.candidates": "candidates",
    "evaluation.compare": "compare",
    "reports.html": "write_report",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'forecastlib' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"forecastlib.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
