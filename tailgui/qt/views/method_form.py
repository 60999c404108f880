"""The choice of method and threshold, which the answer and the paths share."""

from PySide6.QtWidgets import QWidget

import tailcore
from tailcore._api import DEFAULT_METHOD, VALUES, fitted_sample, has_threshold, kind_of
from tailgui.choices.parsing import digits, percentage, read_number
from tailgui.qt.controls.fields import Choice, Entry, Form, in_locale
from tailgui.qt.controls.option_form import method_items
from tailgui.qt.controls.widgets import column, label
from tailgui.qt.state.live import LiveSession
from tailgui.settings import Settings, declared
from tailgui.settings.changes import manual_method, method_of, with_method, with_threshold
from tailgui.text.display import Display, display_of
from tailgui.text.styles import for_window


class MethodForm(QWidget):
    def __init__(self, live: LiveSession) -> None:
        super().__init__()
        self._live = live
        self.method = Choice(
            "Method",
            "How the tail is fitted.",
            lambda name: live.session.change("method", with_method(live.settings, name)),
            method_items(every=True),
        )
        self.advice = label(role="muted", wrap=True)
        tip = f"{declared(Settings)['threshold'].help} Empty it, and the method's rule chooses."
        self.threshold = Entry("Threshold", tip, self._set_threshold)
        self.form = Form(self.threshold)
        self.setLayout(column(self.method, self.advice, self.form, gap=5))
        live.changed.connect(self._follow)
        live.answered.connect(self._show_threshold)
        self._follow()

    @property
    def _display(self) -> Display:
        data = self._live.so_far.data
        return display_of(data, self._live.settings) if data else Display()

    def _set_threshold(self, text: str) -> None:
        amount = self._display.signed(read_number(text)) if text.strip() else None
        settings = self._live.settings if amount is None else self._live.adjustable()
        self._live.session.change("threshold", with_threshold(settings, amount))

    def _follow(self) -> None:
        settings = self._live.settings
        self.method.display(settings.method)
        manual = tailcore.methods(every=True).get(manual_method(settings))
        takes_one = bool(manual and manual.rules) and not settings.kind_asked.is_low
        self.form.show_field(self.threshold, takes_one or settings.threshold is not None)
        self._show_threshold()

    def _show_threshold(self) -> None:
        settings, answer, display = self._live.settings, self._live.so_far.answer, self._display
        fit, method = answer and answer.fit, method_of(settings)
        kind = kind_of(fitted_sample(fit)) if fit else VALUES
        advice = for_window(method.advice) if method else ""
        if settings.method == DEFAULT_METHOD and kind.are_events:
            advice = f"The default: a fit made for {kind.noun}, which the card names."
        self.advice.setText(advice)

        def shown(amount: float) -> str:
            with in_locale():
                if display.unit == "%":
                    return percentage(amount)
                return digits(display.signed(amount))

        given = "" if settings.threshold is None else shown(settings.threshold)
        found = shown(float(f"{fit.threshold:.4g}")) if fit else ""
        if fit and not has_threshold(fit):
            found = "none: all are fitted"
        self.threshold.display(given, found)
