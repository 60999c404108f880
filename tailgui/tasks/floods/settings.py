"""The settings for floods and weather."""

from dataclasses import dataclass, replace
from typing import Any

import tailcore
from tailcore._api import (
    ANNUAL_MAXIMA,
    KINDS,
    LEAST_COVERAGE,
    MONTHS,
    PEAKS,
    UPPER,
    VALUES,
    SampleKind,
    month_number,
    needs_annual_extremes,
)
from tailgui.choices.declaration import Kind, setting
from tailgui.choices.kinds import AMOUNT, NUMBER, SHARE, one_of

_EVENTS = {
    "auto": "Events, if values cluster",
    "peaks": "Peaks over a threshold",
    "annual-maxima": "Annual maxima",
    "annual-minima": "Annual minima (low flows)",
    "values": "Every value",
}
_MONTH = Kind(
    month_number, "MONTH", choices={None: "The usual month", **dict(enumerate(MONTHS, 1))}
)
_DAYS = replace(NUMBER, placeholder="DAYS")


def _takes_maxima(method: str) -> bool:
    known = tailcore.methods(every=True).get(method)
    return known is not None and needs_annual_extremes(known)


@dataclass(frozen=True, kw_only=True)
class EventChoices:
    """events"""

    events: str = setting(
        "auto",
        "Count",
        "What return levels count. By default, the peaks of a dated series whose large values "
        "cluster, and the years of a file with one value a year.",
        one_of("kind of events", _EVENTS),
        in_version_1="values",
    )
    peak_threshold: float | None = setting(
        None,
        "Peaks above",
        "The threshold of the peaks. By default the fit's threshold, or one that gives 1.5 to 3 "
        "peaks a year.",
        AMOUNT,
    )
    run_length: float | None = setting(
        None,
        "Run length in days",
        "Large values that lie further apart than this are separate events. It is chosen from the "
        "data, unless you give it.",
        _DAYS,
    )
    year_start: int | None = setting(
        None,
        "Year starts in",
        "The first month of the year, by name or from 1 to 12: October for the US water year. By "
        "default January, and April for minima.",
        _MONTH,
    )
    least_coverage: float = setting(
        LEAST_COVERAGE,
        "Least coverage of a year",
        "A year gives its maximum or minimum only if this share of it was observed; 85% by "
        "default. For a seasonal gauge it is a share of the open season.",
        SHARE,
    )
    duration: float | None = setting(
        None,
        "Duration in days",
        "Analyse the running mean or total over so many days, such as 7.",
        _DAYS,
    )
    duration_as: str = setting(
        "mean",
        "Over the duration",
        "Flows are averaged over the duration, and rain is added up.",
        one_of("way to combine days", {"mean": "The mean (flows)", "total": "The total (rain)"}),
    )

    @property
    def kind_asked(self) -> SampleKind:
        """Plain values, while it is left to the data."""
        return KINDS.get(self.events, VALUES)

    def is_annual(self, method: str = "") -> bool:
        """Whether these settings, or that method, take one value from each year."""
        return self.kind_asked.is_annual or _takes_maxima(method)

    def implied(self, method: str = "", threshold: float | None = None) -> dict[str, Any]:
        """The selecting settings that follow from these, and from the fit's."""
        events = self.events
        has_peaks = self.run_length is not None or self.peak_threshold is not None
        if events == "auto" and _takes_maxima(method):
            has_years = self.year_start or self.least_coverage != LEAST_COVERAGE
            events = ANNUAL_MAXIMA.name if has_years or has_peaks else events
        elif events == "auto" and has_peaks:
            events = PEAKS.name
        found: dict[str, Any] = {"events": events}
        kind = KINDS.get(events, VALUES)
        if kind.has_threshold and self.peak_threshold is None:
            found["peak_threshold"] = threshold
        # Minima are the lower tail already.
        return found | {"tail": UPPER.name} if kind.is_low else found


@dataclass(frozen=True, kw_only=True)
class DesignChoices:
    """design life"""

    design_life: float = setting(
        50.0,
        "Design life in years",
        "Gives the chance of at least one event beyond each level in so many years; 50 by default.",
        replace(NUMBER, placeholder="YEARS"),
    )
