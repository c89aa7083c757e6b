finding("That is January's rainfall", table.loc["1996-02", "before"] == rain["1996-01"])
finding(
    "Indramayu has a wet and a dry season every year",
    (by_year[[1, 2, 3]].mean(axis=1) > 2 * by_year[[7, 8, 9]].mean(axis=1)).all(),
)
finding("September is the driest month", monthly_mean.idxmin() == 9)
finding("The temperature climbs", temperature.iloc[-15:].min() > temperature.iloc[:100].max())
finding("The yearly changes stay around zero", abs(changes.mean()) < 0.1 * changes.std())
finding("Only the changes have a p below 0.05", p_changes < 0.05 < p_levels)
finding("statsmodels agrees", np.allclose(acf(counting, nlags=2), [1, 0.4, -0.1]))

of_levels, of_changes = fl.acf(temperature, 30), fl.acf(changes, 15)
finding("The temperature's ACF fades slowly", of_levels.loc[10, "acf"] > 0.5)
finding(
    "Lag 20 is outside the flat band but inside Bartlett's", band < of_levels.loc[20, "acf"] < of_levels.loc[20, "band"]
)
finding("In the changes, lag 1 stands out most", of_changes["acf"].abs().idxmax() == 1)
finding("It is negative, because", of_changes.loc[1, "acf"] < 0)
in_bands = of_changes["acf"].abs() / of_changes["band"]
finding(
    "Lags 4 and 9 are at the band's edge", in_bands[[4, 9]].between(0.95, 1.1).all() and in_bands.iloc[1:].max() < 1.1
)
partial = fl.pacf(changes, 15)
finding(
    "The PACF has spikes at lags 1 to 3",
    partial.loc[1:3, "significant"].all() and not partial.loc[6:, "significant"].any(),
)
finding("should show 0.4 and then −0.310", np.allclose(pacf(counting, nlags=2, method="ywm"), [1, 0.4, -0.26 / 0.84]))
finding("the later lags are close to zero", np.allclose(acf(artificial, nlags=3), [1, 0.4, 0, 0], atol=0.04))
of_rain = fl.acf(rain.diff(12), 36)
finding("lag 12 stands out in the rainfall's ACF", of_rain["acf"].abs().idxmax() == 12)
finding(
    "with smaller values at 24 and 36", of_rain.loc[12, "acf"] < -0.3 and of_rain.loc[[24, 36], "acf"].abs().max() < 0.2
)
finding("Lags 1 and 2 are also significant", of_rain.loc[[1, 2], "significant"].all())

finding("so the MA term is significant", fit.pvalues["ma.L1"] < 0.05)
finding("It finds the right size with a plus sign", abs(artificial_fit.maparams[0] - 0.5) < 0.05)
finding(
    "Minitab would print a positive MA coefficient",
    fl.Arima((0, 1, 1), method="backcast").fit(temperature).coefficients.loc["ma1", "estimate"] > 0,
)
finding("What statsmodels calls `const` is the mean", abs(f_fit.params["const"] - series_f.mean()) < 0.5)
finding("The first two models are much worse", (scores.iloc[2:].max() < scores.iloc[:2].min() - 5).all())
finding(
    "the AIC prefers ARIMA(3,1,0) and the BIC prefers ARIMA(0,1,1)",
    scores.idxmin().tolist() == ["ARIMA(3,1,0)", "ARIMA(0,1,1)"],
)
finding("`lb_stat` is our $Q$", np.isclose(acorr_ljungbox(counting, [2]).loc[2, "lb_stat"], 35 * (0.16 / 4 + 0.01 / 3)))
finding("we get Minitab's numbers", np.allclose(tools.iloc[:, 0], tools.iloc[:, 1], atol=5e-4))
finding("statsmodels has the opposite MA sign", tools.iloc[2, 0] < 0 < tools.iloc[2, 2])
finding("its AR term differs by about 0.01", round(tools.iloc[1, 2] - tools.iloc[1, 0], 2) == 0.01)

left = fl.acf(residuals, 24)
finding("Little is left in the residuals' ACF", left["significant"].sum() <= 1 and left["acf"].abs().max() < 0.25)
finding("The spike at lag 1 has gone", not left.loc[1, "significant"])
finding("Lag 2 is just outside the band", 1 < abs(left.loc[2, "acf"]) / left.loc[2, "band"] < 1.1)
finding("Both are above 0.05", ljung_box["lb_pvalue"].min() > 0.05)
finding(
    "The forecast is flat, and the temperature rose out of its interval",
    np.ptp(forecast["mean"]) < 1e-9 and (happened > upper).iloc[-3:].all(),
)
finding("The interval widens", (upper - lower).is_monotonic_increasing)
revision = (fl.load("global_temperature_2026") - temperature)["2003":"2012"].mean()
finding("explains only a small part of the error", 0 < revision < (happened - forecast["mean"]).mean() / 4)
finding("It also differences once", automatic.order[1] == 1)
finding(
    "a lower AIC than ours, with more terms and a drift",
    automatic.aic() < fit.aic and sum(automatic.order) > 2 and automatic.with_intercept,
)
