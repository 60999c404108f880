"""The panels of one task. The module of a task's name lists them in `TABS`."""

from tailgui.qt.panels.base import Tab
from tailgui.qt.tasks import claims, floods, markets

TABS_OF: dict[str | None, tuple[Tab, ...]] = {
    "claims": claims.TABS,
    "floods": floods.TABS,
    "markets": markets.TABS,
}
