# ruff: noqa
# mypy: ignore-errors
from tailgui.qt.views.grid import GridCard
