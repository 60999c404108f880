"""The settings that choose rows."""

import re
from dataclasses import dataclass

from tailcore import InputError
from tailgui.settings.declaration import Kind, setting
from tailgui.settings.kinds import COLUMN

COMPARISON = re.compile(r"!=|<>|<=|>=|==|[=<>]")
NO_CODES = "none"


def _condition(text: str) -> str:
    if not COMPARISON.search(text, 1):
        raise InputError(f"“{text}” is no condition; type one such as Line=Fire or Year>=2015.")
    return text.strip()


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
    group: str | None = None  # which of the groups is analysed; None for the first
