"""Guess what a column holds, and choose the data as its task would."""

import re
from dataclasses import replace

from tailcore import InputError
from tailgui.selection.data import selected_series
from tailgui.settings import ASKING, SELECTING, Selection, Settings, declared
from tailgui.tables import Table
from tailgui.tasks import TASKS, tasks_with


def guess_task(table: Table, column: str | None) -> str | None:
    """By the words of the column, then of its file, and else by how its values move."""
    try:
        series = selected_series(table, Selection(column=column))
    except InputError:
        return None
    context = " ".join([table.source, *(each.name for each in table.columns)])
    for text in (f"{series.name} {series.unit}", context):
        words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text).casefold()
        found = [
            t for t in TASKS.values() if t.clue_words and re.search(rf"\b({t.clue_words})", words)
        ]
        if len(found) == 1:
            return found[0].name
    for task in TASKS.values():
        if (recognises := task.member("selection", "recognises")) and recognises(series):
            return task.name
    return None


def with_task(settings: Settings, name: str | None, table: Table) -> Settings:
    """As the window has it. What belongs to another task alone goes back to its default."""
    task, former = TASKS[name], TASKS[settings.task]
    others = (each for each in declared(*SELECTING, *ASKING).values() if tasks_with(each.name))
    changes = {each.name: each.default for each in others if each.name not in task.settings}
    if name is not None and task is not former:
        changes |= former.implied
    settings = replace(for_task(settings, name, table), task=name, **changes)
    chosen = task.member("selection", "chosen")
    return chosen(settings, table) if chosen else settings


def for_task(settings: Settings, name: str | None, table: Table) -> Settings:
    """With the data that the task is about, such as a market's losses."""
    suited = TASKS[name].member("selection", "suited")
    return suited(settings, table) if suited else settings
