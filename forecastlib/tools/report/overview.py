"""The sections that open and close the report: the recommendation, the data, and every method's forecast."""

from collections.abc import Sequence

import pandas as pd

from forecastlib.series import is_constant
from forecastlib.stats.identify import describe
from forecastlib.tools.compare.backtest import COMBINATION
from forecastlib.tools.compare.candidates import COMBINED, CURVE, THESIS_METHODS
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.compare.inner_fits import name_of
from forecastlib.tools.compare.seasonal_curve import SeasonalCurveFit
from forecastlib.tools.compare.short_series import WidenedFit
from forecastlib.tools.reading import period_label
from forecastlib.tools.report import plots
from forecastlib.tools.report.figures import by_family, forecast_figure, unit_of
from forecastlib.tools.report.page import Chapter, fixed, when
from forecastlib.tools.templating import remark


def _how_it_was_made(result: Comparison) -> str:
    fit = result.fits[result.recommended]
    if isinstance(fit, SeasonalCurveFit):
        return remark("seasonal_curve", fit.period, fit.smoothed)
    if result.recommended != COMBINATION:
        return f"The model is {name_of(fit)}."
    members = [
        name_of(result.fits[method]) for method in COMBINED if method in result.fits
    ]
    text = remark("combination", "; ".join(members))
    if isinstance(fit, WidenedFit):
        text += " " + remark("widened", f"{fit.factor - 1:.0%}", len(result.series))
    return text


def recommendation(chapter: Chapter, result: Comparison) -> None:
    chapter.heading("The recommended forecast")
    chapter.figure(
        "forecast",
        f"The recommended forecast: {result.recommended}",
        forecast_figure(result),
    )
    chapter.add("text", _how_it_was_made(result))
    caption = f"The recommended forecast and its {result.level:g}% interval"
    table = chapter.in_units(
        result.forecast.set_axis(["Forecast", "Lower", "Upper"], axis=1)
    )
    chapter.table("forecast", caption, table)
    chapter.add("text", remark("interval", f"{result.level:g}"))


def data(
    chapter: Chapter, result: Comparison, source: str, notices: Sequence[str]
) -> None:
    y, unit = result.series, unit_of(result)
    chapter.heading("The data")
    chapter.add("list", [*([f"The file is {source}."] if source else []), *notices])
    highest = f"The highest value is {fixed(y.max(), chapter.decimals)}, at {when(y.idxmax())}"
    if is_constant(y.to_numpy()):
        highest = f"Every value is {fixed(y.max(), chapter.decimals)}"
    caption = f"{unit}, {period_label(y.index[0])} to {period_label(y.index[-1])}"
    chapter.figure("series", caption, plots.lines({"Actual": y}, highest, unit))
    statistics = describe(y)
    names = {
        "mean": "Mean",
        "median": "Median",
        "sd": "SD",
        "min": "Minimum",
        "max": "Maximum",
    }
    row = {"Count": str(len(y))} | {
        name: fixed(statistics[key], chapter.decimals) for key, name in names.items()
    }
    row |= {
        "Skewness": fixed(statistics["skewness"], 2),
        "Excess kurtosis": fixed(statistics["kurtosis"], 2),
    }
    chapter.table("statistics", "Descriptive statistics", {unit: row})


def _furthest(means: pd.DataFrame, recommended: pd.Series, decimals: int) -> str:
    """A title that says how these forecasts lie, at the digits that the tables show."""
    gaps = means.sub(recommended, axis=0).abs().round(decimals).mean()
    if gaps.max() == 0:
        return "Every forecast drawn here agrees with the recommended one"
    if len(gaps) == 1:
        return f"{gaps.index[0]} differs from the recommended forecast"
    return (
        f"Of those drawn, {gaps.idxmax()} lies furthest from the recommended forecast"
    )


def every_forecast(chapter: Chapter, result: Comparison) -> None:
    chapter.heading("Each method's own forecast")
    means = pd.DataFrame(
        {method: forecast["mean"] for method, forecast in result.by_method.items()}
    )
    floor = (
        " The series has never been negative, so no forecast goes below zero."
        if result.series.min() >= 0
        else ""
    )
    chapter.add("text", f"Every method was set up again on the whole series.{floor}")
    recommended = result.forecast["mean"].rename("Recommended")
    thesis = [method for method in THESIS_METHODS if method in means]
    if thesis:
        reference = {
            "Actual": result.series.iloc[-max(2 * len(means), 24) :],
            "Recommended": recommended,
        }
        title = _furthest(means[thesis], recommended, chapter.decimals)
        figure = by_family(
            reference, dict(means[thesis].items()), title, unit_of(result)
        )
        chapter.figure(
            "forecasts_by_method",
            "Each method's forecast beside the recommended one",
            figure,
        )
        table = chapter.in_units(pd.concat([recommended, means[thesis]], axis=1))
        chapter.table(
            "forecasts_by_method",
            "Forecasts of ARIMA, the networks and the hybrids",
            table,
        )
    table = chapter.in_units(
        pd.concat(
            [recommended, means.drop(columns=[*thesis, result.recommended])], axis=1
        )
    )
    chapter.table("forecasts_of_the_rest", "Forecasts of the other methods", table)
    order = [
        method
        for method in dict.fromkeys([*thesis, COMBINATION, *COMBINED, CURVE, *means])
        if method in means
    ]
    models = pd.DataFrame(
        {"Model": [name_of(result.fits[method]) for method in order]}, order
    )
    chapter.table(
        "models", "The models behind these forecasts", models.rename_axis("Method")
    )
