"""Changes of method, level and options that leave the settings consistent."""

from dataclasses import replace

import tailcore
from tailcore._api import Remedy, stand_in
from tailgui.settings import Options, Settings, declared


def method_of(settings: Settings) -> tailcore.Method | None:
    """None for a name that is not known, as from a later version's project."""
    return tailcore.methods(every=True).get(settings.method)


def has_path(method: str) -> bool:
    return method in tailcore.methods()


def manual_method(settings: Settings, sample: tailcore.Sample | None = None) -> str:
    """The method itself, or what stands in for it once the user chooses what it chooses itself."""
    method = method_of(settings)
    other = None if method is None else stand_in(method, sample, bool(settings.trend))
    return settings.method if other is None else other.name


def made_manual(settings: Settings, sample: tailcore.Sample | None = None) -> Settings:
    method = manual_method(settings, sample)
    options = settings.options if method == settings.method else {}
    return replace(settings, method=method, options=options, earlier_auto=False)


def with_remedy(settings: Settings, remedy: Remedy) -> Settings:
    """A setting that takes several values keeps those that it has."""
    setting = declared(Settings)[remedy.setting]
    had = setting.shown(getattr(settings, setting.name)) if setting.many else []
    return settings.with_given({setting.name: [*had, remedy.typed]})


def rule_of(settings: Settings) -> tailcore.Rule | None:
    """The rule that chooses k; None where the method or the user does."""
    method = method_of(settings)
    given = isinstance(settings.k, int) or settings.threshold is not None
    if method is None or not method.rules or given:
        return None
    return tailcore.rules().get(str(settings.k or method.rules[0]))


def declared_options(settings: Settings) -> tuple[tailcore.Option, ...]:
    """Those of the rule, then those of the method."""
    method, rule = method_of(settings), rule_of(settings)
    return (*(rule.options if rule else ()), *(method.options if method else ()))


def with_method(settings: Settings, name: str) -> Settings:
    """The level and the options stay, as far as the method takes them."""
    method = tailcore.methods(every=True)[name]
    fresh, rules = settings.with_given({"method": name}), method.rules
    others = settings.bulletin_options.keys() - {option.name for option in method.options}
    fresh = fresh.with_given(dict.fromkeys(others, ""))
    if not rules:
        return fresh
    k = None if isinstance(settings.k, str) and settings.k not in rules else settings.k
    return _pruned(replace(fresh, k=k, threshold=settings.threshold, options=settings.options))


def with_k(settings: Settings, k: int | str) -> Settings:
    return _pruned(replace(made_manual(settings), k=k, threshold=None))


def with_threshold(settings: Settings, amount: float | None) -> Settings:
    """Without an amount, the method's rule chooses again."""
    if amount is None:
        return settings if settings.threshold is None else replace(settings, threshold=None)
    return _pruned(replace(made_manual(settings), k=None, threshold=amount))


def with_option(settings: Settings, name: str, value: object) -> Settings:
    """None gives the option its default."""
    if value == settings.options.get(name):
        return settings
    if name not in (option.name for option in declared_options(settings)):
        settings = made_manual(settings)
    return replace(settings, options=changed(settings.options, name, value))


def changed(options: Options, name: str, value: object) -> Options:
    return {key: each for key, each in {**options, name: value}.items() if each is not None}


def _pruned(settings: Settings) -> Settings:
    """Without the options, and the words for them, that the method and the rule do not take."""
    taken = {option.name: option for option in declared_options(settings)}
    kept = {
        name: value
        for name, value in settings.options.items()
        if name in taken and (not isinstance(value, str) or value in taken[name].choices)
    }
    return replace(settings, options=kept)
