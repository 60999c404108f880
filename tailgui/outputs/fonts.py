"""Fonts for any script: matplotlib's own, then whichever installed font has the character."""

import unicodedata
from functools import cache

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.text import Text

from tailgui.outputs.blocks import text_of

NO_GLYPH = "\ufffd"  # for plots, which have no room for code points
MAIN = "DejaVu Sans"


def drawable(text: str, missing: str = "[U+{:04X}]") -> tuple[str, tuple[str, ...]]:
    """The text and the font families it needs. By default, what no font has is spelt out."""
    families, pieces = {MAIN: None}, []
    for character in text_of(text):
        if family := _family_with(character):
            families[family] = None
        pieces.append(character if family else missing.format(ord(character)))
    return "".join(pieces), tuple(families)


def cover_every_character(figure: Figure) -> None:
    for label in figure.findobj(Text):
        lines = [drawable(line, NO_GLYPH) for line in label.get_text().split("\n")]
        label.set_text("\n".join(text for text, _ in lines))
        label.set_fontfamily(list(dict.fromkeys(name for _, names in lines for name in names)))


def needs_only_main_font(figure: Figure) -> bool:
    characters = {each for label in figure.findobj(Text) for each in label.get_text()}
    return all(_family_with(each) in (MAIN, None) for each in characters - {"\n"})


@cache
def _family_with(character: str) -> str | None:
    if _has(MAIN, character):
        return MAIN
    if unicodedata.category(character) in ("Co", "Cn"):
        return None  # each font has its own idea of a private character
    return next((family for family in _other_families() if _has(family, character)), None)


@cache
def _other_families() -> list[str]:
    """Plain sans-serif ones first. Last Resort draws a box for everything."""
    names = {
        font.name
        for font in fontManager.ttflist
        if font.style == "normal" and font.weight == 400 and "Last" not in font.name
    }
    return sorted(names, key=lambda name: ("Sans" not in name, "Mono" in name, name))


def _has(family: str, character: str) -> bool:
    try:
        font = get_font(findfont(FontProperties(family=[family]), fallback_to_default=False))
    except (OSError, RuntimeError, ValueError):
        return False
    return bool(font.scalable and font.get_char_index(ord(character)))
