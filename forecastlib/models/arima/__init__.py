"""ARIMA models. Users meet the first three files, and the rest do the arithmetic.

model.py            `Arima`: the orders and the method.
fit.py              `ArimaFit`: the table, the equation and the forecasts.
order_search.py     Automatic choice of the orders.

squares.py          What ULS, CLS, backcasting and ML each square. Start here.
marquardt.py        The search for the least sum of those squares.
estimators.py       The units that the search works in, and where it starts.
standard_errors.py  How uncertain the coefficients are.
terms.py            The list of coefficients, and the tests of their roots.
filters.py          The recursions that give one-step errors and forecasts.
"""
