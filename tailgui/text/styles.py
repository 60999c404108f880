"""How the command line and the window each write the typed parts of a message."""

import shlex

from tailcore._api import Style
from tailgui.settings import Settings, declared
from tailgui.text.wording import method_label

# The options for reading a file, which the import page offers.
READING_LABELS = {
    "sheet": "Sheet",
    "table": "Table",
    "header_row": "Header row",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "date_column": "Date column",
    "date_order": "Date order",
}
_SETTINGS = declared(Settings)


class _Flags(Style):
    def setting(self, name: str, typed: str | None) -> str:
        flag = _SETTINGS[name].flag if name in _SETTINGS else f"--{name.replace('_', '-')}"
        return flag if typed is None else f"{flag} {shlex.quote(typed)}"


class _Labels(Style):
    def setting(self, name: str, typed: str | None) -> str:
        known = _SETTINGS.get(name)
        label = known.label if known else READING_LABELS.get(name, name)
        if not typed:
            return f"“{label}”"
        if name == "method":
            return f"“{label}”: {method_label(typed)}"
        choices = known.kind.choices if known else {}
        words = next((text for x, text in choices.items() if str(x).lower() == typed), None)
        return f"“{label}”: {typed if words is None else _without_gloss(words)}"

    def method(self, name: str) -> str:
        return method_label(name)


def _without_gloss(choice: str) -> str:
    """Shorten "Lower: the smallest" to "Lower", which reads better inside a sentence."""
    return choice.partition(": ")[0].partition(" (")[0]


def for_terminal(message: str | BaseException) -> str:
    """For the command line and JSON: settings as flags, and methods by their names."""
    return _Flags().render(message)


def for_window(message: str | BaseException) -> str:
    """For the window and reports: settings and methods by their labels."""
    return _Labels().render(message)
