"""The Answer: all that the settings ask of the data, composed once for every output.

No Qt and no plots.
"""

from tailgui.answer.compose import analyse
from tailgui.answer.model import Answer, Finding

__all__ = ["Answer", "Finding", "analyse"]
