"""What several files of tests of the models share."""

import numpy as np
import pandas as pd

Z95 = 1.959964


def half_widths(forecast):
    return (forecast["upper"] - forecast["lower"]) / 2


def monthly(values, start="2018-01"):
    return pd.Series(
        values, pd.period_range(start, periods=len(values), freq="M"), dtype=float
    )


def table_of(errors, every=1):
    """A table as from `rolling`, from each method's errors by origin and step."""
    parts = []
    for method, grid in errors.items():
        origin, step = np.indices(np.shape(grid)).reshape(2, -1)
        mean = 10 - np.ravel(grid)
        columns = {
            "origin": origin * every,
            "step": step + 1,
            "date": origin * every + step + 1,
            "actual": 10.0,
        }
        parts.append(
            pd.DataFrame(columns).assign(
                method=method, run=0, mean=mean, lower=mean - 2, upper=mean + 2
            )
        )
    return pd.concat(parts, ignore_index=True).assign(status="ok", error="")
