# ruff: noqa
# mypy: ignore-errors
from tailgui.qt.controls.widgets import *
