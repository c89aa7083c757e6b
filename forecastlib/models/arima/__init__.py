"""ARIMA: `model` and `fit` are what users meet; `estimators`, `squares`, `terms` and `filters` do the arithmetic."""
