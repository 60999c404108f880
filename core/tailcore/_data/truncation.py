"""Claims that were each recorded only from a threshold of their own.

Lynden-Bell's estimate ("A method of allowing for known observational selection in small samples
applied to 3CR quasars") is Kaplan and Meier's, but a claim is at risk only from its threshold up.
"""

from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.messages import Caution

# The claims must be complete above a threshold that at least so many reach.
_FEWEST_COMPLETE = 10
# A lowest threshold that so few claims have says nothing of the range that it alone covers.
_FEWEST_AT_RISK = 5


def count_at_risk(descending: Floats, thresholds: Floats) -> Ints:
    """At each value: those at least as large, less the ascending thresholds that lie above it."""
    higher = thresholds.size - np.searchsorted(thresholds, descending, side="right")
    return np.arange(1, descending.size + 1) - higher


class Usable(NamedTuple):
    thresholds: Floats
    kept: Bools
    warnings: tuple[Caution, ...]


def usable(values: Floats, thresholds: Floats) -> Usable:
    """Mend the two ends, where too few claims are at risk for the estimate to hold.

    One mending can call for another. None is left to do, so that a Sample made again is the same.
    """
    kept = np.ones(values.size, np.bool_)
    warnings: dict[str, Caution] = {}
    while True:
        found = _mended_once(np.where(kept, values, np.nan), thresholds)
        warnings = {each.code: each for each in found.warnings} | warnings
        if found.kept.all() and np.array_equal(found.thresholds, thresholds, equal_nan=True):
            return Usable(thresholds, kept, tuple(warnings.values()))
        thresholds, kept = found.thresholds, kept & found.kept


def _mended_once(values: Floats, thresholds: Floats) -> Usable:
    is_known, warnings = ~np.isnan(values), []
    descending = np.sort(values[is_known])[::-1]
    if not descending.size:
        return Usable(thresholds, np.ones(values.size, np.bool_), ())
    highest = float(descending[min(_FEWEST_COMPLETE - 1, descending.size // 2)])
    if count := np.count_nonzero(is_known & (thresholds > highest)):
        wording = (
            "Few claims reach the highest thresholds, so the {count} above {highest} are taken as "
            "that amount. The number a year rests on few claims there, and may be off by a tenth."
        )
        warnings.append(Caution("high_thresholds", wording, count=count, highest=highest))
    thresholds = np.minimum(thresholds, highest)

    at_risk = count_at_risk(descending, np.sort(thresholds[is_known]))
    ranks = np.arange(1, descending.size + 1)
    is_lowest = ranks > descending.size - _FEWEST_AT_RISK
    is_cut_off = (at_risk < ranks) & ((at_risk == 1) | (is_lowest & (at_risk < _FEWEST_AT_RISK)))
    floor = descending[is_cut_off].max(initial=-np.inf)
    kept = ~(values <= floor)
    if np.count_nonzero(~kept) >= _FEWEST_AT_RISK:
        wording = (
            "The {count:,} claims up to {floor} are left out, because next to none with such low "
            "thresholds is larger, and nothing links them to the rest."
        )
        warnings.append(Caution("low_thresholds", wording, count=np.sum(~kept), floor=float(floor)))
    elif not kept.all():
        # So few can stay, with the claims of the next threshold at risk beside them.
        next_threshold = thresholds[is_known & (thresholds > floor)].min()
        thresholds, kept[:] = np.where(thresholds <= next_threshold, -np.inf, thresholds), True
    return Usable(thresholds, kept, tuple(warnings))
