"""Accuracy measures.

Two Series are matched by date, and anything else by position. Of a forecast table, the column `mean` is scored. Values
that are missing at the start, because lags or differencing used them up, are not scored. Any other is an error.
"""

import warnings

import numpy as np
import pandas as pd

from forecastlib.argument_checks import whole_number
from forecastlib.errors import InputError, UndefinedMeasureWarning
from forecastlib.other_libraries import naming_our_arguments
from forecastlib.series import Array, SeriesLike, as_series, labelled, require_length
from forecastlib.series.alignment import paired


def _paired(actual: SeriesLike, forecast: SeriesLike) -> tuple[Array, Array, pd.Index]:
    if isinstance(forecast, pd.DataFrame) and "mean" in forecast:
        forecast = forecast["mean"]
    one, other = paired(actual, forecast)
    if not one.index.is_monotonic_increasing:
        one, other = one.sort_index(kind="stable"), other.sort_index(kind="stable")
    truth, guess = one.to_numpy(), other.to_numpy()
    complete = ~(np.isnan(truth) | np.isnan(guess))
    if np.isnan(truth).all():
        raise InputError(
            "There is nothing to score against: every actual value is missing. Check the dates."
        )
    if not complete.any():
        raise InputError(
            "There is no forecast to score. Use a series longer than the model's lags."
        )
    start = complete.argmax()
    truth, guess, index = truth[start:], guess[start:], one.index[start:]
    unusable = ~(np.isfinite(truth) & np.isfinite(guess))
    if unusable.any():
        raise InputError(
            f"The value or forecast at {index[unusable.argmax()]} is missing or infinite. Fill it in."
        )
    return truth, guess, index


def _errors(actual: SeriesLike, forecast: SeriesLike) -> Array:
    truth, guess, _ = _paired(actual, forecast)
    return truth - guess


def why_no_mape(actual: SeriesLike) -> str:
    """The reason that MAPE is undefined for these actual values, or an empty string if it is defined."""
    series = labelled(actual)
    zeros = series.index[series == 0]
    return (
        f"MAPE is undefined: it divides by the actual value, which is 0 at {zeros[0]}."
        if len(zeros)
        else ""
    )


def pe(actual: SeriesLike, forecast: SeriesLike) -> pd.Series:
    """Percentage errors, 100 (actual - forecast) / actual; missing, with a warning, where the actual value is 0.

    >>> fl.pe([10, 20], [11, 18]).tolist()
    [-10.0, 10.0]
    """
    truth, guess, index = _paired(actual, forecast)
    if reason := why_no_mape(pd.Series(truth, index)):
        warnings.warn(
            f"{reason} Use RMSE, MAE or MASE.", UndefinedMeasureWarning, stacklevel=2
        )
    return pd.Series(
        100 * (truth - guess) / np.where(truth == 0, np.nan, truth), index, name="PE"
    )


def mape(actual: SeriesLike, forecast: SeriesLike) -> float:
    """Mean absolute percentage error; NaN, with a warning, if any actual value is 0.

    >>> fl.mape([10, 20], [11, 18])
    10.0
    """
    return float(np.abs(pe(actual, forecast).to_numpy()).mean())


def mse(actual: SeriesLike, forecast: SeriesLike) -> float:
    """Mean squared error."""
    return float(np.mean(_errors(actual, forecast) ** 2))


def rmse(actual: SeriesLike, forecast: SeriesLike) -> float:
    """Root mean squared error."""
    return float(np.sqrt(mse(actual, forecast)))


def mae(actual: SeriesLike, forecast: SeriesLike) -> float:
    """Mean absolute error."""
    return float(np.mean(np.abs(_errors(actual, forecast))))


def naive_error(train: SeriesLike, period: int = 1) -> float:
    """MASE's yardstick: the mean absolute change over `period` steps of the training data. NaN if that is 0."""
    series = as_series(train)
    require_length(series, whole_number("period", period) + 1, "MASE", "period")
    return float(series.diff(period).abs().mean()) or np.nan


def _why_no_mase(period: int) -> str:
    if period == 1:
        return "MASE is undefined: the training data never change."
    return f"MASE is undefined: the training data repeat exactly every {period} steps."


@naming_our_arguments
def mase(
    actual: SeriesLike, forecast: SeriesLike, train: SeriesLike, period: int = 1
) -> float:
    """MAE over the MAE that "same as `period` steps ago" made on the training data.

    >>> fl.mase([10, 20], [11, 18], train=[1, 4, 7])
    0.5
    """
    yardstick = naive_error(train, period)
    if np.isnan(yardstick):
        message = f"{_why_no_mase(period)} Use RMSE or MAE."
        warnings.warn(message, UndefinedMeasureWarning, stacklevel=2)
    return mae(actual, forecast) / yardstick


def accuracy(
    actual: SeriesLike,
    forecast: SeriesLike,
    train: SeriesLike | None = None,
    period: int = 1,
) -> pd.Series:
    """Every measure at once, MASE too if `train` is given. An undefined one is NaN, and `note` says why.

    >>> scores = fl.accuracy([0, 10, 20], [1, 11, 18])
    >>> scores["MSE"], scores["MAPE"], scores["note"]
    (2.0, nan, 'MAPE is undefined: it divides by the actual value, which is 0 at 0.')
    """
    truth, guess, index = _paired(actual, forecast)
    note, errors = why_no_mape(pd.Series(truth, index)), truth - guess
    percentages = np.nan if note else 100 * errors / truth
    scores = {
        "MAPE": float(np.mean(np.abs(percentages))),
        "MSE": float(np.mean(errors**2)),
    }
    scores |= {"RMSE": scores["MSE"] ** 0.5, "MAE": float(np.mean(np.abs(errors)))}
    if train is not None:
        scores["MASE"] = scores["MAE"] / naive_error(train, period)
        if np.isnan(scores["MASE"]):
            note = f"{note} {_why_no_mase(period)}".strip()
    return pd.Series({**scores, "note": note} if note else scores)
