"""What each task adds to the Answer, as Sections, and the backtest.

The statistics behind them are the core's.
"""
