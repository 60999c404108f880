"""Signs that a named method has broken down on this sample, whatever its interval says."""

import numpy as np

from tailcore._base.messages import Caution
from tailcore._estimators.base import Estimator
from tailcore._tails.risk import Risk

# Twice the Poisson log-likelihood ratio of a count that lies four standard deviations out.
_REFUTED = 16
# The corrections expand in β (m/k)^ρ, which stays near or below 1 on the tails they are made for.
_LARGEST_BEND = 3
_REMEDY = "Do not use these numbers; choose another k or method, or the {method[auto]} method."


def breakdown(estimator: Estimator, risk: Risk) -> tuple[Caution, ...]:
    found = _wild_correction(estimator, risk.k) or _refuted(risk)
    return (found,) if found else ()


def _wild_correction(estimator: Estimator, k: int) -> Caution | None:
    if not estimator.needs_rho:
        return None
    size = estimator.bend(np.array([k])).size.item()
    if not abs(size) > _LARGEST_BEND:
        return None
    return Caution(
        "correction_broken",
        "The bias correction has broken down: it puts the bias at {size} times γ, as happens with "
        f"ties or too large a k. {_REMEDY}",
        size=abs(size),
    )


def _refuted(risk: Risk) -> Caution | None:
    """Far too many values above a quantile's upper limit, or far too few above its lower one."""
    ascending, ordered = risk.descending[::-1], risk.sample._ordered
    expected = np.geomspace(1, risk.k, 12)
    chances = expected / ascending.size
    if ordered.censored is not None:
        # Beyond the largest uncensored value the data says nothing, and elsewhere it is the
        # number of values at risk that bears on each chance.
        expected = np.unique(np.ceil(expected))
        expected = expected[ordered.uncensored(expected.astype(np.int64)) > 0]
        chances = ordered.rate(expected.astype(np.int64))
    _, low, high = risk.quantiles(chances)
    above_high = ascending.size - np.searchsorted(ascending, high, side="right")
    above_low = ascending.size - np.searchsorted(ascending, low, side="left")
    # An undefined limit refutes nothing.
    seen = np.where(np.isnan(low), expected, np.clip(expected, above_high, above_low))
    deviance = 2 * (seen * np.log(np.maximum(seen, 1) / expected) - seen + expected)
    worst = int(np.argmax(deviance))
    if deviance[worst] < _REFUTED:
        return None
    level = (high if seen[worst] > expected[worst] else low)[worst]
    return Caution(
        "contradicted",
        "The data contradicts this fit: it expects about {expected:,.0f} of the values above "
        "{level}, and there are {seen:,.0f}. " + _REMEDY,
        expected=expected[worst],
        level=level,
        seen=seen[worst],
    )
