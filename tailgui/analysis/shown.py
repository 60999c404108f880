"""The answer that a project showed, which it goes on showing whatever a later version would."""

import json
from dataclasses import replace

import tailcore
from tailcore._base.cautions import Caution, Remedy
from tailcore._methods.registry import DEFAULT_METHOD
from tailcore._stored_fits import give_the_same, in_short, store, stored_fit
from tailgui.analysis.answer import Answer
from tailgui.selection import Data
from tailgui.settings import Settings
from tailgui.settings.general import Shown

_EARLIER_AUTO = Caution(
    "earlier_auto",
    "This project was saved with the earlier automatic method, now called power_law, and shows "
    "the numbers that it had. That method tends to overstate rare events in real data; the new "
    "automatic answer (--method auto) does better.",
    Remedy("Use the new automatic answer", "method", DEFAULT_METHOD),
)


def with_shown(settings: Settings, answer: Answer | None) -> Settings:
    """The settings as a project keeps them."""
    if answer is None:
        return replace(settings, shown=None)
    printed = json.dumps(answer.to_dict())
    return replace(settings, shown=Shown(settings.asked_of_the_fit, store(answer.fit), printed))


def fit_as_shown(data: Data, settings: Settings) -> tuple[tailcore.Fit, tuple[Caution, ...]]:
    """The fit, and what a user must know of where it comes from."""
    earlier, shown = (_EARLIER_AUTO,) * settings.earlier_auto, settings.shown
    is_unchanged = shown is not None and shown.arguments == settings.asked_of_the_fit
    stored = stored_fit(shown.fit) if shown and is_unchanged else None
    kept = stored.restored(data.whole) if stored else None
    if stored is None or kept is None:
        return tailcore.fit(data.sample, **settings.fit_arguments), earlier
    try:
        today = tailcore.fit(data.sample, **settings.fit_arguments)
    except tailcore.InputError:
        return kept, earlier
    if not stored.agrees_with(kept):
        wording = (
            "This project showed γ = {then} at k = {k:,} when it was saved. The method has since "
            "been corrected, and these are today's numbers."
        )
        return today, (Caution("corrected_since", wording, then=stored.gamma, k=stored.k),)
    if give_the_same(kept, today):
        return kept, earlier
    changed = Caution(
        "stored_answer",
        "This is the answer that the project showed when it was saved. The method has changed "
        "since, and now gives {now}; choose it again (--method) for today's answer.",
        Remedy("Use today's answer", "method", settings.method),
        now=in_short(today),
    )
    return kept, (changed,)
