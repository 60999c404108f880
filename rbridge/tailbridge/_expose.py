"""The R package's functions for an R that is embedded in this Python through rpy2."""

from typing import Any

import numpy as np

from tailbridge._programs import R_SOURCES, RError
from tailbridge._surface import answer

# R does not keep the Python function behind a callback alive.
_callbacks: list[Any] = []


def expose() -> None:
    """Give R code that runs through rpy2 `tail_fit` and the other functions of the R package.

    They compute in this Python. The R package need not be installed, nor reticulate.

    Examples
    --------
    R stays in a process once it has started, so this script gets one of its own.

    >>> import subprocess, sys
    >>> script = '''
    ... import tailbridge, rpy2.robjects
    ... tailbridge.expose()
    ... print(rpy2.robjects.r('tail_fit(1000 / 1:1000, "hill", k = 50)$k')[0] == 50)
    ... '''
    >>> subprocess.check_output([sys.executable, "-c", script], text=True).split()[-1]
    'True'
    """
    try:
        from rpy2 import rinterface

        rinterface.initr()
    except Exception as error:
        raise RError(
            f"rpy2 cannot start R ({error}); install R, and tailgui with its extra r."
        ) from None

    def route(request: Any) -> Any:
        reply = answer(np.asarray(request).tobytes())
        return rinterface.ByteSexpVector(reply)

    if not _callbacks:
        _callbacks.extend([route, rinterface.rternalize(route)])
    attach = rinterface.baseenv["dget"](str(R_SOURCES / "expose.R"))
    attach(str(R_SOURCES / "rpackage"), _callbacks[1])
