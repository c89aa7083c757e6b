r1 = fl.acf(temperature.diff(), 1).loc[1, "acf"]
finding(
    "$r_1=-0.28$, which gives",
    round(r1, 2) == -0.28 and abs(-0.31 / (1 + 0.31**2) - r1) < 0.005,
)
finding(
    "That is the same size, with the other sign",
    abs(ours.coefficients.loc["ma1", "estimate"] + fit.params["ma.L1"]) < 0.001,
)
finding(
    "Neither p is below 0.05",
    min(with_ar.pvalues["ar.L1"], with_ma.pvalues["ma.L2"]) > 0.05,
)
finding("so the MA term is significant", fit.pvalues["ma.L1"] < 0.05)
finding(
    "What statsmodels calls `const` is the mean",
    abs(f_fit.params["const"] - series_f.mean()) < 0.5,
)
finding(
    "The first two models are much worse",
    (scores.iloc[2:].max() < scores.iloc[:2].min() - 5).all(),
)
finding(
    "the AIC prefers ARIMA(3,1,0) and the BIC prefers ARIMA(0,1,1)",
    scores.idxmin().tolist() == ["ARIMA(3,1,0)", "ARIMA(0,1,1)"],
)
finding(
    "`lb_stat` is our $Q$",
    np.isclose(
        acorr_ljungbox([1, 2, 3, 4, 5], [2]).loc[2, "lb_stat"],
        35 * (0.16 / 4 + 0.01 / 3),
    ),
)
finding(
    "we get Minitab's numbers",
    np.allclose(tools.iloc[:, 0], tools.iloc[:, 1], atol=5e-4),
)
finding("statsmodels has the opposite MA sign", tools.iloc[2, 0] < 0 < tools.iloc[2, 2])
finding(
    "its AR term differs by about 0.01",
    round(tools.iloc[1, 2] - tools.iloc[1, 0], 2) == 0.01,
)

left = fl.acf(residuals, 24)
finding(
    "Little is left in the residuals' ACF",
    left["significant"].sum() <= 1 and left["acf"].abs().max() < 0.25,
)
finding("The spike at lag 1 has gone", not left.loc[1, "significant"])
finding(
    "Lag 2 is just outside the band",
    1 < abs(left.loc[2, "acf"]) / left.loc[2, "band"] < 1.1,
)
finding("Both are above 0.05", ljung_box["lb_pvalue"].min() > 0.05)
finding(
    "The forecast is flat, and the temperature rose out of its interval",
    np.ptp(forecast["mean"]) < 1e-9 and (happened > upper).iloc[-3:].all(),
)
finding("The interval widens", (upper - lower).is_monotonic_increasing)
revision = (fl.load("global_temperature_2026") - temperature)["2003":"2012"].mean()
finding(
    "explains only a small part of the error",
    0 < revision < (happened - forecast["mean"]).mean() / 4,
)
finding("It also differences once", automatic.order[1] == 1)
finding(
    "a lower AIC than ours, with more terms and a drift",
    automatic.aic() < fit.aic and sum(automatic.order) > 2 and automatic.with_intercept,
)
