"""The yardstick of startup.py: the least program with PySide6, matplotlib and scipy.special."""

import os
import sys
from pathlib import Path


def main() -> int:
    # PyInstaller would make it list the fonts at every start, which would flatter tailgui.
    os.environ["MPLCONFIGDIR"] = str(Path.home() / "bare-window")
    from PySide6.QtWidgets import QApplication

    application = QApplication([])
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
    from matplotlib.figure import Figure
    from scipy.special import gamma

    figure = Figure()
    figure.add_subplot().plot(gamma([1, 2, 3, 4]))
    canvas = FigureCanvasQTAgg(figure)
    canvas.show()
    return application.exec()


if __name__ == "__main__":
    sys.exit(main())
