"""The verbs that every model and every fit share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import product
from statistics import NormalDist
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from forecastlib import other_libraries
from forecastlib.argument_checks import (
    LONGEST_FORECAST,
    as_list,
    check_level,
    is_list,
    shown,
    whole_number,
)
from forecastlib.display.summary import Part, Summary
from forecastlib.errors import InputError, OtherNameError
from forecastlib.series import Array, SeriesLike, as_series, season_length
from forecastlib.series.alignment import continued
from forecastlib.series.dates import future_index
from forecastlib.stats.checks import LAGS, ResidualCheck, check_residuals

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Band(NamedTuple):
    """Forecasts with the ends of their intervals."""

    mean: Array
    lower: Array
    upper: Array

    @classmethod
    def normal(cls, mean: Array, sd: Array, level: float) -> "Band":
        half_width = normal_quantile(level) * sd
        return cls(mean, mean - half_width, mean + half_width)


def normal_quantile(level: float) -> float:
    return NormalDist().inv_cdf(0.5 + level / 200)


class Model(ABC, other_libraries.Settings):
    """Settings for one method."""

    @property
    @abstractmethod
    def label(self) -> str:
        """The model's name in the field's notation."""

    @property
    def description(self) -> str:
        """The label, with any settings that it leaves out."""
        return self.label

    @abstractmethod
    def _fit(self, train: pd.Series) -> "Fit": ...

    def fit(self, train: SeriesLike) -> "Fit":
        """Learn from a Series, list or array. The model itself does not change."""
        return self._fit(as_series(train))

    def with_seeds(self, count: int) -> list["Model"]:
        """`count` copies, with this model's seed and the next ones. A model with no random start gives one.

        >>> [network.seed for network in fl.Backprop(seed=5).with_seeds(3)]
        [5, 6, 7]
        """
        whole_number("The number of seeds", count, most=10_000)
        return (
            [self]
            if self._reseeded(1) == self
            else [self._reseeded(step) for step in range(count)]
        )

    def variants(self, **choices: Sequence[Any]) -> list["Model"]:
        """A copy of this model for every combination of the settings listed, ready for `fl.choose`.

        >>> [(rbf.neurons, rbf.spread) for rbf in fl.Rbf().variants(neurons=[2, 4], spread=[1, 3])]
        [(2, 1), (2, 3), (4, 1), (4, 3)]
        """
        for name, values in choices.items():
            if not vars(self):
                raise InputError(
                    f"{self.label} has no settings to vary. Use it as it is."
                )
            if name not in vars(self):
                raise InputError(
                    f"{self.label} has no setting {name!r}. It has: {', '.join(vars(self))}."
                )
            if not is_list(values) or not len(values):
                raise InputError(
                    f"variants needs a list of one or more values for {name}, in square brackets."
                )
        combinations = [
            dict(zip(choices, values, strict=True))
            for values in product(*choices.values())
        ]
        return [type(self)(**vars(self) | combination) for combination in combinations]

    def _reseeded(self, step: int) -> "Model":
        """This model with every seed that affects its training raised by `step`, those of the models inside it too."""
        inner = {
            name: part._reseeded(step)
            for name, part in vars(self).items()
            if isinstance(part, Model)
        }
        return type(self)(**vars(self) | inner) if inner else self

    def __str__(self) -> str:
        return self.label

    if not TYPE_CHECKING:  # or else editors would accept any name

        def __getattr__(self, name: str) -> Any:
            if name in other_libraries.OURS or (
                hasattr(Fit, name) and not name.startswith("_")
            ):
                ours = other_libraries.OURS.get(name, f"fit.{name}")
                raise OtherNameError(
                    f"A model holds settings only. Write fit = model.fit(y), then use {ours}."
                )
            raise other_libraries.unknown(name, type(self).__name__)


def require_model(name: str, value: Any) -> None:
    if not isinstance(value, Model):
        given = (
            "a fit; its model is fit.model" if isinstance(value, Fit) else shown(value)
        )
        raise InputError(
            f"{name} takes models that are not yet fitted, such as fl.Naive(), not {given}."
        )


class Fit(ABC):
    """A model with its parameters learnt. Printing it shows its `summary`.

    Attributes:
        model: The settings.
        train: The series it learnt from.
        status: "ok", or a reason to be wary: "boundary", "not converged", or "dead" for a network that gives one
            output whatever its inputs.
    """

    status = "ok"
    _terms_tested = 0  # what the Ljung-Box test takes off its degrees of freedom

    def __init__(self, model: Model, train: pd.Series) -> None:
        self.model, self.train = model, train

    # Both take values that begin where the training data began.
    @abstractmethod
    def _one_step(self, values: Array) -> Array: ...

    @abstractmethod
    def _forecast(self, values: Array, horizon: int, level: float) -> Band: ...

    def _forecasts(
        self, values: Array, origins: Sequence[int], horizon: int, level: float
    ) -> list[Band]:
        """A forecast from each of the rising `origins`, which count the values seen.

        A fit that reads its whole past replaces this, so as to read it only once.
        """
        return [self._forecast(values[:seen], horizon, level) for seen in origins]

    def _details(self) -> list[Part]:
        """What was learnt, for the summary."""
        return []

    @property
    def label(self) -> str:
        """The model's name in the field's notation."""
        return self.model.label

    @cached_property
    def fitted(self) -> pd.Series:
        """One-step forecasts of the training data, missing where there is no past to use."""
        return pd.Series(
            self._one_step(self.train.to_numpy()), self.train.index, name="fitted"
        )

    @cached_property
    def residuals(self) -> pd.Series:
        """The training data less `fitted`."""
        return (self.train - self.fitted).rename("residual")

    @cached_property
    def sigma(self) -> float:
        """The typical size of a one-step error: the RMSE in training."""
        return float(np.sqrt((self.residuals**2).mean()))

    def one_step(self, y: SeriesLike) -> pd.Series:
        """Forecast each value of `y` from the actual values before it, without learning anything new.

        `y` begins with the training data. If it has dates, it may also begin later, up to the first date after them.
        """
        series = as_series(y, like=self.train.index)
        forecasts = self._one_step(self._from_start(series).to_numpy())
        return pd.Series(forecasts[-len(series) :], series.index, name="one-step")

    @other_libraries.naming_our_arguments
    def forecast(
        self,
        horizon: int,
        level: float | Sequence[float] = 95,
        after: SeriesLike | None = None,
    ) -> pd.DataFrame:
        """Forecast `horizon` steps past the training data, or past the end of the longer series `after`.

        Returns the columns mean, lower and upper; the last two bound a `level` per cent prediction interval. A list of
        levels gives a pair of columns for each.

        >>> list(fl.Naive().fit([8, 9, 10]).forecast(2, level=[80, 95]))
        ['mean', 'lower 80', 'upper 80', 'lower 95', 'upper 95']
        """
        if np.ndim(horizon):
            raise InputError(
                "forecast takes a number of steps: use fit.forecast(len(test)), or fit.one_step(test)."
            )
        whole_number("horizon", horizon, most=LONGEST_FORECAST)
        history, columns = self._history(after), {}
        dates = future_index(history.index, horizon)
        for each in as_list(level) or [level]:
            check_level(each)
            band = self._forecast(history.to_numpy(), horizon, each)
            suffix = f" {each:g}" if is_list(level) else ""
            columns.update(
                {
                    "mean": band.mean,
                    f"lower{suffix}": band.lower,
                    f"upper{suffix}": band.upper,
                }
            )
        return pd.DataFrame(columns, dates)

    def summary(self) -> Summary:
        """What was learnt, and how: text in a terminal, and tables in Jupyter."""
        warning = "" if self.status == "ok" else f" ({self.status})"
        return Summary(
            f"{self.label}, fitted to {len(self.train)} values{warning}",
            self._details(),
        )

    def plot(
        self,
        horizon: int | None = None,
        level: float | Sequence[float] = 95,
        after: SeriesLike | None = None,
        last: int | None = None,
        ax: "Axes | None" = None,
        actual: SeriesLike | None = None,
    ) -> "Axes":
        """Draw the data, the one-step forecasts of it, and the forecast with its interval. Returns the axes.

        The horizon is one season, and at least 10 steps, unless given. `last` keeps only that many past values in view.
        `actual` adds what really happened after the data.
        """
        from forecastlib.display import fit_plots

        history = self._history(after)
        ahead = self.forecast(
            max(season_length(history), 10) if horizon is None else horizon,
            level,
            after,
        )
        shown = history if last is None else history.tail(whole_number("last", last))
        fitted = self.one_step(history).tail(len(shown))
        levels = list(dict.fromkeys(as_list(level)))
        later = (
            history
            if actual is None
            else continued(history, as_series(actual, like=history.index))
        )
        later = later.iloc[len(history) :]
        return fit_plots.forecast(
            shown.rename(self.train.name), fitted, ahead, later, self.label, levels, ax
        )

    def check_residuals(self, lags: Sequence[int] = LAGS) -> ResidualCheck:
        """Test the residuals for white noise and normality."""
        return check_residuals(self.residuals, lags, self._terms_tested)

    def plot_diagnostics(self, lags: Sequence[int] = LAGS) -> Any:
        """Draw the residual check: the residuals, their ACF and their histogram. Returns the three axes."""
        return self.check_residuals(lags).plot()

    def _from_start(self, series: pd.Series) -> pd.Series:
        return continued(self.train, series)

    def _history(self, after: SeriesLike | None) -> pd.Series:
        history = (
            self.train
            if after is None
            else self._from_start(as_series(after, like=self.train.index))
        )
        if len(history) < len(self.train):
            raise InputError(
                "`after` ends before the training data do. Fit on the shorter series instead."
            )
        return history

    def __repr__(self) -> str:
        return repr(self.summary())

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            for part in ("inner", "linear", "network"):
                if not name.startswith("_") and hasattr(vars(self).get(part), name):
                    raise OtherNameError(
                        f"This fit is built on another, which has that. Use fit.{part}.{name}."
                    )
            raise other_libraries.unknown(name, type(self).__name__)


class WrappedFit(Fit):
    """A fit that changes the series, and leaves the modelling to the fit `inner`."""

    def __init__(self, model: Model, train: pd.Series, inner: Fit) -> None:
        super().__init__(model, train)
        self.inner, self.status, self._terms_tested = (
            inner,
            inner.status,
            inner._terms_tested,
        )

    def check_residuals(self, lags: Sequence[int] = LAGS) -> ResidualCheck:
        """Test the inner fit's residuals, since those are what the model assumes to be white noise."""
        return self.inner.check_residuals(lags)
