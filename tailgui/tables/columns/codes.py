"""Tell a code for "missing", such as 999.9, from a true extreme."""

import math
import re

import numpy as np

from tailgui.tables.model import Floats

# Nines, the same digit over again, the ends of the binary integers, and the fill values of grids.
_CODE = re.compile(
    r"9{2,}(\.9+)?|9\.9{2,}|9{3,}[0-8]|([78])\2{2,}(\.\2+)?|3276[78]|65535|214748364[78]"
    r"|(1|9\.9+)e\+[1-9]\d|9\.9692\d*e\+36|3\.4028\d*e\+38"
)
_NEGATIVE_CODE = re.compile(r"9(\.9)?|1")
_TOP = 20  # values that show how fast the tail falls off


def missing_codes(values: Floats) -> tuple[list[float], list[float]]:
    """The codes at either end of the values, and what could be a code or a true extreme."""
    sure: list[float] = []
    unsure: list[float] = []
    for sign, end in ((1, np.fmax.reduce(values)), (-1, np.fmin.reduce(values))):
        if _looks_like_a_code(sign * end, sign):
            found, doubted = _largest_codes(sign * values[np.isfinite(values)], sign)
            sure += [sign * code for code in found]
            unsure += [sign * code for code in doubted]
    return sure, unsure


def _looks_like_a_code(size: float, sign: int) -> bool:
    text = f"{size:.15g}"
    return bool(_CODE.fullmatch(text) or (sign < 0 and _NEGATIVE_CODE.fullmatch(text)))


def _largest_codes(values: Floats, sign: int) -> tuple[list[float], list[float]]:
    """A file may have several, such as 999.9 and 9999, and one must not hide the other."""
    sure: list[float] = []
    seen: list[float] = []
    unsure: list[float] = []
    while values.size and _looks_like_a_code(code := float(values.max()), sign) and len(seen) < 4:
        count = int(np.count_nonzero(values == code))
        values = values[values < code]
        seen.append(code)
        verdict = _is_code(code, count, values[values > 0], sign)
        if code < 10 and (len(values) < _TOP or not (values % 1).any() or values.min() >= -1):
            verdict = False  # -1 is ordinary among whole numbers, or as a total loss among shares
        if verdict:
            sure, unsure = seen.copy(), []
        elif verdict is None:
            unsure.append(code)
    return sure, unsure


def _is_code(code: float, count: int, others: Floats, sign: int) -> bool | None:
    """Whether a value that occurs `count` times is too far out to be data; None if in doubt.

    A Pareto tail is fitted to the top 20 of the others by Hill's estimator. If it expects m values
    beyond the code, the Poisson chance of so many is about m^count / count!. A code needs a chance
    under 1% and a gap below it, or else a hundredfold gap.
    """
    if not others.size:
        return sign < 0 and (code >= 99 or count > 1)
    gap = code / float(others.max())
    if gap < 1.2 or code < 10:  # values run up to a cap, but not to a code
        return False
    if len(others) <= _TOP // 2:
        return gap > 1000 or (count > 1 and gap > 10)
    k = min(_TOP, len(others) // 2)
    top = np.log(np.partition(others, -k - 1)[-k - 1 :])
    hill = max(float(np.mean(top[1:] - top[0])), 0.05)
    log_expected = math.log(k) - (math.log(code) - top[0]) / hill
    chance = math.exp(min(0.0, count * log_expected - math.lgamma(count + 1)))
    if (chance < 0.01 and gap > (1.2 if count > 2 else 2)) or gap > 100:
        return True
    return None if count > 1 or gap > 2 else False
