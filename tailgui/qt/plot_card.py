# ruff: noqa
# mypy: ignore-errors
from tailgui.qt.views.plot_card import PlotCard
