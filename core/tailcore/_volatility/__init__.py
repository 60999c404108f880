"""Losses whose volatility changes: its filter, the next day's risk, and the backtest of a model.

Arrays hold one window of days in each row, and no row's result depends on another row.
"""
