"""The flood example as a Sample, and small dated series."""

from pathlib import Path

import numpy as np

import tailcore

CREEK_FILE = Path(__file__).parents[2] / "tailgui" / "examples" / "black_earth_creek.csv"
_CELLS = np.loadtxt(CREEK_FILE, delimiter=",", skiprows=1, dtype=str)
DATES, FLOWS = _CELLS[:, 0].astype("datetime64[D]"), _CELLS[:, 1].astype(float)
CREEK = tailcore.Sample(FLOWS, DATES)


def daily(values, start="2000-01-01"):
    return tailcore.Sample(values, np.datetime64(start) + np.arange(len(values)))


def yearly(values):
    return tailcore.Sample(values, 1900 + np.arange(len(values)))
