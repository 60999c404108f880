"""The Answer: the estimates with their warnings and notes. Outputs only lay it out."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import tailcore
from tailcore._base.cautions import Caution, code_of
from tailcore._floods.counting import apart_from_levels
from tailcore._measures import MEASURES, Measure
from tailgui.analysis.cautions import below_zero, caveats, on_the_rate
from tailgui.analysis.display import Display, display_of
from tailgui.analysis.sections import Section
from tailgui.selection import Data
from tailgui.settings import Selection, Settings
from tailgui.settings.tasks import TASKS

# A record bears periods of up to ten times its length. The slack is for years of 365 days.
_REACH = 10.05


class Finding(NamedTuple):
    """A measure at the probability, the period in years or the level that was asked about.

    `estimate` is the core's, and `shown` the same as people read it.
    """

    measure: Measure
    at: float
    estimate: tailcore.Estimate
    label: str
    shown: tailcore.Estimate


@dataclass(frozen=True, eq=False)
class Answer:
    data: Data
    settings: Settings
    fit: tailcore.Fit
    findings: tuple[Finding, ...]
    sections: tuple[Section, ...] = ()
    about_project: tuple[Caution, ...] = ()
    unshown: tuple[Finding, ...] = ()  # usual periods that the record cannot bear; JSON keeps them

    @property
    def per_year(self) -> float | None:
        given = self.settings.per_year
        return self.data.sample.per_year if given is None else given

    @property
    def longest_period(self) -> float:
        """The longest return period that is shown unasked."""
        task = self.settings.task or (
            None if self.data.sample._origin.kind == "values" else "floods"
        )
        headlines = [at or 0 for name, at in TASKS[task].headline if name == "return_level"]
        years = self.data.sample.n / (self.per_year or math.inf)
        return max([_REACH * years, *headlines])

    @property
    def unit(self) -> str:
        return self.settings.unit or self.data.series.unit

    @property
    def display(self) -> Display:
        return display_of(self.data, self.settings)

    @property
    def name(self) -> str:
        """What tells it from the other answers of one command."""
        return self.data.label

    def of(self, measure: str) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.measure.name == measure)

    def section(self, name: str) -> Section | None:
        return next((each for each in self.sections if each.name == name), None)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those on the data and the fit, then each caveat with the measures that it concerns."""
        on_figures = caveats((each.label, each.estimate.note) for each in self.findings)
        added = (warning for each in self.sections for warning in each.warnings)
        never_negative = self.display.is_low and self.data.sample.m == 0
        lows = ((each.label, each.shown) for each in self.findings if never_negative)
        on_data = (*self.about_project, *below_zero(lows), *self.data.series.warnings)
        on_fit = self.fit.warnings if self.of("return_level") else apart_from_levels(self.fit)
        on_rate = on_the_rate(on_fit, self.data.sample, self.settings.per_year)
        return tuple(dict.fromkeys((*on_data, *on_rate, *added, *on_figures)))

    @property
    def notes(self) -> tuple[str, ...]:
        notes = [*self.data.notes, *(note for each in self.sections for note in each.notes)]
        if self.unshown:
            notes.append(
                f"Return periods of {min(each.at for each in self.unshown):,g} years or more are "
                "over ten times the record's length, and are shown only if you ask for them "
                "(--return-period)."
            )
        return tuple(notes)

    def to_dict(self) -> dict[str, Any]:
        """What `tailgui fit --json` prints."""
        data, selection = self.data, self.data.selection
        result = {
            "column": selection.column,
            "returns": selection.returns,
            "tail": selection.tail,
            "selection": {each.name: each.shown(x) for each, x in selection.changed(Selection)},
            **self.fit.to_dict(),
            **{n: getattr(data.series.cells, n) for n in ("missing", "non_numeric", "undated")},
            "unit": self.unit,
            "per_year": self.per_year,
        }
        if selection.by is not None:
            result["group"] = selection.group
        for name, measure in MEASURES.items():
            found = (x for x in (*self.findings, *self.unshown) if x.measure.name == name)
            result[measure.key] = [{measure.argument: x.at, **x.estimate.to_dict()} for x in found]
        for section in self.sections:
            result |= section.json
        return result | {
            "warnings": [str(each) for each in self.warnings],
            "warning_codes": [code_of(each) for each in self.warnings],
            "notes": list(self.notes),
        }
