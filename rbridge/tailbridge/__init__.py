"""The bridge between tailcore and R. Importing it needs neither R nor rpy2."""

from tailbridge._install import install_r_package
from tailbridge._programs import RError

__all__ = ["RError", "install_r_package"]
