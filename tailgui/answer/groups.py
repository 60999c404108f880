"""One answer for each group of rows, and the table that sets them side by side."""

from collections.abc import Callable, Mapping, Sequence

from tailcore import InputError
from tailcore._api import message_of
from tailgui.answer.compare import Row, fitted_rows
from tailgui.answer.compose import analyse
from tailgui.answer.model import Answer
from tailgui.selection import Data, each_group, prepare
from tailgui.settings import Settings
from tailgui.tables import Table
from tailgui.tables.model import Progress, shortened
from tailgui.text.listing import Cell, Listing

_COMPARED = ("quantile", "return_level")


def answer_each(
    table: Table,
    cases: Mapping[str, Settings],
    progress: Progress | None = None,
    answer: Callable[[Data, Settings], Answer] = analyse,
) -> tuple[list[Answer], dict[str, str]]:
    """Answer each case. One that is refused does not stop the rest: its reason is returned."""
    answers: list[Answer] = []
    errors: dict[str, str] = {}
    for done, (name, settings) in enumerate(cases.items()):
        if progress:
            progress(done / len(cases))
        try:
            answers.append(answer(prepare(table, settings), settings))
        except InputError as error:
            errors[name] = message_of(error)
    if not answers and len(set(errors.values())) == 1:
        raise InputError(next(iter(errors.values())))
    return answers, errors


def group_cases(table: Table, settings: Settings, prefix: str = "") -> dict[str, Settings]:
    """The settings of each group, under a name such as "Line = Fire"."""
    by = table.column(settings.by).name
    return {f"{prefix}{by} = {name}": each for name, each in each_group(table, settings).items()}


def with_other_groups(
    answer: Answer, progress: Progress | None = None
) -> tuple[list[Answer], list[tuple[str, str]]]:
    """What a report on the answer covers: every group's answer, or the reason that it has none."""
    if answer.settings.by is None:
        return [answer], []
    table = answer.data.table
    answers, errors = answer_each(table, group_cases(table, answer.settings), progress)
    return answers, list(errors.items())


def compare_groups(
    table: Table, settings: Settings, progress: Progress | None = None
) -> tuple[Row, ...]:
    """Every group with the same settings."""
    cases = list(each_group(table, settings).items())
    return fitted_rows(cases, lambda chosen: prepare(table, chosen), progress)


def compared(answers: Sequence[Answer]) -> dict[str, list[Cell]]:
    """γ, and the rarest quantile and return level, as people see them: a cell for each answer."""
    found: dict[str, list[Cell]] = {"Extreme value index γ": [each.fit.gamma for each in answers]}
    for measure in _COMPARED:
        if asked := [finding for each in answers for finding in each.of(measure)]:
            rarest = max(asked, key=lambda finding: finding.at)
            found[rarest.label] = [
                next((a.display.of(f.estimate) for f in a.of(measure) if f.at == rarest.at), None)
                for a in answers
            ]
    return found


def group_listing(answers: Sequence[Answer]) -> Listing:
    several_columns = len({each.data.series.name for each in answers}) > 1
    names = [each.data.label if several_columns else each.data.selection.group for each in answers]
    columns: dict[str, Sequence[Cell]] = {
        "Values": [each.data.sample.n for each in answers],
        **compared(answers),
        "Warnings": [len(each.warnings) for each in answers],
    }
    header = ["" if several_columns else shortened(answers[0].settings.by or "", 40), *columns]
    rows = list(zip([shortened(n or "", 40) for n in names], *columns.values(), strict=True))
    return Listing(header, rows, title="The groups side by side")
