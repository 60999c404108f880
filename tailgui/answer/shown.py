"""The answer that a project showed, which it goes on showing whatever a later version would."""

import json
from dataclasses import replace

import numpy as np

import tailcore
from tailcore._api import (
    DEFAULT_METHOD,
    Caution,
    Remedy,
    are_same_figures,
    clusters,
    fit_of_events,
    fitted_sample,
    give_the_same,
    is_list_of_events,
    kind_of,
    origin_of,
    readable,
    store,
    stored_fit,
    with_origin,
)
from tailgui.answer.model import Answer
from tailgui.selection import Data
from tailgui.settings import Settings
from tailgui.settings.general import Shown
from tailgui.tasks import TASKS
from tailgui.text.display import Display, display_of

_EARLIER_AUTO = Caution(
    "earlier_auto",
    "This project was saved with the earlier automatic method, now called {method[power_law]}, "
    "and shows the numbers that it had. That method tends to overstate rare events in real data; "
    "the new automatic answer ({setting[method=auto]}) does better.",
    Remedy("Use the new automatic answer", "method", DEFAULT_METHOD),
)


def with_shown(settings: Settings, answer: Answer | None) -> Settings:
    """The settings as a project keeps them."""
    if answer is None:
        return replace(settings, shown=None)
    printed = json.dumps(answer.to_dict())
    return replace(
        settings, shown=Shown(settings.asked_of_the_fit, store(answer.whole_fit), printed)
    )


def fit_as_shown(data: Data, settings: Settings) -> tuple[tailcore.Fit, tuple[Caution, ...]]:
    """The fit, and what a user must know of where it comes from."""
    earlier = (_EARLIER_AUTO,) if settings.earlier_auto else ()
    shown = settings.shown
    is_unchanged = shown is not None and shown.arguments == settings.asked_of_the_fit
    stored = stored_fit(shown.fit) if shown and is_unchanged else None
    kept = stored.restored(data.whole) if stored else None
    if shown is None or stored is None or kept is None:
        return _fit_afresh(data, settings), earlier
    try:
        today = _fit_afresh(data, settings)
    except tailcore.InputError:
        return kept, earlier
    if not (stored.agrees_with(kept) and _has_the_limits_shown(kept, shown)):
        wording = (
            "This project showed γ = {then} at k = {k:,} when it was saved. The method has since "
            "been corrected, in its estimates or their limits, and these are today's numbers."
        )
        return today, (Caution("corrected_since", wording, then=stored.gamma, k=stored.k),)
    if give_the_same(kept, today):
        return today, earlier
    changed = Caution(
        "stored_answer",
        "This is the answer that the project showed when it was saved. The method has changed "
        "since, and now gives {now}; choose it again ({setting[method]}) for today's answer.",
        Remedy("Use today's answer", "method", settings.method),
        now=_in_short(today, display_of(data, settings)),
    )
    return kept, (changed,)


def _fit_afresh(data: Data, settings: Settings) -> tailcore.Fit:
    sample = data.sample
    is_separate = TASKS[settings.task].has_separate_events and not settings.trend
    # The core would take claims that come on every day for a series, and count its peaks.
    if is_separate and clusters(sample):
        sample = with_origin(sample, replace(origin_of(sample), is_settled=True))
    return tailcore.fit(sample, **settings.fit_arguments)


def _has_the_limits_shown(fit: tailcore.Fit, shown: Shown) -> bool:
    """Compare γ and the quantiles with the saved JSON: a version 2 project has no other limits."""
    saved = json.loads(shown.answer)
    pairs = [(saved["gamma"], fit.gamma)]
    pairs += [(each, fit.quantile(each["probability"])) for each in saved["quantiles"]]
    for then, estimate in pairs:
        now = estimate.to_dict()
        # What is undefined or infinite is None in both, which numpy reads as NaN.
        figures = [np.array([[x["value"], x["low"], x["high"]]], np.float64) for x in (then, now)]
        if not are_same_figures(figures[0], figures[1], fit.interval):
            return False
    return True


def _in_short(fit: tailcore.Fit, display: Display) -> str:
    """The figure by which a user can tell one version's answer from another's."""
    kind = kind_of(fitted_sample(fit_of_events(fit)))
    if not kind.are_events:
        gamma = f"γ = {readable(fit.gamma.value)}"
        if is_list_of_events(fitted_sample(fit)):
            return f"{gamma}, with intervals that allow for the error in the number a year"
        return gamma
    level = display.amount(fit.return_level(kind.design_period).value)
    return f"a {kind.design_period:g}-year level of {level}"
