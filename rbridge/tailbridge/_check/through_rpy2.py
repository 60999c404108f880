"""The child process that hosts R through rpy2, in the folder that holds the request."""

import os
from pathlib import Path

import numpy as np


def _main(folder: Path) -> None:
    from rpy2 import rinterface

    rinterface.initr()
    rinterface.baseenv["source"](str(folder / "peers.R"))
    message = rinterface.ByteSexpVector((folder / "request").read_bytes())
    reply = rinterface.globalenv["run_peers"](message)
    (folder / "reply").write_bytes(np.asarray(reply).tobytes())


if __name__ == "__main__":
    _main(Path(os.environ["TAILGUI_CHECK"]))
