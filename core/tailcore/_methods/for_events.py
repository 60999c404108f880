"""The methods for annual maxima and minima, and what the default is for events."""

from dataclasses import replace
from functools import partial

import numpy as np

from tailcore._base.arrays import Bools, Floats
from tailcore._base.intervals import critical_value
from tailcore._base.messages import Caution, Remedy
from tailcore._base.numbers import readable
from tailcore._checks.events import event_warnings, short_record
from tailcore._data.kinds import ANNUAL_MAXIMA, ANNUAL_MINIMA, VALUES
from tailcore._data.sample import Sample
from tailcore._data.ties import capped_count
from tailcore._estimators.references import COLES
from tailcore._likelihood.bayesian_gev import curve_of_maxima, dry_years
from tailcore._likelihood.bayesian_pareto import curve_of_peaks, prior_of_peaks
from tailcore._likelihood.profiles import Region, likelihood_region
from tailcore._method import Fitted, Method, Request
from tailcore._moments.lmoments import LmomentFit, by_lmoments
from tailcore._moments.mostly_dry import DryFit, is_mostly_dry
from tailcore._moments.pearson import PearsonFit, by_log_moments
from tailcore._tails.frequency_curves import FormulaCurve

# Below this γ the likelihood's usual theory fails.
_IRREGULAR = -0.5


def _ascending(sample: Sample) -> Floats:
    return sample._ordered.values[::-1]


def _fitted(sample: Sample, found: Region | LmomentFit | PearsonFit, *doubts: Caution) -> Fitted:
    resampled, gamma = not isinstance(found, Region), found.gamma
    curve = FormulaCurve(found.levels, gamma)
    dry = () if isinstance(found, PearsonFit) and found.dry else _dry_years(sample)
    return Fitted(
        gamma,
        sample.n,
        curve,
        "bootstrap" if resampled else "profile",
        (*event_warnings(sample, curve, automatic=False), *dry, *doubts),
        tuning=found.parameters,
        seeded=resampled,
    )


def _dry_years(sample: Sample) -> tuple[Caution, ...]:
    count = 0 if sample._origin.kind.is_low else dry_years(sample.values)
    if not count:
        return ()
    wording = (
        "The value is {floor} in {count} of {years} years, a tie that this method cannot "
        "describe, so its levels may be far off. The {method[auto]} method sets those years apart."
    )
    floor = float(sample.values.min())
    return (Caution("dry_years", wording, floor=floor, count=count, years=sample.n),)


def _gev(sample: Sample, request: Request) -> Fitted:
    region = likelihood_region(sample.values, critical_value(request.confidence))
    irregular = Caution(
        "irregular_likelihood",
        "With γ = {gamma:.2f}, below -0.5, the likelihood's estimate and intervals are not "
        "reliable; compare with the GEV by L-moments.",
        Remedy("Use L-moments", "method", "gev_lmoments"),
        gamma=region.gamma.value,
    )
    doubts = [irregular] if region.gamma.value < _IRREGULAR else []
    return _fitted(sample, region, *doubts)


def _gumbel(sample: Sample, request: Request) -> Fitted:
    region = likelihood_region(sample.values, critical_value(request.confidence), gumbel=True)
    free = by_lmoments(_ascending(sample), 0.95, request.seed).gamma
    rejected = Caution(
        "not_gumbel",
        "Gumbel's law fixes γ at 0, but the data gives γ = {gamma}, so its rare levels and their "
        "intervals are too {side}; use a GEV method.",
        Remedy("Use the GEV", "method", "gev"),
        gamma=str(free),
        side="low" if free.value > 0 else "high",
    )
    doubts = [] if free.low <= 0 <= free.high else [rejected]
    fitted = _fitted(sample, region, *doubts)
    return replace(fitted, gamma=replace(fitted.gamma, note="Gumbel's law fixes γ at 0."))


def _gev_lmoments(sample: Sample, request: Request) -> Fitted:
    return _fitted(sample, by_lmoments(_ascending(sample), request.confidence, request.seed))


def _log_pearson3(sample: Sample, request: Request) -> Fitted:
    if sample._origin.kind.is_low and is_mostly_dry(sample.values):
        return _mostly_dry(sample, request)
    return _fitted(sample, by_log_moments(_ascending(sample), request.confidence, request.seed))


def _mostly_dry(sample: Sample, request: Request) -> Fitted:
    found = DryFit(_ascending(sample), request.confidence)
    return Fitted(
        found.gamma,
        sample.n,
        FormulaCurve(found.levels, found.gamma),
        "distribution-free",
        short_record(sample),
        tuning=found.parameters,
        tail_kind=f"The minimum is 0 in {sample.n - sample.m} of {sample.n} years. The other years "
        "are too few to fit, so the lows are read from the record itself.",
    )


def automatic_gev(sample: Sample, request: Request) -> Fitted:
    curve = curve_of_maxima(sample.values, _censored_or_capped(sample), request.confidence)
    words = (
        "For annual maxima, the automatic method is a Bayesian GEV whose γ leans towards the "
        "values usual in floods."
    )
    if dry := dry_years(sample.values):
        words += f" The {dry} years at {readable(sample.values.min())} are a share apart."
    warnings = event_warnings(sample, curve, automatic=True)
    return Fitted(curve.gamma, sample.n, curve, "posterior", warnings, tail_kind=words)


def automatic_pareto(sample: Sample, request: Request) -> Fitted:
    origin = sample._origin
    assert origin.threshold is not None
    # Events of unknown length get the rivers' prior, which is the wider one.
    prior = prior_of_peaks(origin.event_days or np.inf)
    censored = _censored_or_capped(sample)
    curve = curve_of_peaks(sample.values, censored, origin.threshold, prior, request.confidence)
    return Fitted(
        curve.gamma,
        sample.n,
        curve,
        "posterior",
        event_warnings(sample, curve, automatic=True),
        threshold=origin.threshold,
        tail_kind="For peaks, the automatic method is a Bayesian generalized Pareto fit whose γ "
        "leans towards the values usual in floods and storms.",
    )


def _censored_or_capped(sample: Sample) -> Bools:
    """Which values are only lower bounds: those that are flagged, and a tie at a cap."""
    flags = np.zeros(sample.n, np.bool_) if sample.censored is None else sample.censored
    if capped_count(sample._ordered):
        flags = flags | (sample.values == sample.values.max())
    return flags


# They take plain values only where the user has said that each is to count.
_annual = partial(Method, _purpose="maxima", _kinds=(ANNUAL_MAXIMA, VALUES))
LOG_PEARSON3 = _annual(
    "log_pearson3",
    "Log-Pearson III",
    "Riggs (1972), Low-flow investigations",
    "The US convention for floods and low flows, here with the station's own skew and no "
    "screening of low outliers.",
    _fit=_log_pearson3,
    _kinds=(ANNUAL_MAXIMA, ANNUAL_MINIMA, VALUES),
)
ANNUAL_METHODS = (
    _annual(
        "gev",
        "GEV by likelihood",
        COLES,
        "The standard for annual maxima, given about 50 years or more.",
        location_invariant=True,
        _fit=_gev,
    ),
    _annual(
        "gev_lmoments",
        "GEV by L-moments",
        "Hosking (1990), L-moments: analysis and estimation of distributions using linear "
        "combinations of order statistics",
        "Steadier than the likelihood on short records of annual maxima.",
        location_invariant=True,
        _fit=_gev_lmoments,
    ),
    _annual(
        "gumbel",
        "Gumbel",
        COLES,
        "The GEV with γ fixed at 0: narrow intervals, but too low if the tail is heavy.",
        location_invariant=True,
        _fit=_gumbel,
    ),
    LOG_PEARSON3,
)
