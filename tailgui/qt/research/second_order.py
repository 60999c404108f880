"""The paths of ρ and β, and their overrides."""

from dataclasses import replace

import tailcore
from tailcore._api import readable
from tailgui.answer.curves import SECOND_ORDER_OPTIONS
from tailgui.choices.parsing import read_numbers, typed
from tailgui.qt.controls.fields import Entry, Form, in_locale
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.option_form import OptionForm
from tailgui.qt.controls.widgets import button, label, row, rule, sidebar, tell
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import Settings
from tailgui.settings.changes import has_path, manual_method, with_option
from tailgui.text.wording import method_label

_UNUSED = "This method does not use the ρ and β of the plot. An override switches to one that does."
_SHIFTED = "This method takes ρ and β from the excesses, and the plot from the values themselves."


class SecondOrderPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.plot = StandardPlot(live, "second_order")
        self._user = label(role="section", wrap=True)
        self.used = label(role="heading", wrap=True, tip=TERMS["Second-order ρ and β"])
        self._remark = label(role="muted", wrap=True)
        self.options = OptionForm(
            lambda name, x: live.session.change(name, with_option(live.settings, name, x))
        )
        self._reset = button("Remove the overrides", self._clear, "Estimate ρ and β as usual.")
        self.taus = Entry(
            "τ values", TERMS["τ"], lambda text: live.edit("τ values", taus=read_numbers(text))
        )
        side = sidebar(
            self._user,
            self.used,
            self._remark,
            rule(),
            label("OVERRIDE", "section"),
            self.options,
            self._reset,
            rule(),
            label("PATHS DRAWN", "section"),
            Form(self.taus),
        )
        self.setLayout(row((self.plot, 1), side))

    def show_settings(self, settings: Settings) -> None:
        methods = tailcore.methods()
        method = methods.get(manual_method(settings))
        options = method.options if method else ()
        declared = tuple(each for each in options if each.name in SECOND_ORDER_OPTIONS)
        self.options.display(declared, settings.options)
        self._reset.setEnabled(any(name in settings.options for name in SECOND_ORDER_OPTIONS))
        with in_locale():
            self.taus.display(typed(settings.taus))
        self._user.setText(f"{method_label(settings.method).upper()} ANSWER")
        shifted = _SHIFTED if method and method.location_invariant else ""
        tell(self._remark, shifted if has_path(settings.method) else _UNUSED)

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        fit = so_far.values_fit
        text = f"ρ = {readable(fit.rho)}\nβ = {readable(fit.beta)}" if fit else ""
        tell(self.used, text if has_path(so_far.state.settings.method) else "")

    def show_plots(self, so_far: AnswerSoFar) -> None:
        self.plot.follow(so_far)

    def _clear(self) -> None:
        settings = self.live.settings
        kept = {n: x for n, x in settings.options.items() if n not in SECOND_ORDER_OPTIONS}
        self.live.session.change("overrides", replace(settings, options=kept))
