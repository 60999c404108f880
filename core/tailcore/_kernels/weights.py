"""The second-order weights w_i = exp(-c psi(z)), with c = β (m/k)^ρ and z = -ρ ln(k/i)."""

import numpy as np

from tailcore._base.arrays import Floats, Ints

# Beyond this exponent a weight is not a finite float.
LARGEST_EXPONENT = float(np.log(np.finfo(np.float64).max))
# Below this |c|, every weight is 1 to far better than the kernels' accuracy.
NEGLIGIBLE = 1e-13


def psi(z: Floats) -> Floats:
    """(1 - exp(-z))/z: 1 at 0, falling towards 0, and smooth at negative z too."""
    # The shift changes no z but 0, and is cheaper than a mask.
    negated = -1e-300 - z
    result: Floats = np.expm1(negated)
    result /= negated
    return result


def strength(level: Floats | Ints, rho: float, beta: float | Floats, m: int) -> Floats:
    """c at each level."""
    return beta * (m / level) ** rho
