# ruff: noqa
# mypy: ignore-errors
from tailgui.qt.state.live import LiveSession as Bench
