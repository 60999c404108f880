"""A form of declared settings that follows the session."""

from tailcore._api import is_truncated
from tailgui.choices.parsing import localised
from tailgui.qt.controls.fields import in_locale
from tailgui.qt.controls.settings_form import SettingsForm, settings_of
from tailgui.qt.state.live import LiveSession


class LiveForm(SettingsForm):
    """`wanted` are groups of settings, or names of single ones."""

    def __init__(self, live: LiveSession, *wanted: type | str, stacked: bool = True) -> None:
        super().__init__(settings_of(*wanted), live.choose, stacked=stacked)
        self._live = live
        live.changed.connect(self._follow)
        self._follow()
        if "per_year" in self.fields:
            live.answered.connect(self._hint_at_rate)
            self._hint_at_rate()

    def _hint_at_rate(self) -> None:
        data = self._live.so_far.data
        rate = data.sample.per_year if data else None
        # An exposure, a stated time or thresholds that differ give another rate than the dates do.
        is_adjusted = data and (data.series.book is not None or is_truncated(data.sample))
        source = "estimated" if is_adjusted else "by the dates"
        with in_locale():
            hint = localised(f"{rate:.4g}") + f", {source}" if rate else "needed for years"
        self.set_hint("per_year", hint)

    def _follow(self) -> None:
        self.display(self._live.session.state.table, self._live.settings)
