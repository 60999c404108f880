"""What the data is. A task sets the words, the usual questions and the headline."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Task:
    """`headline` lists a measure and its argument, in order of preference; None for the rarest."""

    label: str
    help: str
    noun: str  # for one observation
    return_periods: tuple[float, ...]
    headline: tuple[tuple[str, float | None], ...]
    labels: Mapping[str, str] = field(default_factory=dict)  # its own words for measures
    prior: str | None = None  # of the automatic method


_RAREST = ("quantile", None)
TASKS: dict[str | None, Task] = {
    "claims": Task(
        "Claims",
        "Insurance claims or other losses: the 1-in-200-year claim, and the price of a layer.",
        "claim",
        (10, 50, 100, 200),
        (("return_level", 200), _RAREST),
        {"return_level": "1-in-{}-year claim"},
    ),
    "floods": Task(
        "Floods and weather",
        "Flows, rain, wind, waves or temperatures: the 100-year level.",
        "observation",
        (2, 5, 10, 25, 50, 100, 200, 500),
        (("return_level", 100), _RAREST),
        {"quantile": "{} quantile", "expected_shortfall": "Mean beyond the {} quantile"},
        prior="environmental",
    ),
    "markets": Task(
        "Market prices",
        "Prices or returns: the 99% daily loss, tomorrow's Value at Risk and its backtest.",
        "return",
        (),
        (("quantile", 0.99),),
    ),
    None: Task("Something else", "Any other values.", "value", (10, 100), (_RAREST,)),
}
