"""The Answer: all that the settings ask of the data, composed once for every output.

No Qt and no plots.
"""

from tailgui.analysis.answer import Answer, Finding
from tailgui.analysis.compose import analyse

__all__ = ["Answer", "Finding", "analyse"]
