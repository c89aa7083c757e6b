"""What several files of tests of the models share."""

import pandas as pd

Z95 = 1.959964


def half_widths(forecast):
    return (forecast["upper"] - forecast["lower"]) / 2


def monthly(values, start="2018-01"):
    return pd.Series(
        values, pd.period_range(start, periods=len(values), freq="M"), dtype=float
    )
