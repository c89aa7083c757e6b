"""What a reader of a comparison should be told, beyond the numbers."""

import numpy as np
import pandas as pd

from forecastlib.models.base import Fit
from forecastlib.models.networks.lagged import beyond
from forecastlib.series import is_constant
from forecastlib.series.dates import has_dates
from forecastlib.stats.metrics import why_no_mape
from forecastlib.tools.compare.backtest import COMBINATION, Backtest
from forecastlib.tools.compare.candidates import COMBINED
from forecastlib.tools.compare.inner_fits import has_season
from forecastlib.tools.compare.traits import unusual_stretches
from forecastlib.tools.reading import period_label
from forecastlib.tools.reading.wording import counted
from forecastlib.tools.templating import listed, remark

RUNS_AWAY = "Its forecast runs far outside both the data and the recommended forecast."


def about_the_test(test: Backtest, horizon: int, scores: pd.DataFrame) -> list[str]:
    origins, length = len(test.origins), len(test.series)
    tested = length - test.origins.start
    if tested == 1:
        notes = [
            f"Scored on one forecast only, that of the last of the {length} values."
        ]
    else:
        where = f"on the last {tested} of {length} values"
        notes = [f"Scored from {counted(origins, 'origin')}, {where}."]
    if origins < test.period:
        notes.append(
            "The origins cover only part of the season, so the scores may not hold for the rest of it."
        )
    if horizon > tested:
        notes.append(
            f"The series is too short to test more than {counted(tested, 'step')} ahead."
        )
    if not has_mase(scores):
        notes.append(remark("no_mase"))
    if reason := why_no_mape(test.forecasts.set_index("date")["actual"].sort_index()):
        notes.append(reason)
    return notes


def has_mase(scores: pd.DataFrame) -> bool:
    return bool(scores.filter(regex="^MASE").notna().any(axis=None))


def about_missing_methods(
    test: Backtest, final: dict[str, Fit], failures: dict[str, str]
) -> list[str]:
    """Which methods lack a score, a forecast or both. None is in two of these groups."""
    groups = {
        "Skipped, with no score and no forecast": [
            method for method in test.unscored if method in failures
        ],
        "Fitted to the whole series, but not scored": [
            method for method in test.unscored if method in final
        ],
        "Scored, but with no forecast from the whole series": [
            method for method in failures if method not in test.unscored
        ],
    }
    notes = [f"{what}: {'; '.join(names)}." for what, names in groups.items() if names]
    if notes:
        notes[-1] += " The notes of the accuracy table give the reasons."
    members = [method for method in COMBINED if method in final]
    if COMBINATION in final and test.members and members != test.members:
        notes.append(
            remark("other_members", "; ".join(test.members), "; ".join(members))
        )
    return notes


def about_the_series(series: pd.Series, period: int, is_given: bool) -> list[str]:
    """`is_given` says whether the user chose the period."""
    notes: list[str] = []
    if is_constant(series.to_numpy()):
        return notes  # the reason says all that there is to say
    if period > 1 and len(series) < 3 * period:
        notes.append("With under three seasons of data, the season is poorly known.")
    if not is_given and not has_dates(series.index):
        notes.append(remark("no_dates"))
    if stretches := unusual_stretches(series, period):
        notes.append(_about_stretches(stretches, series))
    return notes


def _about_stretches(stretches: list[tuple[object, object]], series: pd.Series) -> str:
    named = sorted(stretches[:4])
    spans = [
        " to ".join(dict.fromkeys(map(period_label, stretch))) for stretch in named
    ]
    others = len(stretches) - len(named)
    if others:
        spans.append(f"{others} more")
    since = series.loc[named[-1][1] :].index.map(period_label)
    if len(since) > 12:
        return remark("unusual_values", listed(spans), since[0], since[1])
    return remark("unusual_values", listed(spans))


def cause(error: str) -> str:
    """An error without its advice, which is about settings that `compare` does not offer."""
    # This error quotes what the model was left with, which need not be the user's values.
    if "has nothing to work on" in error:
        return remark("nothing_to_learn")
    return error.split(". ")[0].removesuffix(".") + "."


def runaways(
    forecasts: dict[str, pd.DataFrame], series: pd.Series, recommended: str
) -> list[str]:
    """The methods that forecast far outside both the data and the recommended forecast."""
    usual = np.r_[series, forecasts[recommended]["mean"]]
    means = {method: table["mean"].to_numpy() for method, table in forecasts.items()}
    return [method for method, mean in means.items() if beyond(mean, usual, 1)]


def row_notes(
    test: Backtest,
    scores: pd.DataFrame,
    final: dict[str, Fit],
    failures: dict[str, str],
    running_away: list[str],
) -> dict[str, str]:
    """For each method, anything that makes its scores a poor guide to its forecast."""
    errors = scores.filter(like="MAE")
    is_large = (errors > 5 * errors.median()) & (errors.median() > 0)
    notes = {}
    for method in [*scores.index, *test.unscored]:
        said = [_what_is_missing(method, test, failures)]
        if method in scores.index:
            said.append(_about_status(method, test))
            said.append(_about_changes(method, test, final))
            if is_large.loc[method].any():
                said.append("Its error is over five times that of the median method.")
        if method in running_away:
            said.append(RUNS_AWAY)
        notes[method] = " ".join(sentence for sentence in said if sentence)
    return notes


def _what_is_missing(method: str, test: Backtest, failures: dict[str, str]) -> str:
    if method in failures and method in test.unscored:
        return f"Skipped. {cause(failures[method])}"
    if method in failures:
        return f"No forecast from the whole series. {cause(failures[method])}"
    if method in test.unscored:
        reason = cause(test.unscored[method])
        return f"Not scored, since it failed on the earlier values. {reason}"
    return ""


def _about_status(method: str, test: Backtest) -> str:
    statuses = test.forecasts.loc[test.forecasts["method"] == method, "status"]
    doubtful = statuses[statuses != "ok"]
    if doubtful.empty:
        return ""
    return f"Fit status at some origins: {doubtful.iloc[0]}."


def _about_changes(method: str, test: Backtest, final: dict[str, Fit]) -> str:
    """How the model that forecasts differs from those that were scored."""
    if method not in final:
        return ""
    if method != COMBINATION:
        return _about_season(test.fits[method], final[method])
    said = []
    members = [member for member in COMBINED if member in final]
    if members != test.members:
        said.append(
            f"The combination that forecasts has other members: {'; '.join(members)}."
        )
    changed = [member for member in test.members if _about_changes(member, test, final)]
    if changed:
        said.append(
            f"Scored and final models differ in having a season: {'; '.join(changed)}."
        )
    return " ".join(said)


def _about_season(scored: list[Fit], final: Fit) -> str:
    """Where a method had a season, unless it had one everywhere or nowhere."""
    at_first, from_half_way = has_season(scored[0]), has_season(scored[-1])
    if at_first != from_half_way:
        half = "second"
        if at_first:
            half = "first"
        return remark("season_in_one_half", half, has_season(final))
    if has_season(final) and not at_first:
        return remark("season_in_forecast_only")
    if at_first and not has_season(final):
        return remark("season_in_test_only")
    return ""
