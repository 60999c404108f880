"""Bulletin 17C as a method, and the warning that leads to it."""

from dataclasses import replace

import numpy as np

from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Remedy
from tailcore._base.numbers import readable
from tailcore._base.options import Option
from tailcore._checks.events import event_warnings
from tailcore._data.kinds import ANNUAL_MAXIMA, VALUES
from tailcore._data.sample import Sample
from tailcore._method import Fitted, Method, Request
from tailcore._moments.bulletin_17c import by_expected_moments
from tailcore._moments.flood_years import FloodYears
from tailcore._moments.low_outliers import LowOutliers, multiple_grubbs_beck
from tailcore._tails.frequency_curves import FormulaCurve
from tailcore._transforms.history import history_of

# Low outliers are worth a warning if censoring them moves the 100-year flow by this share.
_MATTERS = 0.1

_OPTIONS = (
    Option(
        "low_outliers",
        "number",
        "test",
        "Small floods that would bend the upper tail count only as below a threshold: that of the "
        "multiple Grubbs-Beck test, none, or an amount.",
        choices=("test", "none"),
        low=0,
    ),
    Option(
        "regional_skew",
        "number",
        None,
        "The skew of the logarithms from a regional study, which is averaged with the station's.",
    ),
    Option(
        "regional_skew_mse",
        "number",
        None,
        "The mean squared error of the regional skew: the square of its standard error.",
        low=0,
    ),
)


def _flood_years(sample: Sample) -> FloodYears:
    history = history_of(sample)
    high = sample.values if sample.high is None else np.fmax(sample.values, sample.high)
    if sample.censored is not None:
        high = np.where(sample.censored, np.inf, high)
    thresholds, counts = np.unique(history.quiet_thresholds, return_counts=True)
    return FloodYears(
        low=np.append(sample.values, np.zeros(counts.size)),
        high=np.append(high, thresholds),
        threshold=np.append(np.maximum(history.thresholds, 0), thresholds),
        counts=np.append(np.ones(sample.n), counts),
        is_listed=np.arange(sample.n + counts.size) < sample.n,
    )


def _fitted(sample: Sample, request: Request) -> Fitted:
    options = {each.name: request.options.get(each.name, each.default) for each in _OPTIONS}
    found = by_expected_moments(_flood_years(sample), **options, confidence=request.confidence)
    curve = FormulaCurve(found.levels, found.gamma)
    words = "Log-Pearson III by expected moments, with the station's own skew."
    if options["regional_skew"] is not None:
        words = (
            "Log-Pearson III by expected moments. Its skew is a weighted mean of the regional one "
            f"and the station's, which is {found.station_skew:.3f} with a mean squared error of "
            f"{found.station_skew_mse:.3f}."
        )
    if count := found.low_outlier_count:
        years = "year counts" if count == 1 else "years count"
        words += f" {count} {years} only as below {readable(found.low_outlier_threshold)}."
    return Fitted(
        found.gamma,
        sample.n,
        curve,
        "expected-moments",
        event_warnings(sample, curve, automatic=False),
        tail_kind=words,
        parameters=found.parameters,
        low_outliers=LowOutliers(count, found.low_outlier_threshold),
    )


def with_doubt_about_low_outliers(sample: Sample, fitted: Fitted) -> Fitted:
    """For a plain log-Pearson III fit, whose skew a few very small floods can decide."""
    low = multiple_grubbs_beck(sample.values)
    # Years without any flow are a share apart already.
    if low.count <= np.count_nonzero(sample.values == 0):
        return fitted
    try:
        screened = _fitted(sample, Request())
    except InputError:
        return fitted
    own, other = (each.tail.quantile(np.array([0.01])).value.item() for each in (fitted, screened))
    if abs(own / other - 1) < _MATTERS:
        return fitted
    doubt = Caution(
        "low_outliers",
        "The Grubbs-Beck test finds low outliers: {count} below {threshold}. They bend the whole "
        "curve, and move the 100-year level from {other} to {own}. {method[bulletin_17c]} keeps "
        "small floods from deciding the large ones.",
        Remedy("Use Bulletin 17C", "method", BULLETIN_17C.name),
        count="1 year is" if low.count == 1 else f"{low.count} years are",
        threshold=low.threshold,
        own=own,
        other=other,
    )
    # If the curve rules out the record, that is the low outliers' doing.
    others = (each for each in fitted.warnings if each.code != "record_beyond_fit")
    return replace(fitted, warnings=(doubt, *others))


BULLETIN_17C = Method(
    "bulletin_17c",
    "Bulletin 17C",
    "England et al. (2019), Guidelines for determining flood flow frequency, Bulletin 17C",
    "The US federal method: log-Pearson III with historic floods, low outliers and regional skew.",
    options=_OPTIONS,
    _fit=_fitted,
    _purpose="maxima",
    _kinds=(ANNUAL_MAXIMA, VALUES),
    _takes_censored=True,
    _takes_history=True,
)
