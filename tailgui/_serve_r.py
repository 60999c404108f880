"""R's `tail_read`, in a Python of its own: python -m tailgui._serve_r REQUEST REPLY."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tailbridge._surface import answer
from tailbridge._surface.values import Reply, sample_for_r
from tailgui.sources import read_sample


def _read(settings: Mapping[str, Any]) -> Reply:
    found = read_sample(**settings)
    if isinstance(found, dict):
        return {"groups": {name: sample_for_r(each) for name, each in found.items()}}
    return sample_for_r(found)


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(answer(Path(sys.argv[1]).read_bytes(), {"read": _read}))
