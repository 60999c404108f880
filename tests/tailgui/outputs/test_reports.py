import io
import os
import re
import subprocess
import sys
import zipfile
from datetime import date

import pytest

import tailbridge
import tailcore
from kept_work import (
    AWKWARD_NAMES,
    analysed,
    analysed_example,
    pareto_values,
    plain_hill,
    write_columns,
)
from report_text import Html, need, sheets, text_in
from tailcore import InputError
from tailgui.figures import PLOTS
from tailgui.outputs import page, pdf, workbook, write_report
from tailgui.outputs.blocks import Heading, Part, Picture, Report
from tailgui.outputs.content import describe
from tailgui.outputs.cross_validation import cross_validation_blocks
from tailgui.outputs.record import left_out_blocks
from tailgui.tables import EXAMPLES, read_table, read_text
from tailgui.text.listing import Listing

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
FORMATS = {"pdf": pdf, "html": page, "xlsx": workbook}


def written(folder, kind, analyses, **options):
    write_report(folder / f"report.{kind}", analyses, **options)
    return (folder / f"report.{kind}").read_bytes()


def report_of(*blocks, name="Sheet"):
    return Report("Title", "Subtitle", "Footer", [Part(name, blocks)])


@pytest.fixture(scope="module")
def untidy():
    """Rows 5 and 8 to 10 hold text, and k is small enough for a warning."""
    cells = list(map(str, pareto_values()))
    cells[3:3] = ["pending"]
    cells[6:6] = ["void"] * 3
    return analysed(read_text("\n".join(["Loss", *cells])), method="hill", k=8, levels=(50.0,))


def test_what_the_data_settled_is_on_record(tmp_path):
    sizes = pareto_values()
    profits = [2.5, *(2.5 + sizes - 1), *(2.5 - sizes + 1)]
    analysis = analysed(read_text("\n".join(["Profit", *map(str, profits)])))
    assert "Settled by the data centre = 2.5" in text_in(
        written(tmp_path, "html", analysis), "html"
    )


@pytest.mark.parametrize("kind", FORMATS)
def test_each_format_holds_the_whole_record(tmp_path, untidy, kind):
    text = text_in(written(tmp_path, kind, untidy), kind)
    in_order = [
        "1 in 1,000 values is larger than",
        "is published: Hill (1975)",
        "rests on too few values",
        "Chance of exceeding 50",
        f"{plain_hill(pareto_values(), 8):.4f}"[:5],
        "textbook",
        "Comparison of methods",
        "Chance of each size",
        "Method and settings",
        "leaves out 4 rows",
        "void 8–10",
        f"Made with tailgui {tailcore.__version__}",
        "Hill (1975)",
    ]
    assert re.search(".*".join(map(re.escape, in_order)), text), text


@pytest.mark.parametrize("kind", FORMATS)
def test_the_front_stands_alone_and_the_users_words_stay_text(tmp_path, kind):
    words = {"title": "=1+1 <i>", "author": "<b>A & B</b>", "unit": "$x^2$", "comment": "<p>\n{0}"}
    table = read_text("\n".join(["Loss", *map(str, pareto_values(60))]))
    text = text_in(written(tmp_path, kind, analysed(table, per_year=7.0, **words)), kind)
    front = text.partition("page 1 of" if kind == "pdf" else "Levels and chances")[0]
    for expected in (
        *(line for each in words.values() for line in each.splitlines()),
        date.today().isoformat(),
        "Pasted data",
        "At 7 values a year, as you set.",
        "1 in 1,000 values is larger than",
        "has not been peer reviewed",
        PLOTS["answer"].title,
        "The sample is small",
    ):
        assert expected in front


def test_many_series_get_their_numbers_without_plots(tmp_path):
    table = read_table(write_columns(tmp_path / "wide.csv", [f"c{i}" for i in range(31)], 100))
    answers = [analysed(table, column=c, method="hill", k=20) for c in table.numeric_columns]
    contents = written(tmp_path, "html", answers)
    assert "img" not in dict(Html(contents).tags)
    assert f"{plain_hill(pareto_values(100, 30), 20):.4f}" in text_in(contents, "html")


def test_a_page_needs_nothing_else_and_credits_its_data(tmp_path):
    contents = written(tmp_path, "html", [analysed_example("eur_gbp")])
    tags = Html(contents).tags
    links = [each[key] for _, each in tags for key in ("src", "href") if key in each]
    assert len(links) == 9 and all(link.startswith("data:image/") for link in links)
    assert "European Central Bank" in text_in(contents, "html")


def test_a_workbook_holds_numbers_at_full_precision(tmp_path):
    table = read_table(write_columns(tmp_path / "two.csv", ["fire", "motor"]))
    analyses = [analysed(table, column=name, method="hill", k=50) for name in ("fire", "motor")]
    book = sheets(written(tmp_path, "xlsx", analyses))
    assert list(book)[:4] == ["Overview", "fire", "motor", "About"]
    values = pareto_values(seed=1)
    gamma, threshold = plain_hill(values, 50), sorted(values)[-51]
    rows = {row[0]: row[1] for row in book["motor"] if row[1] != ""}
    assert rows["Extreme value index γ"] == pytest.approx(gamma, rel=1e-13)
    weissman = threshold * (50 / 300 / 0.001) ** gamma
    assert rows["Value at Risk 99.9%"] == pytest.approx(weissman, rel=1e-12)
    first, *_, last = (row[1] for row in book["Overview"] if row[0] == "motor")
    assert (first, last) == pytest.approx((weissman, gamma))


@pytest.mark.parametrize("kind", FORMATS)
def test_names_stay_text_in_tables_and_plots(tmp_path, kind):
    """Private characters have no glyph anywhere, and `$\\oops$` is no valid formula."""
    name = " ".join(AWKWARD_NAMES) + " Убытки"
    table = read_table(write_columns(tmp_path / "names.csv", ["$\\oops$ \ue000 損害", name]))
    contents = written(tmp_path, kind, [analysed(table, column=c) for c in table.numeric_columns])
    assert text_in(contents, kind).count(name) >= 4
    assert "$\\oops$" in text_in(contents, kind)


def test_no_cell_becomes_a_formula_a_link_or_markup():
    names = [*AWKWARD_NAMES, "{=1+1}", "<r>x</r>", "mailto:a", "007", "_x0041_"]
    contents = workbook.render(report_of(Listing((), [[name, name] for name in names], (1, 1))))
    assert [row[:2] for row in sheets(contents)["Sheet"][3:]] == [[name, name] for name in names]
    sheet = zipfile.ZipFile(io.BytesIO(contents)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet and b"hyperlink" not in sheet


def test_any_column_can_name_a_sheet():
    names = ["a/b", "A?B", "'", "History", "x" * 40, "x" * 41, "😀" * 40]
    report = Report("T", "S", "F", [Part(name, [Heading(name)]) for name in names])
    found = list(sheets(workbook.render(report)))
    assert len({name.lower() for name in found} - {"history"}) == len(names)
    assert max(len(name.encode("utf-16-le")) for name in found) <= 62


@pytest.mark.parametrize("kind", FORMATS)
def test_odd_characters_and_numbers(kind):
    row = ["a\0b\udc80", float("inf"), float("nan")]
    contents = FORMATS[kind].render(report_of(Listing(["x", "y", "z"], [row], (1, 1, 1), (1, 2))))
    assert "a b\ufffd infinity undefined" in text_in(contents, kind)


def test_plots_of_every_value_say_so_under_a_headline_from_the_peaks():
    def captions(**choices):
        creek = read_table(EXAMPLES["black_earth_creek"].path)
        answer = analysed(creek, task="floods", full_report=True, **choices)
        report = describe([answer], False, (), lambda _: None)
        blocks = (block for part in report.parts for block in part.blocks)
        return {each.title: each.caption for each in blocks if isinstance(each, Picture)}

    assert [title for title, caption in captions().items() if "peaks alone" in caption] == [
        "Tail index against k",
        "Value at Risk against k",
        "Second-order parameters",
    ]
    assert "peaks alone" not in captions(events="values")["Tail index against k"]


def test_many_rows_left_out_for_one_reason_are_one_line():
    cells = list(map(str, pareto_values(900)))
    cells[300:300] = ["NA"] * 250
    _, sentence, grid = left_out_blocks(analysed(read_text("\n".join(["Loss", *cells]))))
    assert "250 rows of the file." in sentence.text
    assert grid.rows == [(250, "missing", "302–551")]


def test_the_source_is_never_overwritten(tmp_path, untidy):
    source = tmp_path / "claims.xlsx"
    source.write_bytes(b"data")
    os.link(source, tmp_path / "alias.xlsx")
    for name in ("claims.xlsx", "alias.xlsx"):
        with pytest.raises(InputError, match="overwrite the data"):
            write_report(tmp_path / name, untidy, source)
    assert source.read_bytes() == b"data"


def test_cancelling_keeps_the_old_report(tmp_path, untidy):
    def cancel(fraction):
        if fraction > 0.2:
            raise InterruptedError

    (tmp_path / "report.pdf").write_bytes(b"old")
    with pytest.raises(InterruptedError):
        written(tmp_path, "pdf", untidy, progress=cancel)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_reports_import_no_qt_and_no_pyplot():
    code = (
        "import sys; from tailgui.outputs import content, page, pdf, workbook; "
        "sys.exit('PySide6' in sys.modules or 'matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_check_against_r(tmp_path):
    need("Rscript")
    analysis = analysed(read_text("\n".join(map(str, pareto_values()))), method="hill", k=40)
    rows = sheets(written(tmp_path, "xlsx", analysis, check_r=True))["Check against R"]
    laeken = {row[4]: row for row in rows if row[0] == "Hill γ, laeken"}
    assert list(laeken) == [20, 40, 80]
    assert laeken[40][2] == pytest.approx(plain_hill(pareto_values(), 40))
    assert laeken[40][5] == "agree"


def test_a_check_that_differs_or_misses_the_method_says_so(untidy, monkeypatch):
    row = tailbridge.CheckRow(package="evd", version="1", method="port_ml", status="differ")
    monkeypatch.setattr(tailbridge, "check_r", lambda *given, **named: [row])
    verdict = cross_validation_blocks(untidy, lambda: None)[0]
    assert verdict.style == "warning"
    assert "R differs in 1 of 1" in verdict.paragraphs[0]
    assert "Hill, was not compared" in verdict.paragraphs[1]


def test_no_report_claims_a_check_that_could_not_run(tmp_path, untidy, monkeypatch):
    def missing(*given, **named):
        raise tailbridge.RError("R was not found.")

    monkeypatch.setattr(tailbridge, "check_r", missing)
    with pytest.raises(InputError, match="R was not found"):
        written(tmp_path, "html", untidy, check_r=True)
    assert not list(tmp_path.iterdir())
