"""The methods for annual maxima and minima, and what the default is for events."""

from dataclasses import replace
from functools import partial

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.cautions import Caution, Remedy
from tailcore._base.intervals import critical_value, readable
from tailcore._checks import _capped, _tied
from tailcore._checks.top import top_of
from tailcore._checks.trend import trend_warnings
from tailcore._data.sample import Sample
from tailcore._estimators.references import COLES
from tailcore._floods.counting import SHORT_RECORD
from tailcore._floods.events.record import Events, years_text
from tailcore._floods.frequency.bayes import (
    curve_of_maxima,
    curve_of_peaks,
    dry_years,
    prior_of_peaks,
)
from tailcore._floods.frequency.curves import FormulaCurve, TabledCurve
from tailcore._floods.frequency.lmoments import LmomentFit, by_lmoments
from tailcore._floods.frequency.mostly_dry import DryFit, is_mostly_dry
from tailcore._floods.frequency.pearson import PearsonFit, by_log_moments
from tailcore._floods.frequency.profiles import Region, likelihood_region
from tailcore._methods.declaration import Fitted, Method, Request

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
        (*_doubts(sample, curve), *dry, *doubts),
        tuning=found.parameters,
        seeded=resampled,
    )


def _doubts(sample: Sample, curve: FormulaCurve | TabledCurve) -> tuple[Caution, ...]:
    """Those that any fit to events can raise."""
    found = (*_short_record(sample), *_beyond_the_end(sample, curve))
    if sample._origin.kind == "annual-minima":
        return found
    # Measured from the smallest value, since the datum of a level is arbitrary.
    ordered = sample._ordered
    top = top_of(ordered.above(ordered.n - 1))
    shape = filter(None, (_capped(sample, top, False), _tied(top)))
    return (*found, *shape, *trend_warnings(sample))


def _dry_years(sample: Sample) -> tuple[Caution, ...]:
    wording = (
        "The value is {floor} in {count} of {years} years, a tie that this method cannot "
        "describe, so its levels may be far off. The auto method sets those years apart."
    )
    count = dry_years(sample.values) if sample._origin.kind == "annual-maxima" else 0
    floor = float(sample.values.min())
    return (Caution("dry_years", wording, floor=floor, count=count, years=sample.n),) * bool(count)


def _short_record(sample: Sample) -> tuple[Caution, ...]:
    wording = (
        "The record is short: {extent} say little about rare events. Use the whole interval "
        "rather than the estimate, and compare with nearby sites."
    )
    years = sample._time.years or sample.n
    extent = f"{sample.n} peaks in {years_text(years)}"
    extent = extent if sample._origin.kind == "peaks" else f"{sample.n} years"
    return (Caution("small_sample", wording, extent=extent),) * (
        min(years, sample.n) < SHORT_RECORD
    )


def _beyond_the_end(sample: Sample, curve: FormulaCurve | TabledCurve) -> tuple[Caution, ...]:
    """A fit by moments can rule out values that were observed."""
    low = sample._origin.kind == "annual-minima"
    rarest = 1e-4 / sample.n
    end = curve.quantile(np.array([1 - rarest if low else rarest])).value.item()
    record = float(_ascending(sample)[0 if low else -1])
    wording = (
        "The fitted curve makes the record, {record}, all but impossible, so its rare levels are "
        "too mild. Check that value, and compare with another method."
    )
    missed = record < end if low else record > end
    return (Caution("record_beyond_fit", wording, record=record),) * missed


def _gev(sample: Sample, request: Request) -> Fitted:
    region = likelihood_region(sample.values, critical_value(request.confidence))
    irregular = Caution(
        "irregular_likelihood",
        "With γ = {gamma:.2f}, below -0.5, the likelihood's estimate and intervals are not "
        "reliable; compare with the GEV by L-moments.",
        Remedy("Use L-moments", "method", "gev_lmoments"),
        gamma=region.gamma.value,
    )
    return _fitted(sample, region, *[irregular] * (region.gamma.value < _IRREGULAR))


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
    fitted = _fitted(sample, region, *[rejected] * (not free.low <= 0 <= free.high))
    return replace(fitted, gamma=replace(fitted.gamma, note="Gumbel's law fixes γ at 0."))


def _gev_lmoments(sample: Sample, request: Request) -> Fitted:
    return _fitted(sample, by_lmoments(_ascending(sample), request.confidence, request.seed))


def _log_pearson3(sample: Sample, request: Request) -> Fitted:
    if sample._origin.kind == "annual-minima" and is_mostly_dry(sample.values):
        return _mostly_dry(sample, request)
    return _fitted(sample, by_log_moments(_ascending(sample), request.confidence, request.seed))


def _mostly_dry(sample: Sample, request: Request) -> Fitted:
    found = DryFit(_ascending(sample), request.confidence)
    return Fitted(
        found.gamma,
        sample.n,
        FormulaCurve(found.levels, found.gamma),
        "distribution-free",
        _short_record(sample),
        tuning=found.parameters,
        tail_kind=f"The minimum is 0 in {sample.n - sample.m} of {sample.n} years. The other years "
        "are too few to fit, so the lows are read from the record itself.",
    )


def automatic_gev(sample: Sample, request: Request) -> Fitted:
    curve, dry = curve_of_maxima(sample.values, request.confidence), dry_years(sample.values)
    apart = f" The {dry} years at {readable(sample.values.min())} are a share apart."
    return Fitted(
        curve.gamma,
        sample.n,
        curve,
        "posterior",
        _doubts(sample, curve),
        tail_kind="For annual maxima, the automatic method is a Bayesian GEV whose γ leans "
        "towards the values usual in floods." + apart * bool(dry),
    )


def automatic_pareto(sample: Sample, request: Request) -> Fitted:
    origin = sample._origin
    assert isinstance(origin, Events) and origin.threshold is not None
    # Events of unknown length get the rivers' prior, which is the wider one.
    prior = prior_of_peaks(origin.event_days or np.inf)
    curve = curve_of_peaks(sample.values, origin.threshold, prior, request.confidence)
    return Fitted(
        curve.gamma,
        sample.n,
        curve,
        "posterior",
        _doubts(sample, curve),
        threshold=origin.threshold,
        tail_kind="For peaks, the automatic method is a Bayesian generalized Pareto fit whose γ "
        "leans towards the values usual in floods and storms.",
    )


_annual = partial(Method, _purpose="maxima")
LOG_PEARSON3 = _annual(
    "log_pearson3",
    "Log-Pearson III",
    "Riggs (1972), Low-flow investigations",
    "The US convention for floods and low flows, here with the station's own skew and no "
    "screening of low outliers.",
    _fit=_log_pearson3,
    _accepts=frozenset({"annual-minima"}),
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
