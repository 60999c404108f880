"""A sentence in the place of a plot that does not apply to the data."""

import textwrap

from matplotlib.figure import Figure

from tailgui.figures.drawing.style import FONT_SIZE, Theme

_LETTERS_AN_INCH = 12


def say_instead(figure: Figure, theme: Theme, sentence: str) -> None:
    """Without axes, since empty ones look like a failure."""
    figure.clear()
    figure.set_facecolor(theme.paper)
    letters = min(int(_LETTERS_AN_INCH * figure.get_figwidth()), 70)
    figure.text(
        0.5,
        0.5,
        textwrap.fill(sentence, max(letters, 20)),
        ha="center",
        va="center",
        fontsize=FONT_SIZE + 0.5,
        linespacing=1.5,
        color=theme.muted,
        parse_math=False,
    )
