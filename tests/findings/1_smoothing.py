by_month = rain.groupby([rain.index.year, rain.index.month]).mean().unstack()
finding(
    "Indramayu has a wet and a dry season every year",
    (by_month[[1, 2, 3]].mean(axis=1) > 2 * by_month[[7, 8, 9]].mean(axis=1)).all(),
)
finding(
    "A moving average removes the wiggles",
    smooth.diff().std() < temperature.diff().std() / 5,
)
finding("stops five years short at each end", smooth.isna().sum() == 10)
finding(
    "The season is strong, and the trend is nearly flat",
    parts.seasonal.std() > 4 * parts.trend.std(),
)
finding("The remainder is large too", parts.resid.std() > parts.seasonal.std() / 3)
finding("then 9.5, then 12.25", level == 12.25)
slow, fast = (
    model.fit(smoothing_level=share, optimized=False).fittedvalues
    for share in (0.1, 0.8)
)
finding("A small α lags behind the trend", (slow < temperature)["1990":].mean() > 0.9)
finding(
    "a large one chases every wiggle",
    fast.diff().corr(temperature.diff().shift()) > 0.9,
)
finding(
    "Holt-Winters carries both the trend and the season forward",
    error < naive_error / 2,
)
finding("It is 31, against 29", round(error) == 29)
