from forecastlib.models.networks.rbf import BASES

finding(
    "three other basis functions",
    all(np.allclose(bases[name], BASES[name.lower()](u**2)) for name in bases),
)
finding(
    "Two basis functions fade with distance, and two grow",
    (bases.iloc[-1] > bases.iloc[0]).tolist() == [False, False, True, True],
)
guessed = [[0, 0], [0.7, 0.7]]
_, dry, wet = answers(inputs, guessed, spread)[:3].T
finding("answers more strongly than the dry one", (wet > dry).all())
_, dry, wet = regress(inputs, targets, guessed, spread)[0]
finding(
    "The dry unit pulls the forecast down and the wet unit pushes it up", dry < 0 < wet
)
falling = [targets.var()] + [
    regress(inputs, targets, centres[:count], spread)[1] for count in (1, 2, 3)
]
finding("Each new centre lowers the training error", (np.diff(falling) < 0).all())
finding("the third adds little", falling[3] > 0.95 * falling[2])
ends = {
    round(fl.Rbf([1, 12], 8, 0.5, "kmeans", seed=seed).fit(train).sigma, 6)
    for seed in range(5)
}
finding("different starts often end in different groups", len(ends) >= 3)
middle = inputs.mean(axis=0, keepdims=True)
finding(
    "forward selection picks outer ones",
    cdist(fit.centres, middle).mean() > 1.3 * cdist(means, middle).mean(),
)
steepest = curves.diff().abs().max()
finding(
    "A narrow spread gives spikes, and a wide one a smooth curve",
    steepest.iloc[0] > 5 * steepest.iloc[1],
)
finding("more neurons always help", (training_rmse.diff().iloc[1:] < 0).all().all())
finding(
    "more neurons can do great harm", (test_rmse.iloc[-1] / test_rmse.iloc[0]).max() > 2
)
finding(
    "One wide neuron (spread 0.5) is nearly the best",
    test_rmse.loc[1, 0.5] < 1.03 * test_rmse.min().min(),
)
finding(
    "sixteen wide ones are by far the worst",
    test_rmse.loc[16, [0.5, 1]].min() > 1.4 * test_rmse.stack().nlargest(3).min(),
)
trial = fl.Rbf(lags=[1, 12], neurons=16, spread=1).fit(train)
finding(
    "one test month was far wetter than any training month",
    (test > 1.25 * train.max()).sum() == 1,
)
finding(
    "huge positive and negative weights",
    trial.weights.min() < -100 and trial.weights.max() > 100,
)
finding(
    "The AR(2) residuals have a season, with a peak at lag 12",
    fl.acf(residuals, 24).query("significant")["acf"].idxmax() == 12,
)
gain = 1 - scores["RMSE as a hybrid"] / scores["RMSE alone"]
finding("greatly improves the AR(2) model", gain.iloc[0] > 0.08)
finding("adds almost nothing to the seasonal model", gain.iloc[1] < 0.02)
finding(
    "The seasonal model alone beats the AR(2) hybrid",
    scores["RMSE alone"].iloc[1] < scores["RMSE as a hybrid"].iloc[0],
)
finding("This p is below 0.05", nonlinear["p"] < 0.05)
finding(
    "seasonal model beat every RBF network in our grid",
    scores["RMSE alone"].iloc[1] < test_rmse.min().min(),
)
