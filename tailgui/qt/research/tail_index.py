"""The paths of γ, and the choice of method and k."""

import tailcore
from tailcore._base.intervals import percent
from tailgui.analysis.curves import gamma_path
from tailgui.qt.controls.estimator_list import EstimatorList
from tailgui.qt.controls.fields import Choice, Count, Entry, Form, Item, switch
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.option_form import OptionForm, method_items
from tailgui.qt.controls.widgets import Fold, label, row, rule, sidebar, split
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import Settings
from tailgui.settings.changes import (
    declared_options,
    manual_method,
    rule_of,
    with_k,
    with_method,
    with_option,
)
from tailgui.settings.parsing import read_probabilities

_AUTO = "Chooses its own k, and gives intervals that allow for bias. Drag k to take over."
_BY_HAND = "by hand"
_RUNS: list[Item] = [
    (None, "Not marked"),
    (0, "No decimals"),
    (1, "1 decimal"),
    (2, "2 decimals"),
    (3, "3 decimals"),
]


class TailIndexPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.series = StandardPlot(live, "series", brief=True)
        self.paths = StandardPlot(live, "paths")
        self.paths.let_drag_k()
        self.method = Choice(
            "Method",
            "The estimator that gives the answer.",
            lambda name: live.session.change("method", with_method(live.settings, name)),
            [("auto", "Automatic", _AUTO), ("power_law", "Automatic power law"), *method_items()],
        )
        self.rule = Choice("Rule for k", "How k is chosen.", self._choose_rule)
        self.k = Count("k", TERMS["k"], self._choose_k, 1)
        self.confidence = Entry(
            "Confidence",
            TERMS["Confidence"],
            lambda text: live.edit("confidence", confidence=read_probabilities(text)[-1]),
        )
        self.seed = Count("Seed", TERMS["Seed"], lambda seed: live.edit("seed", seed=seed), 0)
        self._form = Form(self.rule, self.k, self.confidence, self.seed)
        self.advice = label(role="muted", wrap=True)
        self.options = OptionForm(
            lambda name, x: live.session.change(name, with_option(live.settings, name, x))
        )
        self._options_fold = Fold("Options of the method", self.options)
        self.overlays = EstimatorList("Paths drawn", lambda x: live.edit("paths", overlays=x))
        self.bands = switch(
            "Textbook bands", TERMS["Textbook interval"], lambda on: live.edit("bands", bands=on)
        )
        self.log_k = switch(
            "Logarithmic k", "Give the small k more room.", lambda on: live.edit("scale", log_k=on)
        )
        self.run = Choice(
            "Longest run",
            TERMS["Longest run"],
            lambda decimals: live.edit("longest run", run_decimals=decimals),
            _RUNS,
        )
        side = sidebar(
            label("METHOD", "section"),
            self.method,
            self.advice,
            self._form,
            self._options_fold,
            rule(),
            label("PATHS DRAWN", "section"),
            self.overlays,
            Form(self.bands, self.log_k, self.run),
        )
        self.setLayout(row((split(self.paths, self.series, 0.67), 1), side))

    def show_settings(self, settings: Settings) -> None:
        methods, rules, chosen = tailcore.methods(), tailcore.rules(), rule_of(settings)
        method = methods.get(settings.method)
        self.method.display(settings.method)
        self.advice.setText(method.advice if method else _AUTO)
        items: list[Item] = [] if method else [("auto", "Automatic", _AUTO)]
        items += [
            (name, rules[name].label, rules[name].advice)
            for name in getattr(methods.get(manual_method(settings)), "rules", ())
        ]
        self.rule.offer([*items, (_BY_HAND, "By hand", "Type k, or drag it in the plot.")])
        self.rule.display(chosen.name if chosen else _BY_HAND if method else "auto")
        if isinstance(settings.k, int):
            self.k.display(settings.k)
        self.confidence.display(percent(settings.confidence))
        self.seed.display(settings.seed)
        self._form.rows.setRowVisible(self.seed, settings.k == "bootstrap")
        self.options.display(declared_options(settings), settings.options)
        self._options_fold.setVisible(method is not None)
        self.overlays.display(settings.overlays)
        self.bands.setChecked(settings.bands)
        self.log_k.setChecked(settings.log_k)
        self.run.display(settings.run_decimals)

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        fit = so_far.fit
        self.paths.mark_k(so_far, fit.gamma.value if fit else None)
        if fit is not None:
            self.k.display(fit.k)

    def show_plots(self, so_far: AnswerSoFar) -> None:
        self.paths.follow(
            so_far,
            so_far.state.settings.log_k,
            lambda subject, overlay: gamma_path(subject, overlay).curve,
        )
        self.series.follow(so_far)

    def _choose_rule(self, name: str) -> None:
        if name != "auto":
            self._choose_k(self.k.value() if name == _BY_HAND else name)

    def _choose_k(self, k: int | str) -> None:
        self.live.session.change("k", with_k(self.live.settings, k))
