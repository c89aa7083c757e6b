"""Fitting many models at once, so that one that fails does not stop the rest."""

import pandas as pd

from forecastlib.evaluation.sweep import sweep
from forecastlib.models.base import Fit, Model


def fit_all(
    models: dict[str, Model], trains: list[pd.Series], workers: int
) -> tuple[dict[str, list[Fit]], dict[str, str]]:
    """Each model's fit to each series, and the error of any that failed on one."""

    def fit_one(method: str) -> dict[str, list[Fit]]:
        return {"fits": [models[method].fit(train) for train in trains]}

    runs = sweep(fit_one, {"method": models}, workers, progress=False)
    runs = runs.set_index("method")
    failed = runs["status"] == "failed"
    fits = runs.loc[~failed, "fits"].to_dict()
    errors = runs.loc[failed, "error"].to_dict()
    return fits, errors
