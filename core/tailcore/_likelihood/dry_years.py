"""Years without flow or loss are a share apart: on such a tie the likelihood has no bound."""

import math
from dataclasses import replace

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import critical_value
from tailcore._likelihood.tails import CHANCES
from tailcore._tails.frequency_curves import TabledCurve, gumbel_variate

_FEWEST_DRY, _DRY_SHARE = 3, 0.2


def dry_years(values: Floats) -> int:
    """How many years stay at a floor, as those without flow or loss do at 0.

    A floor is a tie at the least value that is too large to come from rounding. Where it lies does
    not matter, so neither does the datum.
    """
    at_floor, *others = np.unique(values, return_counts=True)[1].tolist()
    stands_out = at_floor > max(others, default=0) or at_floor >= _DRY_SHARE * values.size
    return at_floor if at_floor >= _FEWEST_DRY and stands_out else 0


def with_dry_years(
    wet_curve: TabledCurve, floor: float, dry: int, wet: int, confidence: float
) -> TabledCurve:
    """The curve of all the years: the floor, and from the wet years' share on, their curve."""
    moved_centre = (wet_curve.centre - floor) / wet_curve.spread
    above_floor = np.arcsinh(np.sinh(wet_curve.heights) + moved_centre).clip(0)
    wet_share = wet / (wet + dry)
    variates = np.unique(gumbel_variate(CHANCES[:-3] * wet_share))
    # A few more variates below the wet years' first let the curve lie flat on the floor.
    variates = np.append(variates[0] - np.array([4, 3, 0.5, 0.25, 0.01]), variates)

    def among_all_years(heights: Floats, share: float) -> Floats:
        return np.interp(variates, gumbel_variate(CHANCES * share), heights, left=0)

    value, *limits = (among_all_years(row, wet_share) for row in above_floor)
    # The share has an error of its own, in its log odds, which is independent of the curve's.
    odds_error = critical_value(confidence) * math.sqrt(1 / dry + 1 / wet)
    for side, sign in enumerate((-1, 1)):
        share_at_limit = 1 / (1 + dry / wet * math.exp(-sign * odds_error))
        of_share = among_all_years(above_floor[0], share_at_limit) - value
        limits[side] = np.maximum(value + sign * np.hypot(limits[side] - value, of_share), 0)
    return replace(wet_curve, centre=floor, variates=variates, heights=np.array([value, *limits]))
