"""One attempt to read a file or a paste, with all that the import preview shows."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import Any

from tailcore import InputError
from tailcore._api import message_of
from tailgui.selection import Series
from tailgui.selection.origin import Origin
from tailgui.selection.tasks import guess_task, with_task
from tailgui.settings import Settings, declared
from tailgui.tables import Preview, ReadOptions, Table, raw_preview, read_table, read_text
from tailgui.tables.model import Progress, UnclearOptionError
from tailgui.tasks import TASKS

Source = Path | str  # a file, or pasted text
# What the column that people come for is called, in order of preference.
_LIKELY = (
    r"adj.*close",
    r"\b(close|last)\b",
    r"incurred",
    r"\b(paid|loss|amount|flow|discharge)\b",
)


@dataclass(frozen=True, eq=False)
class Reading:
    """Without a table, `problem` says why. `preview` is missing if nothing could be opened."""

    source: Source
    overrides: ReadOptions
    preview: Preview | None = None
    table: Table | None = None
    problem: str = ""
    origin: Origin = field(default_factory=Origin)
    unclear: tuple[str, ...] = ()  # the ReadOptions that the user must settle


def attempt(source: Source, overrides: ReadOptions, progress: Progress) -> Reading:
    origin = Origin(source if isinstance(source, Path) else None, overrides)
    table, preview, problem = None, None, ""
    unclear: tuple[str, ...] = ()
    try:
        if isinstance(source, Path):
            table = read_table(source, overrides, progress)
        else:
            table = read_text(source, overrides, progress)
        unclear = table.unclear
    except InputError as error:
        problem = message_of(error)
        unclear = (error.option,) if isinstance(error, UnclearOptionError) else ()
    # A pipe has nothing left to show.
    if isinstance(source, str) or source.is_file():
        with suppress(InputError):
            preview = raw_preview(source, table.options if table else overrides)
    return Reading(source, overrides, preview, table, problem, origin, unclear)


def choosable_columns(table: Table) -> list[str]:
    """Measurements first; then years and identifiers, in case they are measurements after all."""
    labels = [column.name for column in table.columns if column.kind == "label"]
    return [*table.numeric_columns, *labels]


def with_a_column(settings: Settings, table: Table) -> Settings:
    """The settings' own column if the table has it, and else the likeliest by its name."""
    names = choosable_columns(table)
    if settings.column in names:
        return settings
    named = (n for words in _LIKELY for n in table.numeric_columns if re.search(words, n, re.I))
    return replace(settings, column=next(chain(named, names), None))


def first_settings(table: Table, settings: Settings) -> Settings:
    """Choose a column, guess its task, and apply that task's defaults."""
    settings = with_a_column(settings, table)
    return with_task(settings, settings.task or guess_task(table, settings.column), table)


def task_suggestion(series: Series, settings: Settings) -> str:
    """What a task says if it recognises the values. Returns and levels need no other task."""
    if settings.returns or TASKS[settings.task].has_levels:
        return ""
    suggesting = (task for task in TASKS.values() if task.suggestion)
    found = (task for task in suggesting if task.member("selection", "recognises")(series))
    return next((task.suggestion for task in found), "")


def shown_choice(settings: Settings, name: str) -> Any:
    """The value that a setting's field shows. Annual minima always show the lower tail."""
    return settings.side_asked.name if name == "tail" else getattr(settings, name)


def with_choice(settings: Settings, table: Table | None, name: str, value: Any) -> Settings:
    """Change one declared setting, and those that depend on it."""
    if value == shown_choice(settings, name):
        return settings
    if name == "tail" and settings.kind_asked.is_low:
        settings = replace(settings, events=Settings().events)
    if name == "task" and table is not None:
        return with_task(settings, value, table)
    changes = {other: getattr(Settings(), other) for other in declared(Settings)[name].resets}
    return replace(settings, **changes | {name: value})
