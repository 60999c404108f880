"""The rows of a cross-validation."""

import math
from dataclasses import asdict, dataclass
from typing import Any, Literal

from tailbridge._check.declarations import OWN

Status = Literal["agree", "differ", "not installed", "not checked"]
Checker = Literal["outside package", "package in part", "our R version", "nothing"]


@dataclass(frozen=True, kw_only=True)
class CheckRow:
    """One comparison, or the reason for none. A number that does not exist is NaN.

    `quantity` says what `ours` and `theirs` are; the rows of a path have "gamma". `tolerance` is
    the largest `difference`, ours less theirs, that agrees. `engine` names R's version and route.
    `figure` names the figure of the user's own answer, and is empty in the survey of all methods.
    `our_part` says how our own code or fitted numbers went into `theirs`, if they did.
    `second_opinion` is the method of the second opinion that the figure belongs to, if it does.

    Examples
    --------
    >>> CheckRow(package="laeken", method="hill", status="agree").checked_by
    'outside package'
    """

    package: str = ""
    version: str = ""
    method: str
    quantity: str = "gamma"
    k: int | None = None
    ours: float = math.nan
    theirs: float = math.nan
    difference: float = math.nan
    tolerance: float = math.nan
    status: Status
    call: str = ""
    note: str = ""
    engine: str = ""
    figure: str = ""
    our_part: str = ""
    second_opinion: str = ""

    @property
    def checked_by(self) -> Checker:
        """What gave the value that ours was compared with."""
        if self.status not in ("agree", "differ"):
            return "nothing"
        if self.package == OWN:
            return "our R version"
        return "package in part" if self.our_part else "outside package"

    @property
    def against(self) -> str:
        """The package with its version, or our R version, in words."""
        return "our R version" if self.package == OWN else f"{self.package} {self.version}".strip()

    def to_dict(self) -> dict[str, Any]:
        """For strict JSON: what is undefined or infinite is None."""
        return {
            name: None if isinstance(value, float) and not math.isfinite(value) else value
            for name, value in asdict(self).items()
        } | {"checked_by": self.checked_by}
