verdicts = ledger.rows()["verdict"].set_axis(ledger.claims.index)
ends = ["rain_lower", "rain_upper", "z_lower", "z_upper"]
finding(
    "The interpolated reading gives all four published ends",
    verdicts[ends].eq("reproduced").all(),
)
off = (
    intervals[["lower", "upper"]]
    .sub([ledger["rain_lower"], ledger["rain_upper"]])
    .loc["Rainfall"]
    .abs()
    .max(axis=1)
)
finding("The moving range comes much closer", off["moving range"] < off["sd"] / 2)
finding(
    "None of the eight gives the published 0.01343",
    (curved - ledger["terasvirta_p"]).abs().min().min() > 0.01,
)
failed = ~table_4_4["white_noise"]
finding(
    "fails 13 models on white noise, though most of those pass",
    failed.sum() == 13 and rules.iloc[:, 0][failed].mean() > 0.5,
)
finding("The second rule gives the thesis's column exactly", agreeing.iloc[1] == 22)
totals = counts.sum(axis=1)
finding(
    "Training that stops on 2015 matches most published errors",
    totals["Stopped on 2015"] > 150,
)
finding("neither control matches half", totals.drop("Stopped on 2015").max() < 100)
finding(
    "The hybrids fall a little short of the ledger's bar",
    counts.filter(like="Hybrid").iloc[0].between(28, 32).all(),
)
in_2015 = by_training["rmse_out"]
finding(
    "Every way that keeps 2015 unseen has a larger median error",
    in_2015.iloc[3:-1].min() > in_2015.iloc[0],
)
finding(
    "The published hybrid is among the luckiest of its kind",
    (hybrids["rmse_out"] < ledger["hybrid_out"]).mean() < 0.05,
)
finding(
    "misses by a hair more than rounded weights explain",
    verdicts["hybrid_out"] == "differs"
    and abs(from_weights.loc["hybrid", "rmse_out"] - ledger["hybrid_out"]) < 0.002,
)
finding(
    "The printed network keeps its lead one step ahead",
    level.iloc[:, 0].idxmin() == "FFNN",
)
many = level.iloc[:, 1]
finding(
    "model 14 all but matches it, and the regression beats it",
    many["Regression"] < many["FFNN"] > many["ARIMA 14"] - 0.02,
)
finding("No gap is clear by any measure", audit.read("retest_tests")["p"].min() > 0.05)
finding(
    "No activation reaches the published score", activations.min() > ledger["ffnn_out"]
)
finding("the seasonal mean beats both models", elsewhere.idxmin() == "Seasonal mean")
finding(
    "Six residual autocorrelations",
    (~ledger.details["claim_residual_acf"]["agrees"]).sum() == 6,
)
finding(
    "Every other network of the sixty is below 1.1",
    their_runs.xs("ffnn")["rmse_in"].nlargest(2).round(3).iloc[1] < 1.1,
)
finding("Its table 4.19 shows otherwise", ledger["ffnn_in"] > ledger["rmse_in_16"])
finding(
    "under every design, one year is too short to tell",
    designs["verdict"].eq("cannot tell").all(),
)
