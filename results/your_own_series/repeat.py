# Run this in the report's folder. The first model in the list is the recommended one.
import pandas as pd

import forecastlib as fl
from forecastlib.tools.compare.bounded_rbf import BoundedRbf

y = pd.read_csv("tables/data.csv", index_col="date")["value"]
y.index = pd.PeriodIndex(y.index.astype(str), freq="M")

theta = fl.Deseasonalised(fl.Theta(period=1), period=12)
ets = fl.Ets(period=12)
arima = fl.Arima(order=(2, 1, 2), seasonal=(0, 0, 1, 12), constant=True, method="exact")
arima_airline = fl.Arima(
    order=(0, 1, 1),
    seasonal=(0, 1, 1, 12),
    constant=False,
    method="exact",
)
backprop_network = fl.Backprop(
    lags=[1, 12],
    hidden=3,
    activation="tanh",
    output="linear",
    rate=0.02,
    epochs=300,
    scale=(-1, 1),
    difference=1,
)
backprop = fl.Deseasonalised(fl.Average(backprop_network.with_seeds(5)), period=12)
rbf_network = BoundedRbf(lags=[1, 12], neurons=8, difference=1)
rbf = fl.Deseasonalised(rbf_network, period=12)
residual_backprop_network = fl.Backprop(
    lags=2,
    hidden=3,
    activation="tanh",
    output="linear",
    rate=0.02,
    epochs=300,
    scale=(-1, 1),
)
hybrid_arima_backprop = fl.Hybrid(
    arima,
    fl.Average(residual_backprop_network.with_seeds(5)),
)
residual_rbf_network = BoundedRbf(lags=2, neurons=2)
hybrid_arima_rbf = fl.Hybrid(arima, residual_rbf_network)
combination = fl.Average([theta, ets, arima, arima_airline])

for model in [
    combination,
    arima,
    backprop,
    rbf,
    hybrid_arima_backprop,
    hybrid_arima_rbf,
]:
    fit = model.fit(y)
    print(fit.summary())
    print(fit.forecast(12, level=95))
