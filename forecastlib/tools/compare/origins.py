"""Step 2: where the back-test's origins lie.

A plan is a range: how many values are known at each origin.
"""

import math

from forecastlib.evaluation.significance import fewest_origins

USUAL_ORIGINS = 24
MOST_ORIGINS = 48
MOST_HELD_BACK = 0.4  # as a share of the series
# An origin for each week of the year is affordable, but not one for each day.
LONGEST_EVEN_SEASON = 52


def plan_origins(length: int, horizon: int, period: int) -> range:
    """How many values are known at each origin.

    Where 40% of the series allows it, the one-step forecasts fall on every part of
    the season equally often, and there are enough origins to test the further steps
    too.
    """
    wanted = max(horizon + 11, length // 5)  # how many values to hold back
    wanted = min(wanted, length // 3)
    # A stride that shares a factor with the season would return to the same few
    # months, or the same weekday.
    strides = [stride for stride in range(1, length) if math.gcd(stride, period) == 1]

    even = _even_plans(length, period, strides)
    plans = [plan for plan in even if len(plan) >= min(wanted, USUAL_ORIGINS)]
    if not plans:
        plans = [plan for plan in even if len(plan) >= min(wanted, 12)]
    if not plans:
        plans = _uneven_plans(length, wanted, strides)

    def shortcomings(plan: range) -> tuple[bool, bool, bool, int]:
        """What counts against a plan, the gravest first."""
        too_few = _too_few_for_further_steps(plan, length, horizon)
        too_many = len(plan) > 36
        stops_short = plan.stop < length
        held_back = length - plan.start
        return too_few, too_many, stops_short, abs(held_back - wanted)

    return min(plans, key=shortcomings)


def _even_plans(length: int, period: int, strides: list[int]) -> list[range]:
    """Every affordable plan with whole seasons of origins, the most origins first."""
    if period == 1 or period > LONGEST_EVEN_SEASON:
        return []
    strides_and_ends = [(stride, length) for stride in strides]
    # The last value has no second step after it, so a plan that stops one short has
    # one more origin for those.
    strides_and_ends.append((1, length - 1))

    plans = []
    counts = range(period, max(MOST_ORIGINS, period) + 1, period)
    for count in reversed(counts):
        for stride, end in strides_and_ends:
            first = end - count * stride
            if length - first <= MOST_HELD_BACK * length:
                plans.append(range(first, end, stride))
    return plans


def _uneven_plans(length: int, wanted: int, strides: list[int]) -> list[range]:
    """A plan for each number of values that may be held back, from `wanted` up.

    Each has the shortest stride that needs no more than the usual number of origins.
    """
    most = max(int(MOST_HELD_BACK * length), wanted)
    plans = []
    for held_back in range(wanted, most + 1):
        for stride in strides:
            if stride * USUAL_ORIGINS >= held_back:
                plans.append(range(length - held_back, length, stride))
                break
    return plans


def _too_few_for_further_steps(plan: range, length: int, horizon: int) -> bool:
    """Whether the plan has too few origins to test the steps after the first."""
    if horizon == 1:
        return False
    usable = len(plan)
    if plan[-1] == length - 1:  # only one value follows the last origin
        usable -= 1
    overlap = math.ceil(horizon / plan.step)
    return usable < fewest_origins(overlap)
