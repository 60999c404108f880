"""The child process that hosts R through rpy2: through_rpy2 SCRIPT REQUEST REPLY."""

import sys
from pathlib import Path

import numpy as np

# The parent then tries Rscript: an rpy2 that does not fit this R should not cost the check.
CANNOT_START = 78


def _main(script: str, request: str, reply: str) -> int:
    try:
        from rpy2 import rinterface

        rinterface.initr()
    except Exception as error:
        print(error, file=sys.stderr)
        return CANNOT_START
    rinterface.baseenv["source"](script)
    message = rinterface.ByteSexpVector(Path(request).read_bytes())
    Path(reply).write_bytes(np.asarray(rinterface.globalenv["run_peers"](message)).tobytes())
    return 0


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
