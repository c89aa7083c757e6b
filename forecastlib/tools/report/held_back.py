"""The section on the held-back period: scores, actual against forecast, and tests of the gaps."""

import pandas as pd

from forecastlib.evaluation.scoring import Scorecard
from forecastlib.tools.compare.candidates import THESIS_METHODS
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.compare.judgement import finding
from forecastlib.tools.prose import remark
from forecastlib.tools.reading import period_label
from forecastlib.tools.report import plots
from forecastlib.tools.report.figures import by_family, unit_of
from forecastlib.tools.report.page import Chapter, decimals_for, fixed, p_value, significant


def _scores(chapter: Chapter, result: Comparison) -> None:
    scored = result.accuracy[result.accuracy["model"] != ""]
    measure = "MASE" if scored.filter(like="MASE").notna().all(axis=None) else "MAE"
    errors = scored.filter(like=measure)
    horizons = [column.partition(", ")[2] for column in errors]
    title = f"{errors.index[0]} had the least error, {horizons[-1]} ahead"
    chapter.figure("accuracy", f"{measure} on the held-back period", plots.bars(errors, title))
    chapter.add("text", remark("measures", result.period, result.level))
    decimals = {"MASE": 2, "MAPE": 1, "RMSE": chapter.decimals, "MAE": chapter.decimals, "Held (%)": 0}
    for name, ahead in zip(("accuracy_one_step", "accuracy_further_steps"), horizons, strict=False):
        rows = scored.sort_values(f"MAE, {ahead}", kind="stable")
        table = pd.DataFrame({"Model scored": rows["model"]}).rename_axis("Method")
        for column, digits in decimals.items():
            if (values := rows[f"{column}, {ahead}"]).notna().any():
                least = values[values > 1e-9 * values.max()].min()  # anything less is rounding error
                digits = 0 if "Held" in column else max(digits, decimals_for(least, 3))
                table[column.replace("MAPE", "MAPE (%)")] = values.apply(fixed, decimals=digits)
        chapter.table(name, f"Accuracy {ahead} ahead, best first", table)
    remarks = result.accuracy[result.accuracy["note"] != ""].groupby("note", sort=False)
    chapter.add("list", [f"{'; '.join(rows.index)}: {note}" for note, rows in remarks])


def _actual_and_forecast(chapter: Chapter, result: Comparison, methods: list[str]) -> None:
    rows = result.forecasts
    first = rows["origin"].min()
    views = {"held_back_one_step": ("one step ahead", rows[rows["step"] == 1])}
    if rows["step"].max() > 1:
        views["held_back_first_origin"] = f"from {period_label(first)}", rows[rows["origin"] == first]
    for name, (how, view) in views.items():
        forecasts = view.pivot(index="date", columns="method", values="mean")
        actual = result.series.loc[forecasts.index]
        errors = forecasts[methods].sub(actual, axis=0).abs().mean()
        title = f"Forecasting {how}, {errors.idxmin()} had the least MAE of these methods"
        shown = result.series.loc[forecasts.index[0] : forecasts.index[-1]]
        figure = by_family({"Actual": shown}, dict(forecasts[methods].items()), title, unit_of(result))
        caption = f"Actual values and forecasts {how}"
        chapter.figure(name, caption, figure)
        columns = [method for method in dict.fromkeys([*methods, result.recommended]) if method in forecasts]
        chapter.table(name, caption, chapter.in_units(pd.concat([actual.rename("Actual"), forecasts[columns]], axis=1)))


def _gaps(chapter: Chapter, name: str, method: str, tests: pd.DataFrame) -> None:
    tests = tests.dropna(subset="p").reset_index().set_index("against").rename_axis("Against")
    table = {"Ahead": tests["ahead"], "MAE ratio": tests["error ratio"].apply(significant, figures=3)}
    table |= {"p": tests["p"].map(p_value), "Outcome": tests["outcome"]}
    table |= {f"95% {end}": tests[end].apply(significant, figures=3) for end in ("lower", "upper")}
    if len(tests):
        chapter.table(name, f"{method} against its rivals: a ratio below 1 favours {method}", pd.DataFrame(table))


def held_back(chapter: Chapter, result: Comparison) -> None:
    chapter.add("heading", "Accuracy on the held-back period")
    dates, origins = result.series.index, result.forecasts["origin"].drop_duplicates().sort_values()
    chapter.add("text", remark("held_back", dates.map(period_label), dates.get_indexer(origins) + 1))
    _scores(chapter, result)
    scored = set(result.forecasts["method"])
    methods = [method for method in THESIS_METHODS if method in scored]
    if methods:
        chapter.add("subheading", "Actual against forecast")
        _actual_and_forecast(chapter, result, methods)

    if getattr(result, "tests", pd.DataFrame()).empty:  # a comparison pickled by an earlier release has none
        return
    chapter.add("subheading", "Are the gaps more than luck?")
    chapter.add("text", f"{result.recommended} is recommended. {finding(result.tests)}")
    chapter.add("note", remark("tests", result.tests[result.tests["p"].isna()].index.unique("ahead")))
    _gaps(chapter, "tests_recommended", result.recommended, result.tests)
    # No pair is judged twice, since a table of another size could judge it otherwise.
    rivals = [method for method in methods[1:] if method != result.recommended]
    if result.recommended == "ARIMA":
        _gaps(chapter, "tests_arima", "ARIMA", result.tests.query("against in @rivals"))
    elif "ARIMA" in methods and rivals:
        _gaps(chapter, "tests_arima", "ARIMA", Scorecard(result.forecasts, "MAE").tests("ARIMA", rivals))
