"""The panels of one task. The module of a task's name lists them in `TABS`."""

from importlib import import_module
from importlib.util import find_spec

from tailgui.qt.panels.base import Tab


def tabs_of(task: str | None) -> tuple[Tab, ...]:
    name = f"{__name__}.{task}"
    return import_module(name).TABS if find_spec(name) else ()
