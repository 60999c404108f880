"""What a file in `comparisons` can declare, and the cases that its declarations are applied to."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

import tailcore
from tailcore._api import Message, MethodName, is_truncated

# Stands for a package's name where the R code is our own.
OWN = "tailgui"
CLOSED_FORM = 1e-9
ROOT = 1e-6
OPTIMISER = 1e-3

CALL_NOTATION = (
    "In the R calls, x is the data, largest first, n its length, k the level, u the (k+1)-th "
    "largest value, y the excesses over u divided by their median, unit, and p the chance of "
    "exceeding the quantile or return level. With a trend or history, series is the data in time "
    "order, and record holds its covariates, ranges and historic periods. For claims, x_from "
    "is the threshold from which each was recorded, and book holds the period and the exposure."
)

Answer = Mapping[str, Any]


@dataclass(frozen=True)
class Quantity:
    """A kind of figure in an answer, which is what `tailgui fit --json` prints.

    `path` is the keys that lead to it, joined by dots; it passes through lists. The numbers met
    on the way, such as `probability`, are fields for `label` and variables for R, as are those
    that `given` derives from them. In `label`, `{percent}` is the probability as a percentage.
    `read_as` names the quantity whose call serves for this one too. Among the numbers, a
    `yardstick` is what the tolerance is a share of, for a figure that may well be near 0.
    """

    name: str
    path: str
    label: str
    given: Callable[[Mapping[str, Any]], Mapping[str, float]] = lambda numbers: {}
    read_as: str = ""
    has_unit: bool = True
    least_tolerance: float = 0.0


@dataclass(frozen=True)
class Figure:
    """One of our numbers. `excuse` is tailcore's reason for having none."""

    quantity: Quantity
    label: str
    value: float
    given: Mapping[str, Any] = field(default_factory=dict)
    excuse: str = ""


@dataclass(frozen=True, eq=False)
class Case:
    """One fit: the user's own answer, a second opinion on it, or a surveyed method at one level.

    `options` has every option of the method: as given, as the data settled it, or its default.
    `record` is what R needs beside the values for a fit with a trend or history, and else empty.
    """

    method: str
    k: int | None
    figures: tuple[Figure, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    answer: Answer = field(default_factory=dict)
    is_own_answer: bool = False
    record: Mapping[str, Any] = field(default_factory=dict)
    is_second_opinion: bool = False

    @property
    def is_plain(self) -> bool:
        """Whether the fit has neither a trend nor history."""
        return not self.record and not self.answer.get("trend")

    def name_of(self, figure: Figure) -> str:
        """A second opinion's figure is named as one, so that it cannot pass for the answer's."""
        if not self.is_second_opinion:
            return figure.label if self.is_own_answer else ""
        wording = "Second opinion by {name}: {label}"
        return Message(wording, name=MethodName(self.method), label=figure.label)

    def number(self, key: str) -> float:
        """A number of the answer, or NaN."""
        found = self.answer.get(key)
        found = found.get("value") if isinstance(found, Mapping) else found
        return math.nan if found is None else float(found)

    def is_below_threshold(self, figure: Figure) -> bool:
        rate = math.nan if self.k is None else self.k / self.number("n")
        return bool(
            figure.given.get("p", math.nan) > rate * (1 + 1e-9)
            or figure.given.get("level", math.nan) < self.number("threshold")
        )


@dataclass(frozen=True, eq=False)
class Comparison:
    """How one R package, or our own R code, computes some of a method's figures.

    The calls are what R runs and what the user is shown, with the change from the package's
    convention to ours written into them. They are constants: data reaches them only as variables.

    Attributes
    ----------
    package : str
        An R package, or OWN.
    methods : str
        Names, separated by spaces; empty for an answer by any method.
    gives : dict
        A call for each quantity's name.
    fit : str
        Runs once for each case, and its result is `fit` in those calls.
    tolerance : float
        Relative for a figure that has a unit.
    when : callable
        Whether the calls hold for a case, as for its options.
    censored : bool or None
        Whether it is for samples with censored values or for those without; None for both.
    truncated : bool or None
        Likewise for claims whose thresholds differ, which most calls would take as a complete list.
    only_plain : bool
        False where the calls hold for a fit with a trend or history too.
    surveyed : bool
        False where only the user's own answer is compared, as for a method that has no k.
    below_threshold : bool
        Whether the calls hold there too.
    median_rule : bool
        Whether they hold where γ is the median of a path, and not its value at k.
    referee : str
        For an optimiser whose γ is not `ours`: a call that gives the log-likelihoods `ours` and
        `theirs`, and the `shape` at which a longer search ends.
    ours : callable, optional
        For a number that is no fit's: its level and our value, from the sample and R's values.
    our_part : dict
        For each quantity that rests on our own code or our own fitted numbers, a sentence that says
        how. A package then confirms it only in part. A change of units or of convention is no part.
    """

    package: str
    methods: str
    gives: Mapping[str, str]
    fit: str = ""
    tolerance: float = CLOSED_FORM
    when: Callable[[Case], bool] = lambda case: True
    censored: bool | None = False
    truncated: bool | None = False
    only_plain: bool = True
    surveyed: bool = True
    below_threshold: bool = False
    median_rule: bool = False
    referee: str = ""
    ours: Callable[[tailcore.Sample, NDArray[np.float64]], tuple[int | None, float]] | None = None
    our_part: Mapping[str, str] = field(default_factory=dict)

    def call_for(self, quantity: Quantity) -> str:
        """Empty if it does not give that quantity."""
        return self.gives.get(quantity.name) or self.gives.get(quantity.read_as, "")

    def our_part_in(self, quantity: Quantity) -> str:
        return self.our_part.get(quantity.name) or self.our_part.get(quantity.read_as, "")

    def suits(self, sample: tailcore.Sample) -> bool:
        suits_censoring = self.censored in (None, sample.censored is not None)
        return suits_censoring and self.truncated in (None, is_truncated(sample))

    def applies_to(self, case: Case) -> bool:
        return (
            case.method in (self.methods.split() or [case.method])
            and (case.is_plain or not self.only_plain)
            and any(self.call_for(figure.quantity) for figure in case.figures)
            and (self.median_rule or not self.methods or case.answer.get("rule") != "median")
            and self.when(case)
        )

    def shown(self, quantity: Quantity) -> str:
        call = self.call_for(quantity)
        return f"{{fit <- {self.fit}; {call}}}" if self.fit else call


@dataclass(frozen=True)
class NoReference:
    """Why nothing confirms the figures of these methods that no comparison gives."""

    methods: str
    reason: str
