finding(
    "Sigmoid and tanh level off, but ReLU keeps rising",
    np.tanh(sums[-1]) - np.tanh(sums[-21]) < 0.05,
)
distance = np.abs(np.log(drawn[[x, height]] / published[[x, height]])).max(axis=1)
finding(
    "Only the shuffled split comes near both published errors",
    set(drawn.loc[distance < np.log(1.5), "reading"]) == {"Shuffled, test rows"},
)
finding("We tried seven readings", readings["reading"].nunique() == 7)
finding(
    "The published figures are far closer to the real prices than ours are",
    (
        (table["Published"] - table["Actual"]).abs()
        < (table["Ours"] - table["Actual"]).abs() / 2
    ).all(),
)
tests = audit.read("retest_tests")
finding("Neither of the other scalings helps", ratios.iloc[1:3].min() > ratios.iloc[0])
finding(
    "brings the network level with no change",
    abs(ratios["forecasting the change"] - 1) < 0.01,
)
first_step = tests.query("models == 'own' and ahead == '1 step'")
finding(
    "tanh clearly beats the sigmoid and clearly loses to ReLU",
    first_step["p"].max() < 0.05
    and (first_step["error ratio"] > 1)
    .eq(first_step["against"] == "Backprop relu")
    .all(),
)
finding(
    "level in every cell", tests.query("models == 'fair'")["outcome"].eq("a tie").all()
)
finding(
    "It does not, among these designs",
    designs["verdict"].tolist() == ["does not hold"] * 3 + ["a tie"] * 2,
)
copying = by_seed["relu"] < 1.01 * field.loc["No change", "MAE, 1 step"]
finding(
    "Three ReLU seeds are dead, and six match no change",
    (own_forecasts.query("status == 'dead'")["run"].nunique(), copying.sum()) == (3, 6),
)
finding(
    "Every tanh seed lies between those two groups",
    by_seed["tanh"].between(20, 30).all(),
)
finding("and name tanh the winner", by_seed.mean().idxmin() == "tanh")
