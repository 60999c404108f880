"""Paragraphs in any script.

ReportLab cannot embed most Chinese fonts, nor write from right to left. It still breaks such text
into lines, but by matplotlib's measure, and matplotlib draws them.
"""

import unicodedata
from functools import cache, lru_cache
from typing import Any

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.textpath import text_to_path
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import inch
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

from tailgui.outputs.blocks import ACCENT, INK, MUTED
from tailgui.outputs.fonts import MAIN, drawable

# Size, colour, weight, and the space above and below.
_STYLES = {
    "title": (19, INK, "bold", 0, 0),
    "heading 1": (13.5, ACCENT, "bold", 20, 3),
    "heading 2": (10.5, INK, "bold", 12, 2),
    "answer": (10.5, INK, "normal", 0, 0),
    "warning": (9, INK, "normal", 0, 0),
    "lead": (9, INK, "normal", 8, 5),
    "body": (9, INK, "normal", 5, 2),
    "note": (8, MUTED, "normal", 4, 2),
    "caption": (8, MUTED, "normal", 0, 0),
    "header": (8.5, INK, "bold", 0, 0),
    "cell": (8.5, INK, "normal", 0, 0),
    "name": (8.5, MUTED, "normal", 0, 0),
}
_LEADING = 1.42


def paragraph(text: str, style: str, right: bool = False, within: float = 0) -> Paragraph:
    """Plain text, never read as markup. It shrinks to one line of the width `within`, if given."""
    text, families = drawable(text)
    plain = families == (MAIN,) and all(map(_is_simple, text))
    size, colour, weight, above, below = _STYLES[style]
    font = font_name(weight, plain)
    leading = _LEADING * size
    if within and text:
        size *= min(1, 0.999 * within / stringWidth(text, font, size))
    made = (Paragraph if plain else _Drawn)(
        "x",
        ParagraphStyle(
            style,
            fontName=font,
            fontSize=size,
            leading=leading,
            textColor=colour,
            alignment=TA_RIGHT if right else TA_LEFT,
            spaceBefore=above,
            spaceAfter=below,
            allowWidows=0,
            spaceShrinkage=0,
        ),
    )
    made.frags[0].text = text.replace("\N{SOFT HYPHEN}", "")
    return made


class _Drawn(Paragraph):
    def draw(self) -> None:
        style = self.style
        figure = Figure((self.width / inch, self.height / inch), frameon=False)
        right = style.alignment == TA_RIGHT
        for row, (_, words) in enumerate(self.blPara.lines):
            line = " ".join(words)
            figure.text(
                float(right),
                1 - (row * style.leading + style.fontSize) / self.height,
                line,
                fontproperties=_properties(line, style.fontName.split()[0], style.fontSize),
                color=style.textColor,
                ha="right" if right else "left",
                parse_math=False,
            )
        self.canv.place(figure)


class _Measure(TTFont):
    """The widths of text as matplotlib will draw it."""

    def stringWidth(self, text: Any, size: float, encoding: str = "utf8") -> float:
        return size * _width(str(text), self.fontName.split()[0])


@cache
def font_name(weight: str, plain: bool) -> str:
    file = findfont(FontProperties(family=[MAIN], weight=weight))
    font = TTFont(weight, str(file)) if plain else _Measure(f"{weight} measure", str(file))
    if not plain:
        font.face.name += b"-measure"  # ReportLab keeps one font for each face
    registerFont(font)
    return str(font.fontName)


@cache
def _is_simple(character: str) -> bool:
    """Whether ReportLab can set it: not if it is right-to-left, nor searchably beyond 16 bits."""
    return ord(character) < 0x10000 and unicodedata.bidirectional(character) not in ("R", "AL")


@lru_cache(maxsize=10_000)
def _width(text: str, weight: str) -> float:
    """How far the text advances at size 1, which is more than its ink: hence the bars around it."""
    font = _properties(text, weight, 10)
    whole, bars = (
        text_to_path.get_text_width_height_descent(each, font, False)[0]
        for each in (f"|{text}|", "||")
    )
    return (whole - bars) / 10


def _properties(text: str, weight: str, size: float) -> FontProperties:
    return FontProperties(family=list(drawable(text)[1]), size=size, weight=weight)
