"""The whole comparison on any series, in one call."""

from __future__ import annotations

import math
from dataclasses import dataclass

import pandas as pd

from forecastlib.errors import InputError
from forecastlib.evaluation.candidates import COMBINED, candidates
from forecastlib.evaluation.retest import Retest, average_of
from forecastlib.evaluation.rolling import rolling
from forecastlib.models.base import Fit, Model
from forecastlib.models.combine import AverageFit
from forecastlib.models.smoothing import well_above_zero
from forecastlib.series import SeriesLike, as_series, is_constant, require_length, season_length
from forecastlib.settings import check_level, whole_number
from forecastlib.stats.metrics import naive_error, why_no_mape

MOST_ORIGINS = 24
LONGEST_HORIZON = 10_000


@dataclass(frozen=True, repr=False)
class Comparison:
    """What `compare` returns.

    Attributes:
        accuracy: One row per method, best first, scored on rolling origins. `note` says why one was skipped.
        forecast: The recommended forecast: mean, lower and upper.
        recommended: Its row in `accuracy`.
        reason: Why it is recommended.
        notes: Anything else that a reader of the results should know.
        fits: ARIMA and the recommended method, fitted to the whole series.
        forecasts: Every rolling forecast, as from `rolling`.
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

    def __repr__(self) -> str:
        scores = self.accuracy.filter(regex="^MASE").round(3).to_string()
        return "\n".join([scores, f"Recommended: {self.recommended}. {self.reason}", *self.notes])


def compare(
    y: SeriesLike, horizon: int, period: int | None = None, level: float = 95, seed: int = 0, workers: int = 1
) -> Comparison:
    """Try every method on rolling origins near the end of `y`, and recommend a forecast.

    It recommends the average of Theta, ETS and two ARIMA models, unless one method had under a third of its error.

    Args:
        y: The series.
        horizon: Steps to forecast.
        period: Values per season. By default it follows from the dates, and is 1 if there are none.
        level: The level of the prediction intervals, in per cent.
        seed: Fixes the networks' starting weights.
        workers: Processes to use. More than one pays only on long series.

    >>> result = fl.compare(fl.load("global_temperature_2013"), horizon=3)
    >>> result.recommended, list(result.forecast.columns), str(result.forecast.index[0])
    ('Combination', ['mean', 'lower', 'upper'], '2013')
    """
    series = as_series(y)
    check_level(level)
    if whole_number("horizon", horizon) > LONGEST_HORIZON:
        raise InputError(f"horizon must be at most {LONGEST_HORIZON}, not {horizon}.")
    require_length(series, 4, "A comparison")
    period = season_length(series) if period is None else whole_number("period", period)
    tested = min(max(horizon + 11, len(series) // 5), len(series) // 3)
    first, every = len(series) - tested, math.ceil(tested / MOST_ORIGINS)
    origins = math.ceil(tested / every)

    models = candidates(series.iloc[:first], period, seed)
    table = rolling(models, series, first, horizon, every, math.ceil(origins / 2), level, workers, progress=False)
    skipped = table[table["status"] == "failed"].groupby("method", sort=False)["error"].first()
    forecasts = table[~table["method"].isin(skipped.index)]
    if len(members := forecasts[forecasts["method"].isin(COMBINED)]):
        forecasts = pd.concat([forecasts, average_of(members, "Combination", level)], ignore_index=True)
    yardstick = naive_error(series.iloc[:first], period if first > period else 1)
    accuracy = _accuracy(forecasts, yardstick, level)

    final = candidates(series, period, seed)
    fits = {name: fit for name in COMBINED if (fit := _try(final[name], series))}
    recommended, reason, fit = _recommend(forecasts, final, fits, series)
    forecast = fit.forecast(horizon, level)
    notes = [f"Scored from {origins} origin{'s' * (origins > 1)}, on the last {tested} of {len(series)} values."]
    if series.min() >= 0 and not well_above_zero(series.to_numpy()) and (forecast < 0).any(axis=None):
        forecast = forecast.clip(lower=0)
        notes.append("The series comes close to zero but never goes below it, so the forecast is cut off at zero.")
    notes += _cautions(series, period, horizon, tested)
    for method, error in skipped.items():
        accuracy.loc[method, "note"] = f"Skipped, on the first {first} values: {error}"
    if len(skipped):
        notes.append(f"Skipped, for the reasons in the accuracy table: {'; '.join(skipped.index)}.")
    shown = {name: fits[name] for name in fits if name == "ARIMA"} | {recommended: fit}
    return Comparison(series, period, level, accuracy, forecast, recommended, reason, notes, shown, forecasts)


def _try(model: Model, series: pd.Series) -> Fit | None:
    try:
        return model.fit(series)
    except InputError:
        return None


def _accuracy(forecasts: pd.DataFrame, yardstick: float, level: float) -> pd.DataFrame:
    absolute = Retest(forecasts, "MAE", level).scores
    mae, held = absolute.filter(like="MAE"), absolute.filter(like="Held")
    mase, mape = (
        (mae / yardstick).rename(columns=lambda name, new=new: name.replace("MAE", new)) for new in ("MASE", "MAPE")
    )
    defined = not (forecasts["actual"] == 0).any()
    mape = Retest(forecasts, "MAPE", level).scores.filter(like="MAPE") if defined else mape * math.nan
    table = pd.concat([mase, mape, Retest(forecasts, "RMSE", level).scores.filter(like="RMSE"), mae, held], axis=1)
    trouble = forecasts[forecasts["status"] != "ok"].groupby("method")["status"].first()
    table["note"] = trouble.map("Fit status at some origins: {}.".format).reindex(table.index, fill_value="")
    return table.sort_values(mae.columns[-1], kind="stable")


def _recommend(
    forecasts: pd.DataFrame, models: dict[str, Model], members: dict[str, Fit], series: pd.Series
) -> tuple[str, str, Fit]:
    errors = (forecasts["actual"] - forecasts["mean"]).abs().groupby(forecasts["method"], sort=False).mean()
    best = str(errors.idxmin())
    if not members or "Combination" not in errors:
        return best, "It is the best of the few methods that this series allows.", models[best].fit(series)
    decisive = errors[best] < errors["Combination"] / 3 and forecasts["origin"].nunique() >= 8
    if decisive and (fit := _try(models[best], series)):
        return (
            best,
            "Its error was under a third of that of the usual combination, which is more than luck explains.",
            fit,
        )
    reason = (
        f"It is the average of these methods: {'; '.join(members)}. "
        "No single method had under a third of its error, and a narrower win on one series is mostly luck."
    )
    return "Combination", reason, AverageFit(list(members.values()))


def _cautions(series: pd.Series, period: int, horizon: int, tested: int) -> list[str]:
    cautions = {
        "Every value is the same, so the forecast is that value.": is_constant(series.to_numpy()),
        f"Steps beyond {tested} could not be tested: the series is short for this horizon.": horizon > tested,
        "With under three seasons of data, the season is poorly known.": 1 < period > len(series) / 3,
        "The series has no dates, so no season was assumed. If it has one, give --period (period= in Python).": (
            period == 1 and not isinstance(series.index, pd.PeriodIndex)
        ),
        (reason := why_no_mape(series.iloc[-tested:])): bool(reason),
    }
    return [text for text, applies in cautions.items() if applies]
