"""Numbers and answers in plain words."""

import math
import re

import tailcore
from tailcore._base.intervals import percent, readable
from tailcore._methods.declaration import INTERVALS
from tailgui.selection import Data


def observed(value: float) -> str:
    """With the digits that let a user find it in the file, or check it against a ledger."""
    if not 1 <= abs(value) < 1e13:
        return readable(value)
    text = f"{value:,.2f}" if abs(value) >= 10_000 else f"{value:,.7g}"
    return text.removesuffix(".00")


def interval(estimate: tailcore.Estimate) -> str:
    if math.isnan(estimate.low) or math.isnan(estimate.high):
        return "no interval"
    return f"{readable(estimate.low)} to {readable(estimate.high)}"


def method_label(name: str) -> str:
    """A name that is not known, as from a later version's project, stands for itself."""
    method = tailcore.methods(every=True).get(name)
    return method.label if method else name


def without_flags(message: str) -> str:
    """Without the command line's names for settings. What is quoted is the user's, and stays."""
    return re.sub(r"('[^']*')| \(--[a-z-]+\)", lambda found: found[1] or "", message)


def with_labels(message: str) -> str:
    """A message of the core, with its names for methods as the window's lists show them."""
    known = tailcore.methods(every=True)
    return re.sub(
        r"(?<!['\w])[a-z]+(_[a-z]+)+(?!['\w])",
        lambda name: known[name[0]].label if name[0] in known else name[0],
        without_flags(message),
    )


def one_in(chance: float) -> str:
    """Such as "1 in 1,000"; a percentage where that reads better."""
    if not 1e-13 < chance <= 0.2:
        return f"{100 * chance:.4g}%"
    return f"1 in {float(f'{1 / chance:.4g}'):,.13g}"


def rare_event(data: Data, q: float) -> str:
    """The words that lead up to the q quantile."""
    if data.selection.returns:
        what = {"upper": "a gain", "lower": "a loss", "absolute": "a move"}[data.selection.tail]
        return f"{one_in(1 - q)} returns is {what} larger than"
    kind = {"upper": "values", "lower": "negated values", "absolute": "absolute values"}
    return f"{one_in(1 - q)} {kind[data.selection.tail]} is larger than"


def heaviness(gamma: tailcore.Estimate) -> str:
    """What γ means for whoever bears the risk."""
    if gamma.value <= 0:
        return "This points to a light or bounded tail, not to a power law."
    if gamma.value > 6:
        return "No real tail is this heavy; look at the data and at k."
    words = f"Far out, an event ten times rarer is {_growth(10**gamma.value)}."
    if gamma.low >= 1:
        return f"{words} Across this interval, even the mean is infinite."
    if gamma.high >= 1:
        return f"{words} Even the mean may be infinite."
    if gamma.low >= 0.5:
        return f"{words} Across this interval, the variance is infinite."
    if gamma.high >= 0.5:
        return f"{words} The variance may be infinite."
    return words


def _growth(factor: float) -> str:
    if factor < 1.01:
        return "hardly any larger"
    if factor < 1.2:
        return f"about {factor - 1:.0%} larger"
    return f"about {float(f'{factor:.2g}'):,g} times as large"


def basis(fit: tailcore.Fit) -> str:
    """What the answer rests on."""
    rule = f" ({tailcore.rules()[fit.rule].label.lower()} rule)" if fit.rule else ""
    return (
        f"{method_label(fit.method)}, with k = {fit.k:,}{rule} of {fit.n:,} values above "
        f"{readable(fit.threshold)}. The {percent(fit.confidence)} intervals are {fit.interval} "
        "ones. "
        f"{INTERVALS[fit.interval]}"
    )
