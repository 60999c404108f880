"""The point from which sizes are measured, and which of them are censored."""

import math
from typing import NamedTuple

import numpy as np

from tailcore._auto.slopes import Slopes, measure_slopes
from tailcore._base.arrays import Floats
from tailcore._base.errors import InputError
from tailcore._data.centre import centre_two_sided
from tailcore._data.ordered import Ordered
from tailcore._data.ties import capped_count

FEWEST = 8
# In standard errors of the share of negative values.
_SIGNIFICANT = 3
# Closer than this share of the largest, values differ only by a computer's rounding.
_SAME = 1e-13


class Sizes(NamedTuple):
    """The values above `centre`, less the centre, in descending order.

    Where zero is a `barrier` that negative values never reach, they are ln(centre / value).
    `cap` is a tie at the top that looks like a limit, or infinity. `thresholds` are those of the
    truncated values, as sizes too.
    """

    centre: float
    exact: Floats
    censored: Floats | None
    cap: float
    barrier: bool = False
    thresholds: Floats | None = None

    def slopes(self) -> Slopes:
        return measure_slopes(self.exact[None], self.censored, self.thresholds)


def candidate_sizes(sample: Ordered) -> list[Sizes]:
    """The ways to measure this sample, for the evidence to choose from.

    Sizes are always measured from a centre. Values that are all negative may also be measured as a
    log ratio, which keeps them below a barrier at zero.
    """
    values, centre = sample.values, _centre(sample)
    count = sample.n - int(np.searchsorted(values[::-1], centre, side="right"))
    above, cap = values[:count], math.inf
    sizes = above - centre if centre else above
    censored = None if sample.censored is None else sample.censored[:count]
    if (capped := capped_count(sample)) and (censored is None or not censored[0]):
        at_cap = np.arange(count) < capped
        with_cap = at_cap if censored is None else censored | at_cap
        if _enough(sizes[~with_cap]):
            censored, cap = with_cap, float(values[0])
    if not _enough(sizes if censored is None else sizes[~censored]):
        raise _too_few(sample, centre, count if censored is None else int(np.sum(~censored)))

    if sample.thresholds is not None:
        assert censored is not None
        thresholds = sample.thresholds[sample.thresholds > centre][::-1] - centre
        return [Sizes(centre, sizes[~censored], sizes[censored], cap, thresholds=thresholds)]

    def reading(sizes: Floats, barrier: bool) -> Sizes:
        if censored is None:
            return Sizes(centre, sizes, None, cap, barrier)
        return Sizes(centre, sizes[~censored], sizes[censored], cap, barrier)

    found = [reading(sizes, False)]
    if values[0] < 0:
        found.append(reading(np.log1p((centre - above) / above), True))
    return [each for each in found if _enough(each.exact)]


def _centre(sample: Ordered) -> float:
    """Zero, unless that is arbitrary, or leaves too little above it."""
    values, n = sample.values, sample.n
    negative = int(np.searchsorted(values[::-1], 0))
    if not negative:
        return 0.0
    if negative <= (n + _SIGNIFICANT * math.sqrt(n)) / 2 and sample.m >= FEWEST:
        return centre_two_sided(sample, FEWEST)[0]
    # A small or heavily tied sample needs more than its upper half.
    median = values[n // 2]
    return float(median if _enough(values[values > median] - median) else values[-1])


def _enough(descending: Floats) -> bool:
    if descending.size < FEWEST:
        return False
    return bool(descending[0] - descending[-1] > _SAME * abs(descending[0]))


def _too_few(sample: Ordered, centre: float, count: int) -> InputError:
    kind = "positive values" if centre == 0 else "values above the smallest"
    kind = kind if sample.censored is None else f"uncensored {kind}"
    if count >= FEWEST:
        return InputError(
            f"The {kind} are all equal, so they have no tail; check the column, or analyse the "
            "other tail."
        )
    return InputError(
        f"There are too few {kind} for an automatic answer ({count} of {sample.n}, where "
        f"{FEWEST} are needed); add data, or analyse the other tail."
    )
