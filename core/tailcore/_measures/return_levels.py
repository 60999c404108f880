"""The level that is exceeded once in so many years, and the chance of that in a design life."""

import math

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band, Estimate, only_estimate, undefined
from tailcore._base.messages import Caution, Message
from tailcore._base.options import checked_positive
from tailcore._data.kinds import SampleKind
from tailcore._data.sample import kind_of
from tailcore._tails.risk import Risk

_FAR_BELOW = Caution(
    "far_beyond",
    "This period is over ten times the length of the record; treat its level as a rough guide, "
    "and read the whole interval.",
)


def return_level(risk: Risk, years: float, per_year: float | None = None) -> Estimate:
    """`per_year` takes the place of the rate that the sample's dates give."""
    kind, rate = kind_of(risk.sample), risk.sample.per_year if per_year is None else per_year
    if rate is None:
        raise InputError(
            Message(
                "A return level needs the number of observations a year, which no dates give "
                "here; give {setting[per_year]}."
            )
        )
    rate_name = Message("{setting[per_year]}")
    count = checked_positive("The return period", years) * checked_positive(rate_name, rate)
    if count <= 1 and kind.has_threshold:
        return undefined(
            f"Events come only once in {1 / rate:.3g} years, so no level is exceeded this often; "
            "choose a longer period or a lower threshold."
        )
    if not 1 < count < math.inf:
        raise InputError(
            f"A return period must span more than one observation, and this one spans "
            f"{count:g}; choose another period."
        )
    if kind.is_low:
        far = _FAR_BELOW if risk.far_note(1 / count) else ""
        return only_estimate(risk.quantiles(np.array([1 - 1 / count])), far)
    level = risk.quantile(1 / count)
    if per_year is not None or not risk.count_error or math.isnan(level.value):
        return level
    band = Band(*np.array([[level.value], [level.low], [level.high]]))
    return only_estimate(_with_count_error(risk, np.array([1 / count]), band), level.note)


def _with_count_error(risk: Risk, p: Floats, band: Band) -> Band:
    """Add, in quadrature, how far the level moves with the number a year at each of its limits."""
    fewer, more = (risk.quantiles(np.minimum(p / x, 1)).value for x in risk.count_factors)
    value, low, high = band
    # Downwards the moves combine as ratios, if they can, so that a positive limit stays so.
    by_ratio = value * np.exp(-np.hypot(np.log(low / value), np.log(fewer / value)))
    lowest = np.where(
        np.minimum(low, fewer) > 0, by_ratio, value - np.hypot(low - value, fewer - value)
    )
    return Band(value, np.minimum(lowest, low), value + np.hypot(high - value, more - value))


@quietly
def return_level_curve(risk: Risk, years: Floats, per_year: float | None = None) -> Band:
    """For a plot: NaN where the period is too short."""
    p = 1 / (years * (per_year or risk.sample.per_year or math.nan))
    band, valid = Band(*np.full((3, p.size), np.nan)), p < 1
    chances = 1 - p[valid] if kind_of(risk.sample).is_low else p[valid]
    for target, part in zip(band, risk.quantiles(chances), strict=True):
        target[valid] = part
    if per_year is None and risk.count_error:
        return _with_count_error(risk, np.where(valid, p, 0.5), band)
    return band


def chance_in_life(kind: SampleKind, years: float, life: float) -> float:
    """The chance of at least one event beyond the level of that return period, in so many years."""
    years = checked_positive("The return period", years)
    life = checked_positive("The design life", life)
    if kind.is_annual:
        return 1 - math.pow(max(1 - 1 / years, 0), life)
    return -math.expm1(-life / years)
