"""Editors for the options of a method or a rule, made from their declarations."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QCheckBox, QCompleter, QWidget

import tailcore
from tailcore._api import methods_by_purpose
from tailgui.choices.parsing import localised, read_option
from tailgui.qt.controls.fields import HEADING, Choice, Entry, Form, Item, in_locale, switch
from tailgui.settings import Options

_SYMBOLS = {"tau": "τ", "rho": "ρ", "beta": "β", "theta": "θ", "gamma": "γ", "xi": "ξ", "k1": "k₁"}
_SYMBOLS |= {"weissman": "Weissman"}
_SHORT = {"quantile_method": "Quantiles", "alpha": "Power α", "rho_prime": "ρ′"}


def method_items(*, every: bool = False) -> list[Item]:
    """The methods for a list: under the heading of their purpose, each with its advice."""
    items: list[Item] = []
    for heading, methods in methods_by_purpose(every=every).items():
        items.append((HEADING, heading))
        items += [(each.name, each.label, each.advice) for each in methods]
    return items


def spoken(name: str) -> str:
    """A name from the registry as a label."""
    words = " ".join(_SYMBOLS.get(word, word) for word in name.split("_"))
    is_symbol = len(words.split()[0]) < 3 and not words.startswith("of")
    return _SHORT.get(name, words if is_symbol else words[0].upper() + words[1:])


class OptionForm(Form):
    """`changed` gets an option's name and its value, or None for its default."""

    def __init__(self, changed: Callable[[str, object], object]) -> None:
        super().__init__()
        self._changed = changed
        self._declared: Sequence[tailcore.Option] = ()
        self._fields: list[QWidget] = []

    def display(self, declared: Sequence[tailcore.Option], values: Options) -> None:
        if declared != self._declared:
            self._declared = declared
            self.empty()
            self._fields = [self._editor(option) for option in declared]
            for field in self._fields:
                self.add(field)
        for option, field in zip(declared, self._fields, strict=True):
            value = values.get(option.name, option.default)
            if isinstance(field, Entry):
                # A word for a default names the rule that finds the number.
                usual = "" if isinstance(option.default, str) else _text(option.default)
                field.display(_text(values.get(option.name)), usual or "from data")
            elif isinstance(field, Choice):
                field.display(value)
            elif isinstance(field, QCheckBox):
                field.setChecked(str(value).lower() == "true")

    def _editor(self, option: tailcore.Option) -> QWidget:
        def change(value: object) -> None:
            self._changed(option.name, None if value == option.default else value)

        name, tip = spoken(option.name), option.help
        if option.kind == "flag":
            return switch(name, tip, change)
        if option.kind == "word":
            return Choice(name, tip, change, [(each, spoken(each)) for each in option.choices])
        if option.choices:
            words = (f"{w} (the default)" if w == option.default else w for w in option.choices)
            tip += f" Type a number, or {' or '.join(words)}."
        entry = Entry(name, tip, lambda text: change(read_option(option, text)))
        if option.choices:
            entry.setCompleter(QCompleter(list(option.choices), entry))
        return entry


def _text(value: object) -> str:
    with in_locale():
        if isinstance(value, float):
            return localised(f"{value:.15g}")
    return "" if value is None else str(value)
