"""The Answer: the estimates with their warnings and notes. Outputs only lay it out."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import tailcore
from tailcore._api import (
    MEASURES,
    Caution,
    Measure,
    Message,
    code_of,
    fit_of_events,
    fit_of_values,
    years_covered,
)
from tailgui.answer.cautions import (
    OF_LAYERS,
    OF_ONE_FIT,
    below_zero,
    caveats,
    is_a_statement,
    on_the_rate,
    with_advice,
)
from tailgui.answer.json_data import data_of, rendered
from tailgui.answer.sections import KeyFigure, Section
from tailgui.selection import Data
from tailgui.settings import Selection, Settings
from tailgui.tasks import OTHER, TASKS
from tailgui.tasks.declaration import Question, Task
from tailgui.text.display import Display, display_of
from tailgui.text.listing import Listing

# A record bears periods of up to ten times its length. The slack is for years of 365 days.
_REACH = 10.05
_OF_AN_OPINION = (
    "method",
    "gamma",
    "rho",
    "beta",
    "n",
    "k",
    "threshold",
    "events",
    "warning_codes",
)


class Finding(NamedTuple):
    """A measure at the probability, the period in years or the level that was asked about.

    `estimate` is the core's, and `shown` the same as people read it.
    """

    measure: Measure
    at: float
    estimate: tailcore.Estimate
    label: str
    shown: tailcore.Estimate

    @property
    def is_in_years(self) -> bool:
        return self.measure.argument == "years"


@dataclass(frozen=True, kw_only=True)
class Outline:
    """The frame of an answer that is about its sections and not its fit, as a backtest is.

    Attributes
    ----------
    noun, title : str
        What such an answer is called in a sentence, and at the head of its report.
    summary : tuple of str
        The sentences that take the headline's place.
    standing : str
        A remark on whether its methods are published.
    closing : tuple of Section
        What is the same for every series, and is given once at the end.
    caveat, references
        For the end of a report. A reference is a subject and its source.
    side_by_side, data_sheet : callable
        From the answers for all the series, the tables that compare them and the table that only
        a workbook has room for.
    """

    noun: str
    title: str
    summary: tuple[str, ...]
    standing: str
    closing: tuple[Section, ...]
    caveat: str
    references: tuple[tuple[str, str], ...]
    side_by_side: Callable[[Sequence["Answer"]], Iterable[Listing]]
    data_sheet: Callable[[Sequence["Answer"]], Listing]


@dataclass(frozen=True, eq=False)
class Answer:
    """All that the settings ask of the data.

    `fit` is the one behind the headline, and all that stands beside the headline describes it. In
    a series of floods, return levels come from the peaks and quantiles from every value, so some
    findings rest on `other_fit`. `whole_fit` is both together, as `tailcore.fit` and JSON give it.
    """

    data: Data
    settings: Settings
    whole_fit: tailcore.Fit
    findings: tuple[Finding, ...]
    sections: tuple[Section, ...] = ()
    about_project: tuple[Caution, ...] = ()
    unshown: tuple[Finding, ...] = ()  # usual periods that the record cannot bear; JSON keeps them
    outline: Outline | None = None
    second_opinions: tuple["Answer", ...] = ()  # the headline's question, by published methods
    disagreement: Caution | None = None

    @property
    def task(self) -> Task:
        return TASKS[self.settings.task]

    @property
    def lead(self) -> Finding | None:
        """The headline: the task's own question if it was asked, or the rarest of its kind."""
        for name, usual in self._questions:
            if asked := self.of(name):
                return max(asked, key=lambda each: (each.at == usual, each.at))
        return None

    @property
    def key_figure(self) -> KeyFigure | None:
        """A task's own, such as a programme's price, or else the leading finding."""
        if own := next((each.key_figure for each in self.sections if each.key_figure), None):
            return own
        lead = self.lead
        return None if lead is None else KeyFigure(lead.label, lead.estimate, lead.shown)

    def is_asked(self, finding: Finding) -> bool:
        """False for the usual figures that a task adds around its headline."""
        if self.task is OTHER or finding.label == (self.lead and self.lead.label):
            return True
        if finding.is_in_years:
            return self.settings.return_periods is not None
        return finding.measure.unit == "chance" or self.settings.quantiles != Settings().quantiles

    @property
    def _questions(self) -> tuple[Question, ...]:
        """The task's headline questions. A return level leads for minima, and for events alone."""
        kind = self.data.kind
        if kind.is_low or (kind.are_events and self.task is OTHER):
            return (("return_level", kind.design_period), *self.task.headline)
        return self.task.headline

    @property
    def fit(self) -> tailcore.Fit:
        return self.values_fit if self.lead is None else self.fit_behind(self.lead)

    @property
    def other_fit(self) -> tailcore.Fit | None:
        fit = self.fit
        return next((x for x in map(self.fit_behind, self.findings) if x is not fit), None)

    @property
    def values_fit(self) -> tailcore.Fit:
        """The fit to `data.sample`, which k and the paths refer to."""
        return fit_of_values(self.whole_fit)

    @property
    def levels_fit(self) -> tailcore.Fit:
        """The fit that gives the return levels. A rate that the user gave counts every value."""
        return fit_of_events(self.whole_fit) if self.settings.per_year is None else self.values_fit

    def fit_behind(self, finding: Finding) -> tailcore.Fit:
        return self.levels_fit if finding.is_in_years else self.values_fit

    def findings_of(self, fit: tailcore.Fit) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if self.fit_behind(each) is fit)

    @property
    def per_year(self) -> float | None:
        given = self.settings.per_year
        return self.data.sample.per_year if given is None else given

    @property
    def longest_period(self) -> float:
        """The longest return period that is shown unasked."""
        headlines = [at or 0 for name, at in self._questions if name == "return_level"]
        sample = self.data.sample
        years = years_covered(sample) or sample.n / (self.per_year or math.inf)
        return max([_REACH * years, *headlines])

    @property
    def unit(self) -> str:
        return self.settings.unit or self.data.series.unit

    @property
    def display(self) -> Display:
        return display_of(self.data, self.settings)

    @property
    def name(self) -> str:
        """The column or group, which tells it from the other answers of one command."""
        return self.data.label

    def of(self, measure: str) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.measure.name == measure)

    def section(self, name: str) -> Section | None:
        return next((each for each in self.sections if each.name == name), None)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The reasons to doubt a figure that was asked for. Other cautions are among the notes."""
        asked = [each for each in self.findings if self.is_asked(each)]
        return tuple(each for each in self._cautions(asked) if not self._is_a_note(each))

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done on the way, and the caveats of figures that were not asked for."""
        asked = [each for each in self.findings if self.is_asked(each)]
        others = ((x.label, x.estimate.note) for x in self.findings if not self.is_asked(x))
        said = (each for each in self._cautions(asked) if self._is_a_note(each))
        return (*self._what_was_done, *said, *caveats(others))

    @property
    def brief_notes(self) -> tuple[str, ...]:
        """For where a second fit that nobody asked for is not shown, and so neither its caveats."""
        return self._what_was_done if self.has_unasked_fit else self.notes

    @property
    def has_unasked_fit(self) -> bool:
        """Whether there is a second fit, of which only the task's usual figures are shown."""
        other = self.other_fit
        return other is not None and not any(map(self.is_asked, self.findings_of(other)))

    def _is_a_note(self, caution: str) -> bool:
        """It says what was done, or it concerns layers or a second fit that nobody asked for."""
        if is_a_statement(caution) or (code_of(caution) in OF_LAYERS and not self.settings.layers):
            return True
        other = self.other_fit
        if other is None or not self.has_unasked_fit:
            return False
        code = code_of(caution)
        return (
            code in OF_ONE_FIT
            and code in other.warning_codes
            and code not in self.fit.warning_codes
        )

    def _cautions(self, findings: Sequence[Finding]) -> tuple[str, ...]:
        """Those on the data and the fit, then each caveat with the findings that it concerns."""
        added = (warning for each in self.sections for warning in each.warnings)
        if self.outline:
            # The fit is not shown, so neither are its warnings.
            return tuple(dict.fromkeys((*self.data.series.warnings, *added)))
        on_figures = caveats((each.label, each.estimate.note) for each in findings)
        never_negative = self.display.is_low and self.data.sample.m == 0
        lows = ((each.label, each.shown) for each in self.findings if never_negative)
        on_data = (*self.about_project, *below_zero(lows), *self.data.series.warnings)
        on_fit: Iterable[str] = self.whole_fit.warnings
        if not self.of("return_level"):
            on_fit = (w for w in self.values_fit.warnings if code_of(w) != "counts_values")
        elif self.settings.per_year is not None:
            # With a stated rate the levels count every value, and no figure rests on the peaks.
            on_fit = self.values_fit.warnings
        on_rate = on_the_rate(on_fit, self.data.sample, self.settings.per_year)
        disagreement = (self.disagreement,) if self.disagreement else ()
        found = dict.fromkeys((*on_data, *disagreement, *on_rate, *added, *on_figures))
        return tuple(with_advice(each, self.task.advice) for each in found)

    @property
    def _what_was_done(self) -> tuple[str, ...]:
        notes = [*self.data.notes, *(note for each in self.sections for note in each.notes)]
        if self.unshown:
            wording = (
                "Return periods of {years:,g} years or more are over ten times the record's "
                "length, and are shown only if you ask for them ({setting[return_periods]})."
            )
            notes.append(Message(wording, years=min(each.at for each in self.unshown)))
        return tuple(notes)

    def to_dict(self) -> dict[str, Any]:
        """What `tailgui fit --json` prints."""
        return dict(rendered(self.as_data()))

    def as_data(self) -> dict[str, Any]:
        """The contents of the JSON, whose messages still have their typed parts."""
        data, selection = self.data, self.data.selection
        result = {
            "column": selection.column,
            "returns": selection.returns,
            "tail": selection.tail,
            "selection": {each.name: each.shown(x) for each, x in selection.changed(Selection)},
            **data_of(self.whole_fit),
            # These describe the headline's fit, which may be that to a series' peaks.
            "parameters": {name: data_of(each) for name, each in self.fit.parameters.items()},
            "log_likelihood": data_of(self.fit)["log_likelihood"],
            **{n: getattr(data.series.cells, n) for n in ("missing", "non_numeric", "undated")},
            "unit": self.unit,
            "per_year": self.per_year,
        }
        if selection.by is not None:
            result["group"] = selection.group
        # Programs read the codes, so JSON has every caution among its warnings.
        cautions = self._cautions(self.findings)
        return (
            result
            | self._measures
            | {
                "second_opinions": [each.as_an_opinion() for each in self.second_opinions],
                "warnings": list(cautions),
                "warning_codes": [code_of(each) for each in cautions],
                "notes": list(self._what_was_done),
            }
        )

    @property
    def _measures(self) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for name, measure in MEASURES.items():
            found = (x for x in (*self.findings, *self.unshown) if x.measure.name == name)
            result[measure.key] = [{measure.argument: x.at, **data_of(x.estimate)} for x in found]
        for section in self.sections:
            result |= section.json
        return result

    def as_an_opinion(self) -> dict[str, Any]:
        """Its entry among another answer's second opinions."""
        fit = data_of(self.fit)
        return {name: fit[name] for name in _OF_AN_OPINION} | self._measures
