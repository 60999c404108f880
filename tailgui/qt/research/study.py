"""A Monte Carlo study: its settings, its progress and its results."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import tailcore
from tailcore._api import join, percent
from tailcore.simulation import Study, families
from tailgui.answer.curves import overlay_label
from tailgui.choices.parsing import read_integer, read_several
from tailgui.figures.simulation import draw_efficiencies, draw_study
from tailgui.qt.controls.estimator_list import EstimatorList
from tailgui.qt.controls.fields import Choice, Count, Entry, Form, Item, switch, untaken
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.option_form import OptionForm
from tailgui.qt.controls.widgets import Fold, button, label, row, rule, sidebar, split, tell
from tailgui.qt.panels.base import Panel
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.plot_card import PlotCard
from tailgui.session import studies as design
from tailgui.settings import Settings
from tailgui.settings.changes import changed
from tailgui.text.listing import Cell, Listing
from tailgui.text.styles import for_window

# Each field's name, its explanation, and what it means when it is empty.
_TEXTS = {
    "n": ("Sample size", "Give several, with spaces, to plot the efficiency against it.", ""),
    "runs": ("Runs", "How many samples are drawn.", ""),
    "k": ("Levels k", f"Any of: all, whole numbers, {', '.join(tailcore.rules())}.", "all"),
    "quantiles": ("Quantiles", "Probabilities whose Value at Risk is measured too.", "none"),
    "replicates": ("Replicates", "Groups of runs, for the efficiency's standard error.", "10"),
    "workers": ("Processes", "The numbers are the same with any count.", "one a core"),
}
_CHOICES_OF_K = {"optimal": "Optimal", "auto": "Automatic", "fixed": "Fixed"}
_MEASURES = {
    "k": "k",
    "bias": "Bias",
    "rmse": "RMSE",
    "coverage": "Coverage",
    "length": "Length",
    "reff": "REFF",
    "reff_se": "± s.e.",
    "mean": "Mean",
    "true": "True",
    "undefined": "Undefined",
}
_INVITATION = "Draw many samples from a known tail, and see how near each estimator comes."


class StudyPage(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.studies: Sequence[Study] = ()
        parents: list[Item] = [(name, family.label) for name, family in families().items()]
        self.family = Choice(
            "Parent", "The distribution sampled.", partial(self._set, "family"), parents
        )
        self.parameters = OptionForm(lambda name, x: self._set(f"{self.family.value}.{name}", x))
        self.entries = {
            key: Entry(name, tip, partial(self._enter, key))
            for key, (name, tip, _) in _TEXTS.items()
        }
        self.methods = EstimatorList(
            "Estimators simulated",
            lambda chosen: self._set("methods", design.methods_text(chosen)),
            with_auto=True,
        )
        self.seed = Count("Seed", TERMS["Seed"], lambda seed: live.edit("seed", seed=seed), 0)
        self.intervals = switch(
            "Measure the intervals", "Slower, and gives coverage.", partial(self._set, "intervals")
        )
        self.run = button("Run the study", self._run, _INVITATION, "primary")
        self.cancel = button("Cancel", lambda: live.jobs.cancel(self), "Stop the study.")
        self.problem = label(role="problem", wrap=True)
        self.plotted = Choice("Plotted", "Which results are drawn.", lambda _: self._draw())
        self.plotted.setMinimumContentsLength(20)
        self.plot = PlotCard(live, "Results", "", self.plotted)
        self.every_k = switch("Every k", "List each level too.", lambda _: self._tabulate())
        self.table = GridCard(live, "At the optimal k and by each rule", self.every_k)
        n, runs, *others = self.entries.values()
        side = sidebar(
            row((self.run, 1), self.cancel),
            self.problem,
            Form(self.family),
            self.parameters,
            Form(n, runs),
            rule(),
            label("ESTIMATORS", "section", tip="REFF compares each with the first."),
            self.methods,
            Fold("More settings", Form(*others, self.seed, self.intervals)),
        )
        self.setLayout(row((split(self.plot, self.table, 0.7), 1), side))
        self._finish(())

    def show_settings(self, settings: Settings) -> None:
        fields = design.study_fields(settings)
        family = families().get(fields["family"])
        self.family.display(fields["family"])
        self.parameters.display(family.parameters if family else (), design.parameters(fields))
        for key, entry in self.entries.items():
            entry.display(str(fields[key]), _TEXTS[key][2])
        self.methods.display(design.entrants(fields))
        self.seed.display(settings.seed)
        self.intervals.setChecked(bool(fields["intervals"]))

    def _set(self, key: str, value: object) -> None:
        self.live.edit("simulation", simulation=changed(self.live.settings.simulation, key, value))

    def _enter(self, key: str, text: str) -> None:
        """A project keeps the text, which must mean the same under any decimal mark."""
        if key in ("n", "runs"):
            text = " ".join(map(str, read_several(text, read_integer)))
        self._set(key, text)

    def _run(self) -> None:
        if problem := untaken(self.window()):
            tell(self.problem, problem)
            return
        self._set_running(True, "")
        self.live.jobs.start(
            self,
            "Simulating",
            partial(design.run_studies, self.live.settings),
            self._finish,
            partial(self._set_running, False),
        )

    def _set_running(self, running: bool, problem: str) -> None:
        self.run.setEnabled(not running)
        self.cancel.setVisible(running)
        tell(self.problem, for_window(problem))

    def _finish(self, studies: Sequence[Study]) -> None:
        self.studies = studies
        self._set_running(False, join(note for study in studies for note in study.notes))
        views: list[Item] = [(None, "Efficiency against n")] if len(studies) > 1 else []
        views += [
            ((index, q), f"{_target(q)}, n = {study.n:,}")
            for index, study in enumerate(studies)
            for q in dict.fromkeys(curve.probability for curve in study.curves)
        ]
        self.plotted.offer(views)
        self.plotted.setVisible(len(views) > 1)
        self._draw()
        self._tabulate()

    def _draw(self) -> None:
        studies, chosen = self.studies, self.plotted.value
        if not studies:
            self.plot.say(_INVITATION)
            return
        study = studies[chosen[0] if chosen else 0]
        size = f", n = {study.n:,}" if chosen else ""
        self.plot.title.setText(f"{study.parent.label}{size}, {study.runs:,} runs")
        if chosen is None:
            self.plot.display(lambda fig, theme: draw_efficiencies(fig, studies, theme), object())
        else:
            self.plot.display(
                lambda fig, theme: draw_study(fig, study, theme, probabilities=[chosen[1]]),
                object(),
            )

    def _tabulate(self) -> None:
        studies, every_k = self.studies, self.every_k.isChecked()
        self.table.grid.display(Listing())
        self.live.jobs.start(
            self.table,
            "Listing the results",
            lambda _: _listing(studies, every_k),
            self.table.grid.display,
            self.live.said.emit,
        )


def _target(q: Any) -> str:
    return "γ" if q is None else f"ln VaR {percent(q)}"


def _listing(studies: Sequence[Study], every_k: bool) -> Listing:
    rows = [row for study in studies for row in (study.rows() if every_k else study.summary())]
    methods = {row["method"] for row in rows}
    labels = {text: overlay_label(*design.entrants({"methods": text})) for text in methods}
    rules = _CHOICES_OF_K | {name: each.label for name, each in tailcore.rules().items()}
    cells: list[list[Cell]] = [
        [
            labels[row["method"]],
            rules.get(str(row["rule"]), row["rule"]),
            *(row[key] for key in _MEASURES),
            _target(row["probability"]),
            row["n"],
        ]
        for row in rows
    ]
    header = ["Estimator", "Rule", *_MEASURES.values(), "Target", "n"]
    if len({(row["probability"], row["n"]) for row in rows}) > 1:
        # They tell the rows apart, so they must be in sight.
        header, cells = header[-2:] + header[:-2], [each[-2:] + each[:-2] for each in cells]
    return Listing(header, cells)
