"""Numbers and answers in plain words."""

import math
import re
from collections.abc import Mapping

import tailcore
from tailcore._base.intervals import percent, readable
from tailcore._methods.declaration import INTERVALS
from tailgui.analysis.display import Display

_AS_IT_IS = Display()


def observed(value: float) -> str:
    """With the digits that let a user find it in the file, or check it against a ledger."""
    if not 1 <= abs(value) < 1e13:
        return readable(value)
    text = f"{value:,.2f}" if abs(value) >= 10_000 else f"{value:,.7g}"
    return text.removesuffix(".00")


def method_label(name: str) -> str:
    """A name that is not known, as from a later version's project, stands for itself."""
    method = tailcore.methods(every=True).get(name)
    return method.label if method else name


def _plain_name(word: str, methods: Mapping[str, tailcore.Method]) -> str:
    if word in methods:
        return methods[word].label
    return word.replace("_", " ") if word.isidentifier() else word


def in_plain_words(message: str) -> str:
    """A message without flags or code names, for the window and reports."""
    known = tailcore.methods(every=True)
    return re.sub(
        r"(?<!\w)'[^']*'|“[^”]*”|(?<![\w-])[a-z]+(_[a-z0-9]+)*(?![\w-])",
        lambda name: _plain_name(name[0], known),
        re.sub(r"((?<!\w)'[^']*')| \(--[a-z-]+[^()]*\)", lambda found: found[1] or "", message),
    )


def standing(fit: tailcore.Fit) -> str:
    """Whether a reviewer can look the method up."""
    method = tailcore.methods(every=True)[fit.method]
    if method._published:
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
        return f"about {factor - 1:.0%} larger"
    return f"about {float(f'{factor:.2g}'):,g} times as large"


def basis(fit: tailcore.Fit, display: Display = _AS_IT_IS) -> str:
    """What the answer rests on."""
    rule = f" ({tailcore.rules()[fit.rule].label.lower()} rule)" if fit.rule else ""
    seed = f" The seed is {fit._request.seed}." if fit._fitted.seeded else ""
    side, kind = "below" if display.is_low else "above", fit.events["kind"].replace("-", " ")
    kind = kind if fit._fitted.events is None else "values"
    used = f"k = {fit.k:,}{rule} of {fit.n:,} {kind} {side} {display.amount(fit.threshold)}"
    method = tailcore.methods(every=True)[fit.method]
    if fit._risk.threshold == -math.inf:
        used = f"all {fit.n:,} {kind}"
    elif fit.k == fit.n:
        used = f"all {fit.n:,} {kind} {side} {display.amount(fit.threshold)}"
    intervals = f"The {percent(fit.confidence)} intervals are {fit.interval} ones"
    intervals += f": {_lowered(INTERVALS[fit.interval].rpartition(': ')[2])}"
    return f"{method.label}, with {used}. {intervals}{seed}"


def _lowered(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]
