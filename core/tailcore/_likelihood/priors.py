"""The priors for γ: mixtures of normal laws, with a row of weight, mean and deviation for each.

The prior of peaks, and the rule for their threshold, were chosen on the tuning records of
docs/floods.md, and on 193 more rivers and 65 rain series of MOPEX. After a change, run
benchmarks/floods.py.
"""

import numpy as np

from tailcore._base.arrays import Floats

# The first row has the moments of hydrology's usual prior, a Beta(9, 6) on -0.5 to 0.5, as in the R
# package extRemes. The second lets unusual data overrule it.
PRIOR_OF_MAXIMA = np.array([(0.8, 0.1, 0.122), (0.2, 0.2, 0.5)])

# The mean and the deviation of γ. Storms that last a day have much the same γ everywhere, and
# rivers differ far more.
_STORMS, _RIVERS = (0.05, 0.1), (0.08, 0.2)
# With its weight first. It lets unusual data overrule the other two.
_UNUSUAL = (0.03, 0.4, 0.3)


def prior_of_peaks(event_days: float) -> Floats:
    """The storms' weight is all of it for events of one day, and a ninth for those of three."""
    storms = event_days**-2
    return np.array([(storms, *_STORMS), (1 - storms, *_RIVERS), _UNUSUAL])


def log_prior(prior: Floats, gamma: Floats) -> Floats:
    """The log of the density, less a constant."""
    weight, mean, deviation = prior.T
    parts = np.log(weight / deviation) - 0.5 * ((gamma[..., None] - mean) / deviation) ** 2
    total: Floats = np.logaddexp.reduce(parts, axis=-1)
    return total
