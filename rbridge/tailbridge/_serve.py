"""One request from R, in a Python of its own: python -m tailbridge._serve REQUEST REPLY."""

import sys
from pathlib import Path

from tailbridge._surface import answer

if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(answer(Path(sys.argv[1]).read_bytes()))
