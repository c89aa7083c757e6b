finding(
    "The jump of October 2005 falls back twelve months later",
    (str(changes.idxmax()), str(changes.idxmin())) == ("2005-10", "2006-10"),
)
finding(
    "Inflation itself fails the test, and its changes pass",
    (adf["p"] < 0.05).tolist() == [False, True],
)
finding(
    "Each change echoes a year later, with the opposite sign",
    fl.acf(changes, 24)["acf"][12] < -0.4,
)
candidates = screen(y)
has_12 = candidates.index.str.contains("12")
finding(
    "The AIC drops sharply as soon as lag 12 is in",
    candidates["AIC"][has_12].max() < candidates["AIC"][~has_12].min() - 20,
)
finding(
    "only then do the residuals pass",
    ((candidates["Ljung-Box p at lag 24"] > 0.05) == has_12).all(),
)
finding(
    "only the two short forms",
    candidates["all significant"][has_12].tolist() == [False, True, True],
)
python_terms = ARIMA(changes, order=(12, 0, 0), trend="n").fit().params.iloc[:-1]
finding(
    "It estimates as statsmodels does",
    np.allclose(ar_fit.coefficients["estimate"], python_terms, atol=0.001),
)
finding(
    "nearly half of each change is undone a year later",
    -0.5 < ar_fit.coefficients.loc["ar12", "estimate"] < -0.4,
)
finding(
    "The ACF fades slowly, and the PACF picks out four lags",
    fl.acf(y, 6)["acf"].min() > 0.4 and len(lags) == 4,
)
finding("The thesis's RBF network is 4-7-1", rbf_fit.centres.shape == (7, 4))
finding("So 82 patterns take 95 months", (half, cut) == (82, 95))
finding(
    "Thirteen more months of training stop the forecast running away",
    both.iloc[-1, 0] > 10 and both.iloc[:, 1].max() < 4,
)
patterns = fl.patterns(y, lags).drop(columns="target")
finding(
    "The thirteen extra months hold the only patterns with such low "
    "inflation in several of their inputs",
    (patterns.iloc[: half - 13] < 5).sum(axis=1).max()
    < (patterns.iloc[half - 13 : half] < 5).sum(axis=1).max(),
)
misses = (both["Fed the published ones"] - both["Published"]).abs()
finding(
    "agree to 0.0001 from December to March, and to 0.0005 in October",
    misses.iloc[2:].max() < 1e-4 and misses.iloc[0] < 5e-4,
)
finding("Only November is unexplained", misses.iloc[1] > 0.1)
thesis = rbf_grid.query("neurons == 7 and spread == 2").iloc[0]
finding(
    "Many networks score about as well as the thesis's",
    (rbf_grid["training"] < thesis["training"] + 0.5).sum() > 20,
)
finding(
    "not the best in either panel",
    (rbf_grid[["training", "test"]].min() < thesis[["training", "test"]]).all(),
)
finding(
    "The network tracks the series one month late",
    rbf_fit.one_step(y).corr(y.shift(1)) > rbf_fit.one_step(y).corr(y),
)
finding(
    "The AR model leaves a little pattern, at lags 12 and 24", residual_lags == [12, 24]
)
by_size = hybrid_grid.groupby("neurons")[["training", "test"]].mean()
finding(
    "Large networks do best in training and worst in the test",
    by_size["training"].idxmin() > 6 and by_size["test"].idxmax() > 6,
)
finding("That is a small gain", 0.9 < best / alone < 1)
finding(
    "The hybrid, too, tracks the series one month late",
    curves["Hybrid"].corr(y.shift(1)) > curves["Hybrid"].corr(y),
)
finding(
    "are far from the published ones",
    all((six[f"{name}, ours"] - printed[name]).max() > 1 for name in ("AR", "Hybrid")),
)
finding(
    "Inflation fell a year before, so our AR model sees a rise",
    changes["2015-10":"2015-12"].max() < 0 and six["AR, ours"].iloc[2] > y.iloc[-1] + 1,
)
headline = pd.read_csv(study.folder / "headline.csv", index_col="method")
theirs = outcome.loc[["RBF, published", "Hybrid, published", "AR, published"], "MAPE"]
finding(
    "came out in the very order in which it ranked the methods",
    theirs.is_monotonic_increasing,
)
finding(
    "None of the three published MAPEs is ours",
    (headline["MAPE published"] - headline["MAPE ours"]).abs().min() > 1,
)
finding(
    "the RBF network is the worst of the methods",
    headline["MAPE ours"].idxmax() == "RBF",
)
finding(
    "from 2009 to 2025", (past.index[-1].year, inflation.index[-1].year) == (2009, 2025)
)
finding("February 2025, when inflation was −0.09%", inflation["2025-02"] == -0.09)
finding(
    "ARIMA([1,12],1,0) would win", candidates["AIC"].idxmin() == "ARIMA([1,12],1,0)"
)
finding(
    "From each month, we forecast the next six",
    contest.origins == len(inflation) - first and forecasts["step"].max() == 6,
)
own_tests, fair_tests = (
    contest.tests(names[0], names[1:]).query("judges") for names in (own, fair)
)
by_mae = pd.concat([own_tests, fair_tests]).xs("MAE")["error ratio"]
further = by_mae.xs("2-6 steps", level="ahead")
finding(
    "The RBF network trails its rivals, most of all further ahead",
    by_mae.min() > 1 and (further > by_mae.xs("1 step", level="ahead")).all(),
)
finding("a quarter more error than the AR model", 1.22 < mae["RBF"] / mae["AR"] < 1.28)
finding(
    "Both verdicts are close",
    0.03 < min(own_tests["p"].min(), fair_tests["p"].min()) < 0.05,
)
finding(
    "The first four intervals all lie right of 1",
    (own_tests.xs("MAE")["lower"] > 1).all(),
)
finding("having made eight tests", len(own_tests) == 8)
finding(
    "clearly worse beyond one step",
    (fair_tests.xs(("MAE", "2-6 steps"), level=["measure", "ahead"])["p"] < 0.05).all(),
)
too_high = months_fit.one_step(y)["2016-05":] - y["2016-05":]
nearly_right = rbf_fit.one_step(y)["2016-05":] - y["2016-05":]
finding(
    "The network that never learnt from them forecasts too high "
    "there, and each forecast lifts the next",
    too_high.min() > 0
    and (too_high > nearly_right).all()
    and both.iloc[:, 0].diff().min() > 0,
)
panel = fl.Explorer(y)
panel_model = fl.Rbf(panel.lags.value, panel.neurons.value, panel.spread.value)
panel_fit = panel_model.fit(y.iloc[: len(y) * panel.split.value // 100])
panel_inputs = fl.patterns(panel_fit.train, panel.lags.value).drop(columns="target")
finding(
    "Only one of its 78 patterns has four inputs as low as those of 2016",
    len(panel_inputs) == 78
    and (panel_inputs.max(axis=1) <= y["2016"].max()).sum() == 1,
)
steady = pd.Series(3.0, y.index)
finding(
    "after a steady 3% it forecasts over 4%",
    panel_fit.forecast(1, after=steady)["mean"].iloc[0] > 4,
)
climb = panel_fit.forecast(6, after=y)["mean"]
finding(
    "Each forecast lifts the next, and they run away",
    climb.diff().min() > 0 and climb.iloc[-1] > 10,
)
longer_fits = [
    panel_model.fit(y.iloc[: len(y) * percent // 100]) for percent in range(55, 91, 5)
]
finding(
    "which adds low months and slows the climb",
    all(
        (longer.train < 4).sum() > (panel_fit.train < 4).sum() for longer in longer_fits
    )
    and all(
        longer.forecast(6, after=y)["mean"].iloc[-1] < climb.iloc[-1] - 4
        for longer in longer_fits
    ),
)
narrow_fit = replace(rbf, neurons=30, spread=0.1).fit(y.iloc[:cut])
scaled_inputs = (
    fl.patterns(rbf.scale.apply(y.iloc[:cut]), lags).drop(columns="target").to_numpy()
)
within_spread = (
    np.linalg.norm(scaled_inputs[:, None] - narrow_fit.centres, axis=2) < 0.1
)
finding(
    "Each narrow neuron answers to only a few training months",
    within_spread.sum(axis=0).max() < 10,
)
