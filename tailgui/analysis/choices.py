"""Changes of method, level and options that leave the settings consistent."""

from dataclasses import replace

import tailcore
from tailgui.analysis.settings import Options, Settings

# What answers in place of auto once the user chooses something that auto chooses itself.
MANUAL_METHOD = "corrected_hill"


def rule_of(settings: Settings) -> tailcore.Rule | None:
    """The rule that chooses k; None for auto and for a k that is given."""
    method = tailcore.methods().get(settings.method)
    if method is None or isinstance(settings.k, int):
        return None
    return tailcore.rules().get(settings.k or method.rules[0])


def declared_options(settings: Settings) -> tuple[tailcore.Option, ...]:
    """Those of the rule, then those of the method."""
    method, rule = tailcore.methods().get(settings.method), rule_of(settings)
    return (*(rule.options if rule else ()), *(method.options if method else ()))


def with_method(settings: Settings, name: str) -> Settings:
    if name == "auto":
        return replace(settings, method=name, k=None, options={})
    lost = isinstance(settings.k, str) and settings.k not in tailcore.methods()[name].rules
    return _pruned(replace(settings, method=name, k=None if lost else settings.k))


def with_k(settings: Settings, k: int | str) -> Settings:
    return _pruned(replace(_manual(settings), k=k))


def with_option(settings: Settings, name: str, value: object) -> Settings:
    """None gives the option its default."""
    if value == settings.options.get(name):
        return settings
    return replace(_manual(settings), options=changed(settings.options, name, value))


def changed(options: Options, name: str, value: object) -> Options:
    return {key: each for key, each in {**options, name: value}.items() if each is not None}


def _manual(settings: Settings) -> Settings:
    return replace(settings, method=MANUAL_METHOD) if settings.method == "auto" else settings


def _pruned(settings: Settings) -> Settings:
    """Without the options, and the words for them, that the method and the rule do not take."""
    declared = {option.name: option for option in declared_options(settings)}
    kept = {
        name: value
        for name, value in settings.options.items()
        if name in declared and (not isinstance(value, str) or value in declared[name].choices)
    }
    return replace(settings, options=kept)
