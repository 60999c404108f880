"""How long a task's PDF takes beside the full report.

Times are CPU times of the whole command, the best of three rounds.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from pypdf import PdfReader
from timing import print_table

DOCS = Path(__file__).parents[1] / "docs"
JOBS = {
    "claims": ["--example", "danish_fire", "--layer", "20 xs 10", "--layer", "50 xs 30"],
    "floods": [str(DOCS / "sea_level.csv")],
    "markets": ["--example", "eur_usd", "--tail", "lower", "--volatility", "gjr"],
}


def seconds(*flags: str) -> float:
    command = [sys.executable, "-m", "tailgui", "fit", *flags]
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        raise SystemExit(f"{command} failed.")
    return usage.ru_utime + usage.ru_stime


def row(task: str, folder: str) -> list[str]:
    files = {extra: str(Path(folder, f"{len(extra)}.pdf")) for extra in ((), ("--full-report",))}
    rounds = [
        [seconds(*JOBS[task], "--task", task, "--report", file, *x) for x, file in files.items()]
        for _ in range(3)
    ]
    short, full = map(min, zip(*rounds, strict=True))
    pages = [str(len(PdfReader(file).pages)) for file in files.values()]
    return [task, *pages, f"{short:.1f} s", f"{full:.1f} s", f"{short / full:.2f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        header = ["task", "pages", "pages in full", "time", "time in full", "ratio"]
        print_table(header, (row(task, folder) for task in JOBS))
