"""The Box-Jenkins sections: identification, the candidates, the chosen model and its checks."""

import math

import pandas as pd

from forecastlib.errors import InputError
from forecastlib.models.arima.fit import ArimaFit
from forecastlib.models.arima.model import Arima
from forecastlib.models.arima.order_search import (
    NEAR_UNIT_CIRCLE,
    STRONG_SEASON,
    has_room_for_seasonal_terms,
)
from forecastlib.models.arima.order_search import seasonal_strength as strength_of
from forecastlib.series import is_constant
from forecastlib.stats.checks import ResidualCheck
from forecastlib.stats.identify import acf, adf, significant_lags, terasvirta
from forecastlib.tools.compare.candidates import arima_search
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.compare.inner_fits import arima_name, is_on_roots, name_of, parts
from forecastlib.tools.report import plots
from forecastlib.tools.report.equation import equation_lines
from forecastlib.tools.report.page import Chapter, fixed, p_value, significant, yes_no
from forecastlib.tools.templating import listed, remark

_TERMS = {
    "mean": "Mean",
    "ar": "AR",
    "ma": "MA",
    "sar": "Seasonal AR",
    "sma": "Seasonal MA",
}


def _chosen(result: Comparison) -> ArimaFit | None:
    """The ARIMA fit itself, on whatever scale it was made."""
    if "ARIMA" not in result.fits:
        return None
    return next(
        part for part in parts(result.fits["ARIMA"]) if isinstance(part, ArimaFit)
    )


def _correlograms(
    chapter: Chapter, name: str, what: str, y: pd.Series, period: int
) -> None:
    with chapter.optional(f"The ACF and PACF of {what}"):
        lags = max(min(max(24, 2 * period), y.count() // 2), 1)
        found = [str(lag) for lag in significant_lags(acf(y, lags))]
        if not found:
            finding = "stays inside its band"
        elif len(found) > 6:
            finding = f"passes its band at {len(found)} of {lags} lags"
        else:
            finding = f"passes its band at {_lags(found)}"
        figure = plots.correlograms(y, f"The ACF of {what} {finding}", lags)
        chapter.figure(name, f"ACF and PACF of {what}", figure)


def _lags(lags: list[str]) -> str:
    return f"{'lag' if len(lags) == 1 else 'lags'} {listed(lags)}"


def identification(chapter: Chapter, result: Comparison) -> None:
    y, period, fit = result.series, result.period, _chosen(result)
    chapter.heading("Identification")
    chapter.add("text", remark("identification", period))
    _correlograms(chapter, "acf_series", "the series", y, period)
    stages = {"The series": y}
    if fit is not None:
        steps, later = _preparation(fit, result)
        chapter.add("list", steps)
        stages |= later
        what, prepared = list(stages.items())[-1]
        if later:
            _correlograms(chapter, "acf_prepared", what.lower(), prepared, period)
        else:
            chapter.add(
                "text", "ARIMA was therefore fitted to the series as it stands."
            )

    rows = {}
    for what, stage in stages.items():
        with chapter.optional(f"The ADF test of {what.lower()}"):
            test = adf(stage)
            rows[what] = {
                "ADF statistic": fixed(test["statistic"], 2),
                "p": p_value(test["p"]),
            }
            rows[what]["Stationary at 5%"] = yes_no(test["p"] < 0.05)
    if rows:
        chapter.table(
            "stationarity", "Augmented Dickey-Fuller tests, as a second opinion", rows
        )
    with chapter.optional("Terasvirta's test"):
        p = terasvirta(y)["p"]
        finding = "a nonlinear link" if p < 0.05 else "no clear nonlinear link"
        chapter.add(
            "text",
            f"Terasvirta's test finds {finding} between one value and the next (p-value {p_value(p)}).",
        )


def _seasonal_differencing(y: pd.Series, period: int, times: int) -> str:
    if not has_room_for_seasonal_terms(len(y), period):
        if times:
            return remark("short_but_seasonal", period)
        return remark("too_short_for_a_season")
    strength = fixed(strength_of(y.to_numpy(), period), 2)
    if times:
        return remark("strong_season", period, strength, STRONG_SEASON)
    return remark("weak_season", strength, STRONG_SEASON)


def _ordinary_differencing(times: int, seasonal_times: int, is_long: bool) -> str:
    how_often = ("none", "once", "twice")[times]
    if seasonal_times and not is_long:
        why = "too_few_for_kpss"
    elif times + seasonal_times == 2:
        why = "kpss_at_the_limit"
    elif times:
        why = "kpss_asked"
    else:
        why = "kpss_did_not_ask"
    return f"Ordinary differencing: {how_often}. {remark(why)}"


def _preparation(
    fit: ArimaFit, result: Comparison
) -> tuple[list[str], dict[str, pd.Series]]:
    """What was done before ARIMA was fitted, and the series after each step."""
    assert isinstance(fit.model, Arima)
    y, period, what = fit.train, result.period, "The series"
    d, seasonal_d = fit.model.order[1], (fit.model.seasonal or (0, 0))[1]
    stages, is_long = {}, has_room_for_seasonal_terms(len(y), period)
    if on_roots := is_on_roots(result.fits["ARIMA"]):
        what = "The square roots"
        stages[what] = y
    steps = [remark("transform", on_roots)]
    if is_constant(y.to_numpy()):
        return [*steps, "Differencing: none, since the values do not vary."], stages
    if period > 1:
        steps.append(_seasonal_differencing(y, period, seasonal_d))
    steps.append(_ordinary_differencing(d, seasonal_d, is_long))

    lags = [period] * seasonal_d + [1] * d
    for lag in lags:
        y = y.diff(lag).dropna()
    if lags:
        stages[f"{what} after differencing at {_lags([str(lag) for lag in lags])}"] = y
    return steps, stages


def _check(fit: ArimaFit, period: int) -> ResidualCheck:
    return fit.check_residuals(sorted({6, 12, 18, 24, max(period, 6)}))


def _candidate(
    model: Arima, fit: ArimaFit | InputError, chosen: Arima, period: int
) -> dict[str, str]:
    if isinstance(fit, InputError):
        return {"Outcome": "could not be fitted"}
    row = {
        name: fixed(value, 2)
        for name, value in {"AICc": fit.aicc, "AIC": fit.aic, "BIC": fit.bic}.items()
    }
    if fit.coefficients.index.drop("mean", errors="ignore").size:
        row["Terms significant"] = yes_no(fit.significant)
    try:
        check = _check(fit, period)
        row |= {
            "White noise": yes_no(check.white_noise),
            "Normal": yes_no(check.normal),
        }
    except InputError:
        pass  # too few residuals to test; the cells show a dash
    if model == chosen:
        return row | {"Outcome": "chosen"}
    return row | {
        "Outcome": "root near 1" if fit.edges(NEAR_UNIT_CIRCLE) else "not better"
    }


def _candidates(chapter: Chapter, y: pd.Series, period: int) -> None:
    chosen, tried = arima_search(y, period)

    def rank(model: Arima) -> tuple[bool, float]:
        fit = tried[model]
        return model != chosen, fit.aicc if isinstance(fit, ArimaFit) else math.inf

    rows = {
        arima_name(m): _candidate(m, tried[m], chosen, period)
        for m in sorted(tried, key=rank)
    }
    columns = [
        "AICc",
        "AIC",
        "BIC",
        "Terms significant",
        "White noise",
        "Normal",
        "Outcome",
    ]
    chapter.add("text", remark("arima_search", len(tried)))
    table = pd.DataFrame(rows, index=columns).T.rename_axis("Model")
    chapter.table("arima_candidates", "The ARIMA models that were tried", table)


def _estimates(chapter: Chapter, fit: ArimaFit, on_roots: bool) -> None:
    rows = {}
    for name, term in fit.coefficients.iterrows():
        kind = str(name).rstrip("0123456789")
        rows[f"{_TERMS[kind]} {str(name)[len(kind) :]}".strip()] = {
            "Estimate": significant(term["estimate"]),
            "Standard error": significant(term["se"]),
            "t": fixed(term["t"], 2),
            "p": p_value(term["p"]),
        }
    if rows:
        chapter.table("arima_coefficients", f"Coefficients of {arima_name(fit)}", rows)
    lines = equation_lines(fit)
    is_multiplied_out = len(lines) > 1
    chapter.add("text", remark("equation", on_roots, is_multiplied_out))
    chapter.add("equation", {"lines": lines, "spoken": fit.equation})
    said = [remark("sums_of_squares", significant(fit.ss), significant(fit.ms), fit.df)]
    if fit.constant:
        said.append(
            remark(
                "mean_and_constant", significant(fit.mean), significant(fit.constant)
            )
        )
    chapter.add("note", " ".join([*said, fit.boundary]).strip())


def _residuals(chapter: Chapter, fit: ArimaFit, period: int) -> None:
    with chapter.optional("The residual checks"):
        check = _check(fit, period)
        chapter.add("text", remark("residuals", check))
        rows = {
            f"Ljung-Box, lag {lag}": {
                "Statistic": fixed(row.Q, 2),
                "DF": fixed(row.df, 0),
                "p": p_value(row.p),
            }
            for lag, row in check.ljung_box.dropna().iterrows()
        }
        statistic, p = check.normality.loc["Kolmogorov-Smirnov"]
        rows["Kolmogorov-Smirnov"] = {"Statistic": fixed(statistic, 3), "p": p_value(p)}
        chapter.table(
            "arima_checks", "Tests of the residuals: a p below 0.05 fails", rows
        )
    _correlograms(chapter, "acf_residuals", "the residuals", fit.residuals, period)


def model(chapter: Chapter, result: Comparison) -> None:
    chapter.heading("The ARIMA model")
    fit = _chosen(result)
    if fit is None:
        chapter.add(
            "text",
            f"No ARIMA model could forecast this series. {result.accuracy.loc['ARIMA', 'note']}",
        )
        return
    _candidates(chapter, fit.train, result.period)
    chapter.add("text", f"The chosen model is {name_of(result.fits['ARIMA'])}.")
    _estimates(chapter, fit, is_on_roots(result.fits["ARIMA"]))
    _residuals(chapter, fit, result.period)
