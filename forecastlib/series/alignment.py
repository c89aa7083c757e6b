"""Lining one series up with another: by any dates they have, and never by guess."""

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

# Days on which a market may be shut, after its next expected opening.
_LONGEST_HOLIDAY = 5


def continued(train: pd.Series, series: pd.Series) -> pd.Series:
    """`series` from where `train` begins, with any earlier values from `train`."""
    if has_dates(train.index) and has_dates(series.index):
        _require_same_frequency(train.index, series.index)
    elif not _is_later_piece(train, series):
        overlap = min(len(train), len(series))
        if _same_values(train.iloc[:overlap], series.iloc[:overlap]):
            return series
        raise InputError(
            "Without dates on both sides, there is no telling where these values lie "
            "beside the training data. "
            "Pass the whole series, beginning with the training values."
        )

    series_start = series.index[0]
    train_start = train.index[0]
    if series_start == train_start:
        return series
    if series_start < train_start:
        raise InputError(
            f"This series begins at {series_start}, before the training data. "
            f"Begin it at {train_start}."
        )

    latest_start = future_index(train.index, 1)[0]
    if is_trading_days(train.index):
        latest_start += _LONGEST_HOLIDAY
    if series_start > latest_start:
        raise InputError(
            f"The values between {train.index[-1]} and {series_start} are needed too. "
            "Pass them all."
        )
    earlier = train[train.index < series_start]
    return as_series(pd.concat([earlier, series]))


def _is_later_piece(train: pd.Series, series: pd.Series) -> bool:
    """Whether both are numbered pieces of one series, as y[:100] and y[100:] are."""
    if has_dates(train.index) or has_dates(series.index):
        return False
    if series.index[0] <= train.index[0]:
        return False
    shared = train.index.intersection(series.index)
    return _same_values(train.loc[shared], series.loc[shared])


def _same_values(one: pd.Series, other: pd.Series) -> bool:
    """Whether they agree to one part in a million."""
    return bool(np.allclose(one.to_numpy(), other.to_numpy(), rtol=1e-6, atol=0))


def paired(one: SeriesLike, other: SeriesLike) -> tuple[pd.Series, pd.Series]:
    """Two series on the same index, value beside value.

    Labels match them where both have labels, and position otherwise. With labels,
    either may be the longer, and gaps do no harm.
    """
    # Each is read in the light of the other, since a single date has no frequency.
    second = labelled(other)
    first = labelled(one, like=second.index)
    second = labelled(other, like=first.index)
    if first.index.equals(second.index):
        return first, second
    if _is_unlabelled(one, first, second) or _is_unlabelled(other, second, first):
        return _by_position(first, second)
    return _by_label(first, second)


def _is_unlabelled(given: SeriesLike, series: pd.Series, partner: pd.Series) -> bool:
    """Whether `given`, read as `series`, has no labels to match with `partner`'s."""
    if not isinstance(given, pd.Series | pd.DataFrame | dict):
        return True
    if not _counts_from_zero(series):
        return False
    # Such labels place a piece of a numbered series, but nothing else.
    return has_dates(partner.index) or len(series) < len(partner)


def _counts_from_zero(series: pd.Series) -> bool:
    """Whether the labels are 0, 1, 2 and so on, as when pandas is given none."""
    return series.index.equals(pd.RangeIndex(len(series)))


def _by_position(first: pd.Series, second: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Both series in the order given, on the labels of the one that has some."""
    if len(first) != len(second):
        raise InputError(
            f"One series has {len(first)} values and the other {len(second)}, "
            "and there are no dates to match them by. Give one for each."
        )
    index = first.index
    if _counts_from_zero(first):
        index = second.index
    if has_dates(index) and not index.is_monotonic_increasing:
        # This refuses it: the unlabelled values could be in either order.
        check_unbroken(index)
    return first.set_axis(index), second.set_axis(index)


def _by_label(first: pd.Series, second: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Both series on the labels of the shorter, all of which the longer must have."""
    if has_dates(first.index) and has_dates(second.index):
        _require_same_frequency(first.index, second.index)
    shorter, longer = sorted((first.index, second.index), key=len)
    can_match = shorter.dtype == longer.dtype and shorter.is_unique and longer.is_unique
    if not can_match or not shorter.isin(longer).all():
        raise InputError(
            "The two series cover different dates: "
            f"{first.index[0]} to {first.index[-1]}, "
            f"and {second.index[0]} to {second.index[-1]}. "
            "Select the same dates in both, or match them by position with .to_numpy()."
        )
    shared = shorter.sort_values()
    return first.reindex(shared), second.reindex(shared)


def _require_same_frequency(one: pd.Index, other: pd.Index) -> None:
    if one.dtype != other.dtype:
        raise InputError(
            f"One series has dates such as {one[0]}, and the other such as {other[0]}. "
            "Give both the same frequency."
        )
