"""Find dates such as 9999-12-31, which a database writes for "unknown" or "open"."""

import numpy as np

from tailcore._api import YEAR_SECONDS
from tailgui.tables.model import Bools, Dates

# As the number 99991231, and as a spreadsheet's serial.
OPEN_ENDED = (99_991_231, 2_958_465)
# The zeros of SQL Server, spreadsheets and Unix. A record may well hold any other early date.
_EPOCHS = np.array(
    ["1753-01-01", "1899-12-30", "1899-12-31", "1900-01-01", "1904-01-01", "1970-01-01"], "M8[s]"
)
_EARLIEST, _LATEST = np.datetime64("0100", "s"), np.datetime64("2099", "s")
_FAR = 20  # years


def are_placeholders(dates: Dates) -> Bools:
    """Epochs and dates of no real record, if they lie further from the others than those span."""
    first, last = np.fmin.reduce(dates), np.fmax.reduce(dates)
    if not (first <= _EPOCHS[-1] or last >= _LATEST):
        return np.zeros(len(dates), bool)
    is_odd: Bools = (dates < _EARLIEST) | (dates >= _LATEST) | np.isin(dates, _EPOCHS)
    others = dates[~is_odd & ~np.isnat(dates)]
    if not others.size or not is_odd.any():
        return np.zeros(len(dates), bool)
    # Among bare years, 1900 is a year like any other.
    if (others.astype("M8[Y]") == others).all():
        is_odd &= ~np.isin(dates, _EPOCHS)
    far = max(np.ptp(others), np.timedelta64(_FAR * YEAR_SECONDS, "s"))
    found: Bools = is_odd & ((dates < others.min() - far) | (dates > others.max() + far))
    # A simulation may run for millennia, but a placeholder is one date, or a few.
    return found if len(np.unique(dates[found])) <= 3 else np.zeros(len(dates), bool)
