"""The largest tables that are read, and the refusal past them."""

from tailcore import InputError

MAX_BYTES = 2_000_000_000  # offsets into a file are 32-bit
MAX_ROWS = 20_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 120_000_000
MAX_SHEET_CELLS = 60_000_000  # calamine takes 32 bytes for each, even for an empty one
MAX_EMPTY_CELLS = 12_000_000  # beyond what the file's size accounts for; keeps memory under 1 GB


def check_size(source: str, count: int, limit: int, unit: str) -> None:
    if count > limit:
        raise InputError(
            f"{source} has {count:,} {unit}, and the limit is {limit:,}; "
            "save only the rows and columns that you need."
        )
