from PySide6.QtWidgets import QLabel

from r_session import require_r


def test_a_verdict_holds_only_for_the_answer_that_was_checked(danish):
    require_r("laeken")
    panel = danish.tab("R check")
    panel.live.edit("method", method="hill", k=120, quantiles=(0.995,))
    danish.settle()
    danish.type("Levels k", "50")
    danish.click("Run the check")
    assert "hill at k = 120" in panel.on_answer.text().lower()
    shown = [each.text() for each in panel.findChildren(QLabel) if each.isVisible()]
    assert "laeken" in shown[shown.index("γ") + 1]
    assert shown[shown.index("Value at Risk 99.5%") + 1].startswith("Confirmed ")
    assert "Automatic power law" in shown[shown.index("Confirmed by nothing") + 1]

    panel.live.edit("k", k=121)
    danish.settle()
    assert not panel.on_answer.isVisible()
    assert "The answer has changed" in panel.caveat.text()
    assert {row[2] for row in danish.table("Comparisons") if "laeken" in row[1]} == {"50"}
