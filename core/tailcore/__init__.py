"""Tail index and extreme risk estimation: arrays in, results out.

>>> import numpy as np, tailcore
>>> claims = np.random.default_rng(1).pareto(2, 5000) + 1
>>> answer = tailcore.fit(claims)
>>> answer.gamma.low < 0.5 < answer.gamma.high
True
"""

from tailcore import diagnostics, theory
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band, Estimate
from tailcore._base.options import Option
from tailcore._data.sample import Sample
from tailcore._estimators.second_order import (
    SecondOrder,
    SecondOrderPath,
    second_order,
    second_order_path,
)
from tailcore._fit import fit
from tailcore._measures.layers.pricing import Layer
from tailcore._method import Method
from tailcore._methods.registry import methods
from tailcore._methods.rules import Rule, rules
from tailcore._path import Path, Run, largest_run, path
from tailcore._result import Fit
from tailcore._transforms.annual import annual_maxima, annual_minima
from tailcore._transforms.durations import over_duration
from tailcore._transforms.indexing import indexed
from tailcore._transforms.peaks import peaks
from tailcore._version import __version__ as __version__
from tailcore._volatility.backtest import backtest
from tailcore._volatility.forecast import Forecast, forecast
from tailcore._volatility.record import Backtest

__all__ = [
    "Backtest",
    "Band",
    "Estimate",
    "Fit",
    "Forecast",
    "InputError",
    "Layer",
    "Method",
    "Option",
    "Path",
    "Rule",
    "Run",
    "Sample",
    "SecondOrder",
    "SecondOrderPath",
    "annual_maxima",
    "annual_minima",
    "backtest",
    "diagnostics",
    "fit",
    "forecast",
    "indexed",
    "largest_run",
    "methods",
    "over_duration",
    "path",
    "peaks",
    "rules",
    "second_order",
    "second_order_path",
    "theory",
]
