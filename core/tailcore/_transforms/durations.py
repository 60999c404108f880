"""Means and totals over several days."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.errors import InputError
from tailcore._base.numbers import days_text
from tailcore._base.options import checked_positive
from tailcore._data.sample import FEWEST_VALUES, Sample
from tailcore._transforms.record import DAY, record_of

# The share of a duration by which its readings may be late or early, and never a whole step.
_LEEWAY = 0.45


def over_duration(x: ArrayLike | Sample, days: float, *, total: bool = False) -> Sample:
    """The running mean of a dated series, or its running total.

    Parameters
    ----------
    x : Sample or pandas.Series
        The series, with its dates.
    days : float
        The duration, a whole number of the series' steps.
    total : bool
        Sum the values, as for rain, instead of averaging them, as for flows.

    Returns
    -------
    Sample
        A value for each complete duration, dated by its last reading.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> rain = tailcore.Sample([0, 4, 9, 0, 1], np.datetime64("2020-01-01") + np.arange(5))
    >>> tailcore.over_duration(rain, 2, total=True).values.tolist()
    [4.0, 13.0, 9.0, 1.0]
    """
    record, days = record_of(x, "durations"), checked_positive("The duration", days)
    record.require_small_values("durations")
    record.require_no_history("durations")
    step, times = record.step, record.times
    is_off = np.abs(np.diff(times) - step) > _LEEWAY * step
    if 2 * np.count_nonzero(is_off) > is_off.size:
        raise InputError(
            "A duration needs readings at a regular step, and these dates are uneven or repeated; "
            "give one value for each day, or keep the rows of one series."
        )
    width = round(days * DAY / step)
    if width < 1 or abs(width * step - days * DAY) > 0.05 * step:
        raise InputError(
            f"A duration of {days_text(days)} is no whole number of this series' steps of "
            f"{days_text(step / DAY)}; choose a multiple of that."
        )
    if record.censored is not None:
        raise InputError("Censored values cannot be added up over a duration; leave one out.")
    broken = np.append(0, np.cumsum(is_off))
    ends = np.arange(min(width - 1, times.size), times.size)
    whole = broken[ends] == broken[: ends.size]
    if np.count_nonzero(whole) < FEWEST_VALUES:
        raise InputError(
            f"The series has too few unbroken stretches of {days_text(days)}; choose a shorter "
            "duration, or fill in the missing dates."
        )
    # Unlike differences of a running sum, this keeps zeros and ties exact.
    sums = np.convolve(record.values, np.ones(width), "valid")[whole]
    note = f"Each value is the {'total' if total else 'mean'} over {days_text(days)}."
    if lost := whole.size - sums.size:
        note += f" Those with a reading missing are left out: {lost:,}."
    # The dates that are left give the time observed, and the events are to be decided anew.
    origin = replace(record.source._origin, is_settled=False, time=None)
    return record.sample_of(ends[whole], origin, [note], values=sums if total else sums / width)
