"""The analysis as plain state: a table and settings in, numbers out. No Qt, no plots."""

from tailgui.analysis.answer import Analysis, Measure, analyse
from tailgui.analysis.data import Data, prepare
from tailgui.analysis.settings import Overlay, Settings, example_settings

__all__ = [
    "Analysis",
    "Data",
    "Measure",
    "Overlay",
    "Settings",
    "analyse",
    "example_settings",
    "prepare",
]
