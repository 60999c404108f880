"""The paths of γ, and the choice of method and k."""

from dataclasses import replace

import tailcore
from tailcore._api import seed_used
from tailgui.answer.curves import gamma_path
from tailgui.qt.controls.estimator_list import EstimatorList
from tailgui.qt.controls.fields import Choice, Count, Form, Item, switch
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.option_form import OptionForm
from tailgui.qt.controls.widgets import Fold, label, row, rule, sidebar, split
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.method_form import MethodForm
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import Settings
from tailgui.settings.changes import (
    declared_options,
    rule_of,
    with_k,
    with_option,
)

_OWN_CHOICE = "The method chooses its own k. Drag k to take over."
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
        self.method = MethodForm(live)
        self.rule = Choice("Rule for k", "How k is chosen.", self._choose_rule)
        self.k = Count("k", TERMS["k"], self._choose_k, 1)
        self.seed = Count("Seed", TERMS["Seed"], lambda seed: live.edit("seed", seed=seed), 0)
        self._form = self.method.form
        for field in (self.rule, self.k, self.seed):
            self._form.add(field)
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
            self._options_fold,
            rule(),
            label("PATHS DRAWN", "section"),
            self.overlays,
            Form(self.bands, self.log_k, self.run),
        )
        self.setLayout(row((split(self.paths, self.series, 0.67), 1), side))

    def show_settings(self, settings: Settings) -> None:
        methods, rules, chosen = tailcore.methods(every=True), tailcore.rules(), rule_of(settings)
        method = methods.get(settings.method)
        offered = getattr(methods.get(self.live.adjustable().method), "rules", ())
        is_ruled = bool(method and method.rules)
        items: list[Item] = [] if is_ruled else [(None, "Automatic", _OWN_CHOICE)]
        items += [(name, rules[name].label, rules[name].advice) for name in offered]
        self.rule.offer([*items, (_BY_HAND, "By hand", "Type k, or drag it in the plot.")])
        self.rule.display(chosen.name if chosen else _BY_HAND if is_ruled else None)
        if isinstance(settings.k, int):
            self.k.display(settings.k)
        self.seed.display(settings.seed)
        for field in (self.rule, self.k):
            self._form.show_field(field, bool(offered))
        usual = settings.task_options
        options = [
            replace(x, default=usual.get(x.name, x.default)) for x in declared_options(settings)
        ]
        self.options.display(options, settings.options)
        self._options_fold.setVisible(bool(options))
        self.overlays.display(settings.overlays)
        self.bands.setChecked(settings.bands)
        self.log_k.setChecked(settings.log_k)
        self.run.display(settings.run_decimals)

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        fit = so_far.values_fit
        self.paths.mark_k(so_far, fit.gamma.value if fit else None)
        if fit is not None:
            self.k.display(fit.k)
        self._form.show_field(self.seed, fit is None or seed_used(fit) is not None)

    def show_plots(self, so_far: AnswerSoFar) -> None:
        self.paths.follow(
            so_far,
            so_far.state.settings.log_k,
            lambda subject, overlay: gamma_path(subject, overlay).curve,
        )
        self.series.follow(so_far)

    def _choose_rule(self, name: str | None) -> None:
        if name is not None:
            self._choose_k(self.k.value() if name == _BY_HAND else name)

    def _choose_k(self, k: int | str) -> None:
        self.live.session.change("k", with_k(self.live.adjustable(), k))
