"""R's `tail_read`, in a Python of its own: python -m tailgui._serve_r REQUEST REPLY."""

import sys
from pathlib import Path

from tailbridge._surface import answer
from tailbridge._surface.values import sample_for_r
from tailgui.sources import read_sample

if __name__ == "__main__":
    functions = {"read": lambda settings: sample_for_r(read_sample(**settings))}
    Path(sys.argv[2]).write_bytes(answer(Path(sys.argv[1]).read_bytes(), functions))
