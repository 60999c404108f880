"""A sample, and the numbers that it must give, from plain formulas."""

import math
import subprocess

import numpy as np
from standalone import unavailable

CLAIMS = np.round(1000 * np.random.default_rng(7).random(400) ** -0.5, 2).tolist()
ROWS = [["Loss"], *([claim] for claim in CLAIMS)]
K = 60
HILL = ("--method", "hill", "--k", K)


def hill(k):
    top = sorted(CLAIMS, reverse=True)
    return sum(math.log(each / top[k]) for each in top[:k]) / k


def pdf_text(path):
    try:
        return subprocess.check_output(["pdftotext", path, "-"], encoding="utf-8")
    except FileNotFoundError:
        unavailable("pdftotext is missing.")
