"""How a return level moves with the peaks' threshold and run length."""

from contextlib import suppress

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.cancelling import checkpoint
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band
from tailcore._data.sample import Sample
from tailcore._fit import fit
from tailcore._transforms.peaks import peaks

_THRESHOLDS = 14
_FEWEST_PEAKS = 15
_RUN_LENGTHS = (1.0, 3.0, 7.0, 14.0, 30.0, 60.0, 120.0)


def trial_thresholds(series: Sample, found: Sample, threshold: float) -> Floats:
    """From three times as many exceedances as at this one, up to where few peaks are left."""
    descending = series._ordered.values
    lowest = descending[min(3 * int(np.sum(descending > threshold)), series.n // 2)]
    highest = found._ordered.values[min(_FEWEST_PEAKS, found.n - 1)]
    return np.unique(np.append(np.linspace(lowest, highest, _THRESHOLDS), threshold))


def trial_run_lengths(run_length: float) -> list[float]:
    """That one first, then the three usual ones that lie nearest without being much the same."""
    apart = {each: abs(np.log(each / run_length)) for each in _RUN_LENGTHS}
    others = sorted((each for each in apart if apart[each] > 0.3), key=apart.__getitem__)
    return [run_length, *sorted(others[:3])]


def levels_by_threshold(
    series: Sample, thresholds: Floats, run_length: float, years: float, confidence: float
) -> Band:
    """By the generalized Pareto fit to all the peaks; NaN where there are too few."""
    band = np.full((3, thresholds.size), np.nan)
    for column, threshold in enumerate(thresholds.tolist()):
        checkpoint()
        with suppress(InputError):
            found = peaks(series, threshold, run_length)
            level = fit(found, "gpd", confidence=confidence).return_level(years)
            band[:, column] = level.value, level.low, level.high
    return Band(*band)
