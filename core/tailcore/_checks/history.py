"""Whether a historic period can be believed beside the gauged years."""

from math import comb

import numpy as np

from tailcore._base.messages import Caution
from tailcore._data.sample import Sample
from tailcore._transforms.history import history_of, years_of_values

# The chance that a sound period has so few floods.
_UNLIKELY = 1e-3


def history_warnings(sample: Sample) -> tuple[Caution, ...]:
    """Warn of a period that lists far fewer floods than the gauge would lead one to expect.

    That is Fisher's exact test. It catches a threshold that is too low, or in another unit.
    """
    years = years_of_values(sample) if sample._origin.historic else None
    if years is None:
        return ()
    gauged, found = sample.values[np.isinf(history_of(sample).thresholds)], []
    for period in sample._origin.historic:
        length = period.last - period.first + 1
        noted = int(np.count_nonzero(sample.values[period.holds(years)] >= period.threshold))
        seen = int(np.count_nonzero(gauged >= period.threshold))
        if _chance_of_so_few(min(noted, length), length, seen, gauged.size) < _UNLIKELY:
            wording = (
                "In {period}, {noted} of {length:,} years are said to have reached {threshold}, "
                "but {seen} of the {gauged} gauged years did. If floods of that size could have "
                "gone unnoted then, the levels are too low; check the threshold and its unit "
                "({setting[historic]})."
            )
            found.append(
                Caution(
                    "history_disagrees",
                    wording,
                    period=period,
                    threshold=period.threshold,
                    noted=noted,
                    length=length,
                    seen=seen,
                    gauged=gauged.size,
                )
            )
    return tuple(found)


def _chance_of_so_few(noted: int, length: int, seen: int, gauged: int) -> float:
    """The hypergeometric chance that at most `noted` of all the floods fall in the period."""
    floods = noted + seen
    ways = sum(comb(length, x) * comb(gauged, floods - x) for x in range(noted + 1))
    return ways / comb(length + gauged, floods)
