"""A series' dates: what follows them, and which are refused."""

import numpy as np
import pandas as pd
import pytest

import forecastlib as fl
from forecastlib.errors import Caution

RAIN = fl.load("indramayu_rainfall")[:96]
MONTHS = pd.date_range("2018", periods=36, freq="MS")
WEEKDAYS = pd.bdate_range("2021", periods=90)


@pytest.mark.parametrize("frequency", ["MS", "ME"])
def test_the_first_forecast_after_march_is_april(frequency):
    y = pd.Series([1.0, 2, 3], pd.date_range("2020-01-01", periods=3, freq=frequency))
    assert fl.Naive().fit(y).forecast(2).index.tolist() == [
        pd.Period("2020-04"),
        pd.Period("2020-05"),
    ]


def test_trading_days_skip_the_weekend():
    forecast = fl.Naive().fit(fl.load("gold_price")).forecast(2)
    assert forecast.index.astype(str).tolist() == ["2022-07-01", "2022-07-04"]


@pytest.mark.parametrize(
    ("y", "message"),
    [
        (RAIN.drop(RAIN.index[14]), "no value for 1997-03"),
        (RAIN.drop(RAIN.index[14]).to_timestamp(), "no value for 1997-03"),
        (pd.Series([1, np.nan, 3, 4]).dropna(), "no value for 1"),
        (
            pd.Series(1.0, pd.period_range("2020-01-01", periods=30).delete(8)),
            "no value for 2020-01-09",
        ),
        (RAIN[::-1], "out of order"),
        ([], "empty"),
        (["a", "b"], "one row of numbers"),
    ],
)
def test_a_gap_is_never_closed_silently(y, message):
    with pytest.raises(fl.InputError, match=message):
        fl.Naive().fit(y)


def dated(dates):
    return pd.Series(np.arange(len(dates), dtype=float), dates)


@pytest.mark.parametrize(
    "route", [fl.Naive().fit, fl.read_series], ids=["fit", "read_series"]
)
@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        (
            pd.to_datetime(MONTHS.strftime("%d/%m/%Y"), format="%m/%d/%Y"),
            "swapped.*2018-01-02 .*stands for 2018-02-01",
        ),
        (
            pd.to_datetime(
                pd.date_range("2020", periods=90).strftime("%d/%m/%Y"), format="mixed"
            ),
            "swapped",
        ),
        (
            pd.to_datetime(
                [f"2020-{m}-{day}" for m in range(1, 7) for day in (1, 11, 21)]
            ),
            "usually 10 days apart",
        ),
        (pd.date_range("2010", periods=20, freq="2MS"), "usually 61 days apart"),
        (pd.date_range("2010", periods=20, freq="6MS"), r"usually 18\d days apart"),
        (WEEKDAYS.append(pd.to_datetime(["2031-05-07"])), "ost days are absent"),
    ],
)
def test_doubtful_dates_are_refused_for_one_reason_by_either_route(route, dates, cause):
    with pytest.raises(fl.InputError, match=cause):
        route(dated(dates))


def test_the_advice_for_swapped_dates_works():
    y = dated(pd.to_datetime(MONTHS.strftime("%d/%m/%Y"), format="%m/%d/%Y"))
    assert fl.read_series(y, dates="day-first", quiet=True).index.equals(
        MONTHS.to_period()
    )


def test_a_long_closure_gets_one_notice_by_either_route(capsys):
    y = dated(WEEKDAYS.delete(range(20, 30)))
    with pytest.warns(Caution, match="Closed for a week") as caught:
        fl.Naive().fit(y)
    fl.read_series(y)
    assert str(caught[0].message) in capsys.readouterr().out


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        (pd.period_range("2010-01", periods=9, freq="6M"), "6 apart.*period="),
        (pd.period_range("2010-01", periods=9, freq="2M"), "2 apart"),
        (pd.period_range("2010-01-01", periods=9, freq="10D"), "10 apart"),
        (range(1980, 2025, 5), "5 apart"),
        (["Januari 2020", "Februari 2020", "Maret 2020"], "read_series"),
    ],
)
def test_complete_series_are_not_said_to_have_gaps(labels, cause):
    with pytest.raises(fl.InputError, match=cause):
        fl.Naive().fit(dated(labels))


@pytest.mark.parametrize("kind", [int, str])
def test_labels_such_as_202001_are_months(kind):
    assert (
        str(
            fl.Naive()
            .fit(dated(MONTHS.strftime("%Y%m").astype(kind)))
            .forecast(1)
            .index[0]
        )
        == "2021-01"
    )
