finding("so the MAPE is 52.5%", fl.mape([200, 10], [210, 20]) == 52.5)
finding("their MAPE is twenty times smaller", round(celsius / kelvin) == 20)
finding(
    "The MAE, the RMSE and the MASE all match ours",
    np.allclose(measures[["MAE", "RMSE", "MASE"]], [1.5, 2.5**0.5, 0.5]),
)
by_rmse = errors.loc["RMSE"]
finding(
    "the simple seasonal mean beats the network too, and comes close to ARIMA",
    by_rmse["ARIMA"]
    < by_rmse["Seasonal mean"]
    < min(by_rmse["Backprop"], 1.05 * by_rmse["ARIMA"]),
)
finding("The MAPEs are huge", errors.loc["MAPE"].min() > 50)
finding(
    "even “no change” seems to follow the rain",
    ways.iloc[:, 0].corr(ways.iloc[:, 1]) > 0.6,
)
finding(
    "only the actual line moved one month to the right",
    np.allclose(ways.iloc[1:, 1], ways.iloc[:-1, 0]),
)
finding(
    "The seed alone moves the network's error by several millimetres",
    4 < np.ptp(by_seed) < 15,
)
finding("even the best seed loses to ARIMA", min(by_seed) > by_rmse["ARIMA"])
looped = [
    fl.SeasonalMean(12).fit(rain.iloc[:seen]).forecast(2)["mean"]
    for seen in (120, 121, 122)
]
finding(
    "the six numbers that our loop printed",
    np.allclose(rolled["mean"].head(6), pd.concat(looped)),
)
finding(
    "has them as models",
    np.allclose(
        by_hand, [fit.forecast(1)["mean"].iloc[0] for fit in fits.values()][:3]
    ),
)
finding(
    "That is the same choice",
    mean_mse.stack().idxmin() == (chosen.hidden, chosen.epochs),
)
finding(
    "one fit ended on a boundary",
    set(forecasts.query("status != 'ok'")["status"]) == {"boundary"},
)
averaging = contest.scores.loc["Backprop, averaged"] / contest.scores.loc["Backprop"]
finding(
    "which helps very little here", averaging.filter(like="MAE").between(0.98, 1).all()
)
finding("The first two happen to be equal", by_hand[0] == by_hand[1])
finding(
    "The chosen network does worse than our first guess",
    losses["Chosen backprop"].mean() > losses["Backprop"].mean(),
)
finding(
    "ARIMA's one-step MAE is below our first network's",
    losses["ARIMA"].mean() < losses["Backprop"].mean(),
)
finding("Each method wins in many months", 1 / 3 < (gaps < 0).mean() < 2 / 3)
finding("The mean gap is small beside these swings", abs(gaps.mean()) < gaps.std() / 4)
finding("below 0.05, as this one is", dm["p"] < 0.05)
finding("statsmodels agrees", np.allclose(adjusted, [0.03, 0.06, 0.3]))
finding("MAPE does not count here", contest.judges == ["MAE", "RMSE"])
answers = {
    rival: contest.verdict("ARIMA", [rival]).answer
    for rival in methods
    if rival != "ARIMA"
}
finding(
    "The interval contains most months, but goes below zero in the dry season",
    test.iloc[:24].between(ahead["lower"], ahead["upper"]).mean() > 0.8
    and ahead.loc["2006-08", "lower"] < 0,
)
finding(
    "calls these percentages",
    np.allclose(held, contest.scores.loc[held.index, "Held (%), 1 step"]),
)
finding("All are a little under 95", held.between(91, 95, inclusive="left").all())
finding(
    "ARIMA beats no change, and ties with the seasonal mean",
    (answers["No change"], answers["Seasonal mean"]) == ("holds", "a tie"),
)
finding("Against the network we cannot tell", answers["Backprop"] == "cannot tell")
against_network = contest.tests("ARIMA", ["Backprop"]).xs("MAE")
finding(
    "both intervals include 1, though further ahead only just",
    (against_network["upper"] > 1).all() and against_network["upper"].iloc[1] < 1.03,
)
finding(
    "That leaves four tests", contest.tests("ARIMA", ["Backprop"])["judges"].sum() == 4
)
one_test = contest.retests["MAE"].ratios("ARIMA", ["Backprop"])["Backprop", "1 step"]
finding("Here its p value is larger", one_test.p > dm["p"])
finding(
    "look at 2011 in the plot above",
    gaps.groupby((gaps.index + 1).year).mean().idxmin() == 2011,
)
