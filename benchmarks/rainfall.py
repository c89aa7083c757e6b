"""`fl.compare` on a few years of rainfall, beside the mean of each calendar month."""

from __future__ import annotations

import argparse
import sys

import pandas as pd
from timing import heading, row

import forecastlib as fl
from forecastlib.series import as_series

LENGTHS = (24, 36, 60, 96)
HORIZON = 12


def score(window: pd.Series) -> dict[str, float]:
    train = window.iloc[:-HORIZON]
    actual = window.iloc[-HORIZON:]
    result = fl.compare(train, HORIZON, period=12)
    forecast = result.forecast
    monthly_mean = fl.SeasonalMean(12).fit(train).forecast(HORIZON)
    return {
        "ours": fl.mae(actual, forecast["mean"]),
        "monthly mean": fl.mae(actual, monthly_mean["mean"]),
        "held": 100 * actual.between(forecast["lower"], forecast["upper"]).mean(),
        "lowest": forecast.min(axis=None),
        "curve": result.recommended == "Seasonal curve",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "file",
        nargs="?",
        help="a CSV of months, then one column per gauge (default: bundled rainfall)",
    )
    # 7 shares no factor with 12, so the windows start in every month.
    parser.add_argument(
        "--stride",
        type=int,
        default=7,
        help="months between the windows' starts (default: 7)",
    )
    parser.add_argument(
        "--workers",
        type=int,
        default=-1,
        help="processes to use (default: one per core)",
    )
    arguments = parser.parse_args()
    if arguments.file:
        table = pd.read_csv(arguments.file, index_col=0)
        gauges = [as_series(column.dropna()) for _, column in table.items()]
    else:
        gauges = [fl.load("indramayu_rainfall"), fl.load("banyuwangi_rainfall")]

    columns = (
        "Months of data",
        "Windows",
        "Given the curve",
        "MAE over the monthly mean's",
        "95% intervals held",
    )
    heading("Accuracy of compare on rainfall", *columns, "Lowest limit")
    for length in LENGTHS:
        span = length + HORIZON
        windows = []
        for gauge in gauges:
            for start in range(0, len(gauge) - span + 1, arguments.stride):
                windows.append(gauge.iloc[start : start + span])
        if not windows:
            continue
        runs = fl.sweep(
            score, {"window": windows}, arguments.workers, progress=sys.stderr.isatty()
        )
        ratio = runs["ours"].sum() / runs["monthly mean"].sum()
        row(
            str(length),
            f"{runs['ours'].count()} of {len(windows)}",
            str(runs["curve"].sum()),
            f"{ratio:.3f}",
            f"{runs['held'].mean():.1f}%",
            f"{runs['lowest'].min():.0f}",
        )


if __name__ == "__main__":
    main()
