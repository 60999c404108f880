"""What is remembered between runs: recent files, the theme and the window's size."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

_MOST_RECENT = 8


def user_folder() -> Path:
    shared = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(shared) / "tailgui"


class Preferences:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._stored = QSettings(str(folder / "preferences.ini"), QSettings.Format.IniFormat)

    @property
    def theme(self) -> str:
        return str(self._stored.value("theme", "system"))

    @property
    def geometry(self) -> QByteArray:
        stored = self._stored.value("geometry")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    @property
    def recent(self) -> list[Path]:
        stored = self._stored.value("recent")
        # The file holds a list of one as plain text.
        names = stored if isinstance(stored, list) else [stored]
        return [Path(name) for name in names if name and isinstance(name, str)]

    @property
    def last_folder(self) -> Path:
        return Path(str(self._stored.value("folder", str(Path.cwd()))))

    def remember(self, name: str, value: object) -> None:
        self._stored.setValue(name, value)
        self._stored.sync()

    def add_recent(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent])
        self.remember("recent", [str(each) for each in paths][:_MOST_RECENT])
        self.remember("folder", str(path.absolute().parent))
