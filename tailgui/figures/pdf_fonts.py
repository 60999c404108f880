"""The kind of font that a PDF embeds, which matplotlib takes only as a global setting."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from matplotlib import rc_context

_TRUETYPE, _OUTLINES = 42, 3
_lock = Lock()


@contextmanager
def pdf_fonts(*, truetype: bool) -> Iterator[None]:
    """Write every PDF inside this. A change of the setting by another thread garbles the text."""
    with _lock, rc_context({"pdf.fonttype": _TRUETYPE if truetype else _OUTLINES}):
        yield
