finding(
    "prints only 22 of the 72 months",
    (known.count(), len(known), len(missing)) == (22, 72, 50),
)
finding("Yes, to the millimetre", rain.equals(bundled.rename(rain.name)))
finding("over a thousand residual autocorrelations", printed_r.shape == (22, 48))
finding(
    "the first five and the last five of those 60 months",
    missing.tolist() == list(range(5, 55)),
)
nudged = (
    autocorrelations(z + 1e-6 * np.eye(60)[30])
    - autocorrelations(z - 1e-6 * np.eye(60)[30])
) / 2e-6
finding(
    "how much each $r_k$ moves when one month moves",
    np.allclose(slopes(z)[:, :, 30], nudged, atol=1e-7),
)
finding(
    "The true valley fits many times better than any other",
    misfit.iloc[:-1].min() > 10 * misfit.iloc[-1],
)
finding("we drop these five", (~trusted).sum() == 5)
finding(
    "The 22 printed months are all whole millimetres", (known.dropna() % 1 == 0).all()
)
finding(
    "The recovered months fall close to whole millimetres",
    np.median(np.abs(fractions)) < 0.05,
)
finding(
    "the five misprints, and a sixth",
    (printed_r.size - matching_r, printed_q.size - matching_q) == (6, 0),
)
finding("less than one unit in SAS's sixth and last decimal", largest < 1e-6)
finding(
    "about one part in a thousand, or better",
    np.allclose(evidence["ours"], evidence["published"], rtol=0.0015),
)
finding(
    "The mean and the median match, but the standard deviation and the maximum do not",
    (described["ours"].round(1) == described["published"]).tolist()
    == [True, True, False, False],
)
finding(
    "That spoils the mean", round(trial["mean"], 1) != described["published"].iloc[0]
)
finding(
    "overshoots the standard deviation",
    round(trial["sd"], 1) > described["published"].iloc[2],
)
finding(
    "breaks hundreds of the autocorrelations",
    matching_r - trial["autocorrelations that match"] >= 200,
)
