finding(
    "A 12-3-1 network forecasts a month from the twelve before it",
    network.sizes == [12, 3, 1],
)
finding(
    "Three activations become flat, and ReLU keeps rising",
    (curves.diff().iloc[-1] < curves.diff().max() / 4).tolist()
    == [True, True, True, False],
)
finding(
    "tanh is twice as steep", np.allclose(curves["tanh"], 2 * sigmoid(2 * sums) - 1)
)
finding("The last row matches", np.allclose(ways.iloc[-1], [1800, 1, 1, 0.18]))
finding(
    "a month that this network could never forecast", test.max() > to_millimetres(1)
)
finding("120 months give 108 patterns", (len(train), len(patterns)) == (120, 108))
finding(
    "the four changes that we found by hand",
    np.allclose(first_change, [0.0135, 0.00675, 0.09, 0.045]),
)
untrained = network.with_weights(train, network.starting_weights())
finding(
    "The output is far from its target",
    abs(untrained.predict(inputs)[1] - targets[1]) > 0.1,
)
finding(
    "The training error falls quickly at first, and then slowly",
    mse[1] - mse[20] > 5 * (mse[20] - mse[40]) > 0,
)
finding(
    "Most of the gain comes in the first twenty epochs",
    mse[1] - mse[20] > 0.75 * (mse[1] - mse[200]),
)
peaks = test.nlargest(5)
finding(
    "follows the season, but misses the peaks",
    test.corr(fit.one_step(test)) > 0.75
    and (fit.one_step(test)[peaks.index] < peaks - 50).all(),
)
finding("155 weights", sum(layer.size for layer in large.weights) == 155)
finding(
    "Long training helps in the training years, and hurts in the test years",
    rmse["Training years"].is_monotonic_decreasing
    and rmse.loc[300:, "Test years"].is_monotonic_increasing,
)
finding("After 300 epochs the test error rises", rmse["Test years"].idxmin() == 300)
finding(
    "much better than training for 10,000 epochs",
    stopped_rmse < 0.85 * rmse.loc[10_000, "Test years"],
)
finding(
    "worse than 100 to 1000 epochs in the plot",
    stopped_rmse > rmse.loc[:1000, "Test years"].max(),
)
finding(
    "fits the training years almost perfectly, and forecasts worst of all",
    rules.loc["lm", "Training RMSE"] < 10 and rules["Test RMSE"].idxmax() == "lm",
)
finding(
    "early stopping only makes it worse",
    rules.loc["pattern", "Test RMSE, stopped early"]
    > rules.loc["pattern", "Test RMSE"],
)
finding(
    "both gain from early stopping",
    (rules["Test RMSE, stopped early"] < rules["Test RMSE"])[["scg", "lm"]].all(),
)
