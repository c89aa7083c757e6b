rows = table.set_index("study")
answers = {study: rows.loc[study, "verdict"].tolist() for study in runs}
ratio = {study: rows.loc[study, "error ratio"].tolist() for study in runs}
finding(
    "ARIMA wins, but only ties with the mean",
    answers["pemalang_rainfall"] == ["holds", "a tie", "holds", "a tie"],
)
finding(
    "is 10% even when both get a fair chance",
    round(ratio["pemalang_rainfall"][2], 1) == 0.9,
)
finding(
    "No activation is clearly best, and tanh loses to no change",
    answers["gold_price"] == ["cannot tell", "does not hold"] * 2,
)
finding(
    "A fair chance removes ARIMA's lead",
    answers["global_temperature"][::2] == ["holds", "cannot tell"]
    and abs(ratio["global_temperature"][2] - 1) < 0.05,
)
finding(
    "The RBF network loses to AR",
    answers["indonesian_inflation"][:3] == ["does not hold"] * 3,
)
finding(
    "This is the clearest loss",
    rows.query("against == 'Rival'")["error ratio"].idxmax() == "indonesian_inflation",
)
finding(
    "The monthly mean beats the network",
    answers["banyuwangi_rainfall"] == ["holds"] + ["does not hold"] * 3,
)
finding(
    "wins almost every test year",
    (runs["banyuwangi_rainfall"].groupby("name")["test_ratio"].first() < 1).mean()
    > 0.9,
)
finding(
    "No favourite beats the naive forecast",
    "holds" not in set(table.query("against == 'Naive'")["verdict"]),
)
winners = rivals.query("verdict == 'holds'")
finding(
    "a fair AR model of inflation has about 12% less error than no "
    "change, and wins in 52 of the 56 countries",
    winners.index.tolist() == ["indonesian_inflation"]
    and abs(winners["error ratio"].iloc[0] - 0.88) < 0.01
    and winners["wins"].iloc[0] == 52,
)
finding(
    "A short test often picks the method that loses later",
    0.25 < misled["picked the later loser"].sum() / misled["series"].sum() < 1 / 3,
)
order = list(misled["per cent"].sort_values().index)
finding(
    "most often in Pemalang's recipe and the temperature's",
    set(order[:2]) == {"pemalang_rainfall", "global_temperature"},
)
finding("So 78 regencies", misled["series"].tolist() == [78, 26, 8, 56, 78])
