"""Copied code counts as many observations a year as the user stated, whatever the dates say."""

import numpy as np
import pytest

import textbook
from example_series import SERIES
from kept_work import analysed
from tailgui.answer.copied.scripts import as_python
from tailgui.tables import EXAMPLES, read_table


def test_a_stated_rate_outweighs_the_dates():
    claims, table = SERIES["danish_fire"], read_table(EXAMPLES["danish_fire"].path)
    answer = analysed(table, method="hill", k=100, per_year=500.0, return_periods=(20.0,))
    printed = {}
    exec(as_python(answer), {"print": lambda *words: printed.update({str(words[0]): words[-1]})})
    growth = (100 / claims.size * 500 * 20) ** textbook.hill(claims, 100)
    assert printed["20-year level:"].value == pytest.approx(np.sort(claims)[-101] * growth)
