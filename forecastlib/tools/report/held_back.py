"""The section on the held-back period: scores, actual against forecast, and tests of the gaps."""

import pandas as pd

from forecastlib.evaluation.scoring import Scorecard
from forecastlib.tools.compare.backtest import yardstick_lag
from forecastlib.tools.compare.candidates import THESIS_METHODS
from forecastlib.tools.compare.cautions import has_mase
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.compare.judgement import finding, least
from forecastlib.tools.reading import period_label
from forecastlib.tools.reading.wording import counted
from forecastlib.tools.report import plots
from forecastlib.tools.report.figures import by_family, unit_of
from forecastlib.tools.report.page import (
    Chapter,
    decimals_for,
    fixed,
    p_value,
    significant,
    when,
)
from forecastlib.tools.templating import remark


def _leader(errors: pd.Series, measure: str) -> str:
    """Who had the least error. A tie has no winner."""
    leaders = least(errors)
    if len(errors) == 1:
        return f"{leaders[0]} is the only one of these methods that was scored"
    if len(leaders) > 1:
        return f"{len(leaders)} methods share the least {measure}"
    return f"{leaders[0]} had the least {measure}"


def _scores(chapter: Chapter, result: Comparison, known: int) -> None:
    scored = result.accuracy[result.accuracy["model"] != ""]
    measure = "MASE" if has_mase(scored) else "MAE"
    errors = scored.filter(like=measure)
    horizons = [column.partition(", ")[2] for column in errors]
    title = f"{_leader(errors.iloc[:, -1], 'error')}, {horizons[-1]} ahead"
    chapter.figure(
        "accuracy", f"{measure} on the held-back period", plots.bars(errors, title)
    )
    said = [remark("measures", f"{result.level:g}")]
    if measure == "MASE":
        said.append(
            remark("mase", counted(yardstick_lag(known, result.period), "step"))
        )
    chapter.add("text", " ".join(said))
    decimals = {
        "MASE": 2,
        "MAPE": 1,
        "RMSE": chapter.decimals,
        "MAE": chapter.decimals,
        "Held (%)": 0,
    }
    for name, ahead in zip(
        ("accuracy_one_step", "accuracy_further_steps"), horizons, strict=False
    ):
        rows = scored.sort_values(f"MAE, {ahead}", kind="stable")
        table = pd.DataFrame({"Model scored": rows["model"]}).rename_axis("Method")
        for column, digits in decimals.items():
            if (values := rows[f"{column}, {ahead}"]).notna().any():
                smallest = values[
                    values > 1e-9 * values.max()
                ].min()  # anything less is rounding error
                digits = (
                    0 if "Held" in column else max(digits, decimals_for(smallest, 3))
                )
                table[column.replace("MAPE", "MAPE (%)")] = values.apply(
                    fixed, decimals=digits
                )
        chapter.table(name, f"Accuracy {ahead} ahead, best first", table)
    remarks = result.accuracy[result.accuracy["note"] != ""].groupby("note", sort=False)
    chapter.add("list", [f"{'; '.join(rows.index)}: {note}" for note, rows in remarks])


def _actual_and_forecast(
    chapter: Chapter, result: Comparison, methods: list[str]
) -> None:
    rows = result.forecasts
    first = rows["origin"].min()
    views = {"held_back_one_step": ("one step ahead", rows[rows["step"] == 1])}
    if rows["step"].max() > 1:
        views["held_back_first_origin"] = (
            f"from {when(first)}",
            rows[rows["origin"] == first],
        )
    for name, (how, view) in views.items():
        forecasts = view.pivot(index="date", columns="method", values="mean")
        actual = result.series.loc[forecasts.index]
        errors = forecasts[methods].sub(actual, axis=0).abs().mean()
        title = f"Forecasting {how}: {_leader(errors, 'MAE')}"
        if len(errors) > 1:
            title += " of those drawn"
        shown = result.series.loc[forecasts.index[0] : forecasts.index[-1]]
        figure = by_family(
            {"Actual": shown}, dict(forecasts[methods].items()), title, unit_of(result)
        )
        caption = f"Actual values and forecasts {how}"
        chapter.figure(name, caption, figure)
        columns = [
            method
            for method in dict.fromkeys([*methods, result.recommended])
            if method in forecasts
        ]
        chapter.table(
            name,
            caption,
            chapter.in_units(
                pd.concat([actual.rename("Actual"), forecasts[columns]], axis=1)
            ),
        )


def _gaps(chapter: Chapter, name: str, method: str, tests: pd.DataFrame) -> None:
    tests = (
        tests.dropna(subset="p")
        .reset_index()
        .set_index("against")
        .rename_axis("Against")
    )
    table = {
        "Ahead": tests["ahead"],
        "MAE ratio": tests["error ratio"].apply(significant, figures=3),
    }
    table |= {"p": tests["p"].map(p_value), "Outcome": tests["outcome"]}
    table |= {
        f"95% {end}": tests[end].apply(significant, figures=3)
        for end in ("lower", "upper")
    }
    if len(tests):
        chapter.table(
            name,
            f"{method} against its rivals: a ratio below 1 favours {method}",
            pd.DataFrame(table),
        )


def _design(dates: pd.Index, known: list[int]) -> str:
    """How the test was made. `known` counts the values before each origin."""
    held = dates[known[0] :].map(period_label)
    if len(held) == 1:
        return remark("one_held_back", known[0])
    text = remark("held_back", len(held), held[0], held[-1], known[0])
    if len(known) == 1:
        return text
    spacing = "one after another"
    if known[1] - known[0] > 1:
        spacing = f"{known[1] - known[0]} values apart"
    return f"{text} {remark('origins', len(known), spacing)}"


def held_back(chapter: Chapter, result: Comparison) -> None:
    chapter.heading("Accuracy on the held-back period")
    origins = result.forecasts["origin"].drop_duplicates().sort_values()
    known = result.series.index.get_indexer(origins) + 1
    chapter.add("text", _design(result.series.index, known.tolist()))
    _scores(chapter, result, known[0])
    scored = set(result.forecasts["method"])
    methods = [method for method in THESIS_METHODS if method in scored]
    if methods:
        chapter.add("subheading", "Actual against forecast")
        _actual_and_forecast(chapter, result, methods)

    if getattr(
        result, "tests", pd.DataFrame()
    ).empty:  # a comparison pickled by an earlier release has none
        return
    chapter.add("subheading", "Are the gaps more than luck?")
    chapter.add("text", f"{result.recommended} is recommended. {finding(result.tests)}")
    is_tested = result.tests["p"].notna().groupby("ahead").any()
    if not is_tested.any():
        return
    chapter.add("note", remark("tests"))
    for ahead in is_tested.index[~is_tested]:
        chapter.add("note", f"The series is too short to test {ahead} ahead.")
    _gaps(chapter, "tests_recommended", result.recommended, result.tests)
    # No pair is judged twice, since a table of another size could judge it otherwise.
    rivals = [method for method in methods[1:] if method != result.recommended]
    if result.recommended == "ARIMA":
        _gaps(chapter, "tests_arima", "ARIMA", result.tests.query("against in @rivals"))
    elif "ARIMA" in methods and rivals:
        _gaps(
            chapter,
            "tests_arima",
            "ARIMA",
            Scorecard(result.forecasts, "MAE").tests("ARIMA", rivals),
        )
