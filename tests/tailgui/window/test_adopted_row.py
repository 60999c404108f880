"""A row of the comparison that is made the answer gives the numbers that the row showed."""

import tailcore
from example_series import SERIES


def test_the_automatic_row_sets_the_users_k_aside(danish):
    danish.set_k(200)
    panel = danish.tab("Compare")
    rows = danish.table("Comparison")
    at = [row[0] for row in rows].index("Automatic")
    panel.table.grid.selectRow(at)
    danish.click("Use this row")
    fit = danish.live.so_far.answer.fit
    assert (fit.method, fit.k) == ("auto", tailcore.fit(SERIES["danish_fire"]).k)
    assert f"{fit.gamma.value:.4f}" == rows[at][6]
    assert danish.card.indices["γ"][0].text() == f"{float(rows[at][6]):.2f}"
