"""From a Table to a Sample: the steps that a Selection asks for.

They choose and label rows. What is statistics, they leave to the core.
"""

from tailgui.selection.data import Data, each_group, prepare, selected_series
from tailgui.selection.series import Series

__all__ = ["Data", "Series", "each_group", "prepare", "selected_series"]
