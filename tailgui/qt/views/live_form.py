"""A form of declared settings that follows the session."""

from tailgui.qt.controls.settings_form import SettingsForm, settings_of
from tailgui.qt.state.live import LiveSession


class LiveForm(SettingsForm):
    """`wanted` are groups of settings, or names of single ones."""

    def __init__(self, live: LiveSession, *wanted: type | str, stacked: bool = True) -> None:
        super().__init__(settings_of(*wanted), live.choose, stacked=stacked)
        self._live = live
        live.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.display(self._live.session.state.table, self._live.settings)
