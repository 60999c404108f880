"""Where a table came from."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, ReadOptions, Table, read_table


@dataclass(frozen=True)
class Origin:
    """The data file or the project file that holds a table; no path for pasted data.

    Make it when the table is read, because it records the file's size and time of change.
    """

    path: Path | None = None
    overrides: ReadOptions = field(default_factory=ReadOptions)  # the user's, not the detected
    held: Settings = field(default_factory=Settings)  # those in a project file
    _stamp: tuple[int, int] | None = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_stamp", _stamp(self.path))

    @property
    def unchanged_path(self) -> Path | None:
        """The path, unless the file has since been changed or removed."""
        return self.path if self._stamp is not None and self._stamp == _stamp(self.path) else None


def example_name(table: Table) -> str | None:
    """The built-in example that the table is, known by its contents even inside a project."""
    for name, example in EXAMPLES.items():
        if table.source == example.path.name and _same(table, read_table(example.path)):
            return name
    return None


def data_credit(table: Table) -> str:
    name = example_name(table)
    return EXAMPLES[name].credit if name else ""


def _stamp(path: Path | None) -> tuple[int, int] | None:
    try:
        status = path.stat() if path and path.is_file() else None
    except OSError:
        return None
    return (status.st_size, status.st_mtime_ns) if status else None


def _same(one: Table, other: Table) -> bool:
    return (
        [column.name for column in one.columns] == [column.name for column in other.columns]
        and one.dates is not None
        and other.dates is not None
        and np.array_equal(one.dates, other.dates)
        and all(
            np.array_equal(mine.values, theirs.values, equal_nan=True)
            for mine, theirs in zip(one.columns, other.columns, strict=True)
        )
    )
