"""Monte Carlo studies of the estimators, on parents whose tail is known.

>>> from tailcore.simulation import simulate
>>> hill, corrected = simulate("frechet:1", n=500, runs=200).summary()
>>> corrected["rmse"] < hill["rmse"]
True
"""

from tailcore.simulation._parents import Family, Parent, families, parent
from tailcore.simulation._simulate import Cancelled, simulate
from tailcore.simulation._study import Curve, Study

__all__ = ["Cancelled", "Curve", "Family", "Parent", "Study", "families", "parent", "simulate"]
