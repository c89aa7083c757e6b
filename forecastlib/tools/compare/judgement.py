"""Which method to recommend, and why. The report's opening and its tests both come from here."""

import pandas as pd

from forecastlib.evaluation.scoring import Scorecard, clear_gaps
from forecastlib.tools.compare.backtest import COMBINATION, Backtest
from forecastlib.tools.compare.candidates import COMBINED, CURVE
from forecastlib.tools.compare.traits import behaves_like_rain
from forecastlib.tools.prose import remark


def finding(tests: pd.DataFrame) -> str:
    """What a table of tests says about the method that it is of, in a sentence."""
    if tests["p"].isna().all():
        return "There are too few held-back forecasts to test the gaps between it and the other methods."
    findings = []
    for word, gaps in zip(("better", "worse"), clear_gaps(tests), strict=True):
        cases = tests[gaps].reset_index().groupby("against", sort=False)["ahead"].agg(" and ".join)
        findings += [f"clearly {word} than {'; '.join(names.index)} ({at} ahead)" for at, names in cases.groupby(cases)]
    if not findings:
        return "On the held-back values it was neither clearly better nor clearly worse than any other method."
    return f"On the held-back values it was {', and '.join(findings)}. No other gap is clear."


def judge(test: Backtest, methods: list[str]) -> tuple[str, str, pd.DataFrame]:
    """The one of `methods` to use, the reason, and its tests against all the others."""
    rows = test.forecasts[test.forecasts["method"].isin(methods)]
    errors = (rows["actual"] - rows["mean"]).abs().groupby(rows["method"], sort=False).mean()
    best = str(errors.idxmin())
    if behaves_like_rain(test.series, test.period):
        usual, reason = CURVE, remark("like_rain")
    elif COMBINATION in errors:
        usual, members = COMBINATION, "; ".join(method for method in COMBINED if method in methods)
        reason = f"It is the average of these methods: {members}. Their mistakes partly cancel, which makes it safer."
    else:
        usual, reason = best, "It is the best of the few methods that could be tested on this series."

    # Over part of a season a method can win by luck: "no change" is perfect for as long as a drought lasts.
    too_short = len(test.origins) < max(8, test.period) or usual not in errors
    chosen = usual if too_short or errors[best] >= errors[usual] / 3 else best
    rivals = [method for method in errors.index if method != chosen]
    if chosen not in errors or not rivals:
        return chosen, f"{reason} The test on past data was too short to overrule that.", pd.DataFrame()
    tests = Scorecard(test.forecasts, "MAE", test.level).tests(chosen, rivals)
    better, worse = clear_gaps(tests)
    after = "The test on past data was too short to overrule the usual choice." if too_short else ""
    if chosen != usual:
        reason = f"Its error was under a third of that of the {usual.lower()}, which is the usual choice."
        after = "" if better[usual].any() else "So few origins cannot prove even that gap, but it is too big to ignore."
    elif worse.any() and not too_short:
        after = remark("recommended_all_the_same", errors[worse[worse].index.unique("against")].idxmin())
    return chosen, f"{reason} {finding(tests)} {after}".strip(), tests
