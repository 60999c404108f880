"""The panels for market prices."""

from tailgui.qt.panels.base import Tab
from tailgui.qt.panels.sections import section_tab
from tailgui.tasks.markets.backtest_panel import BacktestPanel
from tailgui.tasks.markets.settings import BacktestChoices, GivenChoices, VolatilityChoices

TABS = (
    section_tab(
        "Next day",
        ("next_day", "position"),
        (VolatilityChoices,),
        empty="Choose a volatility, to see the next day's risk beside the long run's.",
    ),
    Tab("Backtest", BacktestPanel, groups=(GivenChoices, BacktestChoices)),
)
