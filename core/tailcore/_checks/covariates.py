"""Reasons to refuse a trend, and to doubt one."""

import math
from collections.abc import Iterator

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, Remedy
from tailcore._data.covariates import YEAR, Covariates

_FEWEST_STEADY, _MORE_FOR_A_SLOPE = 15, 5
_FEWEST_YEARS = 10
_NAMED_YEARS = 6
# Covariates are collinear if the others explain all but this share of one's variance.
_LEAST_OWN_VARIANCE = 1e-4
# A trend is read far from the data beyond this share of the covariate's range.
_FAR = 0.25
_CLEAR = 3.0  # as a normal deviate


def require_usable(covariates: Covariates, slopes: int, noun: str) -> None:
    """`noun` is what the values are, such as "annual maxima"."""
    names, rows, years = covariates
    if len(rows) < (fewest := _FEWEST_STEADY + _MORE_FOR_A_SLOPE * slopes):
        wording = (
            "There are too few {noun} ({count}) for this trend, which needs at least {fewest}; use "
            "a longer record{or_fewer}, or leave the trend out ({setting[trend]})."
        )
        or_fewer = " or fewer slopes" if slopes > 1 else ""
        raise InputError(
            Message(wording, noun=noun, count=len(rows), fewest=fewest, or_fewer=or_fewer)
        )
    for name, column in zip(names, rows.T, strict=True):
        if (missing := ~np.isfinite(column)).any():
            raise InputError(
                f"The covariate '{name}' has no value for {np.count_nonzero(missing):,} of the "
                f"{noun}{'' if years is None else _in_years(years[missing])}; fill those in, or "
                "keep only the rows that have one."
            )
        if np.ptp(column) <= 1e-12 * np.abs(column).max():
            raise InputError(
                f"The covariate '{name}' is {column[0]:g} for all the {noun}, so it cannot explain "
                "any change; leave it out."
            )
        if name == YEAR and np.ptp(column) + 1 < _FEWEST_YEARS:
            wording = (
                "There are too few years ({count:g}) to tell a trend from wet and dry spells; use "
                "at least {fewest}, or leave the trend out ({setting[trend]})."
            )
            raise InputError(Message(wording, count=np.ptp(column) + 1, fewest=_FEWEST_YEARS))
    _require_independent(names, rows)


def _in_years(years: Ints) -> str:
    distinct = np.unique(years).tolist()
    more = " and more" if len(distinct) > _NAMED_YEARS else ""
    return f", in {', '.join(map(str, distinct[:_NAMED_YEARS]))}{more}"


def _require_independent(names: tuple[str, ...], rows: Floats) -> None:
    standard = (rows - rows.mean(axis=0)) / rows.std(axis=0)
    for at in range(1, len(names)):
        weights, *_ = np.linalg.lstsq(standard[:, :at], standard[:, at])
        if np.var(standard[:, at] - standard[:, :at] @ weights) < _LEAST_OWN_VARIANCE:
            others = " and ".join(f"'{names[x]}'" for x in np.flatnonzero(np.abs(weights) > 0.01))
            raise InputError(
                f"The covariate '{names[at]}' is collinear with {others}: it moves in step, so "
                "their effects cannot be told apart; leave one out."
            )


def read_far_from_the_data(covariates: Covariates, point: Floats) -> Iterator[Caution]:
    for name, column, value in zip(covariates.names, covariates.rows.T, point, strict=True):
        least, most = column.min(), column.max()
        if max(least - value, value - most) > _FAR * (most - least):
            yield Caution(
                "trend_extrapolated",
                "The trend is read at {name} {value:g}, far outside the data's {least:g} to "
                "{most:g}. The figures, and their intervals too, hold only if the same trend goes "
                "on that far, which the data cannot show.",
                name=name,
                value=value,
                least=least,
                most=most,
            )


def trend_left_over(covariates: Covariates, variates: Floats) -> Iterator[Caution]:
    """Warn if the values, once the fitted trend is taken out, still rise or fall with time."""
    if covariates.years is None or YEAR in covariates.names or np.ptp(covariates.years) == 0:
        return
    ranks = np.argsort(np.argsort(variates))
    correlation = np.corrcoef(ranks, covariates.years)[0, 1]
    if abs(correlation) * math.sqrt(ranks.size - 1) > _CLEAR:
        yield Caution(
            "trend_remains",
            "Apart from the effect of {names}, the values have {changed} over the years, and the "
            "fit does not allow for that. Add the year as a covariate.",
            Remedy("Add the year", "covariates", YEAR),
            names=" and ".join(covariates.names),
            changed="grown" if correlation > 0 else "shrunk",
        )
