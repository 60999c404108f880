"""Monte Carlo studies of the estimators, on parents whose tail is known."""

from tailcore.simulation._parents import Family, Parent, families, parent

__all__ = ["Family", "Parent", "families", "parent"]
