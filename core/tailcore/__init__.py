"""Tail index and extreme risk estimation: arrays in, results out.

>>> import numpy as np, tailcore
>>> claims = np.random.default_rng(1).pareto(2, 5000) + 1
>>> answer = tailcore.fit(claims)
>>> answer.gamma.low < 0.5 < answer.gamma.high
True
"""

from tailcore import diagnostics, theory
from tailcore._errors import InputError
from tailcore._estimators import Method, methods
from tailcore._fit import fit
from tailcore._intervals import Band, Estimate
from tailcore._options import Option
from tailcore._path import Path, Run, largest_run, path
from tailcore._result import Fit
from tailcore._rules import Rule, rules
from tailcore._sample import Sample
from tailcore._second_order import SecondOrder, SecondOrderPath, second_order, second_order_path

__version__ = "0.1.0"

__all__ = [
    "Band",
    "Estimate",
    "Fit",
    "InputError",
    "Method",
    "Option",
    "Path",
    "Rule",
    "Run",
    "Sample",
    "SecondOrder",
    "SecondOrderPath",
    "diagnostics",
    "fit",
    "largest_run",
    "methods",
    "path",
    "rules",
    "second_order",
    "second_order_path",
    "theory",
]
