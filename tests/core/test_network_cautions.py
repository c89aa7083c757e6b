"""A useless network gets one caution, whose advice works. A sound one gets none."""

from dataclasses import replace

import numpy as np
import pytest

import forecastlib as fl
from forecastlib.errors import Caution, collecting_cautions

RAIN = fl.load("indramayu_rainfall").to_numpy()
RANDOM = np.random.default_rng(0)
LINE = np.arange(1.0, 61)
TREND = 10 + LINE + RANDOM.normal(scale=0.5, size=60)
NOISE = 32 + 3 * RANDOM.normal(size=100)
UNSCALED = fl.Backprop(3, output="linear", scale=None, rate=0.01, epochs=300)
RELU = fl.Backprop(1, 1, "relu", "linear", rate=0.01, epochs=200)
WRAPPERS = {
    "alone": lambda network: network,
    "hybrid": lambda network: fl.Hybrid(fl.SeasonalMean(1), network),
    "transformed": lambda network: fl.Transformed(network, fl.ZScore()),
}
SPIKE = np.round(30 + 5 * np.random.default_rng(3).normal(size=60))


def tried(model, y, cut):
    """The cautions of one-step and final forecasts, and the one-step RMSE."""
    fit = model.fit(y[:cut])
    with collecting_cautions() as cautions:
        error = fl.rmse(y[cut:], fit.one_step(y).iloc[cut:])
        fit.forecast(3, after=y)
    return cautions, error


@pytest.mark.parametrize("wrap", WRAPPERS.values(), ids=WRAPPERS)
@pytest.mark.parametrize(
    ("network", "y", "cut", "advice", "change"),
    [
        (fl.Backprop(lags=1), TREND, 20, "difference=1", {"difference": 1}),
        (fl.Backprop(lags=1), TREND[::-1], 20, "difference=1", {"difference": 1}),
        (fl.Rbf(1, 2, spread=0.5), TREND, 20, "difference=1", {"difference": 1}),
        (
            fl.Rbf(12, 5, spread=0.02),
            RAIN,
            180,
            "a larger spread, such as 1.",
            {"spread": 1},
        ),
        (
            fl.Rbf(12, 5, spread=1e9),
            RAIN,
            180,
            "a smaller spread, such as 1.",
            {"spread": 1},
        ),
        (fl.Rbf(1, 2), np.tile([0.0, 0, 1, 1], 20), 61, "more lags", {"lags": 2}),
    ],
)
def test_following_the_advice_ends_the_caution_and_lowers_the_error(
    wrap, network, y, cut, advice, change
):
    cautions, error = tried(wrap(network), y, cut)
    # One for each call.
    assert len(cautions) == 2 and all(advice in caution for caution in cautions)
    cautions, new_error = tried(wrap(replace(network, **change)), y, cut)
    assert cautions == [] and new_error < error


def test_a_straight_line_is_not_sent_to_differences_which_would_be_refused():
    cautions, _ = tried(fl.Backprop(lags=1), LINE, 20)
    assert "fl.Drift()" in cautions[0] and "difference" not in cautions[0]
    assert tried(fl.Drift(), LINE, 20) == ([], 0)


@pytest.mark.parametrize("y", [NOISE, RAIN, fl.load("indonesian_inflation").to_numpy()])
def test_an_unscaled_network_that_is_stuck_is_dead_until_it_is_scaled(y):
    cut = len(y) - 24
    assert UNSCALED.fit(y[:cut]).status == "dead"
    assert "scale=(0.1, 0.9)" in tried(UNSCALED, y, cut)[0][0]
    assert tried(replace(UNSCALED, scale=(0.1, 0.9)), y, cut)[0] == []


def test_a_dead_relu_network_is_cured_by_tanh():
    dead = next(
        model for model in RELU.with_seeds(20) if model.fit(RAIN[:180]).status == "dead"
    )
    assert 'activation="tanh"' in tried(dead, RAIN, 180)[0][0]
    assert tried(replace(dead, activation="tanh"), RAIN, 180)[0] == []


@pytest.mark.parametrize(
    "network", fl.Rbf([1, 12]).variants(neurons=[1, 4, 8], spread=[0.25, 1])
)
def test_one_record_month_is_no_reason_for_a_caution(network):
    y = RAIN.copy()
    y[220] = 1.4 * RAIN[:192].max()
    assert tried(network, y, 192)[0] == []


def test_a_model_that_follows_a_trend_out_of_its_range_has_no_caution():
    model = fl.regression_like(fl.Rbf(2))
    assert tried(model, TREND, 20)[0] == []
    model.fit(TREND[:20]).forecast(60)  # a warning would fail the test


SPIKE[50] = 60


def test_a_thesiss_rbf_keeps_its_numbers_and_warns_at_the_users_line():
    fit = fl.Rbf(1, 3).fit(SPIKE[:48])
    fit.one_step(SPIKE[:50]), fit.forecast(3)
    for call in (
        lambda: fit.one_step(SPIKE),
        lambda: fit.forecast(1, after=SPIKE[:51])["mean"],
    ):
        with pytest.warns(Caution, match="Try fewer neurons") as caught:
            assert call().abs().max() > 100
        assert caught[0].filename == __file__


def test_any_network_that_runs_away_warns_and_a_sweep_says_so_once():
    doubling = 2.0 ** np.arange(12)
    with pytest.warns(Caution, match="far outside"):
        fl.regression_like(fl.Rbf(1)).fit(doubling).forecast(3)
    with pytest.warns(
        Caution, match="1 of 2 runs gave a caution. The first: RBF 1-3-1"
    ) as caught:
        fl.rolling(
            {"RBF": fl.Rbf(1, 3), "No change": fl.Naive()},
            SPIKE,
            48,
            refit=12,
            workers=1,
        )
    assert len(caught) == 1
