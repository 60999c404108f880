"""A corrected Hill path from R, conversion included, against the same path in R itself.

The baseline is evt0's mop(x, k, 0, "RBMOP") where that is installed, and always a vectorised
version in base R. The R package is installed into a temporary library.
"""

import os
import subprocess
import tempfile
from pathlib import Path

from timing import frechet, print_table

import tailbridge

SIZES = (10_000, 100_000, 1_000_000)


def main() -> None:
    script = Path(__file__).with_suffix(".R")
    with tempfile.TemporaryDirectory() as scratch:
        library = tailbridge.install_r_package(scratch)
        libraries = os.pathsep.join(filter(None, [str(library), os.environ.get("R_LIBS")]))

        def row(n: int) -> list[str]:
            data = Path(scratch, "x.bin")
            frechet(n).tofile(data)
            printed = subprocess.check_output(
                ["Rscript", script, data], env=os.environ | {"R_LIBS": libraries}, text=True
            )
            first, ours, *others = map(float, printed.split())
            cells = [f"{1000 * each:.1f} ms ({each / ours:.1f} × ours)" for each in others]
            cells += ["not installed"] * (2 - len(cells))
            return [f"{n:,}", f"{1000 * ours:.1f} ms", *cells, f"{1000 * first:.0f} ms"]

        header = [
            "values",
            "tail_path",
            "vectorised base R",
            "evt0 mop",
            "first call, with start-up",
        ]
        print_table(header, map(row, SIZES))


if __name__ == "__main__":
    main()
