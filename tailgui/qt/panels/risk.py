"""Value at Risk, expected shortfall, return levels and the chance of exceeding a value."""

import math

from tailcore import Estimate, InputError
from tailcore._base.intervals import percent
from tailgui.analysis import Answer
from tailgui.analysis.curves import quantile_curve
from tailgui.analysis.wording import one_in
from tailgui.qt.controls.fields import Choice, Entry, Form, switch
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.widgets import column, holder, row, sidebar, split
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.session.answering import AnswerSoFar
from tailgui.session.sheets import Cell, Sheet, estimate_cells, sheet_of
from tailgui.settings import Settings
from tailgui.settings.changes import has_path
from tailgui.settings.parsing import read_number, read_numbers, read_probabilities, typed

_SCALES = {"threshold": "threshold", "spacing": "spacing", "corrected_spacing": "corrected spacing"}
_SEVERAL = "Separate several with spaces."


class RiskPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.plotted = Choice("Probability plotted", TERMS["Value at Risk"], self._refresh)
        self.paths = StandardPlot(live, "quantile_paths", self.plotted, brief=True)
        self.paths.let_drag_k()
        self.return_levels = StandardPlot(live, "return_levels", brief=True)
        self.scale = switch("Scale C", TERMS["Scale C"], self._refresh)
        self.table = GridCard(live, "Risk measures", self.scale)
        self.table.grid.horizontalHeader().setStretchLastSection(True)
        self.quantiles = Entry(
            "Probabilities for VaR and shortfall",
            f"{TERMS['Value at Risk']} Shortfall: {TERMS['Expected shortfall']} {_SEVERAL}",
            lambda text: live.edit("probabilities", quantiles=read_probabilities(text)),
        )
        self.levels = Entry(
            "Chance of exceeding the value",
            f"{TERMS['Chance of exceeding']} Give a loss as a positive size. {_SEVERAL}",
            lambda text: live.edit("values to exceed", levels=read_numbers(text)),
        )
        self.periods = Entry(
            "Return periods in years", f"{TERMS['Return level']} {_SEVERAL}", self._set_periods
        )
        self.per_year = Entry(
            "Observations a year",
            "Turns years into observations. It comes from the dates, unless you give it.",
            lambda text: live.edit("rate", per_year=read_number(text) if text.strip() else None),
        )
        side = sidebar(Form(self.quantiles, self.levels, self.periods, self.per_year, stacked=True))
        plots = row((self.paths, 1), (self.return_levels, 1))
        self.setLayout(column(split(holder(row((self.table, 1), side)), holder(plots), 0.43)))

    def show_settings(self, settings: Settings) -> None:
        self.quantiles.display(", ".join(map(percent, settings.quantiles)))
        self.levels.display(typed(settings.levels), "type a value")
        self.periods.display(typed(settings.return_periods or ()), "10, 100")
        self.per_year.display(typed([] if settings.per_year is None else [settings.per_year]))
        before = self.plotted.value
        self.plotted.offer((q, percent(q)) for q in settings.quantiles)
        kept = before in settings.quantiles
        self.plotted.display(before if kept else max(settings.quantiles, default=None))

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        answer, q = so_far.answer, self.plotted.value
        self.table.grid.display(_sheet(answer, self.scale.isChecked()) if answer else Sheet())
        self.scale.setVisible(has_path(so_far.state.settings.method))
        self.paths.mark_k(so_far, answer.fit.quantile(q).value if answer and q else None)
        if so_far.data is not None:
            rate = so_far.data.sample.per_year
            self.per_year.setPlaceholderText(
                f"{rate:,.5g}, from the dates" if rate else "needed for return levels"
            )

    def show_plots(self, so_far: AnswerSoFar) -> None:
        q, settings = self.plotted.value or 0.999, so_far.state.settings
        self.paths.follow(
            so_far,
            (q, settings.log_k),
            lambda subject, overlay: quantile_curve(subject, overlay, q),
            q=q,
        )
        self.return_levels.follow(so_far, settings.per_year)

    def _refresh(self, _: object) -> None:
        if self.live.is_current:
            self.show_numbers(self.live.so_far)
            self.show_plots(self.live.so_far)

    def _set_periods(self, text: str) -> None:
        periods, data = read_numbers(text) or None, self.live.so_far.data
        if periods and data and not (data.sample.per_year or self.live.settings.per_year):
            raise InputError("The data has no dates; give the observations a year first.")
        self.live.edit("return periods", return_periods=periods)


def _sheet(answer: Answer, with_scale: bool) -> Sheet:
    fit = answer.fit
    named = [(each.label, each.estimate, "") for each in answer.findings]
    # What the user has just typed comes first, where it is seen.
    del named[len(named) - len(answer.of("exceedance_probability")) :]
    named[:0] = [
        (e.label, e.estimate, _odds(e.estimate)) for e in answer.of("exceedance_probability")
    ]
    if with_scale and has_path(fit.method):
        named += [
            (f"Scale C, from the {text}", fit.scale(name), "") for name, text in _SCALES.items()
        ]
    rows: list[list[Cell]] = [
        [name, *estimate_cells(estimate), f"{odds} {estimate.note}".strip()]
        for name, estimate, odds in named
    ]
    level = percent(fit.confidence)
    note = "Note" if fit.interval == "calibrated" else "Note (textbook intervals)"
    return sheet_of(("Measure", "Estimate", f"{level} low", f"{level} high", note), rows)


def _odds(chance: Estimate) -> str:
    return f"{one_in(chance.value)}." if math.isfinite(chance.value) and chance.value else ""
