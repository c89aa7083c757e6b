finding(
    "here it is in two functions", audit.read("headline")["method"][0] == arima.notation
)
at_90 = readings.loc[90, "all at once"]
finding(
    "it leads ARIMA when all the years are forecast at once",
    at_90["Backprop"] < at_90["ARIMA"],
)
finding(
    "the network has seen the warm year of 1998",
    y.index[round(0.9 * len(y)) - 1].year >= 1998,
)
tests = audit.read("retest_tests")
gap = tried["the thesis's network"] - tried["the chosen ARIMA model"]
finding(
    "it closes only about half of the gap",
    0.4 < (tried["the thesis's network"] - tried["a linear output"]) / gap < 0.6,
)
finding(
    "Giving the network the changes closes all of it",
    tried["the yearly changes as its data"] < tried["the chosen ARIMA model"],
)
candidates = audit.read("candidates", ["p", "q"])
finding(
    "which also passed the thesis's checks, beats the model that its procedure chose",
    candidates.loc[(0, 1), ["significant", "no lack of fit"]].all()
    and tried["ARIMA(0,1,1)"] < tried["the chosen ARIMA model"],
)
finding("the new one is a little warmer", 0 < revision < 0.1)
finding(
    "they pick the same model",
    candidates["variance"].idxmin() == candidates["MS"].idxmin(),
)
finding(
    "clear in all six cells",
    (tests["p"] < 0.05).groupby(tests["models"]).sum().to_dict()
    == {"own": 6, "fair": 0},
)
lead = designs["MAE, 1 step"].str[:4].astype(float)
finding(
    "the smaller ARIMA's lead",
    lead.iloc[:3].is_monotonic_increasing
    and designs["verdict"].iloc[1:3].str.startswith("depends on").all(),
)
finding("the fair network does not difference", from_first_list.difference == 0)
finding(
    "keeps a clear lead of 16%",
    abs(lead.iloc[4] - 0.84) < 0.015 and designs["verdict"].iloc[4] == "holds",
)
