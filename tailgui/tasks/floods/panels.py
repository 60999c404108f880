"""The panels of the floods task."""

from tailgui.qt.panels.sections import section_tab
from tailgui.tasks.floods.settings import DesignChoices, EventChoices

_UNDATED = "Return levels need dates, or a method for annual maxima."

TABS = (
    section_tab("Frequency", ("frequency",), empty=_UNDATED),
    section_tab("Events", ("events",), (EventChoices, DesignChoices), empty=_UNDATED),
)
