from statsmodels.tsa.stattools import adfuller

from forecastlib.display.style import GREY, colour
from forecastlib.tools.compare.candidates import COMBINED

finding(
    "`fl.adf` is statsmodels' `adfuller`",
    abs(tests["p"].iloc[0] - adfuller(y)[1]) < 1e-6,
)
finding(
    "the average of Theta, ETS and the two ARIMA models",
    sorted(COMBINED) == ["ARIMA", "ARIMA, airline", "ETS", "Theta"],
)
grey = {method for method in mase.index if colour(method) == GREY}
finding(
    "The grey ones are naive forecasts",
    grey == {"No change", "Drift", "Seasonal no change", "Seasonal mean"},
)
finding("with its 95% interval", result.level == 95)
written = [
    page.folder / name for name in ("report.html", "accuracy.csv", "forecast.csv")
]
finding("The last cell writes `report.html`", all(path.exists() for path in written))
