"""The methods for annual maxima and minima, and what the default is for events."""

from dataclasses import replace
from functools import partial

import numpy as np

from tailcore._base.arrays import Bools, Floats
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Remedy
from tailcore._base.numbers import readable
from tailcore._checks.events import event_warnings, short_record
from tailcore._data.kinds import ANNUAL_MAXIMA, ANNUAL_MINIMA, VALUES
from tailcore._data.sample import Sample, has_history
from tailcore._data.ties import capped_count
from tailcore._estimators.references import COLES
from tailcore._likelihood.covariance import IRREGULAR
from tailcore._likelihood.dry_years import dry_years, with_dry_years
from tailcore._likelihood.families import GENERALIZED_PARETO, GEV, GUMBEL, Family
from tailcore._likelihood.observations import Observations
from tailcore._likelihood.priors import PRIOR_OF_MAXIMA, prior_of_peaks
from tailcore._method import Fitted, Method, Request
from tailcore._methods.bulletin_17c import BULLETIN_17C, with_doubt_about_low_outliers
from tailcore._methods.by_likelihood import best_of_maxima, fit_likelihood, with_warnings
from tailcore._moments.lmoments import LmomentFit, by_lmoments
from tailcore._moments.mostly_dry import DryFit, is_mostly_dry
from tailcore._moments.pearson import PearsonFit, by_log_moments
from tailcore._tails.frequency_curves import FormulaCurve, TabledCurve

_FEWEST_WET = 5
# The gain in log-likelihood that one more parameter has by chance in 1 of 20 samples.
_CLEAR_GAIN = 1.92


def _ascending(sample: Sample) -> Floats:
    return sample._ordered.values[::-1]


def _by_moments(sample: Sample, found: LmomentFit | PearsonFit) -> Fitted:
    curve = FormulaCurve(found.levels, found.gamma)
    dry = () if isinstance(found, PearsonFit) and found.dry else _dry_years(sample)
    return Fitted(
        curve.gamma,
        sample.n,
        curve,
        "bootstrap",
        (*event_warnings(sample, curve, automatic=False), *dry),
        tuning=found.parameters,
        seeded=True,
    )


def _by_maximum(sample: Sample, request: Request, family: Family) -> Fitted:
    fitted = fit_likelihood(sample, request, family)
    tuning = {name: fitted.parameters[name].value for name in ("location", "scale")}
    warnings = event_warnings(sample, fitted.tail, automatic=False)
    return with_warnings(replace(fitted, tuning=tuning), *warnings, *_dry_years(sample))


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
    fitted = _by_maximum(sample, request, GEV)
    if fitted.gamma.value >= IRREGULAR:
        return fitted
    other, name = "gev_lmoments", "L-moments"
    if request.trend or has_history(sample) or sample.censored is not None:
        other, name = "auto", "the automatic method"
    irregular = Caution(
        "irregular_likelihood",
        "With γ = {gamma:.2f}, below -0.5, the likelihood's estimate and intervals are not "
        "reliable; compare with the GEV by {name}.",
        Remedy(f"Use {name}", "method", other),
        gamma=fitted.gamma.value,
        name=name,
    )
    return with_warnings(fitted, irregular)


def _gumbel(sample: Sample, request: Request) -> Fitted:
    fitted = _by_maximum(sample, request, GUMBEL)
    fitted = replace(fitted, gamma=replace(fitted.gamma, note="Gumbel's law fixes γ at 0."))
    try:
        gamma, log_likelihood = best_of_maxima(sample, request, GEV)
    except InputError:
        return fitted
    assert fitted.log_likelihood is not None
    if log_likelihood - fitted.log_likelihood < _CLEAR_GAIN:
        return fitted
    rejected = Caution(
        "not_gumbel",
        "Gumbel's law fixes γ at 0, but the data rules that out and gives γ = {gamma:.2f}, so its "
        "rare levels and their intervals are too {side}; use a GEV method.",
        Remedy("Use the GEV", "method", "gev"),
        gamma=gamma,
        side="low" if gamma > 0 else "high",
    )
    return with_warnings(fitted, rejected)


def _gev_lmoments(sample: Sample, request: Request) -> Fitted:
    return _by_moments(sample, by_lmoments(_ascending(sample), request.confidence, request.seed))


def _log_pearson3(sample: Sample, request: Request) -> Fitted:
    is_low = sample._origin.kind.is_low
    if is_low and is_mostly_dry(sample.values):
        return _mostly_dry(sample, request)
    fitted = _by_moments(
        sample, by_log_moments(_ascending(sample), request.confidence, request.seed)
    )
    return fitted if is_low else with_doubt_about_low_outliers(sample, fitted)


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
    words = (
        "For annual maxima, the automatic method is a Bayesian GEV whose γ leans towards the "
        "values usual in floods."
    )
    censored = _censored_or_capped(sample)
    if dry := dry_years(sample.values):
        fitted = _of_wet_years(sample, request, censored, dry)
        words += f" The {dry} years at {readable(sample.values.min())} are a share apart."
    else:
        fitted = fit_likelihood(sample, request, GEV, PRIOR_OF_MAXIMA, censored=censored)
    warnings = event_warnings(sample, fitted.tail, automatic=True)
    return with_warnings(replace(fitted, tail_kind=words), *warnings)


def _of_wet_years(sample: Sample, request: Request, censored: Bools, dry: int) -> Fitted:
    """Fit the other years, and join them to the share of dry ones."""
    floor = float(sample.values.min())
    rows = np.flatnonzero(sample.values > floor)
    wet, tie = (
        sample.values[rows],
        f"The annual maxima are {readable(floor)} in {dry} of {sample.n}",
    )
    if wet.size < _FEWEST_WET or 2 * np.count_nonzero(wet == wet.min()) >= wet.size:
        raise InputError(
            f"{tie} years, and the rest are too few or too tied to fit; use unrounded values or a "
            "longer record."
        )
    if request.trend:
        raise InputError(
            f"{tie} years, a tie that a trend cannot describe; fit the trend to the peaks, or "
            "leave it out."
        )

    def only_the_wet(observed: Observations) -> Observations:
        """Of the years that stayed below a historic threshold, the usual share were dry."""
        lows = observed.range_lows
        weights = np.where(np.isinf(lows.values), wet.size / sample.n, 1) * lows.weights
        return replace(observed, range_lows=lows._replace(weights=weights))

    fitted = fit_likelihood(
        sample, request, GEV, PRIOR_OF_MAXIMA, rows=rows, censored=censored, weigh=only_the_wet
    )
    assert isinstance(fitted.tail, TabledCurve)
    curve = with_dry_years(fitted.tail, floor, dry, wet.size, request.confidence)
    return replace(fitted, k=sample.n, tail=curve)


def automatic_pareto(sample: Sample, request: Request, prior: Floats | None = None) -> Fitted:
    """A `prior` takes the place of the one that suits the events' length."""
    origin = sample._origin
    if prior is None:
        # Events of unknown length get the rivers' prior, which is the wider one.
        prior = prior_of_peaks(origin.event_days or np.inf)
    fitted = fit_likelihood(
        sample,
        request,
        GENERALIZED_PARETO,
        prior,
        threshold=origin.threshold,
        censored=_censored_or_capped(sample),
    )
    words = (
        "For peaks, the automatic method is a Bayesian generalized Pareto fit whose γ leans "
        "towards the values usual in floods and storms."
    )
    warnings = event_warnings(sample, fitted.tail, automatic=True)
    return with_warnings(replace(fitted, tail_kind=words), *warnings)


def _censored_or_capped(sample: Sample) -> Bools:
    """Which values are only lower bounds: those that are flagged, and a tie at a cap."""
    flags = np.zeros(sample.n, np.bool_) if sample.censored is None else sample.censored
    if capped_count(sample._ordered):
        flags = flags | (sample.values == sample.values.max())
    return flags


# They take plain values only where the user has said that each is to count.
_annual = partial(Method, _purpose="maxima", _kinds=(ANNUAL_MAXIMA, VALUES))
_by_likelihood = partial(_annual, _takes_censored=True, _takes_history=True, _takes_trend=True)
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
    _by_likelihood(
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
    _by_likelihood(
        "gumbel",
        "Gumbel",
        COLES,
        "The GEV with γ fixed at 0: narrow intervals, but too low if the tail is heavy.",
        location_invariant=True,
        _fit=_gumbel,
    ),
    LOG_PEARSON3,
    BULLETIN_17C,
)
