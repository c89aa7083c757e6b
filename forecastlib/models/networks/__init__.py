"""Neural networks that forecast a series from its own lags."""
