"""The programme of layers, as a table to edit."""

from tailgui.qt.controls.fields import Entry, in_locale
from tailgui.qt.controls.widgets import (
    button,
    holder,
    row,
)
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.entry_table import EntryTable, Heading
from tailgui.settings import Settings
from tailgui.tasks.claims import prices, programme

_HOW = "Type a layer, such as 2m xs 1m, or several with semicolons between them."


class ProgrammeTable(EntryTable):
    """Each edit is one change of the settings."""

    def __init__(self, live: LiveSession) -> None:
        self._live = live
        self.new = Entry("New layer", _HOW, self._add_typed)
        self.new.setPlaceholderText("Add a layer, such as 2m xs 1m")
        tip = "Add a layer that starts where the programme ends."
        self._next = button("Add the next layer", self._add_next, tip, "link")
        footer = holder(row((self.new, 2), self._next, None))
        footer.setFocusProxy(self.new)
        with in_locale():
            fields = [
                Heading(title, programme.meaning(name), programme.empty_text(name))
                for name, title in programme.COLUMNS.items()
            ]
        results = [
            Heading(name, tip, role="muted" if name == prices.INTERVAL else "")
            for name, tip in prices.HEADINGS.items()
        ]
        super().__init__("layer", fields, results, self._edit, self._remove_layer, footer)
        self.setAccessibleName("Layers")
        self.add_complaint(self.new)

    def follow(self, settings: Settings) -> None:
        with in_locale():
            rows = programme.rows_of(settings)
            self.display([[programme.cell_text(x, n) for n in programme.COLUMNS] for x in rows])
        self._next.setVisible(programme.next_layer(settings) is not None)

    def _edit(self, layer: int, at: int, text: str) -> None:
        name, title = list(programme.COLUMNS.items())[at]
        self._change(title.lower(), programme.with_cell(self._live.settings, layer, name, text))

    def _add_typed(self, text: str) -> None:
        settings = programme.with_typed_layers(self._live.settings, text)
        self.new.clear()
        self._change("adding a layer", settings)

    def _add_next(self) -> None:
        if cover := programme.next_layer(settings := self._live.settings):
            self._change("adding a layer", programme.with_layers(settings, [cover]))
            self.focus_row(-1)

    def _remove_layer(self, at: int) -> None:
        self._change("removing a layer", programme.without_layer(self._live.settings, at))

    def _change(self, name: str, settings: Settings) -> None:
        self._live.session.change(name, settings)
        # Text that means what was there before changes nothing, and must be tidied too.
        self.follow(self._live.settings)
