"""What each notebook parameter takes. A wrong one is refused before any work."""

import math
import os
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple, NoReturn

import pandas as pd

from forecastlib.argument_checks import shown
from forecastlib.course.parameters import DEFAULTS, plain
from forecastlib.errors import InputError

YES = ("true", "yes", "y", "on", "ya", "1")
NO = ("false", "no", "n", "off", "tidak", "0", "none", "")
ACTIVATIONS = ("sigmoid", "bipolar", "tanh", "relu")


def _is_number(value: Any) -> bool:
    if isinstance(value, bool) or not isinstance(value, Real):
        return False
    return math.isfinite(value)


def _is_whole(value: Any) -> bool:
    return _is_number(value) and isinstance(value, Integral) and int(value) >= 0


def _is_count(value: Any) -> bool:
    return _is_whole(value) and value >= 1


def _is_positive(value: Any) -> bool:
    return _is_number(value) and value > 0


def _is_percentage(value: Any) -> bool:
    """0.7 is refused, because whoever writes it means 70."""
    return _is_number(value) and 1 <= value < 100


def _is_whole_percentage(value: Any) -> bool:
    return _is_whole(value) and _is_percentage(value)


def _is_switch(value: Any) -> bool:
    """Python takes any text for True, so of texts only those that mean yes will do."""
    if isinstance(value, str):
        return value.lower() in YES
    return value in (True, False, None)


def _is_path(value: Any) -> bool:
    return not value or isinstance(value, str | os.PathLike)


def _is_options(value: Any) -> bool:
    return not value or isinstance(value, dict)


def _is_period(value: Any) -> bool:
    return value in (None, False) or _is_whole(value)


def _is_seeds(value: Any) -> bool:
    return _is_count(value) and value <= 10_000


def _is_activation(value: Any) -> bool:
    return value in ACTIVATIONS


def _is_list_of(is_item: Callable[[Any], bool], value: Any) -> bool:
    """Whether `value` is a list that is not empty, and whose items all pass."""
    if not isinstance(value, list) or len(value) == 0:
        return False
    return all(is_item(item) for item in value)


def _is_shape(value: Any) -> bool:
    """The units of one hidden layer, or a list of them for several layers."""
    return _is_count(value) or _is_list_of(_is_count, value)


def _is_shapes(value: Any) -> bool:
    return isinstance(value, dict) and _is_list_of(_is_shape, list(value.values()))


def _is_three_parts(value: Any) -> bool:
    return _is_list_of(_is_count, value) and len(value) == 3


def _is_lag_text(value: Any) -> bool:
    """Whether `value` is text such as "1 12": lags from 1 up, each given once."""
    if not isinstance(value, str) or not _is_list_of(str.isdecimal, value.split()):
        return False
    lags = [int(word) for word in value.split()]
    return min(lags) >= 1 and len(set(lags)) == len(lags)


class Rule(NamedTuple):
    """What a parameter takes. If it `is_list`, then `accepts` judges each item."""

    takes: str
    accepts: Callable[[Any], bool]
    is_list: bool = False


_COUNT = Rule("a whole number of at least 1", _is_count)
_SWITCH = Rule("True or False, without quotes", _is_switch)
_LAG_SETS = Rule(
    'sets of lags in quotes, such as ["1", "1 12"]', _is_lag_text, is_list=True
)
_RULES = {
    "data_file": Rule('a file\'s name in quotes, such as "rain.xlsx"', _is_path),
    "read_options": Rule('a dictionary, such as {"column": "north"}', _is_options),
    "results_dir": Rule("a folder's name in quotes, or None", _is_path),
    "original": _SWITCH,
    "quick": _SWITCH,
    "seed": Rule("a whole number of at least 0", _is_whole),
    "seeds": Rule("how many seeds to use, a whole number from 1 to 10000", _is_seeds),
    "splits": Rule(
        "percentages from 1 to 99, such as [60, 80]", _is_percentage, is_list=True
    ),
    "activations": Rule(
        f"names from {list(ACTIVATIONS)}", _is_activation, is_list=True
    ),
    "shapes": Rule(
        'names with hidden units, such as {"a": 1, "b": [2, 2]}', _is_shapes
    ),
    "orders": Rule(
        "whole numbers from 0 up, such as [0, 1, 2]", _is_whole, is_list=True
    ),
    "hidden_sizes": Rule(
        "whole numbers from 1 up, such as [1, 2, 4]", _is_shape, is_list=True
    ),
    "neuron_counts": Rule(
        "whole numbers from 1 up, such as [1, 7]", _is_count, is_list=True
    ),
    "spreads": Rule("numbers above 0, such as [0.5, 2]", _is_positive, is_list=True),
    "shift": Rule("a number, such as 7.5", _is_number),
    "network_inputs": _LAG_SETS,
    "hybrid_inputs": _LAG_SETS,
    "stride": _COUNT,
    "most_starts": _COUNT,
    "horizon": _COUNT,
    "period": Rule("a whole number of values per season, or None", _is_period),
}
_SPLITS = {
    "pemalang_rainfall": Rule(
        "the months for training, testing and validation, such as [72, 36, 12]",
        _is_three_parts,
    ),
    "global_temperature": Rule("a percentage for training, such as 80", _is_percentage),
    "indonesian_inflation": Rule(
        "a whole percentage for training, such as 50", _is_whole_percentage
    ),
    "banyuwangi_rainfall": Rule(
        "a number of months to hold back, such as 12", _is_count
    ),
}
# These label the rows or columns of a grid, where a value cannot come twice.
_GRID_AXES = ("splits", "spreads", "neuron_counts")


def rule_for(name: str, key: str) -> Rule | None:
    """The rule for the parameter `key` of the notebook `name`, if there is one."""
    if key == "split":
        return _SPLITS.get(name)
    return _RULES.get(key)


def _refuse(key: str, takes: str, value: Any) -> NoReturn:
    raise InputError(f"The parameter {key} must be {takes}, not {shown(value)}.")


def check_kinds(name: str, parameters: Mapping[str, Any]) -> None:
    """Refuse any of the `parameters` that the notebook `name` can use on no series."""
    for key, given in parameters.items():
        rule = rule_for(name, key)
        if rule is None:
            continue
        value = plain(given)
        if not rule.is_list:
            if not rule.accepts(value):
                _refuse(key, rule.takes, given)
        elif not _is_list_of(rule.accepts, value):
            _refuse(key, f"a list of {rule.takes}", given)
        elif key in _GRID_AXES and len(set(value)) < len(value):
            _refuse(key, "a list that has each value once", given)


def check_against_series(
    name: str, parameters: Mapping[str, Any], series: pd.Series
) -> None:
    """Refuse parameters that leave a part of the study `name` too few values."""
    values = DEFAULTS.get(name, {}) | plain(parameters)
    is_bundled = not values.get("data_file")
    if name == "pemalang_rainfall":
        _check_pemalang(values["split"], series, is_bundled)
    elif name == "global_temperature":
        _check_temperature(values["split"], series, is_bundled)
    elif name == "indonesian_inflation":
        _check_inflation(values["split"], series, is_bundled)
    elif name == "banyuwangi_rainfall":
        _check_banyuwangi(values, series)


def _check_pemalang(split: list[int], series: pd.Series, is_bundled: bool) -> None:
    months = len(series)
    if is_bundled:
        months = len(series["1996":])
    training, testing, _ = split
    if training < 14 or testing < 13:  # a part's first 12 months are only inputs
        _refuse("split", "at least 14 months for training and 13 for testing", split)
    if sum(split) < 84:  # the PACF to lag 36 needs 72 differences
        _refuse("split", "three parts that add up to at least 84 months", split)
    if months >= 84 and sum(split) > months:
        takes = f"three parts that add up to at most the {months} months that there are"
        _refuse("split", takes, split)


def _check_percentage(
    split: float, is_usable: Callable[[float], bool], count: int
) -> None:
    """Refuse a split of `count` values that is not usable, if another one would be."""
    usable = [percent for percent in range(1, 100) if is_usable(percent)]
    if usable and not is_usable(split):
        takes = (
            f"from {min(usable)} to {max(usable)} per cent, so that the {count} values "
            "leave enough both for training and for the test"
        )
        _refuse("split", takes, split)


def _check_temperature(split: float, series: pd.Series, is_bundled: bool) -> None:
    years = len(series)
    if not is_bundled:
        years -= 13  # they are set aside

    def is_usable(percent: float) -> bool:
        training = round(years * percent / 100)
        return 31 <= training < years  # the PACF to lag 15 needs 30 changes

    _check_percentage(split, is_usable, years)


def _check_inflation(split: int, series: pd.Series, is_bundled: bool) -> None:
    if is_bundled:
        months = len(series[:"2016-09"])
        lag = 13
        residual_lag = 24
    else:  # the lags are not known yet, so the notebook checks again
        months = len(series) - 6
        lag = 1
        residual_lag = 1

    def is_usable(percent: float) -> bool:
        training = months * percent // 100
        enough_for_seven_neurons = training >= lag + 9
        return enough_for_seven_neurons and training + residual_lag + 1 < months

    _check_percentage(split, is_usable, months)


def _check_banyuwangi(values: Mapping[str, Any], series: pd.Series) -> None:
    held_back = values["split"]
    most_held_back = len(series) - 49  # the Ljung-Box test goes to lag 48
    is_long_enough = most_held_back >= 1  # or else no parameter is to blame
    if is_long_enough and held_back > most_held_back:
        takes = (
            f"at most {most_held_back} months, "
            f"to leave 49 of the {len(series)} for training"
        )
        _refuse("split", takes, held_back)

    least_shift = 0.0 - series.min()  # a bare minus would print 0 as -0
    if values["shift"] <= least_shift:
        takes = f"above {least_shift:g}, so that every value has a log"
        _refuse("shift", takes, values["shift"])

    longest_lag = len(series) - held_back - 2
    for key in ("network_inputs", "hybrid_inputs"):
        words = " ".join(values[key]).split()
        lags = [int(word) for word in words]
        if is_long_enough and max(lags) > longest_lag:
            takes = f"lags of at most {longest_lag}, to leave patterns to learn from"
            _refuse(key, takes, values[key])
