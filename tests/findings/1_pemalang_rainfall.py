import numpy as np
from scipy.stats import linregress

by_month = y.groupby(y.index.month).mean()
yearly = y.groupby(y.index.year).agg(["min", "max"])
finding(
    "Every year has a wet and a dry season, and the trend is flat",
    (yearly["max"] > 5 * yearly["min"]).all() and linregress(range(len(y)), y).pvalue > 0.5,
)
finding("peaks around January and almost stops around August", by_month.idxmax() == 1 and by_month[8] < 30)
finding("The 12-11-1 network has 155 weights to learn", sum(layer.size for layer in network_fit.weights) == 155)
finding(
    "The training error takes thousands of epochs to reach the goal",
    len(network_fit.loss) > 2000 and network_fit.loss.iloc[-1] <= network.goal,
)
large = sizes.loc[5:]
finding(
    "Larger networks fit the training years, but not the test years",
    large["MAPE training"].max() < sizes.loc[:3, "MAPE training"].min() and large["MAPE test"].min() > 80,
)
r = fl.acf(y, 36)["acf"]
finding(
    "The autocorrelations repeat every twelve months",
    [r.loc[k - 5 : k + 5].idxmax() for k in (12, 24, 36)] == [12, 24, 36],
)
r = fl.acf(differenced, 36)["acf"]
finding("The change from a year before has no season left", r.loc[[12, 24, 36]].max() < 0.1)
finding("After the seasonal difference, lag 12 is the largest", r.abs().idxmax() == 12 and r[12] < 0)
terms = arima_fit.coefficients
finding(
    "`ma.S.L12` as negative above and `sma12` as positive",
    python_fit.params["ma.S.L12"] < 0 < terms.loc["sma12", "estimate"],
)
finding(
    "the seasonal MA term is by far the strongest", terms.loc["sma12", "t"] > 3 * terms["t"].drop("sma12").abs().max()
)
finding(
    "No residual autocorrelation stands far outside the band",
    fl.acf(residuals, 36)["acf"].abs().max() < 1.1 * 2 / np.sqrt(len(residuals)),
)
finding("The stand-in fails at three of the four lags", (arima_fit.ljung_box()["p"] < 0.05).sum() == 3)
misses = last_year[["ARIMA", "Backprop"]].sub(validation, axis=0).abs().mean()
finding("ARIMA follows the season, but the network jumps about", misses["Backprop"] > 2 * misses["ARIMA"])
worst = last_year["Backprop PE (%)"].abs().idxmax()
finding("it falls in the dry season", worst.month in (7, 8, 9) and abs(last_year.loc[worst, "Backprop PE (%)"]) > 200)
finding("The seed alone moves the network's MAPE by tens of points", np.ptp(runs["MAPE validation"]) > 30)
finding("less than three points apart", study.published["network_validation"] - study.published["arima_validation"] < 3)
finding("It seldom reaches the goal on these longer series", len(own_network.fit(past).loss) == 5000)
scores = contest.scores
finding("most of the MAPEs are near 100 or above", (scores.filter(like="MAPE") > 95).to_numpy().mean() > 0.75)
finding("MAPE cannot judge this series", "MAPE" not in contest.judges)
gaps = scores.filter(regex="MAE|RMSE").sub(scores.loc["Fair ARIMA"]).dropna(axis=1)
finding(
    "Given a fair chance, the network closes most of the gap",
    (gaps.loc["Fair backprop"] < gaps.loc["Backprop"] / 3).all(),
)
ahead = final_fit.forecast(12)
finding(
    "The forecast repeats the usual season, within a wide band",
    np.corrcoef(ahead["mean"], by_month)[0, 1] > 0.95 and (ahead["upper"] - ahead["lower"]).min() > 200,
)
finding("Where the band dips below zero", ahead["lower"].min() < 0)
finding("The network can even forecast negative rain", last_year["Backprop"].min() < 0)
finding("does not clearly beat the average", contest.verdict("Fair ARIMA", ["Seasonal mean"]).answer == "cannot tell")
