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
        """The band mean ± z × sd, for errors that are normal."""
        half_width = normal_quantile(level) * sd
        return cls(mean, mean - half_width, mean + half_width)


def normal_quantile(level: float) -> float:
    """The z of an interval of `level` per cent: 1.96 for 95."""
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
    def _fit(self, train: pd.Series) -> "Fit":
        """The work of `fit`, on a series that has been checked."""

    def fit(self, train: SeriesLike) -> "Fit":
        """Learn from a Series, list or array. The model itself does not change."""
        return self._fit(as_series(train))

    def with_seeds(self, count: int) -> list["Model"]:
        """`count` copies, with this model's seed and the next ones.

        A model with no random start gives one.

        >>> [network.seed for network in fl.Backprop(seed=5).with_seeds(3)]
        [5, 6, 7]
        """
        whole_number("The number of seeds", count, most=10_000)
        if self._reseeded(1) == self:  # no seed affects it
            return [self]
        return [self._reseeded(step) for step in range(count)]

    def variants(self, **choices: Sequence[Any]) -> list["Model"]:
        """A copy for every combination of the settings listed, ready for `fl.choose`.

        >>> models = fl.Rbf().variants(neurons=[2, 4], spread=[1, 3])
        >>> [(rbf.neurons, rbf.spread) for rbf in models]
        [(2, 1), (2, 3), (4, 1), (4, 3)]
        """
        settings = vars(self)
        for name, values in choices.items():
            if not settings:
                raise InputError(
                    f"{self.label} has no settings to vary. Use it as it is."
                )
            if name not in settings:
                raise InputError(
                    f"{self.label} has no setting {name!r}. "
                    f"It has: {', '.join(settings)}."
                )
            if not is_list(values) or len(values) == 0:
                raise InputError(
                    f"variants needs a list of one or more values for {name}, "
                    "in square brackets."
                )
        models = []
        for combination in product(*choices.values()):
            changes = dict(zip(choices, combination, strict=True))
            models.append(self._changed(changes))
        return models

    def _changed(self, changes: dict[str, Any]) -> "Model":
        """A new model of this kind, with the same settings except for `changes`."""
        settings = dict(vars(self))
        settings.update(changes)
        model_class = type(self)
        return model_class(**settings)

    def _reseeded(self, step: int) -> "Model":
        """This model with every seed that affects its training raised by `step`.

        That includes the seeds of the models inside it.
        """
        inner_models = {}
        for name, setting in vars(self).items():
            if isinstance(setting, Model):
                inner_models[name] = setting._reseeded(step)
        if not inner_models:
            return self
        return self._changed(inner_models)

    def __str__(self) -> str:
        return self.label

    if not TYPE_CHECKING:  # or else editors would accept any name

        def __getattr__(self, name: str) -> Any:
            """Python calls this for a name that is not there. Say what to write."""
            if name in other_libraries.OURS:
                advice = other_libraries.OURS[name]
            elif hasattr(Fit, name) and not name.startswith("_"):
                advice = f"fit.{name}"
            else:
                raise other_libraries.unknown(name, type(self).__name__)
            raise OtherNameError(
                "A model holds settings only. "
                f"Write fit = model.fit(y), then use {advice}."
            )


def require_model(name: str, value: Any) -> None:
    """Refuse a `value` that is not a model. `name` is what it was given to."""
    if isinstance(value, Model):
        return
    if isinstance(value, Fit):
        given = "a fit; its model is fit.model"
    else:
        given = shown(value)
    raise InputError(
        f"{name} takes models that are not yet fitted, such as fl.Naive(), not {given}."
    )


class Fit(ABC):
    """A model with its parameters learnt. Printing it shows its `summary`.

    Attributes:
        model: The settings.
        train: The series it learnt from.
        status: "ok", or a reason to be wary: "boundary", "not converged", or "dead" for
            a network that gives one output whatever its inputs.
    """

    status = "ok"
    _terms_tested = 0  # what the Ljung-Box test takes off its degrees of freedom

    def __init__(self, model: Model, train: pd.Series) -> None:
        self.model = model
        self.train = train

    # In the next three methods, `values` begin where the training data began.

    @abstractmethod
    def _one_step(self, values: Array) -> Array:
        """The forecast of each value from those before it, or NaN if there is none."""

    @abstractmethod
    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        """The forecasts of the `horizon` steps after the last of the values."""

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
        """One-step forecasts of the training data, missing where there is no past."""
        forecasts = self._one_step(self.train.to_numpy())
        return pd.Series(forecasts, self.train.index, name="fitted")

    @cached_property
    def residuals(self) -> pd.Series:
        """The training data less `fitted`."""
        residuals = self.train - self.fitted
        return residuals.rename("residual")

    @cached_property
    def sigma(self) -> float:
        """The typical size of a one-step error: the RMSE in training."""
        squares = self.residuals**2
        return float(np.sqrt(squares.mean()))

    def one_step(self, y: SeriesLike) -> pd.Series:
        """Forecast each value of `y` from the actual values before it.

        Nothing new is learnt. `y` begins with the training data. If it has dates, it
        may also begin later, up to the first date after them.
        """
        series = as_series(y, like=self.train.index)
        history = self._from_start(series)
        forecasts = self._one_step(history.to_numpy())
        return pd.Series(forecasts[-len(series) :], series.index, name="one-step")

    @other_libraries.naming_our_arguments
    def forecast(
        self,
        horizon: int,
        level: float | Sequence[float] = 95,
        after: SeriesLike | None = None,
    ) -> pd.DataFrame:
        """Forecast `horizon` steps past the training data.

        With `after`, which is a longer series, the forecast starts from its end.

        Returns the columns mean, lower and upper; the last two bound a `level` per cent
        prediction interval. A list of levels gives a pair of columns for each.

        >>> list(fl.Naive().fit([8, 9, 10]).forecast(2, level=[80, 95]))
        ['mean', 'lower 80', 'upper 80', 'lower 95', 'upper 95']
        """
        if np.ndim(horizon):
            raise InputError(
                "forecast takes a number of steps: "
                "use fit.forecast(len(test)), or fit.one_step(test)."
            )
        whole_number("horizon", horizon, most=LONGEST_FORECAST)
        history = self._history(after)
        dates = future_index(history.index, horizon)
        levels = as_list(level)
        if not levels:
            check_level(level)  # an empty list is refused

        columns = {}
        for percent in levels:
            check_level(percent)
            band = self._forecast(history.to_numpy(), horizon, percent)
            suffix = ""
            if is_list(level):
                suffix = f" {percent:g}"
            columns["mean"] = band.mean
            columns[f"lower{suffix}"] = band.lower
            columns[f"upper{suffix}"] = band.upper
        return pd.DataFrame(columns, dates)

    def summary(self) -> Summary:
        """What was learnt, and how: text in a terminal, and tables in Jupyter."""
        title = f"{self.label}, fitted to {len(self.train)} values"
        if self.status != "ok":
            title += f" ({self.status})"
        return Summary(title, self._details())

    def plot(
        self,
        horizon: int | None = None,
        level: float | Sequence[float] = 95,
        after: SeriesLike | None = None,
        last: int | None = None,
        ax: "Axes | None" = None,
        actual: SeriesLike | None = None,
    ) -> "Axes":
        """Draw the data, its one-step forecasts, and the forecast with its interval.

        The horizon is one season, and at least 10 steps, unless given. `last` keeps
        only that many past values in view. `actual` adds what really happened after the
        data. Returns the axes.
        """
        from forecastlib.display import fit_plots

        history = self._history(after)
        if horizon is None:
            horizon = max(season_length(history), 10)
        ahead = self.forecast(horizon, level, after)
        levels = list(dict.fromkeys(as_list(level)))  # each level once

        in_view = history.rename(self.train.name)
        if last is not None:
            in_view = in_view.tail(whole_number("last", last))
        fitted = self.one_step(history).tail(len(in_view))

        known = history
        if actual is not None:
            known = continued(history, as_series(actual, like=history.index))
        later = known.iloc[len(history) :]
        return fit_plots.forecast(in_view, fitted, ahead, later, self.label, levels, ax)

    def check_residuals(self, lags: Sequence[int] = LAGS) -> ResidualCheck:
        """Test the residuals for white noise and normality."""
        return check_residuals(self.residuals, lags, self._terms_tested)

    def plot_diagnostics(self, lags: Sequence[int] = LAGS) -> Any:
        """Draw the residuals, their ACF and their histogram. Returns the three axes."""
        return self.check_residuals(lags).plot()

    def _from_start(self, series: pd.Series) -> pd.Series:
        """`series`, with any training data that come before it put in front."""
        return continued(self.train, series)

    def _history(self, after: SeriesLike | None) -> pd.Series:
        """All the values that a forecast starts from."""
        if after is None:
            return self.train
        series = as_series(after, like=self.train.index)
        history = self._from_start(series)
        if len(history) < len(self.train):
            raise InputError(
                "`after` ends before the training data do. "
                "Fit on the shorter series instead."
            )
        return history

    def __repr__(self) -> str:
        return repr(self.summary())

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            """Python calls this for a name that is not there. Say where it is."""
            for place in ("inner", "linear", "network"):
                inner_fit = vars(self).get(place)
                if not name.startswith("_") and hasattr(inner_fit, name):
                    raise OtherNameError(
                        "This fit is built on another, which has that. "
                        f"Use fit.{place}.{name}."
                    )
            raise other_libraries.unknown(name, type(self).__name__)


class WrappedFit(Fit):
    """A fit that changes the series, and leaves the modelling to the fit `inner`."""

    def __init__(self, model: Model, train: pd.Series, inner: Fit) -> None:
        super().__init__(model, train)
        self.inner = inner
        self.status = inner.status
        self._terms_tested = inner._terms_tested

    def check_residuals(self, lags: Sequence[int] = LAGS) -> ResidualCheck:
        """Test the inner fit's residuals, which the model assumes to be white noise."""
        return self.inner.check_residuals(lags)
