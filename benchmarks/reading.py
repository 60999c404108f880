"""Reading a CSV file against R's read.csv, and the time and memory of the largest tables.

python benchmarks/reading.py [--large]
python benchmarks/reading.py --against FOLDER   (a checkout of another version; needs POSIX)
"""

import os
import shutil
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Iterable, Iterator
from functools import partial
from multiprocessing import Process
from pathlib import Path

import numpy as np
import xlsxwriter
from timing import best_time, frechet, print_table

from tailgui.tables import read_table

HERE = Path(__file__).resolve().parents[1]
ROWS = 1_000_000
SHEET_ROWS = 1_048_576
R_TIMER = """
args <- commandArgs(TRUE)
cat(min(replicate(3, system.time(match.fun(args[1])(args[2]))[["elapsed"]])))
"""


def layouts() -> Iterator[tuple[str, str, str, Iterable[str]]]:
    """Each kind of file: its description, R's reader for it, its header and its rows."""
    x = frechet(ROWS).tolist()
    days = (np.datetime64("1990-01-01") + np.arange(ROWS) // 100).tolist()
    dated = list(zip(days, x, strict=True))
    causes = ["fire", "water, burst pipe", "storm"]
    yield "one column, 17 digits", "read.csv", "Loss", map(repr, x)
    yield "one column, 2 decimals", "read.csv", "Loss", (f"{v:.2f}" for v in x)
    yield "date and value", "read.csv", "Date,Loss", (f"{d},{v:.6f}" for d, v in dated)
    yield (
        "semicolons, day first, decimal comma",
        "read.csv2",
        "Date;Loss",
        (f"{d:%d.%m.%Y};" + f"{1000 * v:.2f}".replace(".", ",") for d, v in dated),
    )
    yield (
        "five columns with quoted text",
        "read.csv",
        "ID,Date,Cause,Paid,Reserve",
        (f'{i},{d},"{causes[i % 3]}",{1000 * v:.2f},{v:.4f}' for i, (d, v) in enumerate(dated)),
    )


def measured(path: Path, rows: int, repeats: int) -> tuple[float, str]:
    """Seconds, and the peak of Python's and NumPy's memory."""
    seconds = best_time(partial(read_table, path), repeats)
    tracemalloc.start()
    found = len(read_table(path).rows)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    if found != rows:
        raise SystemExit(f"Read {found} rows of {rows}.")
    return seconds, f"{peak / 1e6:.0f}"


def against_r(path: Path) -> Iterator[list[str]]:
    for description, r_reader, header, rows in layouts():
        path.write_text("\n".join([header, *rows, ""]))
        ours, peak = measured(path, ROWS, repeats=3)
        command = ["Rscript", "-e", R_TIMER, r_reader, str(path)]
        theirs = float(subprocess.run(command, capture_output=True, check=True).stdout)
        yield [description, f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}", peak]


def largest(folder: Path) -> Iterator[list[str]]:
    _, _, header, rows = list(layouts())[2]
    (folder / "long.csv").write_text(f"{header}\n" + "\n".join([*rows, ""]) * 10)
    seconds, peak = measured(folder / "long.csv", 10 * ROWS, repeats=1)
    yield ["CSV, 10,000,000 dated rows", f"{seconds:.1f}", peak]

    with xlsxwriter.Workbook(folder / "full.xlsx", {"constant_memory": True}) as book:
        sheet, as_date = book.add_worksheet(), book.add_format({"num_format": "yyyy-mm-dd"})
        sheet.write_row(0, 0, ["Date", "Loss"])
        for row, value in enumerate(frechet(SHEET_ROWS - 1).tolist(), 1):
            sheet.write_number(row, 0, 30_000 + row // 100, as_date)
            sheet.write_number(row, 1, value)
    seconds, peak = measured(folder / "full.xlsx", SHEET_ROWS - 1, repeats=1)
    yield ["xlsx, a full dated worksheet", f"{seconds:.1f}", f"{peak}, without calamine's"]


def whole_command(checkout: Path, path: Path, *flags: str) -> np.ndarray:
    """The CPU seconds and the peak MB of `tailgui fit`, in a process of its own."""
    packages = os.pathsep.join(str(checkout / part) for part in (".", "core", "rbridge"))
    command = [sys.executable, "-m", "tailgui", "fit", path.name, "--json", *flags]
    environment = os.environ | {"PYTHONPATH": packages, "OPENBLAS_NUM_THREADS": "1"}
    # With its bytecode cached, as an installed program has it.
    environment |= {
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(path.parent / "cache"),
    }
    child = subprocess.Popen(command, cwd=path.parent, env=environment, stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{command} failed.")
    return np.array([used.ru_utime + used.ru_stime, used.ru_maxrss / 1024])


def write_files(folder: Path) -> None:
    for number, (_, _, header, rows) in enumerate(layouts()):
        (folder / f"{number}.csv").write_text("\n".join([header, *rows, ""]))
    rows = (f"{row},G{i % 100}" for i, row in enumerate(list(layouts())[2][3]))
    (folder / "groups.csv").write_text("\n".join(["Date,Loss,Line", *rows, ""]))


def against_version(other: Path, folder: Path) -> Iterator[list[str]]:
    # A child's peak memory starts at its parent's, so this process must stay small.
    writer = Process(target=write_files, args=[folder])
    writer.start()
    writer.join()
    hill = ("--method", "hill", "--k", "500")
    for name, file, shared, own in (
        ("one column", "1.csv", (), ()),
        ("date and value", "2.csv", (), ()),
        ("date and value, Hill", "2.csv", hill, ()),
        ("five columns with quoted text", "4.csv", ("--column", "Paid"), ()),
        ("five columns with quoted text, Hill", "4.csv", ("--column", "Paid", *hill), ()),
        ("100 groups against none", "groups.csv", (), ("--by", "Line")),
        ("100 groups against none, Hill", "groups.csv", hill, ("--by", "Line")),
    ):
        runs = [
            (
                whole_command(HERE, folder / file, *shared, *own),
                whole_command(other, folder / file, *shared),
            )
            for _ in range(5)
        ]
        (seconds, peak), theirs = np.min(runs, axis=0)
        yield [
            name,
            f"{seconds:.2f}",
            f"{seconds / theirs[0]:.2f}",
            f"{peak:.0f}",
            f"{peak / theirs[1]:.2f}",
        ]


def main() -> None:
    if "--against" in sys.argv:
        other = Path(sys.argv[sys.argv.index("--against") + 1]).resolve()
        with tempfile.TemporaryDirectory() as folder:
            header = ["tailgui fit, 1,000,000 rows", "CPU (s)", "ratio", "peak MB", "ratio"]
            print_table(header, against_version(other, Path(folder)))
        return
    if not shutil.which("Rscript"):
        raise SystemExit("This benchmark needs R's Rscript on the path.")
    with tempfile.TemporaryDirectory() as folder:
        header = ["1,000,000 rows", "tailgui (s)", "R (s)", "ratio (target 1)", "peak MB"]
        print_table(header, against_r(Path(folder) / "table.csv"))
        if "--large" in sys.argv:
            print()
            print_table(["file", "seconds", "peak MB"], largest(Path(folder)))


if __name__ == "__main__":
    main()
