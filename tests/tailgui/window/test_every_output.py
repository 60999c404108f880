"""Every output shows the same numbers, under the same labels, as a plain computation does.

The case is Hill at k = 60 on the daily losses of the euro in pounds, with Weissman's quantiles.
"""

import json
import math
import re

import numpy as np
import pytest
from PySide6.QtWidgets import QLabel
from scipy import optimize, stats

import textbook
from example_series import SERIES
from public_surface import printed
from r_session import run_r
from report_text import sheets, text_in
from tailgui.project import Project, save_project
from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, read_table

X, K, PER_YEAR, LEVEL = SERIES["eur_gbp_losses"], 60, 250, 0.015
GAMMA, Z = textbook.hill(X, K), stats.norm.ppf(0.95)
ERROR = Z * GAMMA / math.sqrt(K)  # of γ, and of the threshold's logarithm


def banded(growth):
    """The threshold times exp(growth(γ)), with its error and γ's in quadrature."""
    middle = growth(GAMMA)
    down, up = (math.hypot(growth(GAMMA + sign * ERROR) - middle, ERROR) for sign in (-1, 1))
    return [np.sort(X)[-K - 1] * math.exp(middle + each) for each in (0, -down, up)]


def quantile(p):
    return banded(lambda gamma: gamma * math.log(K / X.size / p))


def shortfall(p):
    return banded(lambda gamma: gamma * math.log(K / X.size / p) - math.log(1 - gamma))


def chance(side):
    root = optimize.brentq(lambda log: quantile(math.exp(log))[side] - LEVEL, -30, -3, xtol=1e-13)
    return math.exp(root)


EXPECTED = {
    "Value at Risk 99%": quantile(0.01),
    "Value at Risk 99.9%": quantile(0.001),
    "Expected shortfall 99%": shortfall(0.01),
    "Expected shortfall 99.9%": shortfall(0.001),
    "10-year level": quantile(1 / (10 * PER_YEAR)),
    "Chance of exceeding 0.015": [chance(side) for side in range(3)],
}
INDICES = {
    "Extreme value index γ": [GAMMA, GAMMA - ERROR, GAMMA + ERROR],
    "Survival exponent α = 1/γ": [1 / GAMMA, 1 / (GAMMA + ERROR), 1 / (GAMMA - ERROR)],
}
HEADLINE = "1 in 1,000 returns is a loss larger than"


def assert_shown(text, expected):
    """Each label is followed by its value, low and high limit, to four digits."""
    text = re.sub(r"90% interval:?", "", " ".join(text.split()))
    for label, numbers in expected.items():
        digits = r"\D+".join(re.escape(f"{each:#.4g}") for each in numbers)
        assert re.search(rf"{re.escape(label)}\D+{digits}", text), (label, numbers)


@pytest.fixture
def project(tmp_path):
    settings = Settings(
        column="GBP",
        returns="log",
        tail="lower",
        method="hill",
        k=K,
        confidence=0.9,
        return_periods=(10.0,),
        per_year=PER_YEAR,
        levels=(LEVEL,),
    )
    save_project(tmp_path / "work.tailgui", Project(read_table(EXAMPLES["eur_gbp"].path), settings))
    return str(tmp_path / "work.tailgui")


def test_text(project):
    assert_shown(printed("fit", project), EXPECTED | INDICES | {HEADLINE: quantile(0.001)})


def test_json(project):
    answer = json.loads(printed("fit", project, "--json"))
    keys = ("quantiles", "expected_shortfalls", "return_levels", "exceedance_probabilities")
    found = [*(each for key in keys for each in answer[key]), answer["gamma"], answer["alpha"]]
    asked = [each.get("probability") or each.get("years") or each["level"] for each in found[:-2]]
    assert asked == [0.99, 0.999, 0.99, 0.999, 10, LEVEL]
    numbers = [[each[part] for part in ("value", "low", "high")] for each in found]
    assert np.array(numbers) == pytest.approx(np.array([*(EXPECTED | INDICES).values()]), rel=1e-8)
    facts = [answer[key] for key in ("n", "m", "k", "threshold", "largest", "tail", "confidence")]
    assert facts == [770, 384, K, np.sort(X)[-K - 1], X.max(), "lower", 0.9]


@pytest.mark.parametrize("kind", ["pdf", "html"])
def test_pages(project, tmp_path, kind):
    printed("fit", project, "--report", str(report := tmp_path / f"report.{kind}"))
    text = text_in(report.read_bytes(), kind)
    assert_shown(text, EXPECTED | INDICES | {HEADLINE: quantile(0.001)})
    assert "Estimate 90% low 90% high" in text
    assert_shown(text.partition("Comparison of methods")[2], {" Hill": quantile(0.001)})


def test_workbook(project, tmp_path):
    printed("fit", project, "--report", str(report := tmp_path / "report.xlsx"))
    book = sheets(report.read_bytes())
    rows = {row[0]: row[1:4] for row in book["Answer"]}
    for label, numbers in (EXPECTED | INDICES).items():
        assert rows[label] == pytest.approx(numbers, rel=1e-8), label
    assert rows["Measure"] == ["Estimate", "90% low", "90% high"]
    assert [row[1] for row in book["Values"][1:]] == pytest.approx(X.tolist(), rel=1e-13)
    assert str(book["Values"][1][0])[:10] == "2004-01-05"
    for p, *numbers in book["Fitted curve"][1:]:
        assert numbers == pytest.approx(quantile(p), rel=1e-8)
    path = {
        row[3]: row[5]
        for row in book["Plotted curves"]
        if row[:2] == ["Tail index against k", "Hill"]
    }
    assert path[K] == pytest.approx(GAMMA)


def test_window(project, user):
    user.open(project)
    labels = (each.text() for each in user.card.findChildren(QLabel) if each.isVisible())
    assert_shown(" ".join(labels), {HEADLINE: quantile(0.001)})
    assert_shown(" ".join(cell or "" for row in user.table("Levels") for cell in row), EXPECTED)


def test_r(tmp_path):
    np.savetxt(tmp_path / "x.txt", X, "%.17g")
    script = f"""
    library(tailcore)
    fit <- tail_fit(scan("x.txt", quiet = TRUE), "hill", {K}, confidence = 0.9)
    rows <- rbind(quantile(fit), expected_shortfall(fit), return_level(fit, 10, {PER_YEAR}),
                  exceedance_probability(fit, {LEVEL}))[c("value", "low", "high")]
    cat(sprintf("%.15g", t(rbind(as.matrix(rows), cbind(coef(fit), confint(fit))))))
    """
    numbers = np.array(run_r(script, tmp_path).split(), float).reshape(-1, 3)
    assert numbers == pytest.approx(np.array([*(EXPECTED | INDICES).values()]), rel=1e-8)
