"""What the answer says of the mean and the variance follows from the whole interval of γ."""

from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from tailcore import Estimate
from tailgui.text.wording import heaviness

GAMMAS = (0.2, 0.4, 0.5, 0.7, 0.9, 1.0, 1.3, 1.6)


@pytest.mark.parametrize(("moment", "name"), [("m", "mean"), ("v", "variance")])
def test_a_moment_is_called_infinite_only_if_it_is_so_at_both_limits(moment, name):
    endless = {each: np.isinf(stats.pareto.stats(1 / each, moments=moment)) for each in GAMMAS}
    for low, value, high in combinations(GAMMAS, 3):
        words = heaviness(Estimate(value, low, high))
        if name == "variance" and high >= 1:
            continue  # the mean is named instead
        assert (f"{name} is infinite" in words) == endless[low], words
        assert (f"{name} may be infinite" in words) == (endless[high] and not endless[low]), words


def test_a_power_law_is_ruled_out_only_by_the_whole_interval():
    assert "not ruled out" in heaviness(Estimate(-0.04, -0.56, 0.28))
    assert "not to a power law" in heaviness(Estimate(-0.3, -0.5, -0.1))
