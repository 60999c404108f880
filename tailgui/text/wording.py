"""Numbers and answers in plain words."""

import tailcore
from tailcore._api import (
    INTERVALS,
    fitted_sample,
    has_threshold,
    is_published,
    kind_of,
    percent,
    readable,
    seed_used,
)
from tailgui.text.display import Display

_AS_IT_IS = Display()


def observed(value: float) -> str:
    """Format an observed value with enough digits to find it in the file or in a ledger."""
    if not 1 <= abs(value) < 1e13:
        return readable(value)
    text = f"{value:,.2f}" if abs(value) >= 10_000 else f"{value:,.7g}"
    return text.removesuffix(".00")


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def method_label(name: str) -> str:
    """A name that is not known, as from a later version's project, stands for itself."""
    method = tailcore.methods(every=True).get(name)
    return method.label if method else name


def standing(fit: tailcore.Fit) -> str:
    """A sentence on whether the method is published, and where."""
    method = tailcore.methods(every=True)[fit.method]
    if is_published(method):
        return f"The method, {method.label}, is published: {method.reference}."
    return f"The method, {method.label}, is tailgui's own and has not been peer reviewed."


def heaviness(gamma: tailcore.Estimate) -> str:
    """What γ means for whoever bears the risk."""
    if gamma.value <= 0:
        verdict = "but a heavy one is not ruled out" if gamma.high > 0 else "not to a power law"
        return f"This points to a light or bounded tail, {verdict}."
    if gamma.value > 6:
        return "No real tail is this heavy; look at the data and at k."
    # Where γ may be 0, the tail may thin out before it is far out.
    where = "Far out" if gamma.low > 0 else "At this γ"
    words = f"{where}, an event ten times rarer is {_growth(10**gamma.value)}."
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
        return f"about {percent(round(factor - 1, 2))} larger"
    return f"about {float(f'{factor:.2g}'):,g} times as large"


def basis(fit: tailcore.Fit, display: Display = _AS_IT_IS) -> str:
    """Sentences on the method, the values that it used, and its kind of interval."""
    rule = f" ({tailcore.rules()[fit.rule].label.lower()} rule)" if fit.rule else ""
    seed = "" if seed_used(fit) is None else f" The seed is {seed_used(fit)}."
    method, noun = tailcore.methods(every=True)[fit.method], kind_of(fitted_sample(fit)).noun
    used = f"all {fit.n:,}" if fit.k == fit.n else f"k = {fit.k:,}{rule} of {fit.n:,}"
    used += f" {noun}"
    if has_threshold(fit):
        used += f" {display.direction.beyond} {display.amount(fit.threshold)}"
    intervals = f"The {percent(fit.confidence)} intervals are {fit.interval} ones"
    intervals += f": {_lowered(INTERVALS[fit.interval].rpartition(': ')[2])}"
    return f"{method.label}, with {used}. {intervals}{seed}"


def _lowered(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]
