"""The origins from which `compare` tests its methods."""

import numpy as np
import pytest

from forecastlib.tools.compare.origins import plan_origins


@pytest.mark.parametrize(
    ("length", "horizon", "expected"),
    [(100, 1, range(80, 100)), (300, 1, range(240, 300, 3))],
)
def test_origins_without_a_season(length, horizon, expected):
    assert plan_origins(length, horizon, 1) == expected


@pytest.mark.parametrize("period", [4, 7, 12, 52])
def test_origins_cover_the_season_evenly_at_every_length(period):
    for length in range(max(3 * period, 42), 1500, 13):
        for horizon in (1, 12):
            origins = plan_origins(length, horizon, period)
            counts = np.bincount(np.array(origins) % period, minlength=period)
            assert counts.min() == counts.max() > 0
            assert origins.start >= 0.6 * length
