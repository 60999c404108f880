"""The answer that a project showed, which it goes on showing whatever a later version would."""

import json
from dataclasses import replace

import tailcore
from tailcore._base.cautions import Caution, Remedy
from tailcore._methods.registry import DEFAULT_METHOD
from tailcore._stored_fits import store, stored_fit
from tailgui.analysis.answer import Answer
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
    return replace(settings, shown=Shown(_arguments(settings), store(answer.fit), printed))


def fit_as_shown(
    sample: tailcore.Sample, settings: Settings
) -> tuple[tailcore.Fit, tuple[Caution, ...]]:
    """The fit, and what a user must know of where it comes from."""
    earlier, shown = (_EARLIER_AUTO,) * settings.earlier_auto, settings.shown
    stored = stored_fit(shown.fit) if shown and shown.arguments == _arguments(settings) else None
    if stored is None or not stored.is_for(sample):
        return tailcore.fit(sample, **settings.fit_arguments), earlier
    kept = stored.restored(sample)
    try:
        today = tailcore.fit(sample, **settings.fit_arguments)
    except tailcore.InputError:
        if kept is None:
            raise
        return kept, earlier
    if stored.agrees_with(today):
        return kept or today, earlier
    if kept is None:
        wording = (
            "This project showed γ = {then} at k = {k:,} when it was saved. The method has since "
            "been corrected, and these are today's numbers."
        )
        return today, (Caution("corrected_since", wording, then=stored.gamma, k=stored.k),)
    changed = Caution(
        "stored_answer",
        "This is the answer that the project showed when it was saved. The method has changed "
        "since, and now gives γ = {now}; choose it again (--method) for today's answer.",
        Remedy("Use today's answer", "method", settings.method),
        now=today.gamma.value,
    )
    return kept, (changed,)


def _arguments(settings: Settings) -> str:
    return json.dumps(settings.fit_arguments, sort_keys=True, default=float)
