"""Lining one series up with another: by dates where there are dates, and never by guess."""

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.series import SeriesLike, as_series, labelled
from forecastlib.series.dates import (
    check_unbroken,
    future_index,
    has_dates,
    is_trading_days,
)

_LONGEST_HOLIDAY = (
    5  # days on which a market may be shut, after its next expected opening
)


def continued(train: pd.Series, series: pd.Series) -> pd.Series:
    """`series` from where `train` begins, taking any earlier values that it lacks from `train`."""
    if has_dates(train.index) and has_dates(series.index):
        _require_same_frequency(train.index, series.index)
    elif not _is_later_piece(train, series):
        shared = min(len(train), len(series))
        if _same_values(train.iloc[:shared], series.iloc[:shared]):
            return series
        raise InputError(
            "Without dates on both sides, there is no telling where these values lie beside the training data. "
            "Pass the whole series, beginning with the training values."
        )
    first, start = series.index[0], train.index[0]
    if first == start:
        return series
    if first < start:
        raise InputError(
            f"This series begins at {first}, before the training data. Begin it at {start}."
        )
    if first > future_index(train.index, 1)[0] + (
        _LONGEST_HOLIDAY if is_trading_days(train.index) else 0
    ):
        raise InputError(
            f"The values between {train.index[-1]} and {first} are needed too. Pass them all."
        )
    return as_series(pd.concat([train[train.index < first], series]))


def _is_later_piece(train: pd.Series, series: pd.Series) -> bool:
    """Whether both are numbered pieces of one series, as y[:100] and y[100:] are."""
    if (
        has_dates(train.index)
        or has_dates(series.index)
        or series.index[0] <= train.index[0]
    ):
        return False
    shared = train.index.intersection(series.index)
    return _same_values(train.loc[shared], series.loc[shared])


def _same_values(one: pd.Series, other: pd.Series) -> bool:
    return bool(np.allclose(one.to_numpy(), other.to_numpy(), rtol=1e-6, atol=0))


def paired(one: SeriesLike, other: SeriesLike) -> tuple[pd.Series, pd.Series]:
    """Two series, value beside value. Labels match them where both have labels, and position otherwise.

    With labels, either may be the longer, and gaps do no harm.
    """
    first = labelled(one, like=labelled(other).index)
    second = labelled(other, like=first.index)
    if first.index.equals(second.index):
        return first, second
    if _is_unlabelled(one, first, second) or _is_unlabelled(other, second, first):
        return _by_position(first, second)
    if has_dates(first.index) and has_dates(second.index):
        _require_same_frequency(first.index, second.index)
    shorter, longer = sorted((first.index, second.index), key=len)
    if not (
        shorter.dtype == longer.dtype
        and shorter.is_unique
        and longer.is_unique
        and shorter.isin(longer).all()
    ):
        raise InputError(
            f"The two series cover different dates: {first.index[0]} to {first.index[-1]}, and {second.index[0]} to "
            f"{second.index[-1]}. Select the same dates in both, or match them by position with .to_numpy()."
        )
    shared = shorter.sort_values()
    return first.reindex(shared), second.reindex(shared)


def _is_unlabelled(given: SeriesLike, series: pd.Series, partner: pd.Series) -> bool:
    if not isinstance(given, pd.Series | pd.DataFrame | dict):
        return True
    # pandas counts from 0 when it is given no labels. That places a piece of a numbered series, but nothing else.
    counts_from_zero = series.index.equals(pd.RangeIndex(len(series)))
    return counts_from_zero and (has_dates(partner.index) or len(series) < len(partner))


def _by_position(first: pd.Series, second: pd.Series) -> tuple[pd.Series, pd.Series]:
    if len(first) != len(second):
        raise InputError(
            f"One series has {len(first)} values and the other {len(second)}, and there are no dates to match them by. "
            "Give one for each."
        )
    index = (
        second.index if first.index.equals(pd.RangeIndex(len(first))) else first.index
    )
    if has_dates(index) and not index.is_monotonic_increasing:
        check_unbroken(
            index
        )  # refuses it: the unlabelled values could be in either order
    return first.set_axis(index), second.set_axis(index)


def _require_same_frequency(one: pd.Index, other: pd.Index) -> None:
    if one.dtype != other.dtype:
        raise InputError(
            f"One series has dates such as {one[0]}, and the other such as {other[0]}. Give both the same frequency."
        )
