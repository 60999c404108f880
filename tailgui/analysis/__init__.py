"""The Answer: all that the settings ask of the data, composed once for every output.

No Qt and no plots.
"""

from tailgui.analysis.answer import Answer, Finding
from tailgui.analysis.compose import analyse
from tailgui.selection import Data, prepare
from tailgui.settings import Settings

Analysis = Answer

__all__ = ["Analysis", "Answer", "Data", "Finding", "Settings", "analyse", "prepare"]
