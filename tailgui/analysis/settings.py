"""Everything a user can choose about an analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tailgui.tables import Example

# The keywords of `tailcore.fit` and `tailcore.path`.
Options = Mapping[str, Any]


@dataclass(frozen=True)
class Overlay:
    """An estimator whose path is drawn."""

    method: str
    options: Options = field(default_factory=dict)


@dataclass(frozen=True)
class Settings:
    column: str | None = None  # None for the only numeric one
    returns: str | None = None
    tail: str = "upper"
    method: str = "auto"
    options: Options = field(default_factory=dict)
    k: int | str | None = None
    confidence: float = 0.95
    seed: int = 0
    quantiles: tuple[float, ...] = (0.99, 0.999)
    return_periods: tuple[float, ...] | None = None  # in years; None for the usual ones
    per_year: float | None = None  # None to take it from the dates
    levels: tuple[float, ...] = ()  # values whose chance of being exceeded is wanted
    overlays: tuple[Overlay, ...] = (Overlay("hill"), Overlay("corrected_hill"))
    log_k: bool = False
    bands: bool = True  # whether paths are drawn with their confidence bands
    run_decimals: int | None = 1  # of the longest run that is marked; None to mark none
    taus: tuple[float, ...] = (0.0, 0.5, 1.0)  # whose ρ paths are drawn
    report_r_check: bool = False  # whether a report from the window includes the R check
    simulation: Options = field(default_factory=dict)  # the Simulation panel's fields, as typed


def example_settings(example: Example) -> Settings:
    return Settings(column=example.column, returns=example.returns, tail=example.tail)
