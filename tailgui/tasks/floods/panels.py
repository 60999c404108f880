"""The panels of the floods task."""

from tailgui.qt.panels.sections import section_tab
from tailgui.tasks.floods.history_settings import BulletinChoices, HistoryChoices
from tailgui.tasks.floods.settings import DesignChoices, EventChoices
from tailgui.tasks.floods.trend_settings import CovariateChoices, TrendChoices

_UNDATED = "Return levels need dates, or a method for annual maxima."
_NO_EVENTS = "The peaks or the annual extremes are listed here, if the data has dates."
_STEADY = "No trend is fitted, so the levels describe the whole period. Choose one on the right."
_GAUGED = (
    "Every value counts as a gauged one. On the right, state the years in which only great floods "
    "were noted. Low outliers and a regional skew are for the method Bulletin 17C."
)

TABS = (
    section_tab("Frequency", ("frequency",), empty=_UNDATED, arrangement="plots first"),
    section_tab("Events", ("events",), (EventChoices, DesignChoices), empty=_UNDATED),
    section_tab("Record", ("event_list",), empty=_NO_EVENTS, arrangement="side by side"),
    section_tab("Trend", ("trend",), (TrendChoices, CovariateChoices), empty=_STEADY),
    section_tab("History", ("history",), (HistoryChoices, BulletinChoices), empty=_GAUGED),
)
