"""Tables and analyses for the tests of projects, reports and copied code."""

import csv

import numpy as np

from tailgui.answer import analyse
from tailgui.selection import prepare
from tailgui.settings import Settings, example_settings
from tailgui.tables import EXAMPLES, read_table

AWKWARD_NAMES = ["=1+1", "<b>x</b>", 'a"b', "US$ in $m"]


def pareto_values(count=300, seed=1):
    return np.round(np.random.default_rng(seed).pareto(2, count) + 1, 6)


def write_columns(path, names, count=300):
    """Column i holds `pareto_values(count, i)`."""
    with path.open("w", newline="", encoding="utf-8") as stream:
        columns = [pareto_values(count, seed).tolist() for seed in range(len(names))]
        csv.writer(stream).writerows([names, *zip(*columns, strict=True)])
    return path


def analysed(table, settings=None, **choices):
    settings = settings or Settings(**choices)
    return analyse(prepare(table, settings), settings)


def analysed_example(name):
    return analysed(read_table(EXAMPLES[name].path), example_settings(EXAMPLES[name]))


def plain_hill(values, k):
    top = np.sort(values)[::-1]
    return float(np.mean(np.log(top[:k] / top[k])))
