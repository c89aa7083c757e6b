"""`fl.compare`, its report, and the command line."""

import csv
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import forecastlib as fl
from forecastlib.course.tables import write_csv
from forecastlib.tools.cli import main

INPUTS = Path(__file__).parents[1] / "inputs"
RAIN = fl.load("indramayu_rainfall")[:72]


def test_every_family_is_scored_and_the_forecast_is_their_combination():
    y = RAIN + 1000  # too far above zero to behave like rain
    result = fl.compare(y, 6)
    assert {
        "ARIMA",
        "Backprop",
        "RBF",
        "Hybrid ARIMA-RBF",
        "ETS",
        "Theta",
        "No change",
    } < set(result.accuracy.index)
    assert result.accuracy.drop(columns="note").notna().all(axis=None)
    models = fl.candidates(y, 12)
    means = [
        models[name].fit(y).forecast(6)["mean"]
        for name in ("Theta", "ETS", "ARIMA", "ARIMA, airline")
    ]
    assert_allclose(result.forecast["mean"], np.mean(means, axis=0))
    assert str(result.forecast.index[0]) == "2002-01"


def test_a_method_far_ahead_is_recommended_alone():
    y = [0.3]
    for _ in range(300):
        y.append(3.9 * y[-1] * (1 - y[-1]))
    result = fl.compare(y[:-1], 1)
    assert result.recommended in ("RBF", "Backprop")
    assert result.forecast["mean"].iloc[0] == pytest.approx(y[-1], abs=0.05)


def test_a_short_series_leaves_methods_unscored_with_the_reason():
    result = fl.compare(RAIN[:14], 3)
    assert re.search(
        "Not scored.*needs at least 12",
        result.accuracy.loc["Seasonal no change", "note"],
    )
    assert np.isfinite(result.forecast).all(axis=None)


def test_zeros_leave_mape_undefined_and_the_forecast_not_negative():
    result = fl.compare(fl.load("banyuwangi_rainfall"), 12)
    assert result.accuracy.filter(like="MAPE").isna().all(axis=None)
    assert any("MAPE is undefined" in note for note in result.notes)
    assert result.forecast["lower"].min() == 0


def test_a_series_that_turns_negative_late_keeps_every_method():
    assert (
        not fl.compare(fl.load("indonesian_inflation")[150:], 3)
        .accuracy["note"]
        .str.contains("Skipped|Not scored")
        .any()
    )


AWKWARD = {
    "constant": ([5.0] * 30, [5, 5]),
    "zeros": ([0.0] * 30, [0, 0]),
    "straight": (np.arange(1.0, 41), [41, 42]),
    "falling through zero": (20 - np.arange(40.0), [-20, -21]),
    "periodic": (
        pd.Series([1.0, 5, 9, 4] * 10, pd.period_range("2000Q1", periods=40, freq="Q")),
        [1, 5],
    ),
    "four values": ([1, 2, 3, 4], [5, 6]),
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.slow
def test_series_without_noise_are_forecast_and_reported(name, tmp_path):
    y, expected = AWKWARD[name]
    result = fl.compare(y, 2)
    assert_allclose(result.forecast["mean"], expected, atol=0.01)
    fl.write_report(result, tmp_path)
    assert result.recommended in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_command_writes_three_files_and_keeps_text_as_text(tmp_path):
    name = "=<script>alert(1)</script> $x^$ hujan ±"
    source = tmp_path / "a&b.csv"
    RAIN.rename(name).to_csv(source, encoding="utf-8")
    assert (
        main(
            [
                "compare",
                str(source),
                "--horizon",
                "3",
                "--out",
                str(tmp_path / "new folder"),
            ]
        )
        == 0
    )
    page = (tmp_path / "new folder/report.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert "y(t) = " in page
    assert set(re.findall(r'(?:src|href)="(.{5})', page)) == {"data:"}
    forecast = pd.read_csv(tmp_path / "new folder/forecast.csv")
    assert list(forecast) == ["date", "mean", "lower", "upper"]
    assert_allclose(forecast.iloc[:, 1:], fl.compare(RAIN, 3).forecast)
    assert (
        "Combination"
        in pd.read_csv(tmp_path / "new folder/accuracy.csv")["method"].tolist()
    )


def test_formulas_stay_text_in_a_csv(tmp_path):
    write_csv(
        pd.DataFrame({"=name": ["=1+1", "@x", "-0.5", "plain"]}), tmp_path / "table.csv"
    )
    rows = list(
        csv.reader((tmp_path / "table.csv").read_text(encoding="utf-8").splitlines())
    )
    assert rows == [["'=name"], ["'=1+1"], ["'@x"], ["-0.5"], ["plain"]]


def test_the_input_is_never_overwritten(tmp_path, capsys):
    RAIN.to_csv(source := tmp_path / "forecast.csv")
    before = source.read_bytes()
    assert main(["compare", str(source), "--horizon", "3", "--out", str(tmp_path)]) == 1
    assert source.read_bytes() == before
    assert "overwrite" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            ["compare", str(INPUTS / "missing_month.csv"), "--horizon", "2"],
            "2018-03.*--fill",
        ),
        (
            ["compare", str(INPUTS / "day_first_monthly.csv"), "--horizon", "0"],
            "horizon must be",
        ),
        (
            [
                "compare",
                str(INPUTS / "day_first_monthly.csv"),
                "--horizon",
                "2",
                "--level",
                "0.95",
            ],
            "percentage",
        ),
        (["compare", "absent.csv", "--horizon", "2"], "absent.csv"),
        (["reproduce", "silver"], "Choose from"),
        (["reproduce", "rainfall"], "does not pick one"),
        (["reproduce", "--quick"], "--out"),
        (["reproduce", "2", "--set", "colour=1", "--out", "x"], "no parameter colour"),
    ],
)
def test_a_mistake_gets_one_line_and_writes_nothing(
    arguments, message, capsys, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    assert main(arguments) == 1
    assert re.match(
        f"forecastlib: .*{message}", capsys.readouterr().err.splitlines()[-1]
    )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "code", "text"),
    [
        (["--version"], 0, fl.__version__),
        (["--help"], 0, "compare"),
        (["compare"], 2, "--horizon"),
    ],
)
def test_help_version_and_usage(arguments, code, text, capsys):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == code
    assert text in "".join(capsys.readouterr())


def test_a_weekly_series_of_small_numbers_is_reported_legibly(tmp_path):
    y = pd.Series(
        1e-6 * (1 + np.arange(12) % 5),
        pd.period_range("2024-01-05", periods=12, freq="W-FRI"),
    )
    result = fl.compare(y, 1)
    fl.write_report(result, tmp_path)
    assert pd.read_csv(tmp_path / "forecast.csv")["date"].tolist() == ["2024-03-29"]
    assert f"{result.forecast['mean'].iloc[0]:.8f}"[:-1] in (
        tmp_path / "report.html"
    ).read_text(encoding="utf-8")


def test_on_a_random_walk_the_network_stands_beside_no_change():
    accuracy = fl.compare(
        100 + np.random.default_rng(0).normal(size=300).cumsum(), 1
    ).accuracy["MASE, 1 step"]
    assert accuracy["Backprop"] == pytest.approx(accuracy["No change"], rel=0.15)
