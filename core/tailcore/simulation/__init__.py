"""Monte Carlo studies of the methods, on parents whose tail is known.

A design is cut into batches of runs, whose sums make the study.
"""

from tailcore.simulation._parents import Family, Parent, families, parent
from tailcore.simulation._simulate import Cancelled, simulate
from tailcore.simulation._study import Curve, Study

__all__ = ["Cancelled", "Curve", "Family", "Parent", "Study", "families", "parent", "simulate"]
