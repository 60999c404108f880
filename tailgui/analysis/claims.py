"""What the answer adds for claims."""

from collections.abc import Iterator

from tailgui.analysis.answer import Answer
from tailgui.analysis.sections import Section


def sections(answer: Answer) -> Iterator[Section]:
    yield from ()
