"""The level that is exceeded once in so many years."""

import math

from tailcore._base.errors import InputError
from tailcore._base.intervals import Estimate
from tailcore._base.options import checked_positive
from tailcore._tails.risk import Risk


def return_level(risk: Risk, years: float, per_year: float | None = None) -> Estimate:
    rate = risk.sample.per_year if per_year is None else per_year
    if rate is None:
        raise InputError(
            "A return level needs the number of observations a year, which no dates give here; "
            "give per_year."
        )
    count = checked_positive("The return period", years) * checked_positive("per_year", rate)
    if not 1 < count < math.inf:
        raise InputError(
            f"A return period must span more than one observation, and this one spans "
            f"{count:g}; choose another period."
        )
    return risk.quantile(1 / count)
