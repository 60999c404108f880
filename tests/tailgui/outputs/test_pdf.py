"""The pages of a PDF, as Poppler reads them back."""

import os
import random
import re
import shutil
import subprocess

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

from tailgui.outputs import fonts, pdf
from tailgui.outputs.blocks import Callout, Heading, Paragraph, Part, Picture, Report
from tailgui.text.listing import Listing

pytestmark = pytest.mark.skipif(
    not shutil.which("pdftotext") and os.environ.get("CI") != "true", reason="needs Poppler"
)
WORD = re.compile(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>')


def rendered(*blocks):
    return pdf.render(Report("Title", "Subtitle", "Footer", [Part("Sheet", blocks)]))


def poppler(contents, *command):
    done = subprocess.run(command, input=contents, capture_output=True, check=True)
    assert not done.stderr
    return done.stdout.decode()


def pages_of(contents):
    """The text of each page, none of which may enter the margins."""
    pages = []
    for page in poppler(contents, "pdftotext", "-bbox", "-", "-").split("<page ")[1:]:
        words = WORD.findall(page)
        for left, top, right, bottom, _ in words:
            assert float(left) > 45 and float(right) < 550
            assert float(top) > 40 and float(bottom) < 815
        pages.append(" ".join(word[-1] for word in words))
    return pages


def plot():
    figure = Figure((6.9, 2.65))
    figure.subplots().plot([1, 2], label="plotted")
    figure.legend(loc="center")
    return figure


@pytest.mark.parametrize("letter", ["§", "א"], ids=["by ReportLab", "by matplotlib"])
def test_long_content_stays_on_the_paper_and_loses_nothing(letter):
    rows = [[letter * 6000, "1"], *([f"row{i}", 9.876e12] for i in range(80))]
    pages = pages_of(
        rendered(Callout(["¶ " * 4000], "warning"), Listing(["Name", "N"], rows, (8, 1), (1,)))
    )
    whole = " ".join(pages)
    assert (whole.count(letter), whole.count("¶")) == (6000, 4000)
    assert whole.count("9,876,000,000,000") == 80
    assert all(text.count("Name") == 1 for text in pages if "row" in text)
    for number, text in enumerate(pages, 1):
        assert "Title" in text and f"Footer · page {number} of {len(pages)}" in text


@pytest.mark.parametrize("seed", range(6))
def test_wherever_pages_break_a_heading_stays_with_its_block(seed):
    chance, blocks, words = random.Random(seed), [], 0
    for i in range(25):
        sizes = [chance.choice([1, 5, 40, 300]) for _ in range(chance.choice([1, 2, 6]))]
        texts = ["word " * size for size in sizes]
        texts[0] = f"start{i}. {texts[0]}"
        words += sum(sizes)
        kinds = (
            Paragraph(" ".join(texts)),
            Callout(texts, "answer"),
            Listing(["A", "B"], [[text, "b"] for text in texts], (1, 2)),
        )
        blocks += [Heading(f"heading{i}."), chance.choice(kinds)]
    pages = pages_of(rendered(*blocks))
    assert " ".join(pages).count("word") == words
    for text in pages:
        assert len(re.findall(r"\bA\b", text)) <= text.count("start") + 1  # one repeated header
        assert set(re.findall(r"heading(\d+)", text)) == set(re.findall(r"start(\d+)", text))


def test_plots_are_vectors_under_their_titles_and_every_font_is_embedded():
    contents = rendered(*(Picture(f"picture{i}", "Caption", plot) for i in range(5)))
    counts = [(text.count("picture"), text.count("plotted")) for text in pages_of(contents)]
    assert counts == [(3, 3), (2, 2)]
    assert b"/Subtype /Image" not in contents
    listed = poppler(contents, "pdffonts", "-").splitlines()[2:]
    assert listed and all("yes yes yes" in line for line in listed)


def test_a_part_can_start_a_page_but_leaves_none_empty():
    parts = [Part(name, [Heading(name)], new_page=True) for name in ("first", "second")]
    pages = pages_of(pdf.render(Report("Title", "", "", parts)))
    assert [("first" in text, "second" in text) for text in pages] == [(0, 0), (1, 0), (0, 1)]


def test_hebrew_runs_from_right_to_left_and_markup_stays_text():
    text = poppler(rendered(Paragraph("שלום"), Paragraph("<b>&amp; 😀")), "pdftotext", "-", "-")
    assert "<b>&amp; 😀" in text
    if pytest.importorskip("matplotlib", "3.11"):  # the first to order and join letters
        assert "שלום" in text


def test_an_installed_font_with_postscript_outlines_serves_what_ours_lacks(tmp_path, monkeypatch):
    """Most Chinese fonts on Linux and macOS are of that kind."""
    letter = "\N{LINEAR B SYLLABLE B008 A}"
    pen = T2CharStringPen(600, None)
    pen.moveTo((0, 0)), pen.lineTo((500, 0)), pen.lineTo((250, 700)), pen.closePath()
    font = FontBuilder(1000, isTTF=False)
    font.setupGlyphOrder([".notdef", "a"])
    font.setupCharacterMap({ord(letter): "a"})
    font.setupCFF("Sans-Test", {}, dict.fromkeys([".notdef", "a"], pen.getCharString()), {})
    font.setupHorizontalMetrics(dict.fromkeys([".notdef", "a"], (600, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Sans Test", "styleName": "Regular", "psName": "SansTest"})
    font.setupOS2()
    font.setupPost()
    font.save(tmp_path / "test.otf")
    monkeypatch.setattr(fontManager, "ttflist", list(fontManager.ttflist))
    fontManager.addfont(tmp_path / "test.otf")
    monkeypatch.setattr(fonts, "_other_families", lambda: ["Sans Test"])
    contents = rendered(Listing([], [["Column", f"Loss {letter}"]], (1, 1)))
    assert f"Loss {letter}" in pages_of(contents)[0]
    assert "SansTest" in poppler(contents, "pdffonts", "-").replace("-", "")
