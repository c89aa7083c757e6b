finding(
    "Four values that agree to the fourth decimal",
    best < 0.0001 and search["patterns"].iloc[0] == half == 82 and rivals > 10 * best,
)
finding(
    "the highest and lowest months both lie in the training years",
    (train.min(), train.max()) == (y.min(), y.max()),
)
finding(
    "No reading gives the published AR or hybrid forecasts",
    gaps.loc[["AR", "Hybrid"], "largest gap"].min() > 1,
)
off = gaps.filter(like="MAPE, ").sub(gaps["published MAPE"], axis=0).abs()
finding("no period gives any of the three published MAPEs", off.min().min() > 0.1)
finding(
    "rounds to what the thesis gives for its AR model",
    round(errors["RBF"], 2) == round(ledger["AR_mape"], 2) == 10.36,
)
falls = [
    basis(np.array([9.0]))[0] < basis(np.array([4.0]))[0] for basis in BASES.values()
]
finding(
    "Two basis functions fade with distance, and two grow",
    sum(falls) == 2 and len(falls) == 4,
)
finding(
    "No basis and no seed reaches the published error",
    runs["test"].min() > ledger["RBF_mape"],
)
tests = audit.read("retest_tests")
finding(
    "On those six months, the published RBF forecast was best",
    outcome.idxmin() == "RBF, published",
)
finding(
    "More data and a wider grid both help",
    max(tried["A 70:30 split"], tried["A wider grid"]) < tried["The thesis's network"],
)
level = [
    idea
    for idea, error in tried.items()
    if error <= tried["For comparison, the AR model"]
]
finding(
    "catches up with the AR model only when it, too, is given the changes",
    level[:-1] == ["The changes at lags 1 and 12"],
)
finding(
    "December and March are the same to four decimals",
    printed["Hybrid"].iloc[2] == printed["Hybrid"].iloc[5],
)
finding(
    "never clearly better than either rival",
    tests.query("p < 0.05 and `error ratio` < 1").empty,
)
of_own = tests.query("models == 'own'")
finding(
    "a fifth worse or more in every cell, and clearly so in all but one",
    of_own["error ratio"].min() > 1.2 and (of_own["p"] >= 0.05).sum() == 1,
)
finding(
    "whether its loss is clear changes from one to the next",
    set(designs["verdict"]) == {"cannot tell", "does not hold"},
)
afterwards = designs.filter(like="after the thesis", axis=0)
finding(
    "In the months after the thesis it is not",
    afterwards["verdict"].eq("cannot tell").all(),
)
finding(
    "by RMSE the thesis's network is level with its rivals",
    abs(float(afterwards["RMSE, 1 step"].iloc[0][:4]) - 1) < 0.05,
)
