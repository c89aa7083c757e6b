"""The test behind `compare`'s accuracy table: where the origins lie, and what was forecast from them."""

import math
from dataclasses import dataclass

import pandas as pd

from forecastlib.errors import InputError
from forecastlib.evaluation.rolling import rolling
from forecastlib.evaluation.scoring import Scorecard, average_of
from forecastlib.evaluation.significance import fewest_origins
from forecastlib.evaluation.sweep import sweep
from forecastlib.models.base import Band, Fit, Model
from forecastlib.stats.metrics import naive_error
from forecastlib.tools.compare.candidates import COMBINED, AirlineFit, candidates
from forecastlib.tools.compare.inner_fits import name_of
from forecastlib.tools.compare.short_series import stretched

COMBINATION = "Combination"
USUAL_ORIGINS, MOST_ORIGINS = 24, 48
LONGEST_EVEN_SEASON = (
    52  # an origin for each week of the year is affordable, but not one for each day
)


def plan_origins(length: int, horizon: int, period: int) -> range:
    """How many values are known at each origin.

    Where 40% of the series allows it, the one-step forecasts fall on every part of the season equally often, and there
    are enough origins to test the further steps too.
    """
    wanted = min(
        max(horizon + 11, length // 5), length // 3
    )  # how many values to hold back
    # A stride that shares a factor with the season would return to the same few months, or the same weekday.
    strides = [stride for stride in range(1, length) if math.gcd(stride, period) == 1]
    even = _even_plans(length, period, strides)
    plans = [plan for plan in even if len(plan) >= min(wanted, USUAL_ORIGINS)]
    plans = plans or [plan for plan in even if len(plan) >= min(wanted, 12)]
    if not plans:
        for held in range(wanted, max(int(0.4 * length), wanted) + 1):
            stride = next(
                stride for stride in strides if stride * USUAL_ORIGINS >= held
            )
            plans.append(range(length - held, length, stride))

    def shortcomings(plan: range) -> tuple[bool, bool, bool, int]:
        too_few = horizon > 1 and len(plan) - (plan[-1] == length - 1) < fewest_origins(
            math.ceil(horizon / plan.step)
        )
        return (
            too_few,
            len(plan) > 36,
            plan.stop < length,
            abs(length - plan.start - wanted),
        )

    return min(plans, key=shortcomings)


def _even_plans(length: int, period: int, strides: list[int]) -> list[range]:
    """Every plan with whole seasons of origins that holds back at most 40% of the series, the most origins first."""
    if period == 1 or period > LONGEST_EVEN_SEASON:
        return []
    counts = range(period, max(MOST_ORIGINS, period) + 1, period)
    # The last value has no second step after it, so a plan that stops one short has one more origin for those.
    return [
        range(end - count * stride, end, stride)
        for count in reversed(counts)
        for stride, end in [*((stride, length) for stride in strides), (1, length - 1)]
        if length - end + count * stride <= 0.4 * length
    ]


def widening(length: int, period: int) -> float:
    """How much wider the combination's interval is made. A few decades of years or quarters hide their own risks."""
    return round(1 + 6 / length, 2) if period <= 4 else 1.0


def _slack(values: pd.Series) -> float:
    """The largest error that may come from arithmetic alone, in forecasting these values."""
    return float(1e-8 * (values.max() - values.min()) + 1e-12 * values.abs().max())


def yardstick_lag(known: int, period: int) -> int:
    """How far back MASE's naive forecast looks, when `known` values precede the test."""
    if known > period:
        return period
    return 1


def fit_all(
    models: dict[str, Model], trains: list[pd.Series], workers: int
) -> tuple[dict[str, list[Fit]], dict[str, str]]:
    """Each model's fit to each series, and the reason for every model that could not be fitted to them all."""

    def fit_one(method: str) -> dict[str, list[Fit]]:
        return {"fits": [models[method].fit(train) for train in trains]}

    runs = sweep(fit_one, {"method": models}, workers, progress=False).set_index(
        "method"
    )
    failed = runs["status"] == "failed"
    return runs.loc[~failed, "fits"].to_dict(), runs.loc[failed, "error"].to_dict()


@dataclass(frozen=True)
class _AlreadyFitted(Model):
    """Hands `rolling` the fits that were made beforehand, so that they can be named afterwards."""

    fits: list[Fit]

    @property
    def label(self) -> str:
        return self.fits[0].label

    def _fit(self, train: pd.Series) -> Fit:
        return next(fit for fit in reversed(self.fits) if len(fit.train) <= len(train))


class Backtest:
    """Sets every method up on the values before the first origin, and learns afresh once, half-way.

    Attributes:
        origins: How many values were known at each origin.
        fits: Each method's fits, the first and the half-way one.
        unscored: Why each missing method could not be scored.
        forecasts: Every forecast, as from `rolling`. It is cut off at zero while the series has never been negative.
    """

    def __init__(
        self,
        series: pd.Series,
        horizon: int,
        period: int,
        level: float,
        seed: int,
        workers: int,
        combines: bool,
    ) -> None:
        self.series, self.period, self.level = series, period, level
        self.origins = plan_origins(len(series), horizon, period)
        first, refit = self.origins.start, math.ceil(len(self.origins) / 2)
        trains = [series.iloc[:known] for known in self.origins[::refit]]
        self.fits, self.unscored = fit_all(
            candidates(trains[0], period, seed), trains, workers
        )

        models = {method: _AlreadyFitted(fits) for method, fits in self.fits.items()}
        steps = min(horizon, len(series) - first)
        table = rolling(
            models,
            series,
            first,
            steps,
            self.origins.step,
            refit,
            level,
            workers,
            progress=False,
        )
        table = table[table["origin"] <= series.index[self.origins[-1] - 1]]
        self.unscored |= (
            table[table["status"] == "failed"]
            .groupby("method")["error"]
            .first()
            .to_dict()
        )
        self.fits = {
            method: fits
            for method, fits in self.fits.items()
            if method not in self.unscored
        }
        table = table[table["method"].isin(self.fits)]
        if combines and self.members:
            table = pd.concat([table, self._combination(table)], ignore_index=True)
        elif combines:
            self.unscored[COMBINATION] = "None of its methods could be scored."
        never_negative = series.cummin().loc[table["origin"]].to_numpy() >= 0
        self.forecasts = table.copy()
        for end in ("mean", "lower", "upper"):
            self.forecasts.loc[never_negative & (table[end] < 0), end] = 0.0
        self._make_exact()

    def _make_exact(self) -> None:
        """Count a forecast as exact if it misses by no more than an optimiser's slack."""
        table = self.forecasts
        actual = table["actual"]
        is_exact = (table["mean"] - actual).abs() <= _slack(actual)
        table["mean"] = table["mean"].mask(is_exact, actual)
        table["lower"] = table["lower"].mask(
            is_exact, table["lower"].clip(upper=actual)
        )
        table["upper"] = table["upper"].mask(
            is_exact, table["upper"].clip(lower=actual)
        )

    @property
    def members(self) -> list[str]:
        """The methods in the combination that was scored."""
        return [method for method in COMBINED if method in self.fits]

    def _combination(self, table: pd.DataFrame) -> pd.DataFrame:
        rows = average_of(
            table[table["method"].isin(self.members)], COMBINATION, self.level
        )
        band = Band(rows["mean"], rows["lower"], rows["upper"])
        return rows.assign(
            **stretched(band, widening(self.origins.start, self.period))._asdict()
        )

    def model_scored(self, method: str) -> str:
        if method == COMBINATION and len(self.members) == 1:
            return f"{self.members[0]} alone"
        if method == COMBINATION:
            return f"Average of the rows {'; '.join(self.members)}"
        fits = self.fits[method]
        name = "; from half-way, ".join(dict.fromkeys(name_of(fit) for fit in fits))
        known = self.series.iloc[: self.origins[-1]]
        if (
            isinstance(fits[0], AirlineFit)
            and fits[0].inner is not fits[0].plain
            and known.min() <= 0
        ):
            name += f"; no logs from {known.index[known <= 0][0]}"
        return name

    def scores(self) -> pd.DataFrame:
        """MASE, MAPE, RMSE, MAE and the share of intervals that held, with the best method first."""

        def measured(measure: str) -> pd.DataFrame:
            return Scorecard(self.forecasts, measure, self.level).scores

        absolute, train = measured("MAE"), self.series.iloc[: self.origins.start]
        mae, held = absolute.filter(like="MAE"), absolute.filter(like="Held")
        yardstick = naive_error(train, yardstick_lag(len(train), self.period))
        if (
            yardstick <= 1e-12 * train.abs().max()
        ):  # only rounding, so MASE is undefined
            yardstick = math.nan
        mase = mae.set_axis(mae.columns.str.replace("MAE", "MASE"), axis=1) / yardstick
        try:
            mape = measured("MAPE").filter(like="MAPE")
        except InputError:  # an actual value is 0, as a note will say
            mape = pd.DataFrame(
                math.nan, mae.index, mae.columns.str.replace("MAE", "MAPE")
            )
        table = pd.concat(
            [mase, mape, measured("RMSE").filter(like="RMSE"), mae, held], axis=1
        )
        return table.sort_values(mae.columns[-1], kind="stable")
