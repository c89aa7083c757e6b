peaks = rain.groupby(rain.index.year).max()
finding(
    "The wet seasons peak higher from 2013 on",
    peaks.loc[2013:].min() > peaks.loc[:2012].max(),
)
by_month = rain.groupby(rain.index.month).mean().sort_values()
finding(
    "December and January are wettest, August to October driest",
    set(by_month.index[-2:]) == {12, 1} and set(by_month.index[:3]) == {8, 9, 10},
)
finding(
    "January 2010 had 263 mm", rain.iloc[0] == 263 and round(z.iloc[0], 6) == 5.600272
)
before, after = (
    fl.BoxCox().interval(series, "moving range") for series in (shifted, train)
)
finding(
    "The interval includes 0 before the log, and 1 after it",
    before["lower"] < 0 < before["upper"] < 1 and after["lower"] < 1 < after["upper"],
)
r = fl.acf(train, 24)["acf"]
finding(
    "Lags 1 and 12 lie outside the ACF's band; 13 and 17 come close",
    fl.significant_lags(fl.acf(train, 24)) == [1, 12]
    and set(r.abs().nlargest(4).index) == {1, 12, 13, 17},
)
headline = pd.read_csv(study.folder / "headline.csv")
estimators = pd.read_csv(study.folder / "estimators.csv")
finding(
    "SAS's estimator gives SAS's numbers",
    np.allclose(estimators["ULS"], estimators["SAS, published"], atol=0.002),
)
finding(
    "ML gives those of statsmodels",
    np.allclose(estimators["ML"], python_fit.params.iloc[:-1], atol=0.002),
)
in_2015 = {
    number: fl.rmse(test, fits[number].forecast(split)) for number in (10, 14, 16)
}
finding("Model 16 beats model 10, as published", in_2015[16] < in_2015[10])
finding(
    "ARIMA would have stood far better",
    14 in survivors and in_2015[14] < in_2015[16] - 0.2,
)
finding(
    "our p is a little below 0.05. For the logs, which the network "
    "learns, it is a little above",
    0.03 < rain_p < 0.05 < log_p < 0.1,
)
finding(
    "The thesis's winning network is 3-3-1",
    [layer.shape for layer in ffnn_fit.weights] == [(4, 3), (4, 1)],
)
finding(
    "Networks that stop on 2015 come closest to the thesis's",
    (by_training.min() < study.published["ffnn_out"] + 0.02).tolist()
    == [True, False, False],
)
left = [
    fl.significant_lags(function(arima_fit.residuals, 24))
    for function in (fl.acf, fl.pacf)
]
finding("Model 16's residuals leave a hybrid little to learn", left == [[], []])
grid = medians.loc["ffnn", "rmse_out"].unstack("hidden")
finding(
    "The choice of lags matters far more than the size",
    np.ptp(grid.mean(axis=1)) > 5 * np.ptp(grid.mean()),
)
finding(
    "those that have lag 12 and lack lag 17",
    set(grid.index[grid.max(axis=1) < 1.15]) == {"1 12", "1 12 13"},
)
finding(
    "The hybrids all score about the same",
    np.ptp(medians.loc["hybrid", "rmse_out"]) < 0.06,
)
finding(
    "All three agree to within 0.002",
    (headline["RMSE published"] - headline["RMSE ours"]).abs().max().round(3) <= 0.002,
)
line = steps["Regression on the same lags"]
finding(
    "A straight line on the same lags earns nearly all of the win",
    arima_error - line > 0.9 * (arima_error - ffnn_error),
)
finding(
    "Forecasting one step ahead hardly helps ARIMA",
    0 < arima_error - steps["ARIMA, one step ahead"] < 0.02,
)
finding(
    "Stopping on 2015 and picking the best of sixty both lower",
    steps.iloc[2:5].is_monotonic_decreasing,
)
finding("comes within 0.03 of the winner", line - ffnn_error < 0.03)
finding(
    "The first two columns match in all twelve months",
    np.allclose(next_year.iloc[:, 0], next_year["Published"], atol=0.06),
)
band = own_fit.forecast(12, level=80)
finding(
    "Six years of data leave the next year wide open",
    (band["upper"] - band["lower"]).iloc[:6].min() > 200,
)
finding(
    "The seasonal mean beats ARIMA, and ties with the hybrid",
    abs(naive_error - hybrid_error) < 0.01 < arima_error - naive_error,
)
finding(
    "forecasts the wettest months far too low",
    own_fit.fitted.max() < rain.nlargest(6).min() / 2,
)
finding(
    "From each month, we forecast the rest of 2015",
    (contest.origins, str(forecasts["date"].max())) == (12, "2015-12"),
)
one_step = pd.concat(
    [
        contest.tests(one, rivals).xs("MAE").xs("1 step", level="ahead")
        for one, rivals in pairs
    ]
)
finding(
    "One year of origins leaves every interval wide open",
    (one_step["lower"] < 0.75).all() and (one_step["upper"] > 1.2).all(),
)
finding(
    "could be under half of ARIMA's, or over double",
    one_step["lower"].iloc[0] < 0.5 and one_step["upper"].iloc[0] > 2,
)
finding("its lead is 9%", round(mae["FFNN"] / mae["ARIMA"], 2) == 0.91)
finding("has the least MAE of all", mae.idxmin() == "Seasonal mean")
finding("a value just below it", -1 < next_year["Trained by us"].min() < 0)
