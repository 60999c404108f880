"""The warning that a large value was left out, and its button."""

import pytest

from table_files import CLAIMS, ROWS, lines


@pytest.mark.parametrize("clicks", [("Put row 62 back", "Analyse"), ("Analyse", "Put row 62 back")])
def test_the_button_puts_the_row_back(user, tmp_path, clicks):
    (path := tmp_path / "claims.csv").write_text(lines("Date,Loss", ROWS, "Total,2500000"))
    user.open(path)
    assert [row[-1] for row in user.table("Rows left out")] == ["62"]
    for name in clicks:
        user.click(name)
    answer = user.live.so_far.answer
    assert answer.data.series.values.tolist() == [*CLAIMS, 2_500_000]
    assert "large_value_left_out" not in [each.code for each in answer.warnings]
    user.tab("Data")
    assert user.table("Table")[-1] == ["Total", "2500000"]
    user.type("Put back rows", "")
    assert user.live.so_far.answer.data.series.values.tolist() == CLAIMS
