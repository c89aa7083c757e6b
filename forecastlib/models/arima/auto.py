"""Orders chosen by pmdarima."""

from __future__ import annotations

import warnings

from forecastlib.display.progress import working
from forecastlib.errors import InputError
from forecastlib.models.arima.model import Arima
from forecastlib.series import SeriesLike, as_series
from forecastlib.settings import whole_number


def auto_arima(train: SeriesLike, period: int = 1) -> Arima:
    """The orders and constant that pmdarima's `auto_arima` picks with its defaults. Seasonal searches take seconds."""
    import pmdarima

    values = as_series(train).to_numpy()
    whole_number("period", period)
    try:
        with working("Searching with pmdarima"), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Input time-series is completely constant")
            chosen = pmdarima.auto_arima(values, m=period, seasonal=period > 1, error_action="ignore")
    except (ValueError, IndexError) as error:
        raise InputError(f"pmdarima found no model for these {len(values)} values. Try search_arima.") from error
    seasonal = tuple(map(int, chosen.seasonal_order)) if period > 1 else None
    return Arima(tuple(map(int, chosen.order)), seasonal, bool(chosen.with_intercept), "exact")  # type: ignore[arg-type]
