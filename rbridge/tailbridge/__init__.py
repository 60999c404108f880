"""The bridge between tailcore and R. Importing it needs neither R nor rpy2."""

from tailbridge._check import check_r
from tailbridge._check.child import Cancelled
from tailbridge._check.declarations import CALL_NOTATION
from tailbridge._check.rows import CheckRow
from tailbridge._check.summary import check_findings, check_passed, check_summary
from tailbridge._expose import expose
from tailbridge._install import install_r_package
from tailbridge._programs import RError

__all__ = [
    "CALL_NOTATION",
    "Cancelled",
    "CheckRow",
    "RError",
    "check_findings",
    "check_passed",
    "check_r",
    "check_summary",
    "expose",
    "install_r_package",
]
