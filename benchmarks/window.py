"""Dragging k with 1,000,000 values: the time to redraw, and the peak memory.

    xvfb-run -s "-screen 0 1366x768x24" python benchmarks/window.py

A step is timed from the mouse event until the handle is painted, and until the new fit's numbers
are painted too. The longest stall is the longest wait of the event loop during each phase.
"""

import resource
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication
from timing import frechet, print_table

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "support"))
from window_driver import Driver

N = 1_000_000
STEPS = 100


def drag(driver: Driver, view) -> list[str]:
    handle, answer = [], []
    scale, y = view.frames()[0].x, view.height() / 2
    driver.mouse(view, "Press", view.handle_x(), y)
    processor = time.process_time()
    for k in np.linspace(0.02 * N, 0.6 * N, STEPS):
        start = time.perf_counter()
        driver.mouse(view, "Move", scale.pixel(k), y)
        view.repaint()
        handle.append(time.perf_counter() - start)
        while not driver.live.is_current:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()
        answer.append(time.perf_counter() - start)
        assert driver.live.so_far.values_fit.k == view.k
    processor = (time.process_time() - processor) / STEPS
    driver.mouse(view, "Release", scale.pixel(k), y)
    driver.settle()
    times = [np.quantile(each, q) for each in (handle, answer) for q in (0.5, 0.95)]
    return [f"{1000 * seconds:.1f}" for seconds in (*times, processor)]


def phase(name: str, work: Callable[[], object]) -> list[str]:
    ticks = [time.perf_counter()]
    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    work()
    timer.stop()
    ticks.append(time.perf_counter())
    # Linux counts kilobytes and macOS bytes.
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1024 if sys.platform == "linux" else 1
    )
    stall = 1000 * np.diff(ticks).max()
    return [name, f"{ticks[-1] - ticks[0]:.1f}", f"{stall:.0f}", f"{peak / 1e6:.0f}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        np.savetxt(folder / "claims.csv", frechet(N), "%.10g", header="claim", comments="")
        driver = Driver(folder)
        phases = [phase("Open the file", lambda: driver.open(folder / "claims.csv"))]
        phases.append(phase("Analyse and draw", lambda: driver.click("Analyse")))
        drags = []
        for tab, method in (
            ("Tail index", "Automatic"),
            ("Value at Risk", "Corrected Hill"),
            ("Tail index", "Hill"),
            ("Tail index", "Weighted Hill"),
            ("Tail index", "Generalized Pareto (PORT-ML)"),
        ):
            driver.tab("Tail index")
            driver.choose("Method", method)
            drags.append([tab, method, *drag(driver, driver.tab(tab).paths.view)])
        driver.choose("Method", "Automatic")
        for tab in ("Data", "Second order", "Answer", "Diagnostics", "Compare"):
            phases.append(phase(f"{tab} panel", lambda tab=tab: driver.tab(tab)))
        driver.quit()
    timings = (
        "handle, median (ms)",
        "95th percentile",
        "with the answer, median (ms)",
        "95th percentile",
    )
    print_table(("panel", "method", *timings, "processor, mean (ms)"), drags)
    print()
    print_table(("phase", "time (s)", "longest stall (ms)", "peak memory so far (MB)"), phases)


if __name__ == "__main__":
    main()
