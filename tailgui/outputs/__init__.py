"""An Answer laid out: as plain text, as delimited text, and as a report in PDF, HTML or xlsx.

`content` says what a report holds, and each format lays that out.
"""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from tailcore import InputError
from tailgui.answer import Answer
from tailgui.saving import atomic_write, checked_destination
from tailgui.tables.model import Progress

__all__ = ["check_destination", "is_same_file", "write_report"]

_EXTENSIONS = (".pdf", ".html", ".htm", ".xlsx")


def check_destination(path: str | PathLike[str], source: str | PathLike[str] | None = None) -> None:
    """Refuse a name that cannot take a report, before any time is spent on one."""
    if Path(path).suffix.lower() not in _EXTENSIONS:
        raise InputError(
            f"'{Path(path).name}' does not say the report's format; "
            "end the name with .pdf, .html or .xlsx."
        )
    target = checked_destination(path)
    if source is not None and is_same_file(target, source):
        raise InputError(f"The report would overwrite the data in {path}; choose another name.")


def write_report(
    path: str | PathLike[str],
    answers: Answer | Sequence[Answer],
    source: str | PathLike[str] | None = None,
    *,
    check_r: bool = False,
    unanswered: Sequence[tuple[str, str]] = (),
    progress: Progress | None = None,
) -> None:
    """Write the format that the extension names, on one analysis or on several columns of a table.

    `source` is the data's file, which is never overwritten. `check_r` adds the cross-validation
    against R. `unanswered` lists columns that have no fit, each with the reason. `progress` gets
    the fraction done and may raise to cancel.
    """
    check_destination(path, source)
    chosen = [answers] if isinstance(answers, Answer) else list(answers)
    if not chosen:
        raise InputError("There is no answer to report yet; choose a column of numbers first.")
    # Imported late, so that a bad name is refused without waiting for matplotlib.
    from tailgui.outputs.blocks import folded_for_a_page, with_blocks
    from tailgui.outputs.content import describe

    report = describe(chosen, check_r, unanswered, progress or (lambda fraction: None))
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        from tailgui.outputs.workbook import render
    elif suffix == ".pdf":
        from tailgui.outputs.pdf import render
    else:
        from tailgui.outputs.page import render
    contents = render(report if suffix == ".xlsx" else with_blocks(report, folded_for_a_page))
    with atomic_write(path) as stream:
        stream.write(contents)


def is_same_file(target: Path, source: str | PathLike[str]) -> bool:
    try:
        return target.samefile(source)
    except OSError:
        return False
