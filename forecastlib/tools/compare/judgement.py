"""Which method to recommend, and why. The report's opening and its tests both come from here."""

import pandas as pd

from forecastlib.evaluation.scoring import Scorecard, clear_gaps
from forecastlib.series import is_constant
from forecastlib.tools.compare.backtest import COMBINATION, Backtest
from forecastlib.tools.compare.candidates import COMBINED, CURVE
from forecastlib.tools.compare.traits import behaves_like_rain
from forecastlib.tools.templating import remark


def least(errors: pd.Series) -> list[str]:
    """The methods that share the least error, to within an optimiser's slack."""
    return list(errors.index[errors <= errors.min() * (1 + 1e-6)])


def finding(tests: pd.DataFrame) -> str:
    """What a table of tests says about the method that it is of, in a sentence."""
    if tests["p"].isna().all():
        return "There are too few held-back forecasts to test the gaps between it and the other methods."
    findings = []
    for word, gaps in zip(("better", "worse"), clear_gaps(tests), strict=True):
        cases = (
            tests[gaps]
            .reset_index()
            .groupby("against", sort=False)["ahead"]
            .agg(" and ".join)
        )
        findings += [
            f"clearly {word} than {'; '.join(names.index)} ({at} ahead)"
            for at, names in cases.groupby(cases)
        ]
    if not findings:
        return "On the held-back values it was neither clearly better nor clearly worse than any other method."
    return f"On the held-back values it was {', and '.join(findings)}. No other gap is clear."


def _usual_choice(test: Backtest, methods: list[str]) -> tuple[str, str]:
    """The method that suits this kind of series, if any does, and the reason."""
    if behaves_like_rain(test.series, test.period):
        return CURVE, remark("like_rain")
    if COMBINATION in methods:
        members = [method for method in COMBINED if method in methods]
        return COMBINATION, remark("why_combination", "; ".join(members))
    return "", ""


def judge(test: Backtest, methods: list[str]) -> tuple[str, str, pd.DataFrame]:
    """The one of `methods` to use, the reason, and its tests against all the others."""
    if is_constant(test.series.to_numpy()):
        return "No change", remark("constant"), pd.DataFrame()
    rows = test.forecasts[test.forecasts["method"].isin(methods)]
    errors = (
        (rows["actual"] - rows["mean"]).abs().groupby(rows["method"], sort=False).mean()
    )
    best = least(errors)[0]
    usual, reason = _usual_choice(test, methods)
    if usual and usual not in errors:
        return usual, f"{reason} {remark('usual_but_unscored')}", pd.DataFrame()

    # Over part of a season a method can win by luck: "no change" is perfect for as long as a drought lasts.
    too_short = len(test.origins) < max(8, test.period)
    chosen = usual
    if not usual:
        chosen, reason = best, remark("best_of_few")
    elif not too_short and errors[best] < errors[usual] / 3:
        chosen, reason = best, remark("far_ahead", usual.lower())

    rivals = [method for method in errors.index if method != chosen]
    tests = Scorecard(test.forecasts, "MAE", test.level).tests(chosen, rivals)
    better, worse = clear_gaps(tests)
    after = ""
    if usual and chosen != usual and not better[usual].any():
        after = remark("too_big_to_ignore")
    elif chosen == usual and too_short and usual not in least(errors):
        after = remark("too_short_to_overrule")
    elif chosen == usual and worse.any() and not too_short:
        second = least(errors[worse[worse].index.unique("against")])[0]
        after = remark("recommended_all_the_same", second)
    return chosen, f"{reason} {finding(tests)} {after}".strip(), tests
