"""The user's own words on the report's first page."""

from collections.abc import Callable

from PySide6.QtWidgets import QPlainTextEdit

from tailgui.qt.controls.fields import Form
from tailgui.qt.controls.settings_form import settings_of
from tailgui.qt.controls.widgets import Card, button, column, described, label, row, scaled
from tailgui.qt.panels.base import Panel
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.live_form import LiveForm
from tailgui.settings import Settings
from tailgui.settings.general import ReportChoices

_CONTENTS = (
    "The first page stands alone: your words, the data, the answer with its picture, what "
    "published methods say, and the warnings. The tables, a comparison of methods, a check of the "
    "fit and every setting follow. A workbook also holds the analysed data and the plotted curves."
)


class ReportPanel(Panel):
    def __init__(self, live: LiveSession, save: Callable[[], object]) -> None:
        super().__init__(live)
        names = [each.name for each in settings_of(ReportChoices) if each.name != "comment"]
        (comment,) = settings_of("comment")
        self.comment = described(QPlainTextEdit(), comment.label, comment.help)
        self.comment.setTabChangesFocus(True)
        self.comment.setFixedHeight(8 * self.fontMetrics().height())
        self.comment.textChanged.connect(self._keep_comment)
        page = column(
            label("The report", "heading"),
            label(_CONTENTS, "muted", wrap=True),
            column(LiveForm(live, *names), Form(self.comment, stacked=True), gap=5),
            row(button("Save as PDF, HTML or xlsx…", save, "Choose where the report goes."), None),
            None,
            gap=14,
        )
        self.setLayout(column(Card(row((page, 3), (column(), 2), margin=scaled(self, 18)))))

    def show_settings(self, settings: Settings) -> None:
        if settings.comment != self.comment.toPlainText():
            self.comment.setPlainText(settings.comment)

    def _keep_comment(self) -> None:
        self.live.edit("comment", self.comment, comment=self.comment.toPlainText())
