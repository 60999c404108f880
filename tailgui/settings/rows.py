"""The settings that choose rows."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from tailcore import InputError
from tailgui.choices.declaration import Kind, setting
from tailgui.choices.kinds import COLUMN

COMPARISON = re.compile(r"!=|<>|<=|>=|==|[=<>]")
NO_CODES = "none"
ALL_ROWS = "all"
_ROWS = re.compile(r"([0-9]{1,9})(?:\.0)?(?:[-–]([0-9]{1,9}))?")  # R sends 62 as 62.0


def _condition(text: str) -> str:
    if not COMPARISON.search(text, 1):
        raise InputError(f"“{text}” is no condition; type one such as Line=Fire or Year>=2015.")
    return text.strip()


def _rows(text: str) -> str:
    if text.strip().lower() == ALL_ROWS:
        return ALL_ROWS
    ranges = []
    for word in re.split(r"[,;\s]+", text.strip(",; ")):
        found = _ROWS.fullmatch(word)
        if not found or not 0 < int(found[1]) <= int(found[2] or found[1]):
            raise InputError(
                f"“{word}” is no row; type {ALL_ROWS}, or rows of the file such as 62 or 5,70-75."
            )
        ranges.append("-".join(filter(None, found.groups())))
    return ",".join(ranges)


def row_ranges(keep_rows: Iterable[str]) -> list[tuple[int, int]]:
    """The first and the last row of each range that is given by number."""
    found = _ROWS.findall(",".join(keep_rows))
    return [(int(first), int(last or first)) for first, last in found]


def as_ranges(rows: Iterable[int]) -> str:
    """Ascending rows as they are typed, such as 5,70-75."""
    runs: list[list[int]] = []
    for row in rows:
        if runs and runs[-1][-1] == row - 1:
            runs[-1][1:] = [row]
        else:
            runs.append([row])
    return ",".join("-".join(map(str, run)) for run in runs)


@dataclass(frozen=True, kw_only=True)
class RowChoices:
    """choosing rows"""

    where: tuple[str, ...] = setting(
        (),
        "Only rows where",
        "A condition on text, a number or a date, such as Line=Fire or Year>=2015; "
        "also with !=, <, <= and >.",
        Kind(_condition, "COLUMN=VALUE"),
        many=True,
    )
    by: str | None = setting(
        None,
        "One fit for each",
        "A column of groups, such as stations or lines of business, to fit side by side.",
        COLUMN,
        resets=("group",),
    )
    last_per: str | None = setting(
        None,
        "Latest row for each",
        "A column such as the claim number: of the rows that share it, only the latest is kept.",
        COLUMN,
    )
    counts: str | None = setting(
        None, "Counts", "The column that says how many times each value occurred.", COLUMN
    )
    missing: tuple[str, ...] = setting(
        (),
        "Means missing",
        f"A value that stands for no value, such as 9999. The word {NO_CODES} puts back the codes "
        "and stray prices that were left out unasked.",
        Kind(str.strip, "VALUE"),
        many=True,
    )
    keep_rows: tuple[str, ...] = setting(
        (),
        "Put back rows",
        "Rows of the file that were left out but are data, such as 62 or 5,70-75; "
        f"or the word {ALL_ROWS}.",
        Kind(_rows, "all|ROW,ROW"),
        many=True,
    )
    group: str | None = None  # which of the groups is analysed; None for the first
