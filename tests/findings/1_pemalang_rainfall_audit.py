rows = ledger.rows()
finding(
    "arithmetic of its Minitab printout, and that is sound",
    rows.query("evidence == 'arithmetic'")["verdict"].eq("reproduced").all(),
)
finding(
    "whatever needs the thesis's own rainfall is untestable",
    rows.query("evidence == 'recomputed'")["verdict"].eq("untestable").all(),
)
finding("The scaled rainfall runs from 0.1 to 0.9", np.allclose(scale.apply(y).agg(["min", "max"]), [0.1, 0.9]))
finding("A sigmoid squeezes any sum into a fixed range", 0 < special.expit(sums).min() < special.expit(sums).max() < 1)
finding("reaches the goal after about 5000", 4500 < len(network_fit.loss) < 5500)
finding("ARIMA leads under every reading", (reading_errors.iloc[:3].max() < reading_errors.iloc[3:].min()).all())
finding("the network that stops sooner forecasts better", (reading_errors.iloc[4] < reading_errors.iloc[3]).all())
tests = audit.read("retest_tests")
finding("The thesis's network loses clearly in every cell", tests.query("models == 'own'")["p"].max() < 0.05)
finding("ARIMA's error is still the smaller in every cell", tests["error ratio"].max() < 1)
finding("is only just above 0.05", 0.05 < tests.query("models == 'fair' and judges")["p"].min() < 0.07)
finding(
    "Levenberg-Marquardt reaches the training goal in moments, and forecasts worst",
    tried.loc["Levenberg-Marquardt", "epochs"] < 100
    and (tried[["MAPE", "RMSE"]].idxmax() == "Levenberg-Marquardt").all(),
)
finding(
    "The networks that fit the training years loosely do best",
    set(tried["RMSE"].nsmallest(2).index) < set(tried["training MSE"].nlargest(3).index),
)
finding("Logs lower ARIMA's MAPE a great deal", other_errors["MAPE"].iloc[2] < 0.6 * other_errors["MAPE"].iloc[0])
finding("none of these networks has a lower RMSE", tried["RMSE"].min() > other_errors["RMSE"].iloc[0])
finding("The printed AR term and constant are not significant", printed.loc[["ar1", "constant"], "p"].min() > 0.05)
