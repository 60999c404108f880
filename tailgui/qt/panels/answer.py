"""The answer's picture, its table of levels, and the questions that it answers."""

from collections.abc import Sequence

from tailcore import InputError
from tailcore._api import parameter_label, percent
from tailgui.answer import Answer
from tailgui.answer.headline import chance_in_words
from tailgui.answer.model import Finding
from tailgui.choices.parsing import (
    digits,
    percentage,
    read_numbers,
    read_period,
    read_probabilities,
    read_several,
    typed,
)
from tailgui.qt.controls.fields import Entry, Form, in_locale
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.widgets import Fold, column, holder, label, row, rule, sidebar, split, tell
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.live_form import LiveForm
from tailgui.qt.views.method_form import MethodForm
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import Settings
from tailgui.tables.model import shortened
from tailgui.tasks import TASKS
from tailgui.text.display import Display, display_of
from tailgui.text.listing import Cell, Listing, Number, estimate_cells
from tailgui.text.styles import for_window

# The settings that have fields of their own here.
ASKED = ("return_periods", "quantiles", "levels", "per_year", "unit", "confidence")
_SEVERAL = "Separate several with spaces."
_MOST_SAID = 3


class AnswerPanel(Panel):
    """`others` names the settings that no other panel offers."""

    def __init__(self, live: LiveSession, others: Sequence[str] = ()) -> None:
        super().__init__(live)
        self.plot = StandardPlot(live, "answer", brief=True)
        self.table = GridCard(live, "Levels")
        self.table.grid.horizontalHeader().setStretchLastSection(True)
        self.periods = Entry(
            "How large is the 1 in N years?",
            f"{TERMS['Return level']} {_SEVERAL}",
            self._set_periods,
        )
        self.quantiles = Entry(
            "How large at a probability?",
            f"Such as 99.5% or 1 in 200. {TERMS['Value at Risk']} {_SEVERAL}",
            lambda text: live.edit("probabilities", quantiles=read_probabilities(text)),
        )
        self.levels = Entry(
            "How often beyond an amount?",
            f"{TERMS['Chance of exceeding']} Give a loss as a positive size. {_SEVERAL}",
            lambda text: live.edit("amounts", levels=read_numbers(text)),
        )
        self.chances = label(role="answer", wrap=True)
        self.rate = LiveForm(live, "per_year")
        self.method = MethodForm(live)
        self.others = LiveForm(live, *others)
        self._task = label(role="section")
        self._of_task = holder(column(rule(), self._task, self.others))
        self._more = Fold("More settings", holder(column(LiveForm(live, "confidence"), self.rate)))
        side = sidebar(
            label("QUESTIONS", "section"),
            Form(self.periods, self.quantiles, self.levels, stacked=True),
            self.chances,
            LiveForm(live, "unit", stacked=False),
            rule(),
            label("METHOD", "section"),
            self.method,
            self._more,
            self._of_task,
        )
        self.setLayout(row((split(self.plot, self.table, 0.6), 1), side))

    def show_settings(self, settings: Settings) -> None:
        data = self.live.so_far.data
        in_percent = (display_of(data, settings) if data else Display()).unit == "%"
        has_rate = data is None or bool(data.sample.per_year or settings.per_year)
        with in_locale():
            usual = typed(TASKS[settings.task].return_periods) or "such as 10"
            periods = typed(settings.return_periods or ())
            self.periods.display(periods, usual if has_rate else "needs observations a year")
            self.quantiles.display(typed(settings.quantiles, percentage))
            levels = typed(settings.levels, percentage if in_percent else digits)
            self.levels.display(levels, "such as 3%" if in_percent else "type an amount")
        self._task.setText(TASKS[settings.task].label.upper())
        self._of_task.setVisible(self.others.offers_any(settings))

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        answer = so_far.answer
        self.show_settings(self.live.settings)
        if answer is None:
            self.table.grid.display(Listing())
            tell(self.chances, "")
            return
        listing, marked = _levels(answer)
        self.table.grid.display(listing, lambda at, _: "chosen" if at == marked else "")
        # A chance that was asked about is at the top, and must stay in sight.
        if marked is not None and not answer.settings.levels:
            self.table.grid.reveal(marked, 0)
        unit = answer.display.unit
        self.table.title.setText(f"Levels (amounts in {shortened(unit, 30)})" if unit else "Levels")
        said = (
            f"{each.label}: {chance_in_words(answer, each.estimate.value)}."
            for each in answer.findings
            if each.measure.unit == "chance"
        )
        tell(self.chances, "\n".join(list(said)[-_MOST_SAID:]))

    def show_plots(self, so_far: AnswerSoFar) -> None:
        settings = so_far.state.settings
        self.plot.follow(so_far, (settings.per_year, settings.task, settings.return_periods))

    def _set_periods(self, text: str) -> None:
        periods, data = read_several(text, read_period) or None, self.live.so_far.data
        if periods and data and not (data.sample.per_year or self.live.settings.per_year):
            self._more.unfold()
            raise InputError("The data has no dates; give the observations a year first, below.")
        self.live.edit("return periods", return_periods=periods)


def _from_the_other_fit(finding: Finding) -> str:
    return f"From a second fit, to {'the peaks' if finding.is_in_years else 'every value'}"


def _levels(answer: Answer) -> tuple[Listing, int | None]:
    """What the user has asked about comes first, then the headline's measure. With its row."""
    lead = answer.lead
    findings = sorted(
        answer.findings,
        key=lambda each: (each.measure.unit != "chance", not lead or each.measure != lead.measure),
    )
    rows: list[list[Cell]] = []
    for each in findings:
        words = chance_in_words(answer, each.shown.value) if each.measure.unit == "chance" else ""
        source = "" if answer.fit_behind(each) is answer.fit else _from_the_other_fit(each)
        note = ". ".join(filter(None, [words, source, for_window(each.estimate.note)]))
        rows.append([each.label, *estimate_cells(each.shown), note])
    for name, estimate in answer.fit.parameters.items():
        rows.append([parameter_label(name), *estimate_cells(estimate), "A parameter of the fit"])
    if (likelihood := answer.fit.log_likelihood) is not None:
        rows.append(["Log-likelihood", Number(likelihood, f"{likelihood:,.3f}"), None, None, ""])
    level = percent(answer.fit.confidence)
    listing = Listing(("Measure", "Estimate", f"{level} low", f"{level} high", "Note"), rows)
    return listing, next((at for at, each in enumerate(findings) if each is lead), None)
