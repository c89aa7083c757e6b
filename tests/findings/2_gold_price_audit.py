finding("Sigmoid and tanh level off, but ReLU keeps rising", np.tanh(sums[-1]) - np.tanh(sums[-21]) < 0.05)
distance = np.abs(np.log(drawn[[x, height]] / published[[x, height]])).max(axis=1)
finding(
    "Only the shuffled split comes near both published errors",
    set(drawn.loc[distance < np.log(1.5), "reading"]) == {"Shuffled, test rows"},
)
finding("We tried seven readings", readings["reading"].nunique() == 7)
finding(
    "The published figures are far closer to the real prices than ours are",
    ((table["Published"] - table["Actual"]).abs() < (table["Ours"] - table["Actual"]).abs() / 2).all(),
)
tests = audit.read("retest_tests")
naive = tests.query("models == 'own' and against == 'No change'")
finding("clearly worse than no change by every measure", naive["p"].max() < 0.05 and naive["error ratio"].min() > 1)
finding("no gap among the fair networks is clear", tests.query("models == 'fair'")["p"].min() > 0.05)
relus = replace(own, activation="relu").with_seeds(seeds // 3 + 1)
finding("the ReLU seeds that are dead", any(model.fit(past).status == "dead" for model in relus))
finding("Neither of the other scalings helps", ratios.iloc[1:3].min() > ratios.iloc[0])
finding("brings the network level with no change", abs(ratios["forecasting the change"] - 1) < 0.01)
