"""The section on the held-back period: scores, actual against forecast, and tests of the gaps."""

import pandas as pd

from forecastlib.evaluation.scoring import Scorecard, clear_gaps
from forecastlib.tools.compare.candidates import THESIS_METHODS
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.reading import period_label
from forecastlib.tools.report import plots
from forecastlib.tools.report.figures import by_family, unit_of
from forecastlib.tools.report.page import Chapter, decimals_for, fixed, listed, p_value


def _design(chapter: Chapter, result: Comparison) -> None:
    dates, origins = result.series.index, result.forecasts["origin"].drop_duplicates().sort_values()
    known = dates.get_indexer(origins) + 1
    text = (
        f"The last {len(dates) - known[0]} values, {period_label(dates[known[0]])} to {period_label(dates[-1])}, were "
        f"held back. Every order, lag and transform was chosen from the {known[0]} values before them, so the models "
        "scored here can differ from those above. "
    )
    if len(known) > 1:
        stride = known[1] - known[0]
        text += f"Each method then forecast from {len(known)} origins, "
        text += "one after another" if stride == 1 else f"{stride} values apart"
        text += ", seeing only the past. It learnt its coefficients afresh once, half-way."
    chapter.add("text", text)


def _scores(chapter: Chapter, result: Comparison) -> None:
    scored = result.accuracy[result.accuracy["model"] != ""]
    measure = "MASE" if scored.filter(like="MASE").notna().all(axis=None) else "MAE"
    errors = scored.filter(like=measure)
    horizons = [column.partition(", ")[2] for column in errors]
    title = f"{errors.index[0]} had the least error, {horizons[-1]} ahead"
    chapter.figure("accuracy", f"{measure} on the held-back period", plots.bars(errors, title))
    naive = f"the value {result.period} steps back" if result.period > 1 else "no change"
    chapter.add(
        "text",
        "MAE is the mean absolute error, and RMSE the root of the mean squared error. A MASE below 1 beats the error "
        f"that a naive forecast ({naive}) made on the earlier values. Held is how often the {result.level:g}% interval "
        "contained the truth.",
    )
    in_units = max(chapter.decimals, decimals_for(scored.filter(like="MAE").median(axis=None), 2))
    decimals = {"MASE": 2, "MAPE": 1, "RMSE": in_units, "MAE": in_units, "Held (%)": 0}
    for name, ahead in zip(("accuracy_one_step", "accuracy_further_steps"), horizons, strict=False):
        rows = scored.sort_values(f"MAE, {ahead}", kind="stable")
        table = pd.DataFrame({"Model scored": rows["model"]}).rename_axis("Method")
        for column, digits in decimals.items():
            if rows[f"{column}, {ahead}"].notna().any():
                table[column.replace("MAPE", "MAPE (%)")] = rows[f"{column}, {ahead}"].apply(fixed, decimals=digits)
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


def _gaps(chapter: Chapter, name: str, scorecard: Scorecard, method: str, rivals: list[str]) -> None:
    tests = scorecard.tests(method, rivals)
    findings = []
    for word, gaps in zip(("better", "worse"), clear_gaps(tests), strict=True):
        if cases := [f"{rival} ({ahead} ahead)" for rival, ahead in tests.index[gaps]]:
            findings.append(f"{method} is {word} than {listed(cases)}, by more than luck explains.")
    if tests["p"].isna().all():
        findings = [f"There are too few forecasts to tell whether the gaps to {method} are more than luck."]
    chapter.add("text", " ".join(findings) or f"No tested gap to {method} is more than luck could explain.")
    tests = tests.reset_index().set_index("against").rename_axis("Against")
    table = {
        "Ahead": tests["ahead"],
        "MAE ratio": tests["error ratio"].apply(fixed, decimals=2),
        "p": tests["p"].map(p_value),
        "Outcome": tests["outcome"],
    }
    chapter.table(name, f"{method} against its rivals: a ratio below 1 favours {method}", pd.DataFrame(table))


def held_back(chapter: Chapter, result: Comparison) -> None:
    chapter.add("heading", "Accuracy on the held-back period")
    _design(chapter, result)
    _scores(chapter, result)
    scored = set(result.forecasts["method"])
    methods = [method for method in THESIS_METHODS if method in scored]
    if methods:
        chapter.add("subheading", "Actual against forecast")
        _actual_and_forecast(chapter, result, methods)

    chapter.add("subheading", "Are the gaps more than luck?")
    chapter.add(
        "text",
        "These are Diebold-Mariano tests of the absolute errors, at 5%. Within a table, p is adjusted for the number "
        "of tests by Holm's method. Forecasts of further steps overlap, so they need many more origins.",
    )
    scorecard = Scorecard(result.forecasts, "MAE", result.level)
    if "ARIMA" in methods and len(methods) > 1:
        _gaps(chapter, "tests_arima", scorecard, "ARIMA", methods[1:])
    benchmarks = [method for method in ("Seasonal mean", "No change") if method in scored]
    rivals = [method for method in methods + benchmarks if method != result.recommended]
    if rivals and result.recommended in scored - {"ARIMA"}:
        _gaps(chapter, "tests_recommended", scorecard, result.recommended, rivals)
