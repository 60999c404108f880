"""What a task adds to an Answer. Every output lays a Section out without knowing its subject."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tailcore import Estimate, Fit
from tailcore._api import Caution
from tailgui.text.listing import Listing


class Call(NamedTuple):
    """A line of copied code. `python` and `r` may use x and fit, and have {} for the arguments.

    An argument under the name "" is given by position. `per_year` is filled in where it is needed.
    """

    label: str
    python: str
    r: str
    arguments: Mapping[str, Any]


class KeyFigure(NamedTuple):
    """The one figure that a user came for. `estimate` is the core's, and `shown` as people read it.

    A task's own has the words that stand before the amount, and after it.
    """

    label: str
    estimate: Estimate
    shown: Estimate
    lead: str = ""
    suffix: str = ""


@dataclass(frozen=True, eq=False)
class Section:
    name: str
    title: str
    sentences: tuple[str, ...] = ()  # the result in plain words
    listings: tuple[Listing, ...] = ()
    json: Mapping[str, Any] = field(default_factory=dict)  # keys added to the Answer's
    warnings: tuple[Caution, ...] = ()
    notes: tuple[str, ...] = ()
    plots: tuple[str, ...] = ()  # names for `figures.plot_named`
    calls: tuple[Call, ...] = ()
    result: Any = None  # the core's own, for the plots
    plot_arguments: Mapping[str, Any] = field(default_factory=dict)  # keywords for drawing them
    defines: tuple[str, ...] = ()  # measures that its sentences define, so that a report need not
    leads: bool = False  # whether its first sentence stands by the headline, even without a table
    key_figure: KeyFigure | None = None  # takes the headline's place
    compared: tuple[tuple[str, Fit], ...] = ()  # the methods that it sets side by side, by label

    @property
    def is_shown(self) -> bool:
        """False if it only adds warnings, notes, JSON or code."""
        return bool(self.sentences or self.listings)
