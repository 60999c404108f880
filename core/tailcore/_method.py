"""What a method declares, what it is asked, and what it answers."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from tailcore._base.intervals import Estimate
from tailcore._base.messages import Caution
from tailcore._base.options import Option
from tailcore._base.storing import NOT_STORED, reads_earlier, stored_as
from tailcore._data.covariates import At
from tailcore._data.kinds import ANNUAL_MAXIMA, PEAKS, VALUES, SampleKind
from tailcore._data.sample import Sample
from tailcore._likelihood.course import Course, Solution, Trend
from tailcore._moments.low_outliers import LowOutliers
from tailcore._tails import Tail

# What a method is for, in the order in which lists show them.
PURPOSES = {
    "general": "For any data",
    "any_tail": "Heavy or light tails",
    "classical": "Heavy tails, classical",
    "reduced_bias": "Heavy tails, reduced bias",
    "shifted": "Data whose zero is arbitrary",
    "claims": "Truncated or doubtful largest values",
    "maxima": "Annual maxima and minima",
}
# The kinds of interval, each with what a user must know of it.
INTERVALS = {
    "calibrated": "They allow for the remaining bias and for the choice of threshold.",
    "textbook": "Textbook intervals: they ignore bias and the choice of k, and often miss.",
    "profile": "Profile likelihood intervals: they take the model as right.",
    "bootstrap": "Bootstrap intervals: they take the model as right.",
    "expected-moments": "Bulletin 17C's intervals: they take the model as right.",
    "posterior": "Bayesian intervals: they take the model as right.",
    "distribution-free": "Distribution-free intervals: they rest on the ranks alone.",
}
Interval = Literal[
    "calibrated",
    "textbook",
    "profile",
    "bootstrap",
    "expected-moments",
    "posterior",
    "distribution-free",
]


@stored_as("request")
@dataclass(frozen=True)
class Request:
    """The arguments of `fit`. A `threshold` comes with the k that it amounts to.

    A method without rules gets all of its options, checked and with their defaults.
    """

    k: int | str | None = None
    threshold: float | None = None
    confidence: float = 0.95
    seed: int = 0
    options: Mapping[str, Any] = field(default_factory=dict)
    trend: str | None = None
    at: At = None


@stored_as("fitted tail")
@dataclass(frozen=True)
class Fitted:
    """`tail` answers for the k largest values and beyond.

    `threshold` is None for the (k+1)-th largest value. `variance_inflation` widens what is read
    off the sample below it. `tail_kind` says in plain words which kind of tail the data supports.
    A fit with a trend is read at one point of its `course`, which `trend` sums up.
    """

    gamma: Estimate
    k: int
    tail: Tail
    interval: Interval
    warnings: tuple[Caution, ...] = ()
    threshold: float | None = None
    rule: str | None = None
    options: dict[str, Any] = field(default_factory=dict)
    tuning: dict[str, float] = field(default_factory=dict)
    rho: float = math.nan
    beta: float = math.nan
    variance_inflation: float = 1.0
    tail_kind: str = ""
    seeded: bool = False  # whether the result depends on the seed
    parameters: dict[str, Estimate] = field(default_factory=dict)
    log_likelihood: float | None = None
    low_outliers: LowOutliers | None = None
    trend: Trend | None = None
    count_error: float = 0.0  # of ln(the values a year), where those are counted events
    course: Course | None = field(default=None, metadata=NOT_STORED)
    # Of a fit on the one likelihood, for a covariance that is asked for later.
    solution: Solution | None = field(default=None, metadata=NOT_STORED)


@reads_earlier("fitted")
def _fitted_of_0_2(events: None, without_levels: tuple[Caution, ...], **same: Any) -> Fitted:
    """Where a series' peaks were fitted too, it kept the series' own warnings apart."""
    fitted = Fitted(**same)
    return replace(fitted, warnings=without_levels or fitted.warnings)


@dataclass(frozen=True)
class Method:
    """A way to fit a tail.

    Attributes
    ----------
    name, label, reference, advice : str
        Its name in code, its name for people, its source, and when to use it.
    options : tuple of Option
        Its keywords.
    rules : tuple of str
        The rules for k that it takes, its default first. Without any, it takes no k.
    location_invariant : bool
        Whether adding a constant to the data leaves γ as it is.

    Examples
    --------
    >>> import tailcore
    >>> tailcore.methods()["hill"].rules[0]
    'plug_in'
    """

    name: str
    label: str
    reference: str
    advice: str
    options: tuple[Option, ...] = ()
    rules: tuple[str, ...] = ()
    location_invariant: bool = False
    _fit: Callable[[Sample, Request], Fitted] | None = field(default=None, repr=False)
    _purpose: str = "general"
    # False for the project's own methods, which have not been peer reviewed.
    _published: bool = True
    # The Samples that it accepts.
    _kinds: tuple[SampleKind, ...] = (VALUES, PEAKS, ANNUAL_MAXIMA)
    _takes_censored: bool = False
    _takes_truncated: bool = False
    _takes_history: bool = False
    _takes_trend: bool = False
    # Without rules: the methods that answer in its place at a given k, the first that can.
    _stand_ins: tuple[str, ...] = ()
    # Whether its tail starts at the very amount given, so that it can use every one of the peaks.
    _takes_amount: bool = False


def is_published(method: Method) -> bool:
    return method._published


def needs_annual_extremes(method: Method) -> bool:
    return method._purpose == "maxima"
