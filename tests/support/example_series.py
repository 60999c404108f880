"""The built-in examples as arrays, read without the application's reader."""

from pathlib import Path

import numpy as np

_FOLDER = Path(__file__).parents[2] / "tailgui" / "examples"


def _column(name):
    return np.loadtxt(_FOLDER / f"{name}.csv", delimiter=",", skiprows=1, usecols=1)


SERIES = {
    "eur_gbp_losses": -np.diff(np.log(_column("eur_gbp"))),
    "eur_usd_gains": np.diff(np.log(_column("eur_usd"))),
    "danish_fire": _column("danish_fire"),
}
