"""The level that is exceeded once in so many years, and the chance of that in a design life."""

import math

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.cautions import Caution
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band, Estimate, only_estimate, undefined
from tailcore._base.options import checked_positive
from tailcore._floods.counting import Counted
from tailcore._tails.risk import Risk

_FAR_BELOW = Caution(
    "far_beyond",
    "This period is over ten times the length of the record; treat its level as a rough guide, "
    "and read the whole interval.",
)


def counting(risk: Risk) -> Risk:
    """The fit that return levels are read from: that of the peaks, if there is one."""
    counted: Risk = risk if risk.events is None else risk.events._risk
    return counted


def counted_by(risk: Risk) -> Counted:
    source = counting(risk)
    return Counted(source.sample, source.k)


def return_level(risk: Risk, years: float, per_year: float | None = None) -> Estimate:
    """A given `per_year` counts the fit's own values, clustered or not."""
    source = counting(risk) if per_year is None else risk
    rate = source.sample.per_year if per_year is None else per_year
    if rate is None:
        raise InputError(
            "A return level needs the number of observations a year, which no dates give here; "
            "give per_year."
        )
    count = checked_positive("The return period", years) * checked_positive("per_year", rate)
    if count <= 1 and source.sample._origin.kind == "peaks":
        return undefined(
            f"Events come only once in {1 / rate:.3g} years, so no level is exceeded this often; "
            "choose a longer period or a lower threshold."
        )
    if not 1 < count < math.inf:
        raise InputError(
            f"A return period must span more than one observation, and this one spans "
            f"{count:g}; choose another period."
        )
    if source.sample._origin.kind == "annual-minima":
        far = _FAR_BELOW if source.far_note(1 / count) else ""
        return only_estimate(source.quantiles(np.array([1 - 1 / count])), far)
    return source.quantile(1 / count)


@quietly
def return_levels(risk: Risk, years: Floats, per_year: float | None = None) -> Band:
    """For a plot: NaN where the period is too short."""
    source = counting(risk) if per_year is None else risk
    p = 1 / (years * (per_year or source.sample.per_year or math.nan))
    band, valid = Band(*np.full((3, p.size), np.nan)), p < 1
    low = source.sample._origin.kind == "annual-minima"
    for target, part in zip(band, source.quantiles(1 - p[valid] if low else p[valid]), strict=True):
        target[valid] = part
    return band


@quietly
def events_a_year(risk: Risk, chance: float) -> float:
    """Of those above the level that one value exceeds with that chance.

    NaN below the peaks' threshold, where they were not counted.
    """
    level, peaks = risk.quantiles(np.array([chance])).value.item(), counting(risk)
    if not level >= counted_by(risk).to_dict()["threshold"]:
        return math.nan
    return peaks.exceedance(level).value * (peaks.sample.per_year or math.nan)


def chance_in_life(counted: Counted, years: float, life: float) -> float:
    """Of at least one event beyond the level of that return period."""
    years, life = (
        checked_positive("The return period", years),
        checked_positive("The design life", life),
    )
    if counted.is_annual:
        return 1 - math.pow(max(1 - 1 / years, 0), life)
    return -math.expm1(-life / years)
