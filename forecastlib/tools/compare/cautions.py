"""What a reader of a comparison should be told, beyond the numbers."""

import pandas as pd

from forecastlib.models.base import Fit
from forecastlib.models.networks.lagged import beyond
from forecastlib.series import is_constant
from forecastlib.series.dates import has_dates
from forecastlib.stats.metrics import why_no_mape
from forecastlib.tools.compare.anatomy import has_season
from forecastlib.tools.compare.backtest import COMBINATION, Backtest
from forecastlib.tools.compare.candidates import COMBINED
from forecastlib.tools.compare.traits import unusual_stretches
from forecastlib.tools.prose import remark
from forecastlib.tools.reading import period_label

RUNS_AWAY = "It runs far outside both the data and the recommended forecast."


def about_the_test(test: Backtest, horizon: int) -> list[str]:
    origins, length = len(test.origins), len(test.series)
    tested = length - test.origins.start
    notes = [
        f"Scored from {origins} {'origin' if origins == 1 else 'origins'}, on the last {tested} of {length} values."
    ]
    if origins < test.period:
        notes.append("The origins cover only part of the season, so the scores may not hold for the rest of it.")
    if horizon > tested:
        notes.append(f"Steps beyond {tested} could not be tested: the series is short for this horizon.")
    if reason := why_no_mape(test.forecasts.set_index("date")["actual"].sort_index()):
        notes.append(reason)
    if test.skipped:
        notes.append(f"Skipped, for the reasons in the accuracy table: {'; '.join(test.skipped)}.")
    return notes


def about_the_series(series: pd.Series, period: int) -> list[str]:
    notes = []
    if is_constant(series.to_numpy()):
        notes.append("Every value is the same, so the forecast is that value.")
    if period > 1 and len(series) < 3 * period:
        notes.append("With under three seasons of data, the season is poorly known.")
    if period == 1 and not has_dates(series.index):
        notes.append(remark("no_dates"))
    if stretches := unusual_stretches(series, period):
        notes.append(_about_stretches(stretches, series))
    return notes


def _about_stretches(stretches: list[tuple[object, object]], series: pd.Series) -> str:
    named = sorted(stretches[:4])
    spans = [" to ".join(dict.fromkeys(map(period_label, stretch))) for stretch in named]
    since = series.loc[named[-1][1] :].index.map(period_label)
    return remark("unusual_values", spans, len(stretches) - len(named), since[0], since[1] if len(since) > 12 else "")


def cause(error: str) -> str:
    """An error without its advice, which is about settings that `compare` does not offer."""
    return error.split(". ")[0].removesuffix(".") + "."


def about_wild_rows(
    scores: pd.DataFrame, forecasts: dict[str, pd.DataFrame], series: pd.Series, recommended: str
) -> dict[str, str]:
    """A flag for each method whose error or forecast is far from the rest."""
    errors, sane = scores.filter(like="MAE"), pd.concat([series, forecasts[recommended]["mean"]]).to_numpy()
    wild = errors.index[(errors > 5 * errors.median() + 1e-9 * series.abs().max()).any(axis=1)]
    flags = dict.fromkeys(wild, "Wild: its error is over five times that of the median method.")
    for method, forecast in forecasts.items():
        if beyond(forecast["mean"].to_numpy(), sane, 1):
            flags[method] = f"{flags.get(method, 'Wild.')} {RUNS_AWAY}"
    return flags


def about_the_row(method: str, test: Backtest, final: dict[str, Fit]) -> str:
    """Anything that makes a method's scores a poor guide to its forecast."""
    first = test.origins.start
    if method in test.skipped:
        return f"Skipped, on the first {first} values: {cause(test.skipped[method])}"
    notes = []
    statuses = test.forecasts.loc[test.forecasts["method"] == method, "status"]
    if (statuses != "ok").any():
        notes.append(f"Fit status at some origins: {statuses[statuses != 'ok'].iloc[0]}.")
    if method == COMBINATION:
        members = [member for member in COMBINED if member in final]
        if members != test.members:
            notes.append(f"The combination that forecasts has other members: {'; '.join(members)}.")
        if changed := [member for member in test.members if _season_differs(member, test, final)]:
            notes.append(f"Scored and final models differ in having a season: {'; '.join(changed)}.")
    elif _season_differs(method, test, final):
        if has_season(final[method]):
            notes.append(f"Scored without a season, which the first {first} values did not show. The forecast has one.")
        else:
            notes.append("Scored with a season, which the whole series does not show. The forecast has none.")
    return " ".join(notes)


def _season_differs(method: str, test: Backtest, final: dict[str, Fit]) -> bool:
    return method in final and any(has_season(fit) != has_season(final[method]) for fit in test.fits[method])
