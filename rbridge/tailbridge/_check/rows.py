"""The rows of a cross-validation, and what they amount to."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any, Literal

from tailbridge._check.adapters import Quantity

Status = Literal["agree", "differ", "not installed", "not checked"]


@dataclass(frozen=True, kw_only=True)
class CheckRow:
    """One comparison, or the reason for none. A number that does not exist is NaN.

    `quantity` says what `ours` and `theirs` are; the rows of a path have "gamma". `tolerance` is
    the largest `difference`, ours less theirs, that agrees. `engine` names R's version and route.
    """

    package: str = ""
    version: str = ""
    method: str
    quantity: Quantity = "gamma"
    k: int | None = None
    ours: float = math.nan
    theirs: float = math.nan
    difference: float = math.nan
    tolerance: float = math.nan
    status: Status
    call: str = ""
    note: str = ""
    engine: str = ""

    def to_dict(self) -> dict[str, Any]:
        """For strict JSON: what is undefined is None."""
        return {
            name: None if isinstance(value, float) and not math.isfinite(value) else value
            for name, value in asdict(self).items()
        }


def check_passed(rows: Iterable[CheckRow]) -> bool:
    """Whether something was compared, and all of it agreed."""
    statuses = {row.status for row in rows}
    return "agree" in statuses and "differ" not in statuses


def check_summary(rows: Iterable[CheckRow]) -> str:
    """The verdict in a sentence or two, with what it does not cover."""
    rows = list(rows)
    counts = Counter(row.status for row in rows)
    compared = counts["agree"] + counts["differ"]
    if not compared:
        verdict = "Nothing was compared, so nothing is confirmed."
    elif counts["differ"]:
        verdict = f"R differs in {counts['differ']} of {compared} comparisons."
    else:
        verdict = f"R agrees in {compared} of {compared} comparisons."
    absent = dict.fromkeys(row.package for row in rows if row.status == "not installed")
    checked = {row.method for row in rows if row.status in ("agree", "differ")}
    unchecked = {row.method for row in rows if row.quantity == "gamma"} - checked
    if absent:
        verdict += f" Not installed: {', '.join(absent)}."
    if compared and unchecked:
        verdict += f" Methods not checked: {len(unchecked)}."
    return verdict
