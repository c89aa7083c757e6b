finding("statsmodels agrees", np.allclose(acf(counting, nlags=2), [1, 0.4, -0.1]))
finding("White noise has no spikes", fl.acf(e, 15)["acf"].abs().max() < 0.07)
finding(
    "the ACF fades as 0.7, 0.49, 0.34",
    np.allclose(acf(ar, nlags=3)[1:], [0.7, 0.49, 0.34], atol=0.03),
)
finding(
    "the PACF stops after lag 1", fl.pacf(ar, 15)["pacf"].drop(1).abs().max() < 0.08
)
finding("the ACF stops after lag 1", fl.acf(ma, 15)["acf"].drop(1).abs().max() < 0.08)
finding(
    "and the PACF fades",
    fl.pacf(ma, 4)["pacf"].is_monotonic_increasing
    and fl.pacf(ma, 4)["significant"].all(),
)
finding(
    "The temperature climbs",
    temperature.iloc[-15:].min() > temperature.iloc[:100].max(),
)
finding(
    "With a trend, the ACF fades very slowly",
    fl.acf(temperature, 30).loc[10, "acf"] > 0.5,
)
finding(
    "The yearly changes stay around zero", abs(changes.mean()) < 0.1 * changes.std()
)
finding("Only the changes have a p below 0.05", p_changes < 0.05 < p_levels)
of_changes = fl.acf(changes, 15)
in_bands = of_changes["acf"].abs() / of_changes["band"]
finding(
    "The ACF has one clear spike, at lag 1",
    in_bands[1] > 1.5 and in_bands.drop(1).max() < 1.1,
)
finding(
    "Lags 4 and 9 are at the band's edge", in_bands[[4, 9]].between(0.95, 1.1).all()
)
finding(
    "spikes at lags 1 to 3, and lag 5 is outside its band too",
    fl.significant_lags(fl.pacf(changes, 15)) == [1, 2, 3, 5],
)
of_rain = fl.acf(yearly_changes, 36)
at_12, at_24, at_36 = (of_rain["acf"].abs() / of_rain["band"])[[12, 24, 36]]
finding(
    "is at the band's edge at 24, and is near zero at 36",
    at_12 > 2 and 0.95 < at_24 < 1.1 and at_36 < 0.5,
)
finding("has its largest spike at lag 12", of_rain["acf"].abs().idxmax() == 12)
finding(
    "The PACF has spikes at all three",
    fl.pacf(yearly_changes, 36).loc[[12, 24, 36], "significant"].all(),
)
finding("Lags 1 and 2 are also significant", of_rain.loc[[1, 2], "significant"].all())
