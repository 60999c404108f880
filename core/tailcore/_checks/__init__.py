"""Reasons to doubt a fit, in plain words.

The window refits at every k while it is dragged, so whatever depends only on the sample is
computed once, with `Ordered.remember`. `Sample._series` has the values in their original order.
"""

import math

from tailcore._estimators.base import Estimator
from tailcore._intervals import Estimate
from tailcore._sample import Sample


def sample_extremal_index(sample: Sample) -> float:
    """NaN where it is not estimated."""
    return math.nan


def fit_warnings(
    sample: Sample, method: type[Estimator] | None, k: int, gamma: Estimate
) -> tuple[str, ...]:
    """`method` is None for auto."""
    if gamma.value <= 0:
        return ("The tail does not look heavy, since γ is not above 0; use port_ml.",)
    return ()
