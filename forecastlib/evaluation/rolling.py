"""Forecasts from many origins, each made from the past alone."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from forecastlib.argument_checks import (
    LONGEST_FORECAST,
    as_list,
    check_level,
    check_workers,
    is_list,
    whole_number,
)
from forecastlib.errors import InputError, collecting_cautions
from forecastlib.evaluation.rounding import errors_of, leading_digits
from forecastlib.evaluation.sweep import sweep
from forecastlib.models.base import Model, require_model
from forecastlib.models.combine import worst_status
from forecastlib.other_libraries import naming_our_arguments
from forecastlib.series import SeriesLike, as_series, labelled


def _members(
    models: Mapping[str, Model | Sequence[Model]],
) -> list[tuple[str, int, Model]]:
    """Each model, with its method's name and its number among that method's runs."""
    if not isinstance(models, Mapping) or not models:
        raise InputError(
            'rolling takes models by name, such as {"No change": fl.Naive()}.'
        )
    members = []
    for name, entry in models.items():
        for run, model in enumerate(as_list(entry) or [entry]):
            require_model("rolling", model)
            members.append((name, run, model))
    return members


@naming_our_arguments
def rolling(
    models: Mapping[str, Model | Sequence[Model]],
    y: SeriesLike,
    first: int,
    horizon: int = 1,
    every: int = 1,
    refit: int = 1,
    level: float | None = 95,
    workers: int = -1,
    progress: bool = True,
) -> pd.DataFrame:
    """Stand at one date after another, and forecast from there with every model.

    Args:
        models: Models by name. A list, such as one network with many seeds, is numbered in the column `run`.
        y: The whole series.
        first: How many values lie before the first forecast.
        horizon: Steps to forecast from each origin.
        every: Steps between origins.
        refit: Learn again at every this-many origins. In between, the frozen fit is given the newer values.
        level: The level of the intervals. None leaves them out, which is quicker for networks.

    Returns one row per forecast: method, run, origin (the last date seen), step, date, actual, mean, lower, upper,
    status and error. A fit that fails leaves one row, with the reason.

    >>> fl.rolling({"No change": fl.Naive()}, [9, 10, 11, 12], first=2, horizon=2, workers=1)[["step", "mean"]]
       step  mean
    0     1  10.0
    1     2  10.0
    2     1  11.0
    """
    series = as_series(y)
    check_level(95 if level is None else level)
    for name, count in {
        "first": first,
        "horizon": horizon,
        "every": every,
        "refit": refit,
    }.items():
        whole_number(name, count)
    whole_number("horizon", horizon, most=LONGEST_FORECAST)
    lost = len(labelled(y)) - len(
        series
    )  # missing values at the start, which `first` counts too
    if not 0 < first - lost < len(series):
        advice = f"Choose it from {lost + 1} to {lost + len(series) - 1}."
        if len(series) < 2:
            advice = "At least two values are needed."
        raise InputError(
            f"first={first} leaves nothing to learn from or to forecast in {len(series)} values. {advice}"
        )
    origins = range(first - lost, len(series), every)
    members = _members(models)

    def forecast_block(member: int, block: int) -> dict[str, object]:
        fit = members[member][2].fit(series.iloc[: origins[block]])
        served = origins[block : block + refit]
        known = series.to_numpy()[: served[-1]]
        bands = fit._forecasts(known, served, horizon, level or 0)
        parts = []
        for seen, band in zip(served, bands, strict=True):
            parts.append(
                np.column_stack(
                    [np.full(horizon, seen), np.arange(1, horizon + 1), *band]
                )[: len(series) - seen]
            )
        return {"forecasts": np.vstack(parts), "status": fit.status}

    grid = {"member": range(len(members)), "block": range(0, len(origins), refit)}
    check_workers(workers)
    try:
        runs = sweep(forecast_block, grid, workers, progress)
    except InputError as error:
        note = f"That fit saw only the first {first} values, because first={first}."
        raise InputError(f"{error} ({note})") from error
    blocks = [
        np.array([[origins[run.block], 1, np.nan, np.nan, np.nan]])
        if run.status == "failed"
        else run.forecasts
        for run in runs.itertuples()
    ]
    source = runs.loc[runs.index.repeat([len(block) for block in blocks])]
    seen, step, mean, lower, upper = np.vstack(blocks).T
    last, target = seen.astype(int) - 1, (seen + step).astype(int) - 1
    names = (
        pd.DataFrame(members, columns=["method", "run", "model"])
        .iloc[source["member"], :2]
        .reset_index(drop=True)
    )
    return names.assign(
        origin=series.index[last],
        step=step.astype(int),
        date=series.index[target],
        actual=series.to_numpy()[target],
        mean=mean,
        lower=lower if level else np.nan,
        upper=upper if level else np.nan,
        status=source["status"].to_numpy(),
        error=source["error"].to_numpy(),
    )


def choose(
    models: Sequence[Model],
    train: SeriesLike,
    workers: int = -1,
    progress: bool = True,
    seeds: int = 10,
) -> Model:
    """The model with the least one-step RMSE on the last quarter of `train`, when fitted to the rest of it.

    A network is judged by its mean squared error over `seeds` starts, so that one lucky start cannot decide. A model
    that fails from any of them is passed over. Of equally good models, the first is chosen.

    >>> fl.choose([fl.Naive(), fl.Drift()], [1, 2, 3, 4, 5, 6, 7, 8], workers=1)
    Drift()
    """
    series = as_series(train)
    cut = len(series) - max(len(series) // 4, 1)
    if not is_list(models) or not len(models):
        raise InputError(
            "choose takes a list of one or more models, such as [fl.Naive(), fl.Drift()]."
        )
    for model in models:
        require_model("choose", model)
    if cut < 1:
        raise InputError(
            "choose needs at least two values: to learn from, and to score."
        )
    copies = [model.with_seeds(seeds) for model in models]

    def validate(number: int) -> dict[str, object]:
        fits = [model._fit(series.iloc[:cut]) for model in copies[number]]
        errors = []
        for fit in fits:
            one_step = pd.Series(fit._one_step(series.to_numpy()), series.index)
            errors.append(errors_of(series, one_step).iloc[cut:])
        return {"mse": np.mean(np.square(errors)), "status": worst_status(fits)}

    check_workers(workers)
    try:
        with collecting_cautions():  # a model that runs away simply loses
            runs = sweep(validate, {"number": range(len(models))}, workers, progress)
    except InputError as error:
        note = (
            f"choose fits each model to the first {cut} of your {len(series)} values."
        )
        raise InputError(f"{error} ({note})") from error
    return models[int(leading_digits(runs["mse"]).idxmin())]
