"""The wording of a verdict's evidence. Nothing here decides the verdict.

`tests` is always a table of the tests against one rival, with a row for each measure
and horizon. A sentence is "The error of “A” is <size_of_gap>: <findings>."
"""

import pandas as pd

from forecastlib.evaluation.ratios import TIE, clear_gaps, ratio_text


def size_of_gap(tests: pd.DataFrame, test_count: int, margin: float) -> str:
    """The ratio at each horizon, by one measure. `test_count` tests were allowed for.

    For example: "0.80 times that of “B” by MAE at 1 step (95% interval 0.70 to 0.91)".
    """
    measure = _measure_to_show(tests)
    rival = tests["against"].iloc[0]
    shown = tests[tests["measure"] == measure]
    phrases: list[str] = []
    for _, test in shown.iterrows():
        ratio = test["error ratio"]
        if test["lower"] < 1 < test["upper"] and round(ratio, 2) == 1:
            ratio = 1  # more digits would suggest a gap
        phrase = f"{ratio_text(ratio)} times"
        if not phrases:  # only the first phrase names the rival and the measure
            phrase += f" that of “{rival}” by {measure}"
        phrase += f" at {test['ahead']}"
        if pd.notna(test["p"]):
            phrase += f" ({_interval(test, test_count, margin)})"
        phrases.append(phrase)
    return ", and ".join(phrases)


def _measure_to_show(tests: pd.DataFrame) -> str:
    """MAE, which is the steadiest, unless the verdict rests on the other measures."""
    is_better, is_worse = clear_gaps(tests)
    is_no_tie = tests["outcome"] != TIE
    # These are in the order in which they decide a verdict.
    if is_better.any():
        deciding = tests[is_better]
    elif is_worse.any():
        deciding = tests[is_worse]
    elif is_no_tie.any():
        deciding = tests[is_no_tie]
    else:
        deciding = tests
    measures = list(deciding["measure"])
    if "MAE" in measures:
        return "MAE"
    return str(measures[0])


def _interval(test: pd.Series, test_count: int, margin: float) -> str:
    """One test's 95% interval, and its 90% one if only that shows why it is a tie."""
    text = f"95% interval {ratio_text(test['lower'])} to {ratio_text(test['upper'])}"
    if test_count > 1:
        text += f", allowing for {test_count} tests"
    is_within_margin = 1 - margin < test["lower"] and test["upper"] < 1 + margin
    if test["outcome"] == TIE and not is_within_margin:
        ends = f"{test['lower 90']:.3f} to {test['upper 90']:.3f}"
        text += f"; a tie by its plain 90% interval, {ends}"
    return text


def findings(tests: pd.DataFrame) -> str:
    """What the tests found, and where.

    For example: "clearly smaller at 1 step; a tie by MAE at 2-6 steps".
    """
    is_better, is_worse = clear_gaps(tests)
    is_tie = tests["outcome"] == TIE
    is_tested = tests["p"].notna()

    phrases = []
    if is_better.any():
        phrases.append(f"clearly smaller {_where(tests, is_better)}")
    if is_worse.any():
        phrases.append(f"clearly larger {_where(tests, is_worse)}")
    if is_tie.any():
        phrases.append(f"{TIE} {_where(tests, is_tie)}")
    if not phrases and is_tested.any():
        smallest_p = tests["p"].min()
        phrases.append(f"no clear difference (smallest adjusted p = {smallest_p:.2g})")
    if not is_tested.all():
        horizons = tests.loc[~is_tested, "ahead"].unique()
        phrases.append(f"too few forecasts to tell at {' or '.join(horizons)}")
    return "; ".join(phrases)


def _where(tests: pd.DataFrame, is_found: pd.Series) -> str:
    """Names the tests with a finding: "in all 6 tests", or "by MAE at 1 step"."""
    if is_found.all():
        if len(tests) == 1:
            return "in the one test"
        return f"in all {len(tests)} tests"

    all_measures = list(tests["measure"].unique())
    found = tests[is_found]
    places = []
    for ahead, at_horizon in found.groupby("ahead", sort=False):
        measures = list(at_horizon["measure"])
        if measures == all_measures:
            places.append(f"at {ahead}")
        else:
            places.append(f"by {' and '.join(measures)} at {ahead}")
    return ", and ".join(places)


def dead_networks(dead: pd.Series, methods: list[str]) -> list[str]:
    """A sentence for each of `methods` whose share of `dead` networks is above zero."""
    sentences = []
    for method, share in dead.items():
        if method in methods and share > 0:
            sentences.append(
                f"Of the networks of “{method}”, {share:.0%} died; "
                "the median one is scored."
            )
    return sentences
