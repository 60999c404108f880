"""What the answer adds for floods."""

from collections.abc import Iterator

from tailgui.analysis.answer import Answer
from tailgui.analysis.sections import Section


def sections(answer: Answer) -> Iterator[Section]:
    yield from ()
