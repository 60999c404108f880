"""How a law's parameters may depend on covariates. Each kind of trend is declared here, once."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TrendKind:
    """Attributes
    ----------
    name, label : str
        In flags and JSON; and in a list of choices.
    words : str
        What moves, in a sentence.
    shifts, stretches : bool
        Whether the location, and whether the logarithm of the scale, is linear in the covariates.
    is_proportional : bool
        Whether the location is stretched together with the scale.
    """

    name: str
    label: str
    words: str
    shifts: bool = False
    stretches: bool = False
    is_proportional: bool = False

    @property
    def moves_location(self) -> bool:
        return self.shifts or self.is_proportional


STEADY = TrendKind("none", "No trend", "Nothing moves")
_KINDS = (
    TrendKind("location", "Location: all levels shift", "The location moves", shifts=True),
    TrendKind("scale", "Scale: the spread changes", "The scale moves", stretches=True),
    TrendKind(
        "both",
        "Location and scale, each its own way",
        "The location and the scale move",
        shifts=True,
        stretches=True,
    ),
    TrendKind(
        "proportional",
        "Proportional: all levels by one factor",
        "All levels change by one factor",
        stretches=True,
        is_proportional=True,
    ),
)
TRENDS = {kind.name: kind for kind in _KINDS}
