"""The whole comparison on any series, in one call."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from forecastlib.argument_checks import check_level, check_workers, whole_number
from forecastlib.display.progress import working
from forecastlib.errors import InputError, collecting_cautions
from forecastlib.models.base import Fit
from forecastlib.models.combine import AverageFit
from forecastlib.other_libraries import naming_our_arguments
from forecastlib.series import (
    SeriesLike,
    as_series,
    labelled,
    require_length,
    season_length,
)
from forecastlib.series.dates import future_index
from forecastlib.tools.compare import cautions
from forecastlib.tools.compare.backtest import COMBINATION, Backtest, fit_all, widening
from forecastlib.tools.compare.candidates import COMBINED, CURVE, candidates
from forecastlib.tools.compare.judgement import judge
from forecastlib.tools.compare.seasonal_curve import LONGEST_SEASON
from forecastlib.tools.compare.short_series import WidenedFit
from forecastlib.tools.date_range import between
from forecastlib.tools.templating import remark

LONGEST_HORIZON = 10_000
LARGEST_VALUE = 1e100  # squares of squares are taken, and must not overflow


@dataclass(frozen=True, repr=False)
class Comparison:
    """What `compare` returns.

    Attributes:
        accuracy: One row per method, best first, scored on rolling origins. `model` names what was scored, and `note`
            says why a method has no score or no forecast, or how the model that forecasts differs from it.
        forecast: The recommended forecast: mean, lower and upper.
        recommended: Its row in `accuracy`.
        reason: Why it is recommended.
        notes: Anything else that a reader of the results should know.
        fits: Every method, fitted to the whole series.
        forecasts: Every rolling forecast, as from `rolling`.
        by_method: Every method's own forecast, laid out like `forecast`.
        tests: The recommended method against each other, by MAE. `reason` tells what they found.
    """

    series: pd.Series
    period: int
    level: float
    accuracy: pd.DataFrame
    forecast: pd.DataFrame
    recommended: str
    reason: str
    notes: list[str]
    fits: dict[str, Fit]
    forecasts: pd.DataFrame
    by_method: dict[str, pd.DataFrame] = field(default_factory=dict)
    tests: pd.DataFrame = field(default_factory=pd.DataFrame)

    def __repr__(self) -> str:
        measure = "MAE"
        if cautions.has_mase(self.accuracy):
            measure = "MASE"
        scored = self.accuracy.filter(regex=f"^{measure}").dropna(how="all")
        scores = scored.to_string(float_format="{:#.4g}".format)
        return "\n".join(
            [scores, f"Recommended: {self.recommended}. {self.reason}", *self.notes]
        )


@naming_our_arguments
@working("Comparing the methods")
def compare(
    y: SeriesLike,
    horizon: int,
    period: int | None = None,
    level: float = 95,
    seed: int = 0,
    workers: int = 1,
    start: object = None,
    end: object = None,
) -> Comparison:
    """Try every method on rolling origins near the end of `y`, and recommend a forecast.

    A series that behaves like rain (never negative, with wide swings about a steady level) gets `SeasonalCurve`. Any
    other gets the average of Theta, ETS and two ARIMA models. Either gives way to a method with under a third of its
    error.

    Args:
        y: The series.
        horizon: Steps to forecast: at most 10,000, and not past the year 9999.
        period: Values per season, at most 366. By default it follows from the dates, and is 1 if there are none.
        level: The level of the prediction intervals, in per cent.
        seed: Fixes the networks' starting weights.
        workers: Processes to use. More than one pays only on long series.
        start, end: The first and last date to use, such as "2021-06" or 2021; or positions, if there are no dates.

    >>> result = fl.compare(fl.load("global_temperature_2013"), horizon=3)
    >>> result.recommended, list(result.forecast.columns), str(result.forecast.index[0])
    ('Combination', ['mean', 'lower', 'upper'], '2013')
    """
    with collecting_cautions() as about_dates:
        series = as_series(between(labelled(y), start, end))
    is_given = period is not None
    period = (
        season_length(series)
        if period is None
        else whole_number("period", period, most=LONGEST_SEASON)
    )
    _check(series, horizon, level, seed, workers)

    with (
        collecting_cautions()
    ):  # the notes below say the same, once and by each method's name
        fits, by_method, failures = _forecast_all(
            series, horizon, period, level, seed, workers
        )
        test = Backtest(
            series, horizon, period, level, seed, workers, COMBINATION in fits
        )
        recommended, reason, tests = judge(test, list(fits))
        scores = test.scores()
        notes = about_dates + cautions.about_the_test(test, horizon, scores)
        notes += cautions.about_missing_methods(test, fits, failures)
        notes += cautions.about_the_series(series, period, is_given)
    if series.min() >= 0:
        if (lowest := by_method[recommended].min(axis=None)) < 0:
            notes.append(
                remark(
                    "cut_at_zero",
                    np.format_float_positional(lowest, 3, fractional=False, trim="-"),
                )
            )
        by_method = {
            method: forecast.clip(lower=0) for method, forecast in by_method.items()
        }
    if (
        recommended == CURVE
        and (shortfall := 1 - fits[CURVE].fitted.sum() / series.sum()) >= 0.02
    ):
        notes.append(remark("totals_fall_short", f"{shortfall:.0%}"))

    runaways = cautions.runaways(by_method, series, recommended)
    if runaways:
        notes.append(remark("runaways", "; ".join(runaways)))
    accuracy = scores.reindex([*scores.index, *test.unscored]).rename_axis("method")
    accuracy["note"] = cautions.row_notes(test, scores, fits, failures, runaways)
    accuracy["model"] = ""
    accuracy.loc[scores.index, "model"] = scores.index.map(test.model_scored)
    forecast = by_method[recommended]
    return Comparison(
        series,
        period,
        level,
        accuracy,
        forecast,
        recommended,
        reason,
        notes,
        fits,
        test.forecasts,
        by_method,
        tests,
    )


def _check(
    series: pd.Series, horizon: int, level: float, seed: int, workers: int
) -> None:
    """Refuse at once what would otherwise fail after all the fitting."""
    check_level(level)
    whole_number("seed", seed, least=0, most=2**32 - 1)
    check_workers(workers)
    future_index(series.index, whole_number("horizon", horizon, most=LONGEST_HORIZON))
    require_length(series, 4, "A comparison")
    size = series.abs().max()
    too_small = size != 0 and size < 1 / LARGEST_VALUE
    if too_small or size > LARGEST_VALUE:
        raise InputError(
            f"The largest value must be between 1e-100 and 1e100 in size, not {size:g}. Change the unit."
        )


def _forecast_all(
    series: pd.Series, horizon: int, period: int, level: float, seed: int, workers: int
) -> tuple[dict[str, Fit], dict[str, pd.DataFrame], dict[str, str]]:
    """Each method's fit to the whole series and its forecast, and the reason for each method that has none."""
    fitted, failures = fit_all(candidates(series, period, seed), [series], workers)
    fits, forecasts = {}, {}
    for method, (fit,) in fitted.items():
        try:
            forecast = fit.forecast(horizon, level)
            if forecast.abs().max(axis=None) > 1e20 * LARGEST_VALUE:
                raise InputError("It grows without limit. Use a shorter horizon.")
        except InputError as error:
            failures[method] = str(error)
        else:
            fits[method], forecasts[method] = fit, forecast
    members = [fits[method] for method in COMBINED if method in fits]
    if len(members) > 1:
        average, factor = AverageFit(members), widening(len(series), period)
        fits[COMBINATION] = average if factor == 1 else WidenedFit(average, factor)
        forecasts[COMBINATION] = fits[COMBINATION].forecast(horizon, level)
    return fits, forecasts, failures
